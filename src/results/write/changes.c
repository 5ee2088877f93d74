#include "results/write/changes.h"

#include "base/output.h"
#include "results/read/trace_rows.h"

#include <string.h>

/* The rows that were last written for a node. */
typedef struct {
    IdList *rows;
    uint32_t height;
} Copy;

struct ChangeLog {
    FILE *members;
    FILE *rows;
    RowReader read_row;
    Copy *copies;
    uint32_t node_count;
};

ChangeLog *changes_open(const char *folder, uint32_t node_count, RowReader read_row, GError **error)
{
    FILE *members = output_open(folder, CHANGES_NAME, error);
    if (members == NULL) {
        return NULL;
    }
    FILE *rows = read_row != NULL ? output_open(folder, ROWS_NAME, error) : NULL;
    if (read_row != NULL && rows == NULL) {
        fclose(members);
        return NULL;
    }
    fputs("time,node,change,side" CSV_END, members);
    if (rows != NULL) {
        fputs("time,node,stage,row" CSV_END, rows);
    }
    const ChangeLog log = {members, rows, read_row, g_new0(Copy, node_count), node_count};
    return g_memdup2(&log, sizeof log);
}

static void begin_line(FILE *file, double time, NodeId node)
{
    output_real(file, time);
    putc_unlocked(',', file);
    output_number(file, node);
    putc_unlocked(',', file);
}

static void write_change(void *context, const NodeChange *change)
{
    FILE *file = ((ChangeLog *)context)->members;
    begin_line(file, change->time, change->node);
    fprintf(file, "%s,", NODE_CHANGE_NAMES[change->kind]);
    csv_write_text(file, change->side);
    fputs(CSV_END, file);
}

static void write_new_rows(void *context, const NodeState *state)
{
    const ChangeLog *log = context;
    Copy *copy = &log->copies[state->place];
    for (uint32_t stage = 0;; stage++) {
        const IdList *row = log->read_row(state->node, stage);
        if (stage == copy->height && row->count == 0) {
            return;
        }
        if (stage == copy->height) {
            copy->rows = g_renew(IdList, copy->rows, ++copy->height);
            copy->rows[stage] = (IdList){0};
        }
        IdList *old = &copy->rows[stage];
        if (old->count != row->count ||
            (row->count > 0 && memcmp(old->items, row->items, row->count * sizeof(NodeId)) != 0)) {
            ids_assign(old, row->items, row->count);
            begin_line(log->rows, state->time, state->id);
            output_number(log->rows, stage);
            putc_unlocked(',', log->rows);
            output_ids(log->rows, row->items, row->count);
            fputs_unlocked(CSV_END, log->rows);
        }
    }
}

Observer changes_observer(ChangeLog *log)
{
    return (Observer){log, .changed = write_change,
                      .handled = log->rows != NULL ? write_new_rows : NULL};
}

bool changes_close(ChangeLog *log, GError **error)
{
    bool is_written = output_close(log->members, CHANGES_NAME, error);
    if (log->rows != NULL) {
        is_written &= output_close(log->rows, ROWS_NAME, is_written ? error : NULL);
    }
    for (uint32_t node = 0; node < log->node_count; node++) {
        for (uint32_t stage = 0; stage < log->copies[node].height; stage++) {
            ids_clear(&log->copies[node].rows[stage]);
        }
        g_free(log->copies[node].rows);
    }
    g_free(log->copies);
    g_free(log);
    return is_written;
}
