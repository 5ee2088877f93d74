/* What is left of a run once it is over: all that its result folder is written from. */
#pragma once

#include "sim/series.h"

typedef struct {
    const Overlay *overlay;
    const void *settings;
    uint64_t seed;
    const Census *census;
    const Operations *operations;
    const Counters *counters;
    TimeSeries *series;
    double measure_from_seconds;
    double horizon;
    bool was_stopped;      /* By --settle, before its own end. */
    uint32_t skipped;      /* Joins and events that were due after the horizon. */
    double latency_factor; /* Of the network model. */
    bool had_faults;
    double healing_seconds; /* From the last fault to valid tables; NAN if they never were. */
    /* Ends with NULL. Their tallies are columns of operations.csv. */
    const Overlay *const *known_overlays;
    json_t *origin; /* The last fields of summary.json, or NULL. */
} RunRecord;
