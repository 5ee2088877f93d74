#include "measure/trace.h"

#include "base/csv.h"
#include "base/output.h"
#include "measure/paje.h"
#include "measure/spool.h"

#include <inttypes.h>

#define TABLE_NAME "trace.csv"
#define PAJE_NAME "trace.paje"

enum {
    BATCH_MARKS = 1 << 17
};

struct Trace {
    char *folder;
    const Scenario *scenario;
    FILE *table;
    Spool *marks;
    uint64_t serial;
};

Trace *trace_open(const char *folder, const Scenario *scenario, GError **error)
{
    Spool *marks = spool_new(folder, sizeof(Mark), BATCH_MARKS, paje_compare, error);
    if (marks == NULL) {
        return NULL;
    }
    FILE *table = output_open(folder, TABLE_NAME, error);
    if (table == NULL) {
        spool_free(marks);
        return NULL;
    }
    fputs("sent,received,from,to,type,bytes" CSV_END, table);
    Trace *trace = g_new(Trace, 1);
    *trace =
        (Trace){.folder = g_strdup(folder), .scenario = scenario, .table = table, .marks = marks};
    return trace;
}

static void add_mark(Trace *trace, MarkKind kind, double time, NodeId node, const char *name,
                     const char *detail)
{
    const Mark mark = {time, kind, trace->serial, node, name, detail};
    spool_add(trace->marks, &mark);
}

void trace_record(void *context, const Passage *passage)
{
    Trace *trace = context;
    const Message *message = passage->message;
    trace->serial++;
    fprintf(trace->table, "%.9f,", passage->sent);
    if (passage->has_arrived) {
        fprintf(trace->table, "%.9f", passage->received);
        add_mark(trace, MARK_RECEIVED, passage->received, message->to, passage->type, NULL);
    }
    /* A link needs both of its ends, so a lost message is an event on its sender. */
    add_mark(trace, passage->has_arrived ? MARK_SENT : MARK_LOST, passage->sent, message->from,
             passage->type, NULL);
    fprintf(trace->table, ",%" PRIu64 ",%" PRIu64 ",%s,%" PRIu64 CSV_END, message->from,
            message->to, passage->type, message_bytes(message));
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
        add_mark(trace, MARK_CRASHED, operation->end, operation->node, "crashed", NULL);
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
    const bool is_written =
        output_close(trace->table, TABLE_NAME, error) && write_paje(trace, operations, error);
    spool_free(trace->marks);
    g_free(trace->folder);
    g_free(trace);
    return is_written;
}
