/* The numbers that sum up one run: the columns of a sweep's results. */
#pragma once

#include "base/error.h"

#include <jansson.h>

typedef struct {
    const char *name;
    const char *label;    /* For a legend. */
    const char *quantity; /* For an axis that several metrics share. */
    bool is_sum;          /* Over some operations, so 0 for a run that has none. */
} Metric;

/* In the order of the columns, ending with a NULL name. */
const Metric *metric_list(void);
const Metric *metric_find(const char *name);

/*
 * Maps the names of the metrics that apply to their values. Operations that start before
 * `from_seconds` are left out. The caller releases the object.
 */
json_t *metrics_measure(const char *folder, double from_seconds, GError **error);
