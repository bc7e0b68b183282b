import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import java.util.Arrays;

/** liblcis from Java, with JNA. A long stands for size_t, so this needs a 64-bit system. */
public final class Lcis {
    private interface Api extends Library {
        int lcis_solve(long[] a, long aLength, long[] b, long bLength, PointerByReference result);

        int lcis_lis_solve(long[] values, long length, PointerByReference result);

        String lcis_status_message(int status);

        long lcis_result_length(Pointer result);

        Pointer lcis_result_indices(Pointer result, long sequence);

        void lcis_result_free(Pointer result);
    }

    /** A common subsequence, as its indices in each sequence. */
    public record Indices(long[] a, long[] b) { }

    private static final Api API = Native.load("lcis", Api.class);

    private Lcis() { }

    /** Returns a longest common increasing subsequence. */
    public static Indices solve(long[] a, long[] b) {
        PointerByReference out = new PointerByReference();
        check(API.lcis_solve(a, a.length, b, b.length, out));
        try {
            return new Indices(indices(out.getValue(), 0), indices(out.getValue(), 1));
        } finally {
            API.lcis_result_free(out.getValue());
        }
    }

    /** Returns the indices of a longest increasing subsequence: the one that patience sorting gives. */
    public static long[] solve(long[] values) {
        PointerByReference out = new PointerByReference();
        check(API.lcis_lis_solve(values, values.length, out));
        try {
            return indices(out.getValue(), 0);
        } finally {
            API.lcis_result_free(out.getValue());
        }
    }

    private static void check(int status) {
        if (status != 0) {
            throw new IllegalStateException(API.lcis_status_message(status));
        }
    }

    private static long[] indices(Pointer result, int sequence) {
        int length = (int) API.lcis_result_length(result);
        return length == 0 ? new long[0] : API.lcis_result_indices(result, sequence).getLongArray(0, length);
    }

    /** Takes one list of integers or two, such as 1,9,5,7 and 1,5,7. */
    public static void main(String[] args) {
        if (args.length == 1) {
            System.out.println(Arrays.toString(solve(parse(args[0]))));
            return;
        }
        Indices found = solve(parse(args[0]), parse(args[1]));
        System.out.println(Arrays.toString(found.a()) + " " + Arrays.toString(found.b()));
    }

    private static long[] parse(String list) {
        return Arrays.stream(list.split(",")).mapToLong(Long::parseLong).toArray();
    }
}
