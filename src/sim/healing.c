#include "sim/healing.h"

#include "sim/observer.h"

#include <math.h>

enum {
    FEWEST_LOOKS_A_PERIOD = 10,
    MOST_LOOKS_A_PERIOD = 1000,
    STEPS_IN_TIME_WATCHED = 5,
};

typedef struct {
    double time;
    const Peer *peer;
    const EventSpec *partition; /* NULL for a crash. */
} PlannedFault;

/* Tables can look valid before a partition has been noticed, or a node that rejoins is in. */
static bool is_fault_in_force(const World *world)
{
    const Peer *first_member = NULL;
    for (uint32_t i = 0; i < world->peers.count; i++) {
        const Peer *peer = peer_at(&world->peers, i);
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

void healing_note_valid_tables(World *world, double time)
{
    Healing *healing = &world->healing;
    if (healing->had_fault && isnan(healing->seconds) && !is_fault_in_force(world)) {
        healing->seconds = time - healing->last_fault_seconds;
    }
}

/*
 * One member at fault is enough, and it is mostly the one of the last look. So all looks together
 * go through the members only a few times.
 */
static bool has_member_at_fault(World *world)
{
    const ProtocolSettings *settings = world->plan.settings;
    const Inspection *inspection = world_take_inspection(world);
    const uint32_t count = settings->protocol->check_member != NULL ? inspection->members.count : 0;
    g_auto(Verdict) verdict = {0};
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t position = (world->healing.suspect + i) % count;
        settings->protocol->check_member(settings->own, inspection, position, &verdict);
        if (verdict.fault_count + verdict.stale > 0) {
            world->healing.suspect = position;
            return true;
        }
    }
    return false;
}

static double look(void *context, double time)
{
    World *world = context;
    const Healing *healing = &world->healing;
    uint64_t stale = 0;
    if (!has_member_at_fault(world) && world_has_valid_tables(world, &stale) && stale == 0) {
        healing_note_valid_tables(world, time);
    }
    const double period = world_maintenance_period(world);
    if (!isnan(healing->seconds) || period == 0 || world->timer_regime != TIMERS_ALL ||
        time >= world->stop_seconds) {
        return INFINITY;
    }
    const double step = (time - healing->first_look_seconds) / STEPS_IN_TIME_WATCHED;
    const double next =
        time + CLAMP(step, period / MOST_LOOKS_A_PERIOD, period / FEWEST_LOOKS_A_PERIOD);
    return CLAMP(next, nextafter(time, INFINITY), world->stop_seconds);
}

void healing_begin(World *world)
{
    world->healing.planned = g_array_new(false, false, sizeof(PlannedFault));
    if (!world->plan.skips_healing) {
        world->healing.observer =
            world_observe(world, (Observer){world, .sample = look, .sample_seconds = INFINITY});
    }
}

void healing_note_plan(Peer *peer, double time, OperationKind kind, const EventSpec *event)
{
    Healing *healing = &peer->world->healing;
    peer->will_leave |= kind == KIND_LEAVE;
    if (kind == KIND_REJOIN) {
        healing->last_rejoin_seconds = time;
    } else if ((KIND_BIT(kind) & FAULT_VERBS) != 0) {
        const PlannedFault fault = {time, peer, kind == KIND_CRASH ? NULL : event};
        g_array_append_val(healing->planned, fault);
    }
}

/* Only another fault can then keep it from taking effect. */
static bool is_certain(const Healing *healing, guint index, double now)
{
    const PlannedFault *fault = &g_array_index(healing->planned, PlannedFault, index);
    return fault->time > now && fault->peer->phase == PEER_JOINED && !fault->peer->will_leave &&
           (fault->partition == NULL || !peer_keeps_side(fault->peer, fault->partition));
}

/* Looking is dear, and of no use before the last fault. One that may do nothing is no reason. */
static bool is_fault_to_come(Healing *healing, double now)
{
    const GArray *planned = healing->planned;
    if (healing->certain < planned->len && is_certain(healing, healing->certain, now)) {
        return true;
    }
    for (guint i = planned->len; i-- > 0 && g_array_index(planned, PlannedFault, i).time > now;) {
        if (is_certain(healing, i, now)) {
            healing->certain = i;
            return true;
        }
    }
    return false;
}

void healing_note_fault(World *world)
{
    Healing *healing = &world->healing;
    const double now = world_now(world);
    healing->had_fault = true;
    healing->last_fault_seconds = now;
    healing->seconds = NAN;
    if (healing->observer == NULL) {
        return;
    }
    /* Rejoins come by the thousand, so only the last one starts the frequent looks again. */
    if (is_fault_to_come(healing, now)) {
        observer_move_sample(world, healing->observer, INFINITY);
    } else if (isinf(healing->observer->sample_seconds) || now >= healing->last_rejoin_seconds) {
        healing->first_look_seconds = now;
        observer_move_sample(world, healing->observer, now);
    }
}
