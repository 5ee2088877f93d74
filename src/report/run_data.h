/* The parts of a run's report, and what they are made from. */
#pragma once

#include "experiment/costs.h"
#include "report/page.h"

#include <jansson.h>

typedef struct {
    const char *folder;
    const json_t *summary;
    const GArray *operations; /* OperationRecord. */
    const GArray *nodes;      /* NodeRecord. */
} RunData;

/* Each adds its sections, or nothing when the run gives it nothing to show. */
typedef bool (*RunSection)(Page *page, const RunData *run, GError **error);

bool section_growth(Page *page, const RunData *run, GError **error);
bool section_types(Page *page, const RunData *run, GError **error);
bool section_timeline(Page *page, const RunData *run, GError **error);
bool section_load(Page *page, const RunData *run, GError **error);
bool section_costs(Page *page, const RunData *run, GError **error);
bool section_hops(Page *page, const RunData *run, GError **error);
bool section_ring(Page *page, const RunData *run, GError **error);
bool section_tree(Page *page, const RunData *run, GError **error);
bool section_steps(Page *page, const RunData *run, GError **error);

/* False unless the run is a DST's. */
bool run_dst_bounds(const RunData *run, uint32_t *least, uint32_t *most);
