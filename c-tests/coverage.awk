# Usage: awk -f coverage.awk EXCUSES LCOV. Lists the functions that never ran and have no excuse, and fails if there is
# one, or if too few lines ran. Names must be demangled.
#
# Each instance of a generic function counts by itself, so 16-bit lanes do not stand in for 32-bit ones. But a CPU runs
# one instruction set, so those count as one. Closures count only as lines: many are only there for a failure.

BEGIN { least_percent = 95 }

FILENAME == ARGV[1] {
    if ($0 !~ /^(#|$)/) excuses[$0]
    next
}

/^FNDA:/ && !/[{]closure/ {
    name = substr($0, index($0, ",") + 1)
    gsub(/simd::[a-z0-9]+::(Avx2|Avx512|Neon|Portable)/, "simd::Any", name)
    calls[name] += substr($0, 6, index($0, ",") - 6)
}

/^LF:/ { lines += substr($0, 4) }
/^LH:/ { lines_run += substr($0, 4) }

function is_excused(name,    excuse) {
    for (excuse in excuses) if (name ~ excuse) return 1
    return 0
}

END {
    for (name in calls) {
        ++functions
        if (calls[name] > 0) {
            ++functions_run
        } else if (!is_excused(name)) {
            print "never ran: " name
            ++missed
        }
    }
    printf "%d of %d functions ran, and %d of %d lines\n", functions_run, functions, lines_run, lines
    if (missed) print "Give c-tests/shipped*.c an input that reaches them, or c-tests/unreached.txt the reason."
    exit (missed || !functions || 100 * lines_run < least_percent * lines)
}
