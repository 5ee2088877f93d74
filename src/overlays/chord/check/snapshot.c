/* A ring as the checker and the result files see it, whether from live nodes or from a folder. */
#include "chord/check/check.h"

#include "chord/node.h"

#include <string.h>

void snapshot_clear_view(NodeView *view)
{
    IdList *const lists[] = {&view->predecessors, &view->successors, &view->fingers.nodes,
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
    g_array_set_clear_func(snapshot->nodes, (GDestroyNotify)snapshot_clear_view);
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
    if (snapshot->live == NULL) {
        ids_clear(&snapshot->members);
    }
    g_free(snapshot->keys);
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

uint64_t snapshot_keys(const Snapshot *snapshot, uint32_t position)
{
    return snapshot->live == NULL   ? g_array_index(snapshot->nodes, NodeView, position).keys
           : snapshot->keys != NULL ? snapshot->keys[position]
                                    : 0;
}

NodeView snapshot_view(const Snapshot *snapshot, uint32_t position)
{
    if (snapshot->live == NULL) {
        const NodeView *read = &g_array_index(snapshot->nodes, NodeView, position);
        return (NodeView){read->id,
                          borrow(&read->predecessors),
                          borrow(&read->successors),
                          {borrow(&read->fingers.nodes), read->fingers.lasts},
                          borrow(&read->inverse),
                          read->keys};
    }
    const ChordNode *node = inspection_node(snapshot->live, position);
    const Tables *tables = &node->tables;
    NodeView view = {node->id,
                     borrow(&tables->predecessors),
                     tables->successors.count > 0 ? borrow(&tables->successors)
                                                  : (IdList){(NodeId *)&node->id, 1, 0},
                     {borrow(&tables->fingers.nodes), tables->fingers.lasts},
                     .keys = snapshot_keys(snapshot, position)};
    chord_inverse_list(&tables->inverse, &view.inverse);
    ids_remove(&view.inverse, node->id);
    return view;
}

static void view_store(Snapshot *snapshot, uint32_t position)
{
    const Store *store = inspection_store_at(snapshot->live, position);
    const NodeId id = snapshot->members.items[position];
    const IdList *members = &snapshot->members;
    for (const Record *record = NULL; (record = store_next(store, record)) != NULL;) {
        const NodeId owner = members->items[ring_owner_position(members, record->key.id)];
        const Holding holding = {record->key.id,
                                 g_string_chunk_insert_const(snapshot->names, record->key.name), id,
                                 owner == id, record->version};
        g_array_append_val(record->value != NULL ? snapshot->holdings : snapshot->deletions,
                           holding);
        snapshot->keys = snapshot->keys != NULL ? snapshot->keys : g_new0(uint64_t, members->count);
        snapshot->keys[position] += holding.is_owner && record->value != NULL;
    }
}

Snapshot *snapshot_take(const Inspection *inspection)
{
    Snapshot *snapshot = snapshot_new();
    snapshot->had_crashes = inspection_crashed(inspection)->count > 0;
    snapshot->live = inspection;
    snapshot->members = *inspection_members(inspection);
    for (uint32_t i = 0; i < inspection_members(inspection)->count; i++) {
        view_store(snapshot, i);
    }
    snapshot_sort(snapshot);
    return snapshot;
}
