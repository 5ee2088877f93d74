/* The messages sent from each site to each: sites.csv. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef struct {
    uint64_t count;
    uint64_t bytes;
    uint64_t window_count;
    uint64_t window_bytes;
} Volume;

#define VOLUME_COLUMNS "count,bytes,window_count,window_bytes"

static inline void volume_add(Volume *volume, uint64_t bytes, bool is_in_window)
{
    volume->count++;
    volume->bytes += bytes;
    volume->window_count += is_in_window;
    volume->window_bytes += is_in_window ? bytes : 0;
}

void volume_end_row(const Volume *volume, FILE *file);

typedef struct {
    const GPtrArray *names; /* Empty for one site without a name. */
    Volume *within;         /* By site. */
    GHashTable *between;    /* Only the pairs that had a message. */
} SiteTraffic;

SiteTraffic sites_new(const GPtrArray *names);
void sites_clear(SiteTraffic *traffic);

Volume *sites_volume(SiteTraffic *traffic, uint32_t from, uint32_t to);

const char *sites_name(const SiteTraffic *traffic, uint32_t site);
/* One row for each pair that had a message, in the sites' order. */
void sites_print(const SiteTraffic *traffic, FILE *file);
