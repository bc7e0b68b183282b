/* LCIS_SIMD caps the instruction set, and is read once. */
#include "check.h"
#include "system.h"

int main(void) {
    const char *ladder[3] = {"scalar"}, *cap = getenv("LCIS_SIMD");
    size_t rung = 0;
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2")) ladder[++rung] = "avx2";
    if (__builtin_cpu_supports("avx512bw")) ladder[++rung] = "avx512";
#elif defined(__aarch64__)
    ladder[++rung] = "neon";
#endif
    for (size_t i = 0; cap && i < rung; ++i)
        if (!strcmp(ladder[i], cap)) rung = i;
    printf("%s\n", lcis_simd());
    CHECK(!strcmp(lcis_simd(), ladder[rung]));
    set_variable("LCIS_SIMD", rung ? "scalar" : "unknown");
    CHECK(!strcmp(lcis_simd(), ladder[rung]));
    return 0;
}
