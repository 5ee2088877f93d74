/* Values of metrics at points: a sweep's means, and the published figures set beside them. */
#pragma once

#include "sweep/definition/experiment.h"
#include "sweep/metrics.h"

typedef struct {
    char *source;  /* Who published it, or NULL for one of ours. */
    char *note;    /* Of the source, or NULL. */
    char **values; /* By column. A publication's are NULL where it says nothing. */
    uint32_t column_count;
    const Metric *metric;
    double value;
    double ci95;         /* Or NAN, as are the next three for what does not give them. */
    double runs;         /* In the mean. */
    double invalid_runs; /* Among those. */
    Percentiles spread;  /* Over the runs. */
} Finding;

/* An empty array of Finding. */
GArray *findings_new(void);
bool findings_add_means(GArray *findings, const Experiment *experiment, const char *folder,
                        GError **error);
/* From the [published SOURCE] sections. */
bool findings_add_published(GArray *findings, const Experiment *experiment, GError **error);
