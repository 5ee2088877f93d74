/* What SimGrid's C interface lacks for configuring it, and for loading and reading a platform. */
#pragma once

#include "scenario/platform/held_routes.h"

#include <glib.h>
#include <simgrid/forward.h>
#include <stdbool.h>

G_BEGIN_DECLS

/* As a platform's <config> does, this leaves alone a key that is already set. */
void query_configure(const char *key, const char *value);
bool query_is_default(const char *key);
/* Routes can be asked for once this has returned. `held` may be NULL, and must last. */
void query_load_platform(const char *path, const HeldRoutes *held);
/* Before a transfer: gives SimGrid the route, if it was held back. */
void query_prepare_route(const_sg_host_t from, const_sg_host_t to);

/* If not, the logs ker_actor and ker_engine must stay quiet. It may be asked at any time. */
bool query_can_log_waiting_actors(void);
/* See routes_find_deep_gateway. */
bool query_follows_deep_gateways(void);

/* The value of a key of type string, to be g_free'd. */
char *query_text(const char *key);
/* The key and the value of the model's factor on "latency" or "bandwidth", to be g_free'd. */
char *query_factor_key(const char *kind);
char *query_factor_text(const char *key);

typedef struct {
    double latency_seconds;
    double bytes_per_second;        /* Infinite where there is no link. */
    double uplink_bytes_per_second; /* The same for the first link alone. */
} RouteFigures;

/* The rate is that of the narrowest link. */
RouteFigures query_route(const_sg_host_t from, const_sg_host_t to);
/* The rate is what the links give a flow that has them to itself, and to its acknowledgements. */
RouteFigures query_lone_flow(const_sg_host_t from, const_sg_host_t to);
/* The links that such a flow needs, as const_sg_link_t. */
GPtrArray *query_flow_links(const_sg_host_t from, const_sg_host_t to);

G_END_DECLS
