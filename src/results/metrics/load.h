/* How evenly a run's messages fell on its nodes, and its keys on its hosts. */
#pragma once

#include "base/error.h"
#include "base/statistics.h"

/*
 * A node's load is what it sent and received. The busiest node's share of all load, for the
 * messages sent at or after the given time. It is NAN without messages, and for a time after 0
 * without trace.csv, the only file that dates them.
 */
bool load_busiest_percent(const char *folder, double from_seconds, double *percent, GError **error);

typedef struct {
    double mean;
    double most;
    Percentiles percentiles;
} HostKeys;

/* The keys owned at the end, over the hosts that ever ran a node. All are NAN without keys. */
bool load_host_keys(const char *folder, HostKeys *keys, GError **error);
