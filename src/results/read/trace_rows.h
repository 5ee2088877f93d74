/* trace.csv, read back one row at a time: it may not fit in memory. */
#pragma once

#include "results/read/records.h"

#define TRACE_NAME "trace.csv"

typedef struct {
    double sent;
    double received; /* NAN if it was lost. */
    NodeId from;
    NodeId to;
    const char *type;   /* Interned. */
    uint32_t operation; /* Its row of operations.csv, from 1; or 0. */
    uint64_t place;     /* In the file. */
} TraceRow;

typedef void (*TraceVisitor)(void *context, const TraceRow *row);

/* Refuses a row whose operation is beyond so many. */
bool trace_rows_visit(const char *folder, uint32_t operation_count, TraceVisitor visit,
                      void *context, GError **error);
/* False for a trace of the first release. */
bool trace_rows_name_operations(const char *folder);
/* Orders two `const TraceRow *` by their sending. A reply never comes before its request. */
int trace_rows_compare(const void *left, const void *right);
