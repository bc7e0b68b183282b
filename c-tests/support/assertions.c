/* The part of check.h that calls nothing in the library, for a test that loads it by hand. */
#include "check.h"

#include <inttypes.h>

void check_equal(uint64_t found, uint64_t expected, const char *what, const char *file, int line) {
    if (found == expected) return;
    printf("%s:%d: %s is %" PRIu64 ", not %" PRIu64 "\n", file, line, what, found, expected);
    exit(1);
}
