/* The tables of all members side by side, for the checker and the result files. */
#pragma once

#include "dst/table.h"
#include "node/overlay.h"

typedef struct {
    uint32_t least;
    uint32_t most;
    Table *tables; /* Sorted by node. */
    uint32_t count;
} Forest;

/* The tables are shallow copies: free only the array. */
Forest forest_of_census(const void *settings, const Census *census);

/* NULL for a node that is not a member. */
const Table *forest_find(const Forest *forest, NodeId id);
uint32_t forest_height(const Forest *forest);

/* Bracket notation, to be freed with g_free. It leaves out what a broken table does not reach. */
char *forest_shape(const Forest *forest);
