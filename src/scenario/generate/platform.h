/* Makes a cluster, or several on a wide-area network. */
#pragma once

#include "base/error.h"

/* Generated clusters and deployments agree on this, followed by a number from 0. */
#define GENERATED_HOST_PREFIX "host-"

/* Measured and computed latencies are not to be multiplied by the network model. */
#define PLAIN_LATENCIES "<config><prop id=\"network/latency-factor\" value=\"1\"/></config>\n"

typedef enum {
    UNIT_SECONDS,
    UNIT_MILLISECONDS,
    UNIT_MICROSECONDS,
} TimeUnit;

static inline double time_unit_milliseconds(TimeUnit unit)
{
    return unit == UNIT_SECONDS ? 1e3 : unit == UNIT_MICROSECONDS ? 1e-3 : 1;
}

/* The quantities are as the user wrote them. */
typedef struct {
    uint64_t hosts;
    const char *speed;
    const char *bandwidth;
    const char *uplinks; /* NULL if hosts send as fast as they receive. */
    const char *latency;
    bool has_backbone;
    const char *backbone_bandwidth;
    const char *backbone_latency;
    uint64_t sites; /* 0 for a lone cluster. */
    uint64_t seed;
    const char *wan_bandwidth;
    const char *wan_latency;  /* Along a side of the square in which the sites lie. */
    uint64_t transit_routers; /* Above 0, the sites are the stubs of a transit network instead. */
    const char *transit_latency;
    const char *stub_latency;
    /* The file that describes the network instead, if one does. */
    const char *latencies;
    const char *graph;
    const char *coordinates;
    TimeUnit unit; /* Of its bare numbers. */
    /* Whether these were asked for, and are not defaults. */
    bool gives_unit;
    bool gives_hosts;
    bool gives_wan_latency;
} ClusterPlan;

bool generate_platform(const ClusterPlan *plan, GString *xml, GError **error);
