/* ring.csv and keys.csv. */
#include "base/output.h"
#include "base/parse.h"
#include "chord/view/view.h"
#include "results/read/summary.h"

#include <inttypes.h>

static const char *const ROLES[] = {"replica", "owner", NULL};

static void write_list(FILE *file, const IdList *list, uint32_t most)
{
    putc_unlocked(',', file);
    output_ids(file, list->items, MIN(list->count, most));
}

static bool write_ring(const Snapshot *snapshot, const char *folder, GError **error)
{
    FILE *file = output_open(folder, "ring.csv", error);
    if (file == NULL) {
        return false;
    }
    fputs("node,predecessor,successors,fingers,inverse,keys" CSV_END, file);
    for (guint i = 0; i < snapshot->nodes->len; i++) {
        const NodeView *view = &g_array_index(snapshot->nodes, NodeView, i);
        output_number(file, view->id);
        write_list(file, &view->predecessors, 1);
        write_list(file, &view->successors, UINT32_MAX);
        write_list(file, &view->fingers, UINT32_MAX);
        write_list(file, &view->inverse, UINT32_MAX);
        putc_unlocked(',', file);
        output_number(file, view->keys);
        fputs_unlocked(CSV_END, file);
    }
    return output_close(file, "ring.csv", error);
}

static bool write_keys(const Snapshot *snapshot, const char *folder, GError **error)
{
    FILE *file = output_open(folder, "keys.csv", error);
    if (file == NULL) {
        return false;
    }
    fputs("key,node,role,name" CSV_END, file);
    for (guint i = 0; i < snapshot->holdings->len; i++) {
        const Holding *holding = &g_array_index(snapshot->holdings, Holding, i);
        fprintf(file, "%" PRIu64 ",%" PRIu64 ",%s,", holding->key, holding->node,
                ROLES[holding->is_owner]);
        csv_write_text(file, holding->name);
        fputs(CSV_END, file);
    }
    return output_close(file, "keys.csv", error);
}

bool chord_write(const Inspection *inspection, const char *folder, G_GNUC_UNUSED json_t *summary,
                 GError **error)
{
    g_autoptr(Snapshot) snapshot = snapshot_take(inspection);
    return write_ring(snapshot, folder, error) && write_keys(snapshot, folder, error);
}

static const char *read_cell(const CsvReader *reader, const char *column, GError **error)
{
    const char *cell = csv_cell(reader, column);
    if (cell == NULL) {
        fail(error, "the column \"%s\" is missing", column);
    }
    return cell;
}

static bool read_number(const CsvReader *reader, const char *column, uint64_t *number,
                        GError **error)
{
    const char *cell = read_cell(reader, column, error);
    return cell != NULL && parse_integer(column, cell, 0, UINT64_MAX, number, error);
}

static bool read_list(const CsvReader *reader, const char *column, IdList *list, GError **error)
{
    const char *cell = read_cell(reader, column, error);
    return cell != NULL && csv_parse_ids(column, cell, list, error);
}

static bool read_view(Snapshot *snapshot, const CsvReader *reader, GError **error)
{
    NodeView *view = snapshot_add_view(snapshot);
    return read_number(reader, "node", &view->id, error) &&
           read_list(reader, "predecessor", &view->predecessors, error) &&
           read_list(reader, "successors", &view->successors, error) &&
           read_list(reader, "fingers", &view->fingers, error) &&
           read_list(reader, "inverse", &view->inverse, error) &&
           read_number(reader, "keys", &view->keys, error);
}

static bool read_holding(Snapshot *snapshot, const CsvReader *reader, GError **error)
{
    Holding holding = {0};
    uint32_t role = 0;
    const char *role_name = read_cell(reader, "role", error);
    const char *name = role_name != NULL ? read_cell(reader, "name", error) : NULL;
    if (name == NULL || !read_number(reader, "key", &holding.key, error) ||
        !read_number(reader, "node", &holding.node, error) ||
        !parse_choice("the role", role_name, ROLES, &role, error)) {
        return false;
    }
    holding.name = g_string_chunk_insert_const(snapshot->names, name);
    holding.is_owner = role == 1;
    g_array_append_val(snapshot->holdings, holding);
    return true;
}

static bool read_rows(Snapshot *snapshot, const char *folder, const char *name,
                      bool (*read_row)(Snapshot *, const CsvReader *, GError **), GError **error)
{
    g_autoptr(CsvReader) reader = csv_open(folder, name, error);
    if (reader == NULL) {
        return false;
    }
    g_autoptr(GError) problem = NULL;
    while (csv_next(reader, &problem)) {
        if (!read_row(snapshot, reader, &problem)) {
            return fail_at(error, csv_path(reader), csv_line(reader), "%s", problem->message);
        }
    }
    return problem == NULL || fail(error, "%s", problem->message);
}

Snapshot *snapshot_read(const char *folder, GError **error)
{
    g_autoptr(Snapshot) snapshot = snapshot_new();
    if (!read_rows(snapshot, folder, "ring.csv", read_view, error) ||
        !read_rows(snapshot, folder, "keys.csv", read_holding, error)) {
        return NULL;
    }
    g_array_sort(snapshot->nodes, ids_compare); /* A view starts with its id. */
    snapshot_sort(snapshot);
    for (guint i = 0; i < snapshot->nodes->len; i++) {
        ids_append(&snapshot->members, g_array_index(snapshot->nodes, NodeView, i).id);
    }
    return g_steal_pointer(&snapshot);
}

bool chord_check_folder(const Protocol *protocol, const char *folder, const json_t *summary,
                        Verdict *verdict, GError **error)
{
    for (const ProtocolOption *option = protocol->options; !option->omits_default; option++) {
        if (json_object_get(json_object_get(summary, "parameters"), option->name) == NULL) {
            return fail(error, "%s/summary.json: the parameter \"%s\" is missing", folder,
                        option->name);
        }
    }
    g_autofree ProtocolSettings *settings = summary_settings(protocol, folder, summary, error);
    g_autoptr(Snapshot) snapshot = settings != NULL ? snapshot_read(folder, error) : NULL;
    if (snapshot == NULL) {
        return false;
    }
    snapshot->had_crashes = json_integer_value(json_object_get(summary, "crashed")) > 0;
    chord_check_snapshot((const ChordSettings *)settings->own, snapshot, verdict);
    summary_check_total(summary, "nodes", "ring.csv", snapshot->members.count, verdict);
    summary_check_total(summary, "stale", "ring.csv", verdict->stale, verdict);
    return true;
}
