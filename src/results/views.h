/*
 * The second table of an overlay that is built in: its pictures, and the files that are older than
 * the public interface. It is not installed, and may change at any time. All but the first two
 * fields are optional, and but for `row` read a result folder, never a live node.
 */
#pragma once

#include "base/statistics.h"
#include "plot/explanation.h"
#include "plot/page.h"
#include "plot/storyboard.h"
#include "results/read/run_data.h"
#include "sim/inspection.h"

/* A number that sums up one run: a column of a sweep's results. */
typedef struct {
    const char *name;     /* NULL ends a list. */
    const char *label;    /* For a legend. */
    const char *quantity; /* For an axis that several metrics share. */
    bool is_sum;          /* Over some operations, so 0 for a run that has none. */
    bool is_original;     /* It was in the first release. The columns of all others go last. */
} Metric;

typedef struct OverlayViews {
    /* Writes the members' tables, and may add to the summary. */
    bool (*write)(const Inspection *inspection, const char *folder, json_t *summary,
                  GError **error);
    /* Verifies what `write` wrote. It fails only when the files cannot be read. */
    bool (*check_folder)(const Protocol *protocol, const char *folder, const json_t *summary,
                         Verdict *verdict, GError **error);

    /* `write` may run beside the checker. A plug-in never runs on two threads. */
    bool writes_during_check;

    /* The numbers that `write` adds to summary.json, under the same names. */
    const Metric *metrics;
    /* One of them, for the line that closes a run. */
    const char *headline;
    /* More numbers, which `measure_loads` works out from the nodes' messages in the window. */
    const Metric *load_metrics;
    void (*measure_loads)(const RunData *run, json_t *metrics);
    /* Each gets metrics of its own, a row in the table of costs, and a sequence chart. */
    const OperationVariant *variants;
    /* Adds, for each member, the number of distinct other nodes in its routing table. */
    bool (*table_sizes)(const char *folder, Sample *sizes, GError **error);
    /* Adds published figures to the plot of the messages that grew this run to so many nodes. */
    void (*compare_growth)(Plot *plot, const RunData *run, double nodes);
    /* Adds the overlay's own sections to a run's report. */
    bool (*draw)(Page *page, const RunData *run, GError **error);

    /* For a traced run. Explains the operation at an index of `run->operations`. */
    void (*explain)(const RunData *run, uint32_t index, Explanation *explanation);
    /* A live node's row at a stage, empty above its last. A trace records each change of one. */
    const IdList *(*row)(const void *node, uint32_t stage);
    /* Adds groups or links to the replay. */
    bool (*stage)(const RunData *run, Storyboard *board, GError **error);
} OverlayViews;
