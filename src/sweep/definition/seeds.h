/* Lists of seeds, such as "1..5; 42". */
#pragma once

#include "sweep/definition/definition.h"

enum {
    MOST_RUNS = 100000
};

/* The uint64_t seeds of the section's `seeds` key, or seed 1 alone without one. */
GArray *seeds_read(const Definition *definition, const char *section, GError **error);
