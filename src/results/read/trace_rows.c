#include "results/read/trace_rows.h"

#include "base/files.h"
#include "base/parse.h"

#include <math.h>

const struct FateText FATES[] = {
    [FATE_ARRIVED] = {"", ""},
    [FATE_RANDOM_LOSS] = {"random", "lost at random"},
    [FATE_PARTITION] = {"partition", "lost at a partition"},
    [FATE_DEAD_RECEIVER] = {"dead_receiver", "lost to a dead receiver"},
    [FATE_DEAD_SENDER] = {"dead_sender", "lost with its sender"},
    [FATE_FAILED_LINK] = {"failed_link", "lost on a failed link"},
    [FATE_STOPPED] = {"stopped", "lost as the run stopped"},
    [FATE_UNKNOWN] = {"unknown", "lost"},
};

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
    while (isnan(row.received) && row.fate < FATE_UNKNOWN &&
           g_strcmp0(csv_cell(cells, "lost"), FATES[row.fate].name) != 0) {
        row.fate++;
    }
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

static bool read_change(void *changes, const CsvReader *cells, GError **error)
{
    NodeChange change = {.side = g_intern_string(csv_cell(cells, "side"))};
    uint32_t kind = 0;
    if (!records_number(cells, "time", &change.time, error) ||
        !records_id(cells, "node", &change.node, error)) {
        return false;
    }
    if (isnan(change.time) ||
        !parse_choice("", csv_cell(cells, "change"), NODE_CHANGE_NAMES, &kind, NULL)) {
        return fail_at(error, csv_path(cells), csv_line(cells),
                       "this is no change of a node; run the simulation again");
    }
    change.kind = kind;
    g_array_append_val((GArray *)changes, change);
    return true;
}

static void add_change(GArray *changes, double time, NodeId node, NodeChangeKind kind,
                       const char *side)
{
    const NodeChange change = {time, node, kind, g_intern_string(side)};
    g_array_append_val(changes, change);
}

/* A crash's row lasts until it is repaired. */
static void add_changes_of(GArray *changes, const OperationRecord *operation)
{
    const OperationKind kind = operation->kind;
    if (kind == KIND_JOIN || kind == KIND_LEAVE) {
        add_change(changes, operation->end, operation->node,
                   kind == KIND_JOIN ? NODE_MEMBER : NODE_LEFT, "");
    } else if ((FAULT_VERBS & KIND_BIT(kind)) != 0) {
        add_change(changes, operation->start, operation->node,
                   kind == KIND_CRASH        ? NODE_CRASHED
                   : kind == KIND_DISCONNECT ? NODE_DISCONNECTED
                                             : NODE_RECONNECTED,
                   operation->argument);
    }
}

static int compare_changes(const void *left, const void *right)
{
    const NodeChange *first = left;
    const NodeChange *second = right;
    return (first->time > second->time) - (first->time < second->time);
}

/* A founder is a node that does not begin with a join. A refused rejoin names no contact. */
static void infer_changes(const RunData *run, GArray *changes)
{
    g_autoptr(GHashTable) firsts = g_hash_table_new(ids_hash, g_int64_equal);
    for (guint i = run->operations->len; i-- > 0;) {
        OperationRecord *operation = &g_array_index(run->operations, OperationRecord, i);
        if (operation->kind <= KIND_CRASH &&
            (!operation->has_failed || operation->argument[0] != '\0')) {
            g_hash_table_insert(firsts, &operation->node, operation);
        }
    }
    for (guint i = 0; i < run->nodes->len; i++) {
        const NodeId node = g_array_index(run->nodes, NodeRecord, i).node;
        const OperationRecord *first = g_hash_table_lookup(firsts, &node);
        if (first == NULL || first->kind != KIND_JOIN) {
            add_change(changes, 0, node, NODE_MEMBER, "");
        }
    }
    for (guint i = 0; i < run->operations->len; i++) {
        const OperationRecord *operation = &g_array_index(run->operations, OperationRecord, i);
        if (!operation->has_failed) {
            add_changes_of(changes, operation);
        }
    }
}

GArray *trace_read_changes(const RunData *run, GError **error)
{
    static const char *const COLUMNS[] = {"time", "node", "change", "side", NULL};
    g_autoptr(GArray) changes = g_array_new(false, false, sizeof(NodeChange));
    if (!files_exist(run->folder, CHANGES_NAME)) {
        infer_changes(run, changes);
    } else if (!records_visit(run->folder, CHANGES_NAME, COLUMNS, read_change, changes, error)) {
        return NULL;
    }
    g_array_sort(changes, compare_changes);
    return g_steal_pointer(&changes);
}
