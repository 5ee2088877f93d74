/* What operations cost, by family: each kind, each variant of the overlay, and all together. */
#pragma once

#include "base/statistics.h"
#include "results/read/run_data.h"

#define FAMILY_OF_ALL "operation"

/* The samples leave out failed operations, whose cost is that of giving up. */
typedef struct {
    const char *name; /* As in a metric's name, and as in a sentence. */
    const char *noun;
    uint64_t count;
    uint64_t failed;
    uint64_t missing;
    uint64_t wrong;               /* Among those that did not fail. */
    double totals[MEASURE_COUNT]; /* Failed operations included. NAN if none has the measure. */
    Sample samples[MEASURE_COUNT];
} Cost;

typedef struct {
    const RunData *run;
    double from_seconds;
    Cost *all;           /* The last family. */
    double span_seconds; /* From the first start to the last end. */
    double busy_seconds; /* The part of the span with an operation under way. */
    uint32_t count;
    Cost families[]; /* Those below KIND_COUNT are the kinds. */
} Costs;

/* Of the operations that start at or after the given time. The run must outlive the costs. */
Costs *costs_of(const RunData *run, double from_seconds);
void costs_free(Costs *costs);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Costs, costs_free)

/* The doubles behind one sample, in the order of the operations. */
GArray *costs_values(const Costs *costs, uint32_t family, Measure measure);
Percentiles costs_percentiles(const Costs *costs, uint32_t family, Measure measure);
