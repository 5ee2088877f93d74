#include "sim/reach.h"

#include "sim/observer.h"

/* What one node has had of a broadcast. */
typedef struct {
    double time;
    uint32_t hops;
    uint32_t copies;
    uint32_t incarnation; /* The number of the last that took it, plus 1; or 0. */
    bool is_newcomer;
} Reception;

/* A broadcast goes to all nodes, and a search mostly to a few. */
struct Reach {
    const Operation *operation;
    uint32_t row;
    uint32_t count;
    Reception *receptions; /* A broadcast's, by node. */
    GPtrArray *order;      /* Its nodes as it reached them, the author first. */
    GHashTable *searched;  /* A search's set of Incarnation. */
};

Reach *reach_new(const World *world, const Operation *operation)
{
    Reach *reach = g_new(Reach, 1);
    *reach = (Reach){operation, .row = operations_row_count(world->operations)};
    if (operation->kind == KIND_BROADCAST) {
        reach->receptions = g_new0(Reception, world->peers.count);
        reach->order = g_ptr_array_new();
    } else {
        reach->searched = g_hash_table_new(NULL, NULL);
    }
    return reach;
}

void reach_free(Reach *reach)
{
    g_free(reach->receptions);
    g_clear_pointer(&reach->order, g_ptr_array_unref);
    g_clear_pointer(&reach->searched, g_hash_table_unref);
    g_free(reach);
}

bool reach_has(const Reach *reach, const Incarnation *incarnation)
{
    return reach->searched != NULL
               ? g_hash_table_contains(reach->searched, incarnation)
               : reach->receptions[incarnation->peer->index].incarnation == incarnation->number + 1;
}

bool reach_add(Reach *reach, const Incarnation *incarnation, double time, uint64_t hops)
{
    if (reach_has(reach, incarnation)) {
        return false;
    }
    reach->count++;
    if (reach->searched != NULL) {
        return g_hash_table_add(reach->searched, (gpointer)incarnation);
    }
    Reception *reception = &reach->receptions[incarnation->peer->index];
    if (reception->incarnation == 0) {
        reception->time = time;
        reception->hops = (uint32_t)hops;
        reception->is_newcomer = incarnation->peer->joined_seconds > reach->operation->start;
        g_ptr_array_add(reach->order, incarnation->peer);
    }
    reception->incarnation = incarnation->number + 1;
    return true;
}

uint32_t reach_count(const Reach *reach)
{
    return reach->count;
}

void reach_note_copy(Reach *reach, uint32_t node)
{
    if (reach->receptions != NULL) {
        reach->receptions[node].copies++;
    }
}

void reach_show(const Reach *reach, const World *world)
{
    if (reach->receptions == NULL) {
        return;
    }
    const uint32_t count = reach->order->len - 1;
    g_autofree Delivery *deliveries = g_new(Delivery, count);
    for (uint32_t i = 0; i < count; i++) {
        const Peer *peer = reach->order->pdata[i + 1];
        const Reception *reception = &reach->receptions[peer->index];
        deliveries[i] = (Delivery){peer->id, reception->time, reception->hops, reception->copies,
                                   reception->is_newcomer};
    }
    observers_show_spread(world, &(Spread){reach->operation, reach->row, deliveries, count});
}
