/* What a checker found. */
#pragma once

#include <glib.h>
#include <stdint.h>

typedef struct {
    uint64_t fault_count;
    GPtrArray *faults; /* The first few, one sentence each. NULL while there is none. */
    uint64_t stale;    /* Dead entries that the options never repair. They are no fault. */
} Verdict;

void verdict_fault(Verdict *verdict, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Lists the faults on standard error. */
void verdict_print(const Verdict *verdict);
void verdict_clear(Verdict *verdict);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Verdict, verdict_clear)
