/* The messages sent from each site to each: sites.csv. */
#pragma once

#include <glib.h>
#include <stdint.h>
#include <stdio.h>

typedef struct {
    uint64_t count;
    uint64_t bytes;
} Volume;

typedef struct {
    const GPtrArray *names; /* Empty for one site without a name. */
    Volume *within;         /* By site. */
    GHashTable *between;    /* Only the pairs that had a message. */
} SiteTraffic;

SiteTraffic sites_new(const GPtrArray *names);
void sites_clear(SiteTraffic *traffic);

void sites_count(SiteTraffic *traffic, uint32_t from, uint32_t to, uint64_t bytes);

const char *sites_name(const SiteTraffic *traffic, uint32_t site);
/* One row for each pair that had a message, in the sites' order. */
void sites_print(const SiteTraffic *traffic, FILE *file);
