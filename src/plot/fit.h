/* Laws of growth, fitted by least squares. */
#pragma once

#include "plot/plot.h"

/* From the simplest to the most pliable. */
typedef enum {
    GROWTH_NONE,
    GROWTH_BEST,        /* Whichever of the following fits best. */
    GROWTH_N_LOG_N,     /* a x log2 x */
    GROWTH_LINEAR,      /* a x + b */
    GROWTH_LOG,         /* a log2 x + b */
    GROWTH_LOG_SQUARED, /* a log2² x + b */
    GROWTH_N_LOG_N_N,   /* a x log2 x + b x */
    GROWTH_POWER,       /* a x^b */
    GROWTH_COUNT,
} Growth;

/* As an experiment names them, ending with NULL. */
extern const char *const GROWTH_NAMES[];

/*
 * Adds the fitted curve of a series from the given x on, labelled with its formula in terms of
 * `variable` and its residual. The caption names the law, the points that it leaves out, and the
 * best of the other laws. Almost any law would fit fewer than three points, so they get none.
 */
void plot_add_fit(Plot *plot, const Series *series, Growth growth, double from,
                  const char *variable);
