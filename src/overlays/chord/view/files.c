/* ring.csv and keys.csv. */
#include "base/output.h"
#include "base/parse.h"
#include "chord/view/view.h"
#include "results/read/records.h"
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
    NodeId storage[MOST_FINGERS];
    for (uint32_t i = 0; i < snapshot->members.count; i++) {
        g_auto(NodeView) view = snapshot_view(snapshot, i);
        const IdList fingers = fingers_list(&view.fingers, storage);
        output_number(file, view.id);
        write_list(file, &view.predecessors, 1);
        write_list(file, &view.successors, UINT32_MAX);
        write_list(file, &fingers, UINT32_MAX);
        write_list(file, &view.inverse, UINT32_MAX);
        putc_unlocked(',', file);
        output_number(file, view.keys);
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

static bool read_list(const CsvReader *row, const char *column, IdList *list, GError **error)
{
    g_autoptr(GError) cause = NULL;
    return csv_parse_ids(column, csv_cell(row, column), list, &cause) ||
           fail_at(error, csv_path(row), csv_line(row), "%s", cause->message);
}

static bool read_fingers(const CsvReader *row, Fingers *fingers, GError **error)
{
    IdList entries = {0};
    const bool is_read =
        read_list(row, "fingers", &entries, error) &&
        (entries.count <= MOST_FINGERS || fail_at(error, csv_path(row), csv_line(row),
                                                  "a node has %d fingers at most", MOST_FINGERS));
    fingers_assign(fingers, entries.items, is_read ? entries.count : 0);
    ids_clear(&entries);
    return is_read;
}

static bool read_view(void *snapshot, const CsvReader *row, GError **error)
{
    NodeView *view = snapshot_add_view(snapshot);
    return records_id(row, "node", &view->id, error) &&
           read_list(row, "predecessor", &view->predecessors, error) &&
           read_list(row, "successors", &view->successors, error) &&
           read_fingers(row, &view->fingers, error) &&
           read_list(row, "inverse", &view->inverse, error) &&
           records_id(row, "keys", &view->keys, error);
}

static bool read_holding(void *context, const CsvReader *row, GError **error)
{
    Snapshot *snapshot = context;
    uint32_t role = 0;
    g_autoptr(GError) cause = NULL;
    if (!parse_choice("the role", csv_cell(row, "role"), ROLES, &role, &cause)) {
        return fail_at(error, csv_path(row), csv_line(row), "%s", cause->message);
    }
    Holding holding = {.name = g_string_chunk_insert_const(snapshot->names, csv_cell(row, "name")),
                       .is_owner = role == 1};
    if (!records_id(row, "key", &holding.key, error) ||
        !records_id(row, "node", &holding.node, error)) {
        return false;
    }
    g_array_append_val(snapshot->holdings, holding);
    return true;
}

Snapshot *snapshot_read(const char *folder, GError **error)
{
    static const char *const OF_RING[] = {"node",    "predecessor", "successors", "fingers",
                                          "inverse", "keys",        NULL};
    static const char *const OF_KEYS[] = {"key", "node", "role", "name", NULL};
    g_autoptr(Snapshot) snapshot = snapshot_new();
    if (!records_visit(folder, "ring.csv", OF_RING, read_view, snapshot, error) ||
        !records_visit(folder, "keys.csv", OF_KEYS, read_holding, snapshot, error)) {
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
