/* A progress callback that checks its own contract, and cancels at the report numbered `fatal`. */
#ifndef WATCH_H
#define WATCH_H

#include "check.h"
#include "system.h"

typedef struct watch {
    uintptr_t caller;
    size_t reports, fatal;
    double fraction;
} watch;

static inline int report(double fraction, void *user) {
    watch *seen = user;
    CHECK(seen->caller == this_thread());
    CHECK(seen->reports == 0 ? fraction == 0 : seen->fraction <= fraction && seen->fraction < 1);
    seen->fraction = fraction;
    return ++seen->reports == seen->fatal;
}

/* Checks the status of a call that was watched. It returns 0 if the call ended before the fatal report. */
static inline int was_cancelled(const watch *seen, lcis_status status) {
    if (seen->reports < seen->fatal) {
        CHECK(status == LCIS_OK && seen->fraction == 1);
        return 0;
    }
    CHECK(status == LCIS_ERROR_CANCELLED && seen->reports == seen->fatal);
    return 1;
}

#endif
