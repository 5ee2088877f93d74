/* The ring at the end of a run, from its result folder. These are callbacks of OverlayViews. */
#pragma once

#include "results/views.h"

/* A node's table is its predecessor, its successors and its fingers. */
bool chord_table_sizes(const char *folder, Sample *sizes, GError **error);
bool chord_draw_ring(Page *page, const RunData *run, GError **error);
