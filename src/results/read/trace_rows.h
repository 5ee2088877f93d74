/* The files of a trace, read back. trace.csv comes a row at a time: it may not fit in memory. */
#pragma once

#include "results/read/run_data.h"
#include "sim/observer.h"

#define TRACE_NAME "trace.csv"
#define CHANGES_NAME "trace-members.csv"
#define ROWS_NAME "trace-rows.csv"

/* A Fate, or none for a loss in a trace of version 0.1.0. */
#define FATE_UNKNOWN (FATE_STOPPED + 1)

/* By fate, up to FATE_UNKNOWN: its name in the column `lost`, and as a reader is told of it. */
extern const struct FateText {
    const char *name;
    const char *words;
} FATES[];

typedef struct {
    double sent;
    double received; /* NAN if it was lost. */
    uint32_t fate;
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

/* NodeChange, by time; or NULL. Where the run recorded none, they follow from its operations. */
GArray *trace_read_changes(const RunData *run, GError **error);
