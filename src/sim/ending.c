#include "sim/ending.h"

#include "sim/healing.h"
#include "sim/observer.h"
#include "sim/post.h"

#include <math.h>

enum {
    MOST_SETTLING_PERIODS = 300
};

static bool carries_old_news(const World *world)
{
    for (const Packet *packet = world->packets.oldest; packet != NULL; packet = packet->newer) {
        if (packet->sent <= world->last_dismissal_seconds || packet->sender->phase == PEER_OUT) {
            return true;
        }
    }
    return false;
}

/*
 * A message from before a fault or a departure may yet upset valid tables, so they must then last a
 * period.
 */
static bool has_settled(World *world)
{
    world_collect_losses(world);
    uint64_t stale = 0;
    const bool is_valid = world->open_operations->len == 0 && world_has_valid_tables(world, &stale);
    if (is_valid && stale == 0) {
        healing_note_valid_tables(world, world_now(world));
    }
    const bool had_fault = world->healing.had_fault || world->last_side != SIDE_CONNECTED;
    const bool has_lasted = world->was_valid || (!had_fault && !carries_old_news(world));
    world->was_valid = is_valid;
    return is_valid && has_lasted;
}

static void settle(void *data)
{
    World *world = data;
    if (world_has_stopped(world, world_now(world))) {
        return;
    }
    observers_catch_up(world, world_now(world));
    const double period = world_maintenance_period(world);
    if (period == 0 || has_settled(world)) {
        world->timer_regime = TIMERS_WITHOUT_MAINTENANCE;
    } else if (world->settling_periods++ == MOST_SETTLING_PERIODS) {
        world->timer_regime = TIMERS_NONE;
    } else {
        world_schedule(world, world_now(world) + period, settle, world);
    }
}

void ending_begin(World *world)
{
    world_schedule(world, MAX(world->plan.scenario->horizon, world_now(world)), settle, world);
}

/* An operation that can never end would otherwise retry for ever. */
static bool has_stalled(const World *world)
{
    const double since = MAX(world->plan.scenario->horizon, world->last_ending_seconds);
    return world_now(world) > since + MOST_SETTLING_PERIODS * world->longest_timer_seconds;
}

bool ending_mutes(World *world, OperationId operation)
{
    return world->timer_regime == TIMERS_NONE || has_stalled(world) ||
           (world->timer_regime == TIMERS_WITHOUT_MAINTENANCE && operation == MAINTENANCE) ||
           world_has_stopped(world, world_now(world));
}

void ending_finish(World *world)
{
    const bool was_looking = world->was_stopped && world->timer_regime == TIMERS_ALL;
    const double end = was_looking ? world->stop_seconds : world->plan.scenario->horizon;
    observers_catch_up(world, nextafter(end, INFINITY));
}

bool ending_is_over(const World *world)
{
    if (world_now(world) > world->stop_seconds) {
        return true;
    }
    if (world->timer_regime == TIMERS_ALL || world->open_operations->len > 0) {
        return world->timer_regime == TIMERS_NONE;
    }
    for (const Packet *packet = world->packets.oldest; packet != NULL; packet = packet->newer) {
        if (packet->message->cause != MAINTENANCE) {
            return false;
        }
    }
    return true;
}
