/* trace.csv and trace.paje, streamed as messages arrive. */
#pragma once

#include "measure/counters.h"

typedef struct Trace Trace;

Trace *trace_open(const char *folder, const Scenario *scenario, GError **error);
/* A MessageObserver whose context is the trace. */
void trace_record(void *context, const Passage *passage);
/* Completes the files and frees the trace. */
bool trace_close(Trace *trace, const Operations *operations, GError **error);
