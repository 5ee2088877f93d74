/* The part of a trace that a replay plays: the earliest messages from some time on. */
#pragma once

#include "results/read/trace_rows.h"

enum {
    WINDOW_MESSAGES = 20000,
    WINDOW_NODES = 300,
};

typedef struct {
    double from_seconds;
    double cutoff;    /* Nothing sent after this can be among the earliest. */
    GArray *messages; /* TraceRow. */
    uint64_t total;   /* In the whole trace. */
} Window;

Window window_new(double from_seconds);
void window_clear(Window *window);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Window, window_clear)

/* Takes the trace in any order, in bounded memory. */
void window_add(Window *window, const TraceRow *message);
/* Sorts the messages by sending, and cuts them to the limits. Returns their nodes, sorted. */
IdList window_close(Window *window);
