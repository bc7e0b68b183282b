/* Run with LCIS_FAULT=caller against the test build: each library catches a panic, before and after the other has. */
#include <lcis.h>

int neighbour_catches(void);

int main(void) {
    static int64_t values[5000];
    size_t length;
    for (int round = 0; round < 2; ++round)
        if (!neighbour_catches() || lcis_length(values, 5000, values, 5000, &length) != LCIS_ERROR_INTERNAL) return 1;
    return 0;
}
