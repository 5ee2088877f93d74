#include "sim/healing.h"

#include <math.h>

enum {
    FEWEST_LOOKS_A_PERIOD = 10,
    MOST_LOOKS_A_PERIOD = 1000,
    STEPS_IN_TIME_WATCHED = 5,
};

/* Tables can look valid before a partition has been noticed, or a node that rejoins is in. */
static bool is_fault_in_force(const World *world)
{
    const Peer *first_member = NULL;
    for (uint32_t i = 0; i < world->peer_count; i++) {
        const Peer *peer = &world->peers[i];
        if (peer->phase == PEER_JOINED) {
            first_member = first_member != NULL ? first_member : peer;
            if (peer->side != first_member->side) {
                return true;
            }
        } else if (peer->phase < PEER_JOINED && peer->incarnation != &peer->first_incarnation) {
            return true;
        }
    }
    return false;
}

void healing_note_valid_tables(World *world)
{
    Healing *healing = &world->healing;
    if (healing->had_fault && isnan(healing->seconds) && !is_fault_in_force(world)) {
        healing->seconds = world_now(world) - healing->last_fault_seconds;
    }
}

static void look(void *data)
{
    World *world = data;
    Healing *healing = &world->healing;
    uint64_t stale = 0;
    if (world_has_valid_tables(world, &stale) && stale == 0) {
        healing_note_valid_tables(world);
    }
    const double period = world_maintenance_period(world);
    healing->next_look = NULL;
    if (isnan(healing->seconds) && period > 0 && world->timer_regime == TIMERS_ALL) {
        const double step =
            (world_now(world) - healing->first_look_seconds) / STEPS_IN_TIME_WATCHED;
        healing->next_look =
            world_schedule(world,
                           world_now(world) + CLAMP(step, period / MOST_LOOKS_A_PERIOD,
                                                    period / FEWEST_LOOKS_A_PERIOD),
                           look, world);
    }
}

void healing_note_fault(World *world)
{
    Healing *healing = &world->healing;
    const double now = world_now(world);
    healing->had_fault = true;
    healing->last_fault_seconds = now;
    healing->seconds = NAN;
    const bool is_last_rejoin = healing->first_look_seconds < healing->last_rejoin_seconds &&
                                healing->last_rejoin_seconds <= now;
    if (healing->next_look != NULL && is_last_rejoin) {
        event_queue_cancel(&world->event_queue, g_steal_pointer(&healing->next_look));
    }
    if (healing->next_look == NULL && !world->plan.skips_healing) {
        healing->first_look_seconds = MAX(now, healing->last_planned_seconds);
        healing->next_look = world_schedule(world, healing->first_look_seconds, look, world);
    }
}
