/* Makes a cluster. */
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
} ClusterPlan;

bool generate_platform(const ClusterPlan *plan, GString *xml, GError **error);
