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

#endif
