/*
 * trace.csv, streamed in the order in which messages arrive, and trace.paje, which must be in time
 * order and is sorted on disk at the end. Memory does not grow with the number of messages.
 */
#pragma once

#include "measure/counters.h"

typedef struct Trace Trace;

/* The scenario must outlive the trace, and so must the type names of the passages. */
Trace *trace_open(const char *folder, const Scenario *scenario, GError **error);
/* A MessageObserver whose context is the trace. */
void trace_record(void *context, const Passage *passage);
/* Completes the files and frees the trace. */
bool trace_close(Trace *trace, const Operations *operations, GError **error);
