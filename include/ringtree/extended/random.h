/* Draws from one of the run's streams of random numbers, which all come from its seed. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct _GRand Random; /* NOLINT(bugprone-reserved-identifier): it is GLib's generator. */

/* Uniform in 0 .. bound-1, for a bound of 1 to 2^31 - 1. */
uint32_t random_below(Random *random, uint32_t bound);
#define RANDOM_PICK(random, choices)                                                               \
    ((choices)[random_below((random), sizeof(choices) / sizeof(*(choices)))])
uint64_t random_bits(Random *random);
/* Uniform from 0 to 1, and from `least` to `most`, the upper end excluded. */
double random_real(Random *random);
double random_between(Random *random, double least, double most);
bool random_coin(Random *random);
