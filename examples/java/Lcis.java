import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import java.util.Arrays;

/** liblcis from Java, with JNA. A long stands for size_t, so this needs a 64-bit system. */
public final class Lcis {
    private interface Api extends Library {
        int lcis_solve(long[] a, long aLength, long[] b, long bLength, PointerByReference result);

        String lcis_status_message(int status);

        long lcis_result_length(Pointer result);

        Pointer lcis_result_a_indices(Pointer result);

        Pointer lcis_result_b_indices(Pointer result);

        void lcis_result_free(Pointer result);
    }

    /** A common subsequence, as its indices in each sequence. */
    public record Indices(long[] a, long[] b) { }

    private static final Api API = Native.load("lcis", Api.class);

    private Lcis() { }

    /** Returns a longest common increasing subsequence. */
    public static Indices solve(long[] a, long[] b) {
        PointerByReference out = new PointerByReference();
        int status = API.lcis_solve(a, a.length, b, b.length, out);
        if (status != 0) {
            throw new IllegalStateException(API.lcis_status_message(status));
        }
        Pointer result = out.getValue();
        try {
            int length = (int) API.lcis_result_length(result);
            if (length == 0) {
                return new Indices(new long[0], new long[0]);
            }
            return new Indices(API.lcis_result_a_indices(result).getLongArray(0, length),
                    API.lcis_result_b_indices(result).getLongArray(0, length));
        } finally {
            API.lcis_result_free(result);
        }
    }

    /** Takes two lists of integers, such as 1,9,5,7 and 1,5,7. */
    public static void main(String[] args) {
        Indices found = solve(parse(args[0]), parse(args[1]));
        System.out.println(Arrays.toString(found.a()) + " " + Arrays.toString(found.b()));
    }

    private static long[] parse(String list) {
        return Arrays.stream(list.split(",")).mapToLong(Long::parseLong).toArray();
    }
}
