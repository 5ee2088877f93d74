/* What is left of a run once it is over: all that its result folder is written from. */
#pragma once

#include "sim/series.h"

typedef struct {
    const Protocol *overlay;
    const ProtocolSettings *settings;
    uint64_t seed;
    const Inspection *inspection;
    const Operations *operations;
    const Counters *counters;
    const uint64_t *own_counts; /* By counter of the overlay. */
    TimeSeries *series;
    double measure_from_seconds;
    double horizon;
    bool was_stopped;        /* By --settle, before its own end. */
    uint32_t skipped;        /* Joins and events that were due after the horizon. */
    uint32_t waits_for_turn; /* Joins and departures that `takes_turns` held back. */
    double latency_factor;   /* Of the network model. */
    bool had_faults;
    double healing_seconds; /* From the last fault to valid tables; NAN if they never were. */
    const struct OverlayViews *views;
    json_t *deliveries; /* For summary.json, or NULL. */
    json_t *origin;     /* The last fields of summary.json, or NULL. */
} RunRecord;
