/* What a checker found. */
#pragma once

#include "ringtree/inspection.h"

#include <glib.h>

struct Verdict {
    uint64_t fault_count;
    GPtrArray *faults; /* The first few, one sentence each. NULL while there is none. */
    uint64_t stale;    /* Dead entries that the options never repair. They are no fault. */
};

/* Lists the faults on standard error. */
void verdict_print(const Verdict *verdict);
void verdict_clear(Verdict *verdict);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Verdict, verdict_clear)
