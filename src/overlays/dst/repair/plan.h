/*
 * Plans a valid group for the nodes that a survey found. It puts them where their paths say, then
 * applies a departure's merges and transfers, so a lone crash ends as that departure would.
 */
#pragma once

#include "dst/locking/step.h"
#include "dst/path.h"

typedef struct {
    NodeId id;
    Path path;
    IdList entries; /* Those that still stand for a child are kept. */
} Survivor;

/*
 * Returns a Table for each survivor, with `stages` stages, or NULL when there are too few or too
 * many of them for that. For the whole tree `stages` is 0, and any height will do.
 */
GArray *repair_plan_make(const Step *step, const GPtrArray *survivors, uint32_t stages);
