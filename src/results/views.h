/*
 * What sweeps and reports know of one overlay. Its callbacks read a result folder, never a live
 * node. Every field is optional, and so is the table: without it an overlay still gets all that
 * follows from the files that every run writes.
 */
#pragma once

#include "base/statistics.h"
#include "node/overlay.h"
#include "plot/explanation.h"
#include "plot/page.h"
#include "plot/storyboard.h"
#include "results/read/run_data.h"

/* A number that sums up one run: a column of a sweep's results. */
typedef struct {
    const char *name;     /* NULL ends a list. */
    const char *label;    /* For a legend. */
    const char *quantity; /* For an axis that several metrics share. */
    bool is_sum;          /* Over some operations, so 0 for a run that has none. */
    bool is_original;     /* It was in the first release. The columns of all others go last. */
} Metric;

/* What a type of message means, for the legend of a sequence chart. */
typedef struct {
    const char *type; /* NULL ends a list. */
    const char *meaning;
} Term;

struct OverlayViews {
    /* The numbers that `write` adds to summary.json, under the same names. */
    const Metric *metrics;
    /* One of them, for the line that closes a run. */
    const char *headline;
    /* Each gets metrics of its own, a row in the table of costs, and a sequence chart. */
    const OperationVariant *variants;
    /* Adds, for each member, the number of distinct other nodes in its routing table. */
    bool (*table_sizes)(const char *folder, Sample *sizes, GError **error);
    /* Adds published figures to the plot of the messages that grew this run to so many nodes. */
    void (*compare_growth)(Plot *plot, const RunData *run, double nodes);
    /* Adds the overlay's own sections to a run's report. */
    bool (*draw)(Page *page, const RunData *run, GError **error);

    /* For a traced run. The types that all overlays share need no term. */
    const Term *terms;
    /* Explains the operation at an index of `run->operations`. */
    void (*explain)(const RunData *run, uint32_t index, Explanation *explanation);
    /* Adds the scenes of the replay. If it adds none, the nodes stand on a circle. */
    void (*stage)(const RunData *run, Storyboard *board);
};
