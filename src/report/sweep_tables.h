/* The tables under a sweep's plot. */
#pragma once

#include "plot/page.h"
#include "sweep/findings.h"

/* Follows a mean that includes invalid runs. */
#define INVALID_MARK "\u00a0†"

/* A finding's place in the table. */
typedef struct {
    double x;
    const Series *series;
    const char *label; /* Of the series; empty if it is our only one. */
    const Finding *finding;
} Entry;

/* The means, then their percentiles. The entries are by increasing x, and there is at least one. */
void sweep_tables_add(Page *page, Plot *plot, const GArray *entries, const GArray *findings);
