/* The numbers that sum up one run: the columns of a sweep's results. */
#pragma once

#include "results/views.h"

/* Starts the names of the figures of `deliveries` in summary.json. */
#define DELIVERY_PREFIX "delivery_"

/* In the order of the columns, ending with a NULL name. */
const Metric *metric_list(void);
const Metric *metric_find(const char *name);
/*
 * Adds an overlay's own counters and gauges, from an object of labels by name. It may move the
 * metrics, so it comes before any is kept.
 */
void metrics_add_own(json_t *labels);
void metrics_add_overlay(const Protocol *overlay);
/* Those that were added, for a report that lacks the plug-in. */
json_t *metrics_own_labels(void);
/* As text_suggest. */
char *metric_suggest(const char *typed);

/*
 * Maps the names of the metrics that apply to their values. Operations that start before
 * `from_seconds` are left out, and the window starts then. The caller releases the object. It
 * fails if the run was simulated with a window that holds other broadcasts.
 */
json_t *metrics_measure(const char *folder, double from_seconds, GError **error);
