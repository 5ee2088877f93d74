#include "sim/state.h"

enum {
    USUAL_BUSY_BYTES = 320
};

double world_maintenance_period(const World *world)
{
    return settings_period(world->plan.settings);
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
    const size_t bytes = world->plan.overlay->busy_bytes;
    prefetch(&world->peers[slot->number], CACHE_LINE_BYTES);
    counters_approach(world->counters, slot->number);
    if (world->network.approach != NULL) {
        world->network.approach(world->network.context, slot->number);
    }
    prefetch(world->hints[slot - world->places.slots],
             (ptrdiff_t)(sizeof(NodeRuntime) + (bytes > 0 ? bytes : USUAL_BUSY_BYTES)));
    return slot->number;
}

void world_create_node(Peer *peer)
{
    const World *world = peer->world;
    peer->started_seconds = world_now(world);
    peer->incarnation->runtime = runtime_new(peer->id, world->plan.settings);
    world->hints[id_table_slot(&world->places, peer->id) - world->places.slots] =
        peer->incarnation->runtime;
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

const Inspection *world_take_inspection(World *world)
{
    Inspection *inspection = &world->inspection;
    inspection_clear(inspection);
    *inspection =
        (Inspection){world->plan.settings, .runtimes = g_new(NodeRuntime *, world->members->len),
                     .had_losses = world->injected_losses > 0,
                     .had_duplicates = world->had_duplicates, .operations = world->operations};
    ids_extend(&inspection->members, member_ids_sorted(world->member_ids));
    for (uint32_t i = 0; i < inspection->members.count; i++) {
        inspection->runtimes[i] =
            world_peer(world, inspection->members.items[i])->incarnation->runtime;
    }
    for (uint32_t i = 0; i < world->peer_count; i++) {
        if (world->peers[i].has_crashed) {
            ids_append(&inspection->crashed, world->peers[i].id);
        }
    }
    ids_sort(&inspection->crashed);
    return inspection;
}

bool world_has_valid_tables(World *world, uint64_t *stale)
{
    g_auto(Verdict) verdict = {0};
    inspection_check(world_take_inspection(world), &verdict);
    *stale = verdict.stale;
    return verdict.fault_count == 0;
}
