/* The inside of what checkers see, and of what they find. */
#pragma once

#include "node/runtime.h"
#include "ringtree/extended/inspection.h"

struct Inspection {
    const ProtocolSettings *settings;
    IdList members; /* In a run, a view of the world's. */
    /* In the same order. From a result folder they hold only a store, and belong to this. */
    NodeRuntime **runtimes;
    IdList *peers; /* Likewise; NULL until a checker asks. */
    IdList crashed;
    bool had_losses;
    bool had_duplicates;
    const Operations *operations; /* NULL from a result folder. */
    size_t busy_bytes;            /* Of a runtime. */
};

/* For when the nodes have run since. */
void inspection_forget_peers(Inspection *inspection);
void inspection_clear(Inspection *inspection);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Inspection, inspection_clear)

/* Runs those of the overlay's checkers that it can serve. */
void inspection_check(const Inspection *inspection, Verdict *verdict);

struct Verdict {
    uint64_t fault_count;
    GPtrArray *faults; /* The first few, one sentence each. NULL while there is none. */
    uint64_t stale;    /* Dead entries that the options never repair. They are no fault. */
};

/* Lists the faults on standard error. */
void verdict_print(const Verdict *verdict);
void verdict_clear(Verdict *verdict);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Verdict, verdict_clear)
