/* The runs of one point: what their means leave out, and how they differ from another point's. */
#pragma once

#include "results/views.h"
#include "sweep/definition/experiment.h"
#include "sweep/outcome.h"

typedef struct {
    uint64_t seed;
    RunStatus status;
    json_t *metrics; /* NULL for a run that failed. */
} RunFigures;

typedef struct {
    GStrv values; /* By column of the experiment. */
    GArray *runs; /* RunFigures. */
} PointRuns;

/* An empty array of PointRuns. */
GPtrArray *point_runs_new(void);
/* A point's runs come one after another. It takes a reference to the metrics. */
void point_runs_add(GPtrArray *points, char *const *values, RunFigures run);
/* From a sweep's runs.csv. */
GPtrArray *point_runs_read(const Experiment *experiment, const char *folder, GError **error);

/* "nodes=100 bounds=2,4", to be freed with g_free. */
char *point_runs_describe(const Experiment *experiment, const PointRuns *point);
uint32_t point_runs_count(const PointRuns *point, RunStatus status);
/* NAN if the run has none. */
double run_figure(const RunFigures *run, const char *metric);

/* What a mean leaves out or hides. A share is NAN if it cannot apply. */
typedef struct {
    uint32_t runs;          /* That gave figures. */
    uint32_t runs_left_out; /* Among them: they never healed, or had no such operation succeed. */
    double failed_percent;  /* Operations that it leaves out. */
    double wrong_percent;   /* Operations that it counts, though their answer was wrong. */
    double missed_percent;  /* Members that the broadcasts did not reach. */
    double overrun_percent; /* For a total of the whole run: messages sent after the horizon. */
} Caveats;

Caveats point_runs_caveats(const PointRuns *point, const Metric *metric);

/* Whether two points are of different cases, and agree on each parameter that both use. */
bool point_runs_are_comparable(const Experiment *experiment, const PointRuns *first,
                               const PointRuns *second);
/* The metric at `point` less that at `baseline`, for each seed at which both have it. */
Sample point_runs_difference(const PointRuns *point, const PointRuns *baseline,
                             const Metric *metric);
