/* Makes a cluster, or several on a wide-area network. */
#pragma once

#include "base/error.h"

/* Generated clusters and deployments agree on this, followed by a number from 0. */
#define GENERATED_HOST_PREFIX "host-"

/* The quantities are as the user wrote them. */
typedef struct {
    uint64_t hosts;
    const char *speed;
    const char *bandwidth;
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
    const char *latencies; /* A file for generate_measured, or NULL. */
} ClusterPlan;

bool generate_platform(const ClusterPlan *plan, GString *xml, GError **error);
