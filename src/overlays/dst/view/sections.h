/* The DST's parts of a run's report. */
#pragma once

#include "results/views.h"

/* The tree at the end. */
bool dst_draw_tree(Page *page, const RunData *run, GError **error);
/* Its splits, merges and transfers. */
bool dst_draw_steps(Page *page, const RunData *run, GError **error);

/* These are fields of OverlayViews. */
void dst_explain(const RunData *run, uint32_t index, Explanation *explanation);
bool dst_stage(const RunData *run, Storyboard *board, GError **error);
