#include "chord/check/snapshot.h"

#include "base/csv.h"
#include "base/output.h"
#include "base/parse.h"
#include "chord/node.h"

#include <inttypes.h>
#include <string.h>

static const char *const ROLES[] = {"replica", "owner", NULL};

static void clear_view(void *data)
{
    NodeView *view = data;
    IdList *const lists[] = {&view->predecessors, &view->successors, &view->fingers,
                             &view->inverse};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++) {
        if (lists[i]->capacity > 0) {
            ids_clear(lists[i]);
        }
    }
}

static Snapshot *snapshot_new(void)
{
    Snapshot *snapshot = g_new0(Snapshot, 1);
    snapshot->nodes = g_array_new(FALSE, TRUE, sizeof(NodeView));
    g_array_set_clear_func(snapshot->nodes, clear_view);
    snapshot->holdings = g_array_new(FALSE, TRUE, sizeof(Holding));
    snapshot->deletions = g_array_new(FALSE, TRUE, sizeof(Holding));
    snapshot->names = g_string_chunk_new(BUFSIZ);
    return snapshot;
}

void snapshot_free(Snapshot *snapshot)
{
    g_array_unref(snapshot->nodes);
    g_array_unref(snapshot->holdings);
    g_array_unref(snapshot->deletions);
    ids_clear(&snapshot->members);
    g_string_chunk_free(snapshot->names);
    g_free(snapshot);
}

static NodeView *add_view(Snapshot *snapshot)
{
    g_array_set_size(snapshot->nodes, snapshot->nodes->len + 1);
    return &g_array_index(snapshot->nodes, NodeView, snapshot->nodes->len - 1);
}

int snapshot_compare_keys(const Holding *left, const Holding *right)
{
    const int order = ids_compare(&left->key, &right->key);
    return order != 0 ? order : strcmp(left->name, right->name);
}

static int compare_holdings(const void *left, const void *right)
{
    const int order = snapshot_compare_keys(left, right);
    return order != 0
               ? order
               : ids_compare(&((const Holding *)left)->node, &((const Holding *)right)->node);
}

/* It has no capacity, since it owns nothing. */
static IdList borrow(const IdList *list)
{
    return (IdList){list->items, list->count, 0};
}

static void view_tables(NodeView *view, const ChordNode *node)
{
    const Tables *tables = &node->tables;
    view->id = node->id;
    view->predecessors = borrow(&tables->predecessors);
    if (tables->successors.count > 0) {
        view->successors = borrow(&tables->successors);
    } else {
        ids_append(&view->successors, node->id);
    }
    view->fingers = borrow(&tables->fingers);
    chord_inverse_list(&tables->inverse, &view->inverse);
    ids_remove(&view->inverse, node->id);
}

static void view_store(Snapshot *snapshot, NodeView *view, const ChordNode *node)
{
    const IdList *members = &snapshot->members;
    g_autoptr(GPtrArray) records = store_select(&node->store, ALL_KEYS);
    for (guint i = 0; i < records->len; i++) {
        const Record *record = records->pdata[i];
        const NodeId owner = members->items[ring_owner_position(members, record->key.id)];
        const Holding holding = {record->key.id,
                                 g_string_chunk_insert_const(snapshot->names, record->key.name),
                                 node->id, owner == node->id, record->version};
        g_array_append_val(record->value != NULL ? snapshot->holdings : snapshot->deletions,
                           holding);
        view->keys += holding.is_owner && record->value != NULL;
    }
}

Snapshot *snapshot_take(const Census *census)
{
    Snapshot *snapshot = snapshot_new();
    snapshot->had_crashes = census->crashed.count > 0;
    for (uint32_t i = 0; i < census->count; i++) {
        ids_append(&snapshot->members, census->members[i].id);
    }
    for (uint32_t i = 0; i < census->count; i++) {
        NodeView *view = add_view(snapshot);
        view_tables(view, census->members[i].node);
        view_store(snapshot, view, census->members[i].node);
    }
    g_array_sort(snapshot->holdings, compare_holdings);
    return snapshot;
}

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

bool snapshot_write(const Snapshot *snapshot, const char *folder, GError **error)
{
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
    NodeView *view = add_view(snapshot);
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
    g_array_sort(snapshot->holdings, compare_holdings);
    for (guint i = 0; i < snapshot->nodes->len; i++) {
        ids_append(&snapshot->members, g_array_index(snapshot->nodes, NodeView, i).id);
    }
    return g_steal_pointer(&snapshot);
}
