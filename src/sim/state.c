#include "sim/state.h"

enum {
    USUAL_BUSY_BYTES = 384
};

double world_maintenance_period(const World *world)
{
    const WorldPlan *plan = &world->plan;
    return plan->overlay->maintenance_period != NULL
               ? plan->overlay->maintenance_period(plan->settings)
               : 0;
}

double world_now(const World *world)
{
    return world->network.now(world->network.context);
}

bool world_has_stopped(World *world, double now)
{
    world->was_stopped |= now > world->stop_seconds;
    return world->was_stopped;
}

uint32_t world_place(const World *world, NodeId id)
{
    const uint32_t place = id_table_find(&world->places, id);
    assert(place != ID_ABSENT);
    return place;
}

Peer *world_peer(const World *world, NodeId id)
{
    return &world->peers[world_place(world, id)];
}

uint32_t world_approach(const World *world, NodeId id)
{
    const IdSlot *slot = id_table_slot(&world->places, id);
    assert(slot->is_used && "a letter must go to a node of the deployment");
    const uint32_t bytes = world->plan.overlay->busy_bytes;
    prefetch(&world->peers[slot->number], CACHE_LINE_BYTES);
    counters_approach(world->counters, slot->number);
    if (world->network.approach != NULL) {
        world->network.approach(world->network.context, slot->number);
    }
    prefetch(world->hints[slot - world->places.slots], bytes > 0 ? bytes : USUAL_BUSY_BYTES);
    return slot->number;
}

void world_create_node(Peer *peer)
{
    const World *world = peer->world;
    peer->started_seconds = world_now(world);
    peer->incarnation->node = world->plan.overlay->create(peer->id, world->plan.settings);
    world->hints[id_table_slot(&world->places, peer->id) - world->places.slots] =
        peer->incarnation->node;
}

bool peer_keeps_side(const Peer *peer, const EventSpec *event)
{
    return peer->disconnection == NULL
               ? event->kind == KIND_RECONNECT
               : event->kind == KIND_DISCONNECT &&
                     g_strcmp0(event->argument, peer->disconnection->argument) == 0;
}

QueuedEvent *world_schedule(World *world, double time, EventAction action, void *data)
{
    if (world->network.expect != NULL) {
        world->network.expect(world->network.context, time);
    }
    return event_queue_add(&world->event_queue, time, action, data);
}

void world_forget_census(World *world)
{
    g_free((gpointer)world->census.members);
    ids_clear(&world->census.crashed);
}

const Census *world_take_census(World *world)
{
    world_forget_census(world);
    Member *members = g_new(Member, world->members->len);
    const IdList *ids = member_ids_sorted(world->member_ids);
    for (uint32_t i = 0; i < ids->count; i++) {
        members[i] = (Member){ids->items[i], world_peer(world, ids->items[i])->incarnation->node};
    }
    world->census = (Census){.members = members,
                             .count = ids->count,
                             .had_duplicates = world->had_duplicates,
                             .injected_losses = world->injected_losses};
    for (uint32_t i = 0; i < world->peer_count; i++) {
        if (world->peers[i].has_crashed) {
            ids_append(&world->census.crashed, world->peers[i].id);
        }
    }
    ids_sort(&world->census.crashed);
    return &world->census;
}

bool world_has_valid_tables(World *world, uint64_t *stale)
{
    g_auto(Verdict) verdict = {0};
    world->plan.overlay->check(world->plan.settings, world_take_census(world), &verdict);
    *stale = verdict.stale;
    return verdict.fault_count == 0;
}
