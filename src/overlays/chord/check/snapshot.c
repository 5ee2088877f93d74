/* A ring as the checker and the result files see it, whether from live nodes or from a folder. */
#include "chord/check/check.h"

#include "chord/node.h"

#include <string.h>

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

Snapshot *snapshot_new(void)
{
    Snapshot *snapshot = g_new0(Snapshot, 1);
    snapshot->nodes = g_array_new(FALSE, TRUE, sizeof(NodeView));
    g_array_set_clear_func(snapshot->nodes, clear_view);
    snapshot->holdings = g_array_new(FALSE, TRUE, sizeof(Holding));
    snapshot->deletions = g_array_new(FALSE, TRUE, sizeof(Holding));
    snapshot->names = g_string_chunk_new(1 << 12);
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

NodeView *snapshot_add_view(Snapshot *snapshot)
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

void snapshot_sort(Snapshot *snapshot)
{
    g_array_sort(snapshot->holdings, compare_holdings);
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

static void view_store(Snapshot *snapshot, NodeView *view, const Store *store)
{
    const IdList *members = &snapshot->members;
    for (const Record *record = NULL; (record = store_next(store, record)) != NULL;) {
        const NodeId owner = members->items[ring_owner_position(members, record->key.id)];
        const Holding holding = {record->key.id,
                                 g_string_chunk_insert_const(snapshot->names, record->key.name),
                                 view->id, owner == view->id, record->version};
        g_array_append_val(record->value != NULL ? snapshot->holdings : snapshot->deletions,
                           holding);
        view->keys += holding.is_owner && record->value != NULL;
    }
}

Snapshot *snapshot_take(const Inspection *inspection)
{
    Snapshot *snapshot = snapshot_new();
    snapshot->had_crashes = inspection_crashed(inspection)->count > 0;
    ids_extend(&snapshot->members, inspection_members(inspection));
    for (uint32_t i = 0; i < inspection_members(inspection)->count; i++) {
        NodeView *view = snapshot_add_view(snapshot);
        view_tables(view, inspection_node(inspection, i));
        view_store(snapshot, view, inspection_store(inspection, view->id));
    }
    snapshot_sort(snapshot);
    return snapshot;
}
