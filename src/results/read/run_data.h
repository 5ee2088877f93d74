/* A run's result folder, with the files that most readers need. */
#pragma once

#include "results/read/records.h"
#include "results/read/summary.h"

typedef struct {
    const char *folder;
    const json_t *summary;
    const OperationVariant *variants; /* Or NULL. */
    const GArray *operations;         /* OperationRecord. */
    const GArray *nodes;              /* NodeRecord. */
} RunData;
