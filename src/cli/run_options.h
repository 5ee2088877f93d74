/* The command line of `ringtree run`. */
#pragma once

#include "cli/plugins.h"
#include "net/platform/loaded_platform.h"
#include "scenario/deployment.h"

typedef enum {
    DEPARTURES_LEAVE,
    DEPARTURES_CRASH,
} Departures;

typedef struct {
    const char *platform;
    const char *deployment;
    const char *events;
    const char *out;
    const char *protocol;
    const char *plugin;
    GPtrArray *plugins; /* That one, loaded, or none. */
    uint64_t seed;
    Timing timing;
    double measure_from;
    double settle; /* These two are NAN unless given. */
    double interval;
    NetworkKind network;
    const char *message_size;
    uint64_t message_bytes; /* 0 for each message's own size. */
    double flops;
    double loss;
    Departures departures;
    bool wants_trace;
    bool wants_deliveries;
    bool is_quiet;
    const char *simgrid_configuration;
    const char *simgrid_logging;
    const Protocol *overlay;
    ProtocolSettings *overlay_settings;
    GHashTable *given;
} RunOptions;

/*
 * Parses and checks "run PLATFORM DEPLOYMENT [OPTION...]". It prints nothing, and opens only a
 * plug-in, so it also serves to refuse a run in advance. The result points into `argv`, which it
 * reorders.
 */
RunOptions *run_options_parse(int argc, char **argv, GError **error);
void run_options_free(RunOptions *options);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RunOptions, run_options_free)

/* Refuses a window or an interval that does not suit the horizon. */
bool run_options_check_horizon(const RunOptions *options, double horizon, GError **error);
/* Warns of the options that belong to another protocol. */
void run_options_warn(const RunOptions *options);
/* The general options, for summary.json. */
json_t *run_options_describe(const RunOptions *options, double horizon);
