/* A run over time: series.csv, and windows.csv, which has the totals from each slot on. */
#pragma once

#include "sim/counters.h"

#include <stdio.h>

enum {
    SERIES_MOST_SLOTS = 1000000 /* Up to the horizon. */
};

/* Starts the name of an overlay's own figure, so that it never meets one of the simulator's. */
#define OWN_PREFIX "own_"

/* A counter that is not kept by operation, or a gauge. */
typedef struct {
    const char *name; /* With the prefix. It lasts for good. */
    const char *label;
    const ProtocolGauge *gauge; /* NULL for a counter. */
    uint32_t counter;
} OwnMetric;

/* An array of them, in the order of their columns. */
GArray *own_metrics_list(const Protocol *protocol);

typedef struct TimeSeries TimeSeries;

/* Watches a world that has not begun. An interval of NAN asks for a round one. */
TimeSeries *series_new(World *world, double interval_seconds);
void series_free(TimeSeries *series);

/* The rest is for after the run. One that overran by far has longer slots than it began with. */
double series_interval(const TimeSeries *series);
/* From the plan's `measure_from_seconds` to the horizon. */
Totals series_window(const TimeSeries *series);
/* The messages sent after the horizon. */
uint64_t series_overrun(const TimeSeries *series);
bool series_write(TimeSeries *series, const char *folder, GError **error);
