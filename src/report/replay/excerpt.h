/* The part of a trace that a replay holds: whole operations, and a window of all messages. */
#pragma once

#include "results/read/trace_rows.h"

typedef struct {
    const RunData *run;
    uint32_t row;        /* Of the chosen operation, from 1; or 0. */
    double from_seconds; /* The window has all that was sent from this time to the next. */
    double until_seconds;
    uint64_t stride;  /* Above 1, the window is a single instant, and has one message in so many. */
    GArray *messages; /* TraceRow, by sending. */
    GArray *rows;     /* Of the operations for the menu, rising. */
    uint64_t total;   /* Of the trace's messages. */
    uint64_t in_window;
    uint64_t of_chosen;
} Excerpt;

/*
 * Reads the trace twice, in bounded memory. With NAN for `from_seconds`, a small run is held whole,
 * and a large one from the start of the chosen operation.
 */
bool excerpt_read(Excerpt *excerpt, const RunData *run, uint32_t row, double from_seconds,
                  GError **error);
void excerpt_clear(Excerpt *excerpt);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Excerpt, excerpt_clear)
