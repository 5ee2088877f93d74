#include "engine/timetable.h"

#include "engine/membership.h"

/* At one instant, cues come in this order, then in file order. */
typedef enum {
    CUE_JOIN,
    CUE_EVENT,
    CUE_DEADLINE,
} CueKind;

typedef struct {
    double time;
    CueKind kind;
    uint32_t index;
} Cue;

static gint compare_cues(gconstpointer left, gconstpointer right)
{
    const Cue *a = left;
    const Cue *b = right;
    if (a->time != b->time) {
        return a->time < b->time ? -1 : 1;
    }
    if (a->kind != b->kind) {
        return a->kind < b->kind ? -1 : 1;
    }
    return (a->index > b->index) - (a->index < b->index);
}

static void add_cue(World *world, Cue cue)
{
    if (cue.time > world->plan.scenario->horizon) {
        world->skipped++;
    } else {
        g_array_append_val(world->timetable, cue);
    }
}

static void list_cues(World *world)
{
    const Scenario *scenario = world->plan.scenario;
    world->timetable = g_array_new(FALSE, FALSE, sizeof(Cue));
    const bool is_static = world->plan.overlay->membership == MEMBERSHIP_STATIC;
    for (uint32_t i = 0; i < world->peer_count && !is_static; i++) {
        const NodeSpec *spec = world->peers[i].spec;
        if (!spec->is_founder) {
            add_cue(world, (Cue){spec->start, CUE_JOIN, i});
        }
        if (spec->deadline < scenario->horizon) {
            add_cue(world, (Cue){spec->deadline, CUE_DEADLINE, i});
        }
    }
    for (uint32_t i = 0; i < scenario->events->len; i++) {
        add_cue(world, (Cue){g_array_index(scenario->events, EventSpec, i).time, CUE_EVENT, i});
    }
    g_array_sort(world->timetable, compare_cues);
}

static bool has_settled(World *world)
{
    world_collect_losses(world);
    if (g_hash_table_size(world->open_operations) > 0) {
        return false;
    }
    g_auto(Verdict) verdict = {0};
    world->plan.overlay->check(world->plan.settings, world_census(world), &verdict);
    return verdict.fault_count == 0;
}

static void settle(void *data)
{
    World *world = data;
    const double period = world_maintenance_period(world);
    if (period == 0 || has_settled(world)) {
        world->timer_regime = TIMERS_WITHOUT_MAINTENANCE;
    } else if (world->settling_periods++ == MOST_SETTLING_PERIODS) {
        world->timer_regime = TIMERS_NONE;
    } else {
        world_schedule(world, world_now(world) + period, settle, world);
    }
}

static void play(World *world, const Cue *cue)
{
    switch (cue->kind) {
    case CUE_JOIN:
        membership_join(&world->peers[cue->index]);
        break;
    case CUE_EVENT:
        membership_event(world,
                         &g_array_index(world->plan.scenario->events, EventSpec, cue->index));
        break;
    case CUE_DEADLINE:
        membership_deadline(&world->peers[cue->index]);
        break;
    }
}

static void play_due_cues(void *data)
{
    World *world = data;
    for (; world->timetable_done < world->timetable->len; world->timetable_done++) {
        const Cue *cue = &g_array_index(world->timetable, Cue, world->timetable_done);
        if (cue->time > world_now(world)) {
            world_schedule(world, cue->time, play_due_cues, world);
            return;
        }
        play(world, cue);
    }
    world_schedule(world, MAX(world->plan.scenario->horizon, world_now(world)), settle, world);
}

static void bootstrap(void *world)
{
    membership_bootstrap(world);
    world_schedule(world, 0, play_due_cues, world);
}

void timetable_begin(World *world)
{
    list_cues(world);
    world_schedule(world, 0, bootstrap, world);
}
