#include "scenario/generate/draws.h"

#include "base/random.h"

#include <math.h>

double draw_exponential(GRand *random, double mean)
{
    return -mean * log1p(-g_rand_double(random));
}

double draw_lifetime(GRand *random, LifetimeLaw law, double mean, double shape)
{
    const double unit = draw_exponential(random, 1);
    switch (law) {
    case LIFETIME_WEIBULL:
        return mean / tgamma(1 + 1 / shape) * pow(unit, 1 / shape);
    case LIFETIME_PARETO:
        return mean * (shape - 1) / shape * exp(unit / shape);
    case LIFETIME_EXPONENTIAL:
        break;
    }
    return mean * unit;
}

uint32_t draw_out(GRand *random, GArray *items)
{
    const uint32_t position = random_below(random, items->len);
    const uint32_t item = g_array_index(items, uint32_t, position);
    g_array_remove_index_fast(items, position);
    return item;
}

double round_time(double seconds)
{
    return round(seconds * 1e6) / 1e6;
}
