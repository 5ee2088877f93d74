/* Values of metrics at points: a sweep's means, and the published figures set beside them. */
#pragma once

#include "sweep/metrics.h"
#include "sweep/point_runs.h"

typedef struct {
    char *source;  /* Who published it, or NULL for one of ours. */
    char *note;    /* Of the source, or NULL. */
    char **values; /* By column. A publication's are NULL where it says nothing. */
    uint32_t column_count;
    const Metric *metric;
    double value;           /* NAN if every run was left out. */
    double ci95;            /* Or NAN. */
    double invalid_runs;    /* In the mean. NAN for a source that does not say. */
    const PointRuns *point; /* NULL for a publication's. */
} Finding;

/* An empty array of Finding. */
GArray *findings_new(void);
/* `points` are the sweep's PointRuns, and must outlive the findings. */
bool findings_add_means(GArray *findings, const Experiment *experiment, const GPtrArray *points,
                        const char *folder, GError **error);
/* The finding of another metric from the same source at the same point, or NULL. */
const Finding *findings_sibling(const GArray *findings, const Finding *finding,
                                const Metric *metric);
/* From the [published SOURCE] sections. */
bool findings_add_published(GArray *findings, const Experiment *experiment, GError **error);
