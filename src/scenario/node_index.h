/* Finds a scenario's nodes by identifier. */
#pragma once

#include "ringtree/extended/id_table.h"
#include "scenario/scenario.h"

typedef struct {
    const GArray *nodes;
    IdTable places;
} NodeIndex;

/* Holds as long as no node is added. */
NodeIndex node_index_new(const Scenario *scenario);
void node_index_clear(NodeIndex *index);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(NodeIndex, node_index_clear)

/* The first in file order, or NULL. */
const NodeSpec *node_index_find(const NodeIndex *index, NodeId id);
