/* SimGrid aborts, hangs or takes no time at all on a missing route, so we look first. */
#pragma once

#include "scenario/platform/topology.h"

/*
 * Checks that these distinct hosts (NetPoint) all reach each other, in time linear in the platform
 * for each gateway. A bypass route is trusted to serve the two zones that it joins.
 */
bool routes_check(const char *path, const Topology *topology, const GPtrArray *hosts,
                  GError **error);
/* For a host that several nodes share. */
bool routes_check_loopback(const char *path, const NetPoint *host, GError **error);

/*
 * The first line of a route whose gateway lies in a zone within the one that it serves, while one
 * of these hosts lies elsewhere in the latter; or 0. Some versions of SimGrid cannot follow it.
 */
uint32_t routes_find_deep_gateway(const Topology *topology, const GPtrArray *hosts);
