/* Seeded random numbers. Each purpose draws from a stream of its own. */
#pragma once

#include "ringtree/extended/random.h"

#include <glib.h>

GRand *random_stream(uint64_t seed, const char *purpose);
