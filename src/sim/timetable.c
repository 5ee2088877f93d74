#include "sim/timetable.h"

#include "sim/ending.h"
#include "sim/healing.h"
#include "sim/membership.h"
#include "sim/observer.h"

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

static void note_plan(World *world, const Cue *cue)
{
    if (cue->kind == CUE_DEADLINE) {
        healing_note_plan(peer_at(&world->peers, cue->index), cue->time,
                          world->plan.deadlines_crash ? KIND_CRASH : KIND_LEAVE, NULL);
    } else if (cue->kind == CUE_EVENT) {
        const EventSpec *event =
            &g_array_index(world->plan.scenario->events, EventSpec, cue->index);
        if ((KIND_BIT(event->kind) & (FAULT_VERBS | KIND_BIT(KIND_LEAVE))) != 0) {
            healing_note_plan(world_peer(world, event->node), cue->time, event->kind, event);
        }
    }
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
    const bool is_static = world->plan.overlay->is_static;
    for (uint32_t i = 0; i < world->peers.count; i++) {
        const NodeSpec *spec = &g_array_index(scenario->nodes, NodeSpec, i);
        if (!spec->is_founder && !is_static) {
            add_cue(world, (Cue){spec->start, CUE_JOIN, i});
        }
        if (spec->deadline < scenario->horizon && (!is_static || world->plan.deadlines_crash)) {
            add_cue(world, (Cue){spec->deadline, CUE_DEADLINE, i});
        }
    }
    for (uint32_t i = 0; i < scenario->events->len; i++) {
        add_cue(world, (Cue){g_array_index(scenario->events, EventSpec, i).time, CUE_EVENT, i});
    }
    const Cue *cues = (const Cue *)world->timetable->data;
    guint in_order = 1;
    while (in_order < world->timetable->len &&
           compare_cues(&cues[in_order - 1], &cues[in_order]) < 0) {
        in_order++;
    }
    if (in_order < world->timetable->len) {
        g_array_sort(world->timetable, compare_cues);
    }
    for (guint i = 0; i < world->timetable->len; i++) {
        note_plan(world, &cues[i]);
    }
}

static void play(World *world, const Cue *cue)
{
    switch (cue->kind) {
    case CUE_JOIN:
        membership_join(peer_at(&world->peers, cue->index));
        break;
    case CUE_EVENT:
        membership_event(world,
                         &g_array_index(world->plan.scenario->events, EventSpec, cue->index));
        break;
    case CUE_DEADLINE:
        membership_deadline(peer_at(&world->peers, cue->index));
        break;
    }
}

static void look_ahead(const World *world)
{
    if (world->timetable_done + 1 < world->timetable->len) {
        const Cue *next = &g_array_index(world->timetable, Cue, world->timetable_done + 1);
        if (next->kind == CUE_EVENT) {
            const EventSpec *event =
                &g_array_index(world->plan.scenario->events, EventSpec, next->index);
            peer_fetch(&world->peers, perfect_hash_slot(&world->peers.hash, event->node));
        }
    }
}

static void play_due_cues(void *data)
{
    World *world = data;
    observers_catch_up(world, world_now(world));
    for (; world->timetable_done < world->timetable->len; world->timetable_done++) {
        const Cue *cue = &g_array_index(world->timetable, Cue, world->timetable_done);
        if (cue->time > world_now(world)) {
            world_schedule(world, cue->time, play_due_cues, world);
            return;
        }
        look_ahead(world);
        play(world, cue);
    }
    ending_begin(world);
}

static void bootstrap(void *world)
{
    observers_catch_up(world, 0);
    membership_bootstrap(world);
    world_schedule(world, 0, play_due_cues, world);
}

void timetable_begin(World *world)
{
    list_cues(world);
    world_schedule(world, 0, bootstrap, world);
}
