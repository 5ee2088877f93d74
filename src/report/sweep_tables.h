/* The tables under a sweep's plot, and the words for what a mean leaves out. */
#pragma once

#include "plot/page.h"
#include "sweep/findings.h"

/* A finding's place in a plot and its tables. */
typedef struct {
    double x;
    const char *row; /* The parameter's value, as a reader would write it. */
    const Series *series;
    const char *label; /* Of the series; empty if it is our only one. */
    const Finding *finding;
    const Finding *x_finding; /* With a metric as x, else NULL. */
} Entry;

typedef enum {
    CAVEAT_RUNS_LEFT_OUT,
    CAVEAT_FAILED_RUNS,
    CAVEAT_FAILED,
    CAVEAT_WRONG,
    CAVEAT_MISSED,
    CAVEAT_OVERRUN,
    CAVEAT_COUNT,
} CaveatKind;

typedef struct {
    double percent;      /* Above 0 if the mean has this caveat. */
    char amount[32];     /* "89%" or "2 of 5". */
    const char *word;    /* Follows the amount beside a point or a mean. */
    const char *meaning; /* Starts a footnote. */
} Caveat;

Caveat sweep_caveat(const Finding *finding, CaveatKind kind);
/* All of them, as in "89% failed", then † if invalid runs count in it; or "". Free with g_free. */
char *sweep_caveats_in_short(const Finding *finding);
/* What follows a mean in a table. Free with g_free. */
char *sweep_mean_suffix(const Finding *finding);

/* The means, percentiles and differences. `parameter` heads the rows. There is an entry at least.
 */
void sweep_tables_add(Page *page, const Experiment *experiment, const Plot *plot,
                      const char *parameter, const GArray *entries, const GArray *findings);
