/* Finds the series that later ones would hide, so that they can be drawn wider underneath. */
#pragma once

#include "plot/plot.h"

/* How many later series lie on one series. */
typedef struct {
    uint32_t markers; /* On any of its markers. */
    uint32_t line;    /* On at least half of its points. */
} Overlap;

Overlap overlap_of(const Plot *plot, guint index);
/* Appends a sentence for each series that lies along another. */
void overlap_describe(const Plot *plot, GString *caption);
