/* Usage: demo [FILE_A FILE_B]. Prints the longest common increasing subsequence of two files of numbers. */
#define _POSIX_C_SOURCE 200809L
#include "numbers.h"

#include <inttypes.h>
#include <lcis.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum { SHOWN_AT_EACH_END = 10, BAR_WIDTH = 40 };

static volatile sig_atomic_t interrupted;

static void interrupt(int signal_number) { interrupted = signal_number; }

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

typedef struct bar {
    double start;
    int shown;
} bar;

static int report(double fraction, void *user) {
    bar *progress = user;
    if (now() - progress->start > 0.3 && isatty(STDERR_FILENO)) {
        fprintf(stderr, "\r[%-*.*s] %3d%%", BAR_WIDTH, (int)(fraction * BAR_WIDTH),
                "########################################", (int)(100 * fraction));
        progress->shown = 1;
    }
    return interrupted;
}

static void print_value(lcis_type type, number value) {
    char text[32];
    if (type == LCIS_TYPE_I64) snprintf(text, sizeof text, "%" PRId64, value.i64);
    if (type == LCIS_TYPE_U64) snprintf(text, sizeof text, "%" PRIu64, value.u64);
    for (int digits = 15; type == LCIS_TYPE_F64 && digits <= 17; ++digits) {
        snprintf(text, sizeof text, "%.*g", digits, value.f64);
        if (strtod(text, NULL) == value.f64) break;
    }
    printf("%20s", text);
}

static void print_result(const lcis_result *result, const lcis_sequence *a) {
    size_t length = lcis_result_length(result);
    const size_t *in_a = lcis_result_a_indices(result), *in_b = lcis_result_b_indices(result);
    printf("length: %zu\n", length);
    if (length > 0) printf("%20s %12s %12s\n", "value", "index in a", "index in b");
    for (size_t i = 0; i < length; ++i) {
        if (i == SHOWN_AT_EACH_END && length > 3 * SHOWN_AT_EACH_END) {
            printf("%20s (%zu more)\n", "...", length - 2 * SHOWN_AT_EACH_END);
            i = length - SHOWN_AT_EACH_END;
        }
        print_value(a->type, ((const number *)a->data)[in_a[i]]);
        printf(" %12zu %12zu\n", in_a[i], in_b[i]);
    }
}

/* Returns the program's exit status. */
static int solve(const lcis_sequence pair[2]) {
    lcis_solver *solver = lcis_solver_new();
    if (!solver) return fputs("out of memory\n", stderr), 1;
    struct sigaction on_ctrl_c = {.sa_handler = interrupt};
    sigaction(SIGINT, &on_ctrl_c, NULL);
    bar progress = {now(), 0};
    lcis_solver_set_progress(solver, report, &progress);

    lcis_result *result;
    lcis_status status = lcis_solver_solve(solver, &pair[0], &pair[1], &result);
    double seconds = now() - progress.start;
    if (progress.shown) fprintf(stderr, "\r%*s\r", BAR_WIDTH + 10, "");
    if (status == LCIS_OK) {
        print_result(result, &pair[0]);
        printf("time: %.3f ms for %zu and %zu values (%s)\n", 1e3 * seconds, pair[0].length, pair[1].length,
               lcis_simd());
    } else {
        fprintf(stderr, "%s\n", status == LCIS_ERROR_CANCELLED ? "interrupted" : lcis_solver_error(solver));
    }
    lcis_result_free(result);
    lcis_solver_free(solver);
    return status == LCIS_ERROR_CANCELLED ? 128 + SIGINT : status != LCIS_OK || fflush(stdout) != 0;
}

int main(int argc, char **argv) {
    static const number a[] = {{1}, {3}, {5}, {2}, {5}, {4}, {5}}, b[] = {{1}, {2}, {5}, {3}, {5}, {4}, {5}};
    lcis_sequence pair[2] = {{a, 7, LCIS_TYPE_I64, sizeof *a}, {b, 7, LCIS_TYPE_I64, sizeof *b}};
    if (argc == 1) return solve(pair);
    if (argc != 3)
        return fputs("usage: demo [FILE_A FILE_B]\nThe files hold numbers separated by white space.\n", stderr), 2;

    const char *paths[2] = {argv[1], argv[2]};
    if (!read_numbers(paths, pair)) return 1;
    int status = solve(pair);
    free((void *)pair[0].data);
    free((void *)pair[1].data);
    return status;
}
