/*
 * What a message costs between two machines on an idle network. SimGrid takes microseconds to find
 * a route, so the answers are kept, and hosts that are alike share theirs.
 */
#pragma once

#include "net/platform/loaded_platform.h"

typedef struct RouteCache RouteCache;

/* Like the platform, it lasts until the process ends. */
RouteCache *route_cache_new(const LoadedPlatform *platform, const Scenario *scenario);

/* As the platform gives it, without the model's factor; 0 within a host. */
double route_cache_latency(RouteCache *route_cache, uint32_t from, uint32_t to);
/* What SimGrid would give that message alone, if it left now. NAN if nothing connects the two. */
double route_cache_seconds(RouteCache *route_cache, uint32_t from, uint32_t to, uint64_t bytes);
/* There and back, for a message with no payload. */
double route_cache_round_trip(RouteCache *route_cache, uint32_t from, uint32_t to);
/* How long a message keeps the link of its sender's host. */
double route_cache_sending_seconds(RouteCache *route_cache, uint32_t from, uint32_t to,
                                   uint64_t bytes);
