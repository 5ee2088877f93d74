#include "dst/node.h"

void dst_node_clear_transaction(DstNode *node)
{
    IdList *const lists[] = {&node->lock.edges,           &node->connections.preds,
                             &node->connections.new_reps, &node->inherited_preds,
                             &node->locked_preds,         &node->far_heirs};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++) {
        ids_clear(lists[i]);
    }
    g_clear_pointer(&node->leader.current, g_free);
}

static void free_repair(Repair *repair)
{
    g_clear_pointer(&repair->neighbours, g_array_unref);
    g_clear_pointer(&repair->survey, repair->free_survey);
    g_free(repair);
}

void dst_node_clear(void *state)
{
    DstNode *node = state;
    table_reset(&node->table, 0);
    GQueue *const queues[] = {&node->lock.sharers, &node->lock.waiters, &node->lock.awaiters,
                              &node->leader.queue};
    for (size_t i = 0; i < G_N_ELEMENTS(queues); i++) {
        g_queue_clear_full(queues[i], g_free);
    }
    dst_node_clear_transaction(node);
    g_clear_pointer(&node->repair, free_repair);
}

void dst_node_end_departure(DstNode *node, Port *port)
{
    assert(dst_has_left(node));
    table_reset(&node->table, 0);
    node->lock.is_resting = false;
    const OperationId current = port_operation(port);
    port_charge(port, node->operation);
    port_finish(port, OUTCOME_OK, NULL);
    port_charge(port, current);
}
