/* A run's messages by cause, by window and by site, read back. */
#pragma once

#include "results/read/records.h"

/* The messages that no join, departure or request asked for. */
typedef struct {
    double maintenance;
    double repair; /* Whether or not they could be charged to the crash that they mend. */
} Upkeep;

bool traffic_upkeep(const char *folder, Upkeep *upkeep, GError **error);

/* What was sent from some time to the horizon: a row of windows.csv. */
typedef struct {
    double messages;
    double bytes;
    Upkeep upkeep;
    double remote;
    double node_seconds;
} WindowTraffic;

/* All are NAN if the folder has no window that starts then. */
bool traffic_window(const char *folder, double from_seconds, WindowTraffic *window, GError **error);

/* The messages from one site to another, or to itself. The names are interned. */
typedef struct {
    const char *from;
    const char *to;
    double count;
} Flow;

/* An array of Flow, which is empty for a folder without sites.csv. One without a window gives the
 * whole run's. */
GArray *traffic_flows(const char *folder, bool is_in_window, GError **error);
/* NAN without messages. */
double traffic_remote_percent(const GArray *flows);
