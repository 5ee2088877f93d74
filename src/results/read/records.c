#include "results/read/records.h"

#include "base/parse.h"

#include <math.h>

bool records_visit(const char *folder, const char *name, const char *const *columns,
                   RowVisitor visit, void *context, GError **error)
{
    g_autoptr(CsvReader) reader = csv_open(folder, name, error);
    if (reader == NULL) {
        return false;
    }
    for (const char *const *column = columns; *column != NULL; column++) {
        if (!g_strv_contains(csv_columns(reader), *column)) {
            return fail_at(error, csv_path(reader), 1, "the column '%s' is missing", *column);
        }
    }
    GError *cause = NULL;
    while (csv_next(reader, &cause) && visit(context, reader, &cause)) {
    }
    if (cause != NULL) {
        g_propagate_error(error, cause);
    }
    return cause == NULL;
}

bool records_real(const CsvReader *row, const char *column, double least, double *value,
                  GError **error)
{
    const char *cell = csv_cell(row, column);
    g_autoptr(GError) cause = NULL;
    *value = NAN;
    return cell == NULL || cell[0] == '\0' ||
           parse_real(column, cell, least, G_MAXDOUBLE, value, &cause) ||
           fail_at(error, csv_path(row), csv_line(row), "%s", cause->message);
}

bool records_number(const CsvReader *row, const char *column, double *value, GError **error)
{
    return records_real(row, column, 0, value, error);
}

bool records_id(const CsvReader *row, const char *column, NodeId *id, GError **error)
{
    g_autoptr(GError) cause = NULL;
    return parse_integer(column, csv_cell(row, column), 0, UINT64_MAX, id, &cause) ||
           fail_at(error, csv_path(row), csv_line(row), "%s", cause->message);
}

static bool read_kind(const CsvReader *row, OperationKind *kind, GError **error)
{
    const char *name = csv_cell(row, "kind");
    for (*kind = 0; *kind < KIND_COUNT; (*kind)++) {
        if (g_str_equal(name, kind_name(*kind))) {
            return true;
        }
    }
    return fail_at(error, csv_path(row), csv_line(row), "the kind '%s' is unknown", name);
}

typedef struct {
    GArray *records;
    const OperationVariant *variants;
} OperationReading;

static bool read_variant(const CsvReader *row, const OperationVariant *variant,
                         OperationRecord *record, GError **error)
{
    for (; variant != NULL && variant->name != NULL; variant++) {
        double tally = 1;
        if (variant->column != NULL && !records_number(row, variant->column, &tally, error)) {
            return false;
        }
        if (variant->kind == record->kind && tally > 0) {
            record->variant = variant;
        }
    }
    return true;
}

static bool read_measures(const CsvReader *row, OperationRecord *record, GError **error)
{
    const char *const columns[MEASURE_COUNT] = {
        [MEASURE_MESSAGES] = "messages",
        [MEASURE_BYTES] = "bytes",
        [MEASURE_HOPS] = "hops",
        [MEASURE_TIMEOUTS] = "timeouts",
        [MEASURE_MISSED] = "missed",
        [MEASURE_REACHED] = record->kind == KIND_BROADCAST ? "result" : NULL,
        [MEASURE_REMOTE] = "remote",
        [MEASURE_STRETCH] = "stretch"};
    for (Measure measure = 0; measure < MEASURE_COUNT; measure++) {
        record->measures[measure] = NAN;
        if (columns[measure] != NULL &&
            !records_number(row, columns[measure], &record->measures[measure], error)) {
            return false;
        }
    }
    record->measures[MEASURE_SECONDS] = record->end - record->start;
    return true;
}

static bool read_operation(void *context, const CsvReader *row, GError **error)
{
    const OperationReading *reading = context;
    OperationRecord record = {.has_failed = g_str_equal(csv_cell(row, "status"), "failed"),
                              .is_missing = g_str_equal(csv_cell(row, "status"), "missing"),
                              .is_wrong = g_strcmp0(csv_cell(row, "correct"), "false") == 0};
    if (!read_kind(row, &record.kind, error) || !records_id(row, "node", &record.node, error) ||
        !records_number(row, "start", &record.start, error) ||
        !records_number(row, "end", &record.end, error) || !read_measures(row, &record, error) ||
        !read_variant(row, reading->variants, &record, error)) {
        return false;
    }
    record.has_failed |= isnan(record.end) != 0;
    record.argument = g_strdup(csv_cell(row, "argument"));
    const char *result = csv_cell(row, "result");
    record.result = result != NULL && result[0] != '\0' ? g_strdup(result) : NULL;
    g_array_append_val(reading->records, record);
    return true;
}

static void clear_operation(void *record)
{
    g_free(((OperationRecord *)record)->argument);
    g_free(((OperationRecord *)record)->result);
}

GArray *records_operations(const char *folder, const OperationVariant *variants, GError **error)
{
    static const char *const COLUMNS[] = {"kind",  "node", "argument", "status",
                                          "start", "end",  "messages", NULL};
    g_autoptr(GArray) records = g_array_new(false, false, sizeof(OperationRecord));
    g_array_set_clear_func(records, clear_operation);
    OperationReading reading = {records, variants};
    return records_visit(folder, "operations.csv", COLUMNS, read_operation, &reading, error)
               ? g_steal_pointer(&records)
               : NULL;
}

static bool read_node(void *context, const CsvReader *row, GError **error)
{
    NodeRecord record = {0};
    const bool has_window = csv_cell(row, "window_sent") != NULL;
    if (!records_id(row, "node", &record.node, error) ||
        !records_number(row, "sent", &record.all_sent, error) ||
        !records_number(row, "received", &record.all_received, error) ||
        !records_number(row, has_window ? "window_sent" : "sent", &record.sent, error) ||
        !records_number(row, has_window ? "window_received" : "received", &record.received,
                        error)) {
        return false;
    }
    record.host = g_strdup(csv_cell(row, "host"));
    g_array_append_val((GArray *)context, record);
    return true;
}

static void clear_node(void *record)
{
    g_free(((NodeRecord *)record)->host);
}

GArray *records_nodes(const char *folder, GError **error)
{
    static const char *const COLUMNS[] = {"node", "host", "sent", "received", NULL};
    g_autoptr(GArray) records = g_array_new(false, false, sizeof(NodeRecord));
    g_array_set_clear_func(records, clear_node);
    return records_visit(folder, "nodes.csv", COLUMNS, read_node, records, error)
               ? g_steal_pointer(&records)
               : NULL;
}
