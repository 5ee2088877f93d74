/* A result folder's CSV files, read back. A number is NAN where its cell is empty. */
#pragma once

#include "base/csv.h"
#include "ringtree/extended/ids.h"
#include "scenario/kind.h"

/* Calls `visit` on each row, after checking that the file has the columns, which end with NULL. */
typedef bool (*RowVisitor)(void *context, const CsvReader *row, GError **error);
bool records_visit(const char *folder, const char *name, const char *const *columns,
                   RowVisitor visit, void *context, GError **error);
/* These blame the file and the line. A plain number is at least 0. */
bool records_real(const CsvReader *row, const char *column, double least, double *value,
                  GError **error);
bool records_number(const CsvReader *row, const char *column, double *value, GError **error);
bool records_id(const CsvReader *row, const char *column, NodeId *id, GError **error);

/*
 * A sort of operation that an overlay tells apart within a kind. An operation is of the last
 * variant of its kind whose column in operations.csv is above 0.
 */
typedef struct {
    const char *name;   /* Starts the names of its metrics. NULL ends a list. */
    const char *noun;   /* As in a sentence. */
    const char *column; /* NULL for the variant that takes the rest, which comes first. */
    OperationKind kind;
    bool is_original; /* As for a Metric. */
} OperationVariant;

/* What is measured of an operation. */
typedef enum {
    MEASURE_MESSAGES,
    MEASURE_BYTES,
    MEASURE_HOPS,
    MEASURE_TIMEOUTS,
    MEASURE_SECONDS,
    MEASURE_MISSED,
    MEASURE_REACHED, /* By a broadcast. */
    MEASURE_REMOTE,
    MEASURE_STRETCH,
    MEASURE_COUNT,
} Measure;

typedef struct {
    OperationKind kind;
    bool has_failed; /* Also when it never ended. */
    bool is_missing;
    bool is_wrong;
    const OperationVariant *variant; /* Or NULL. */
    NodeId node;
    char *argument;
    char *result; /* Or NULL. */
    double start;
    double end;
    double measures[MEASURE_COUNT];
} OperationRecord;

typedef struct {
    NodeId node;
    char *host;
    double sent; /* Within the window, if the folder has one. */
    double received;
    double all_sent; /* In the whole run. */
    double all_received;
} NodeRecord;

/* Arrays of the above, in file order. `variants` may be NULL, and must outlive the records. */
GArray *records_operations(const char *folder, const OperationVariant *variants, GError **error);
GArray *records_nodes(const char *folder, GError **error);
