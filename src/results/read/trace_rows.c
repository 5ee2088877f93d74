#include "results/read/trace_rows.h"

#include <math.h>

typedef struct {
    uint32_t operation_count;
    TraceVisitor visit;
    void *context;
    uint64_t place;
} Reading;

static bool read_row(void *context, const CsvReader *cells, GError **error)
{
    Reading *reading = context;
    TraceRow row = {.type = g_intern_string(csv_cell(cells, "type")), .place = reading->place++};
    double operation = 0;
    if (!records_number(cells, "sent", &row.sent, error) ||
        !records_number(cells, "received", &row.received, error) ||
        !records_id(cells, "from", &row.from, error) || !records_id(cells, "to", &row.to, error) ||
        !records_number(cells, "operation", &operation, error)) {
        return false;
    }
    if (isnan(row.sent) || row.received < row.sent) {
        return fail_at(error, csv_path(cells), csv_line(cells),
                       "the message is not sent before it is received");
    }
    if (operation > reading->operation_count) {
        return fail_at(error, csv_path(cells), csv_line(cells), "operations.csv has no row %.0f",
                       operation);
    }
    row.operation = isnan(operation) ? 0 : (uint32_t)operation;
    reading->visit(reading->context, &row);
    return true;
}

bool trace_rows_visit(const char *folder, uint32_t operation_count, TraceVisitor visit,
                      void *context, GError **error)
{
    static const char *const COLUMNS[] = {"sent", "received", "from", "to", "type", NULL};
    Reading reading = {operation_count, visit, context, 0};
    return records_visit(folder, TRACE_NAME, COLUMNS, read_row, &reading, error);
}

bool trace_rows_name_operations(const char *folder)
{
    g_autoptr(CsvReader) reader = csv_open(folder, TRACE_NAME, NULL);
    return reader != NULL && g_strv_contains(csv_columns(reader), "operation");
}

int trace_rows_compare(const void *left, const void *right)
{
    const TraceRow *first = left;
    const TraceRow *second = right;
    if (first->sent != second->sent) {
        return first->sent < second->sent ? -1 : 1;
    }
    return (first->place > second->place) - (first->place < second->place);
}
