#include "scenario/node_index.h"

#include <stdlib.h>

static int compare_to_node(const void *id, const void *entry)
{
    return ids_compare(id, &(*(const NodeSpec *const *)entry)->id);
}

static int compare_nodes(const void *left_entry, const void *right_entry)
{
    const NodeSpec *left = *(const NodeSpec *const *)left_entry;
    const NodeSpec *right = *(const NodeSpec *const *)right_entry;
    const int order = ids_compare(&left->id, &right->id);
    return order != 0 ? order : (left > right) - (left < right);
}

NodeIndex node_index_new(const Scenario *scenario)
{
    const uint32_t count = scenario->nodes->len;
    const NodeIndex index = {.sorted = g_new(const NodeSpec *, count + 1), .count = count};
    for (uint32_t i = 0; i < count; i++) {
        index.sorted[i] = &g_array_index(scenario->nodes, NodeSpec, i);
    }
    qsort(index.sorted, count, sizeof *index.sorted, compare_nodes);
    return index;
}

void node_index_clear(NodeIndex *index)
{
    g_clear_pointer(&index->sorted, g_free);
}

const NodeSpec *node_index_find(const NodeIndex *index, NodeId id)
{
    const NodeSpec *const *entry =
        bsearch(&id, index->sorted, index->count, sizeof *index->sorted, compare_to_node);
    return entry != NULL ? *entry : NULL;
}
