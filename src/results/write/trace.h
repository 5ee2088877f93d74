/*
 * trace.csv, in the order in which messages arrive, and trace.paje, in time order. Both wait on
 * disk until the run ends, so memory does not grow with the number of messages.
 */
#pragma once

#include "sim/observer.h"

typedef struct Trace Trace;

/* The scenario must outlive the trace, and so must the type names of the passages. */
Trace *trace_open(const char *folder, const Scenario *scenario, GError **error);
Observer trace_observer(Trace *trace);
/* Writes the files and frees the trace. Every operation must have its row by now. */
bool trace_close(Trace *trace, const Operations *operations, GError **error);
