#include "sim/network.h"

#include "sim/activity.h"
#include "sim/ending.h"
#include "sim/membership.h"
#include "sim/observer.h"
#include "sim/timetable.h"

void world_begin(World *world, const Network *network)
{
    world->network = *network;
    peer_table_place(&world->peers, network->hosts);
    counters_place(world->counters, network->hosts);
    timetable_begin(world);
}

void world_end(World *world)
{
    while (world->packets.oldest != NULL) {
        world_lose(world, world->packets.oldest);
    }
    assert(counters_are_balanced(world->counters) && world->own_letters.count == 0);
    ending_finish(world);
    membership_end(world);
    for (OperationId id = 0; id < operations_count(world->operations); id++) {
        operations_rank(world->operations, id);
        activity_forget(world, id);
    }
    world_judge_answers(world);
    registers_judge_reads(world->operations, settings_id_bits(world->plan.settings));
}

void world_power_off(World *world, uint32_t node)
{
    if (!ending_is_over(world)) {
        observers_catch_up(world, world_now(world));
        membership_power_off(peer_at(&world->peers, node));
    }
}

static void restart(void *data)
{
    Peer *peer = data;
    if (!ending_is_over(peer->world)) {
        observers_catch_up(peer->world, world_now(peer->world));
        membership_power_on(peer);
    }
}

void world_power_on(World *world, uint32_t node)
{
    if (peer_at(&world->peers, node)->spec->restarts) {
        world_schedule(world, world_now(world), restart, peer_at(&world->peers, node));
    }
}

WorldLoad world_load(const World *world)
{
    return (WorldLoad){world->packets.count, world->open_keyed_requests};
}

/* Work follows simulated time where there is maintenance, and operations that end elsewhere. */
void world_show_progress(const World *world, Progress *progress)
{
    if (progress->terminal < 0) {
        return;
    }
    if (world_maintenance_period(world) > 0) {
        const double horizon = world->plan.scenario->horizon;
        progress->unit = "simulated seconds";
        progress_update(progress, (uint64_t)MIN(world_now(world), horizon), (uint64_t)horizon);
    } else {
        const uint32_t open = world->open_operations->len;
        progress_update(progress, world->timetable_done - MIN(open, world->timetable_done),
                        world->timetable->len);
    }
}

EventQueue *world_event_queue(World *world)
{
    return &world->event_queue;
}
