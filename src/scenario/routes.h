/* SimGrid aborts, hangs or takes no time at all on a missing route, so we look first. */
#pragma once

#include "scenario/topology.h"

/*
 * Checks that these distinct hosts (NetPoint) all reach each other, in time linear in the platform
 * for each gateway. A bypass route is trusted to serve the two zones that it joins.
 */
bool routes_check(const char *path, const Topology *topology, const GPtrArray *hosts,
                  GError **error);
/* For a host that several nodes share. */
bool routes_check_loopback(const char *path, const NetPoint *host, GError **error);
