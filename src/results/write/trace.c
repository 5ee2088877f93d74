#include "results/write/trace.h"

#include "base/csv.h"
#include "base/output.h"
#include "results/read/trace_rows.h"
#include "results/write/paje.h"
#include "results/write/spool.h"

#include <inttypes.h>

#define PAJE_NAME "trace.paje"

enum {
    BATCH_RECORDS = 1 << 17
};

/* A row of the table, which waits on disk until its operation has a row of its own. */
typedef struct {
    uint64_t serial;
    double sent;
    double received;
    NodeId from;
    NodeId to;
    const char *type;
    uint64_t bytes;
    OperationId cause;
    Fate fate;
} Line;

typedef struct {
    FILE *file;
    const Operations *operations;
    GHashTable *rows; /* By Operation, from 1. */
} Table;

struct Trace {
    char *folder;
    const Scenario *scenario;
    Spool *lines;
    Spool *marks;
    uint64_t serial;
};

static int compare_lines(const void *left, const void *right)
{
    const Line *first = left;
    const Line *second = right;
    return (first->serial > second->serial) - (first->serial < second->serial);
}

Trace *trace_open(const char *folder, const Scenario *scenario, GError **error)
{
    Spool *marks = spool_new(folder, sizeof(Mark), BATCH_RECORDS, paje_compare, error);
    if (marks == NULL) {
        return NULL;
    }
    Spool *lines = spool_new(folder, sizeof(Line), BATCH_RECORDS, compare_lines, error);
    if (lines == NULL) {
        spool_free(marks);
        return NULL;
    }
    Trace *trace = g_new(Trace, 1);
    *trace =
        (Trace){.folder = g_strdup(folder), .scenario = scenario, .lines = lines, .marks = marks};
    return trace;
}

static void add_mark(Trace *trace, MarkKind kind, double time, NodeId node, const char *name,
                     const char *detail)
{
    const Mark mark = {time, kind, trace->serial, node, name, detail};
    spool_add(trace->marks, &mark);
}

static void record_passage(void *context, const Passage *passage)
{
    Trace *trace = context;
    const Message *message = passage->message;
    const bool has_arrived = passage->fate == FATE_ARRIVED;
    const Line line = {++trace->serial, passage->sent,  passage->received,
                       message->from,   message->to,    passage->type,
                       passage->bytes,  message->cause, passage->fate};
    spool_add(trace->lines, &line);
    if (has_arrived) {
        add_mark(trace, MARK_RECEIVED, passage->received, message->to, passage->type, NULL);
    }
    /* A link needs both of its ends, so a lost message is an event on its sender. */
    add_mark(trace, has_arrived ? MARK_SENT : MARK_LOST, passage->sent, message->from,
             passage->type, NULL);
}

Observer trace_observer(Trace *trace)
{
    return (Observer){trace, .arrived = record_passage, .lost = record_passage};
}

static void write_line(void *context, const void *record)
{
    const Table *table = context;
    const Line *line = record;
    fprintf(table->file, "%.9f,", line->sent);
    if (line->fate == FATE_ARRIVED) {
        fprintf(table->file, "%.9f", line->received);
    }
    fprintf(table->file, ",%" PRIu64 ",%" PRIu64 ",%s,%" PRIu64 ",", line->from, line->to,
            line->type, line->bytes);
    if (line->cause < operations_count(table->operations)) {
        const Operation *operation = operations_at(table->operations, line->cause);
        output_number(table->file, GPOINTER_TO_UINT(g_hash_table_lookup(table->rows, operation)));
    }
    fprintf(table->file, ",%s" CSV_END, FATES[line->fate].name);
}

static bool write_table(Trace *trace, const Operations *operations, GError **error)
{
    g_autoptr(GHashTable) rows = g_hash_table_new(NULL, NULL);
    for (uint32_t row = 0; row < operations_count(operations); row++) {
        g_hash_table_insert(rows, (void *)operations_in_row(operations, row),
                            GUINT_TO_POINTER(row + 1));
    }
    Table table = {output_open(trace->folder, TRACE_NAME, error), operations, rows};
    if (table.file == NULL) {
        return false;
    }
    fputs("sent,received,from,to,type,bytes,operation,lost" CSV_END, table.file);
    const bool is_read = spool_drain(trace->lines, write_line, &table, error);
    return output_close(table.file, TRACE_NAME, is_read ? error : NULL) && is_read;
}

static void mark_operation(Trace *trace, const Operation *operation)
{
    trace->serial++;
    add_mark(trace, MARK_OPERATION, operation->start, operation->node, kind_name(operation->kind),
             operation->argument);
    if (!operation->has_ended || operation->outcome != OUTCOME_OK) {
        return;
    }
    if (operation->kind == KIND_JOIN) {
        add_mark(trace, MARK_MEMBER, operation->end, operation->node, "member", NULL);
    } else if (operation->kind == KIND_LEAVE) {
        add_mark(trace, MARK_LEFT, operation->end, operation->node, "left", NULL);
    } else if (operation->kind == KIND_CRASH) {
        /* Its row lasts until it is repaired. */
        add_mark(trace, MARK_CRASHED, operation->start, operation->node, "crashed", NULL);
    }
}

static void mark_founders(Trace *trace)
{
    for (guint i = 0; i < trace->scenario->nodes->len; i++) {
        const NodeSpec *node = &g_array_index(trace->scenario->nodes, NodeSpec, i);
        if (node->is_founder) {
            trace->serial++;
            add_mark(trace, MARK_MEMBER, 0, node->id, "member", NULL);
        }
    }
}

static bool write_paje(Trace *trace, const Operations *operations, GError **error)
{
    mark_founders(trace);
    for (OperationId id = 0; id < operations_count(operations); id++) {
        mark_operation(trace, operations_at(operations, id));
    }
    FILE *file = output_open(trace->folder, PAJE_NAME, error);
    if (file == NULL) {
        return false;
    }
    paje_write_header(file, trace->scenario);
    const bool is_sorted = spool_drain(trace->marks, paje_write_mark, file, error);
    return output_close(file, PAJE_NAME, is_sorted ? error : NULL) && is_sorted;
}

bool trace_close(Trace *trace, const Operations *operations, GError **error)
{
    bool is_written = write_table(trace, operations, error);
    spool_free(trace->lines);
    is_written = is_written && write_paje(trace, operations, error);
    spool_free(trace->marks);
    g_free(trace->folder);
    g_free(trace);
    return is_written;
}
