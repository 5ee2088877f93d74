/* A network model's correction of latency or bandwidth, which may depend on a message's size. */
#pragma once

#include "base/error.h"

typedef struct {
    double base;
    GArray *steps; /* By rising size; NULL for a factor that is one number. */
} Factor;

/* Reads "13.01" or "SIZE:FACTOR;SIZE:FACTOR...". Returns false if the text is neither. */
bool factor_parse(const char *text, Factor *factor);
double factor_at(const Factor *factor, uint64_t bytes);
/* Whether it is 0 for messages of some size. */
bool factor_has_zero(const Factor *factor);
