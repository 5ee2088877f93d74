/* A run's messages by cause and by site: messages.csv and sites.csv, read back. */
#pragma once

#include "results/read/records.h"

/* The messages that no join, departure or request asked for. */
typedef struct {
    double maintenance;
    double repair; /* Whether or not they could be charged to the crash that they mend. */
} Upkeep;

bool traffic_upkeep(const char *folder, Upkeep *upkeep, GError **error);

/* The messages from one site to another, or to itself. The names are interned. */
typedef struct {
    const char *from;
    const char *to;
    double count;
} Flow;

/* An array of Flow, which is empty for a folder without sites.csv. */
GArray *traffic_flows(const char *folder, GError **error);
/* NAN without messages. */
double traffic_remote_percent(const GArray *flows);
