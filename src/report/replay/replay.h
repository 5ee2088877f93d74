/* replay.html: one offline page that plays a window of the trace on the overlay's picture. */
#pragma once

#include "report/replay/window.h"
#include "sweep/result.h"

/*
 * Closes the window. The page opens on the operation of that row, unless it is 0. `extent` gets a
 * sentence on what the page plays. Returns NULL for an empty window. Free the page with g_free.
 */
char *replay_page(const Result *result, Window *window, uint32_t row, GString *extent);
