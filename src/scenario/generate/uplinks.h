/* Hosts that send at several rates, as in "0.8:20Mbps,0.2:1Gbps", and receive at one. */
#pragma once

#include "base/error.h"

typedef struct Uplinks Uplinks;

/* NULL on error. */
Uplinks *uplinks_parse(const char *list, GError **error);
void uplinks_free(Uplinks *uplinks);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Uplinks, uplinks_free)

/* In bits a second: the next host's rate, so that any run of hosts has the mix; and the highest. */
double uplinks_deal(Uplinks *uplinks);
double uplinks_highest(const Uplinks *uplinks);

/* A <cluster> has one rate for all hosts and both directions, so these are written one by one. */
typedef struct {
    const char *prefix; /* Of their numbers. */
    const char *speed;
    Uplinks *uplinks; /* NULL if all send at `up_rate`. */
    double up_rate;
    double down_rate;
    double seconds; /* Of each link. */
} UnevenHosts;

/* Those from `first` up to, and without, `end`, for a zone with routing="Cluster". */
void uplinks_append_hosts(GString *xml, const UnevenHosts *hosts, uint64_t first, uint64_t end);
