/* Random draws that the generators share. */
#pragma once

#include <glib.h>
#include <stdint.h>

typedef enum {
    LIFETIME_EXPONENTIAL,
    LIFETIME_WEIBULL,
    LIFETIME_PARETO,
} LifetimeLaw;

double draw_exponential(GRand *random, double mean);
/* A Pareto shape must be above 1; the exponential law has none. */
double draw_lifetime(GRand *random, LifetimeLaw law, double mean, double shape);

/* Removes a random item from an array of uint32_t, and returns it. */
uint32_t draw_out(GRand *random, GArray *items);

/* Generated files give times to the microsecond. */
double round_time(double seconds);
