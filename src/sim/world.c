#include "sim/world.h"

#include "base/random.h"
#include "base/text.h"
#include "sim/activity.h"
#include "sim/healing.h"

#include <inttypes.h>
#include <math.h>

static void enrol_peers(World *world)
{
    const GArray *specs = world->plan.scenario->nodes;
    world->peer_count = specs->len;
    world->peers = g_aligned_alloc(specs->len, sizeof(Peer), _Alignof(Peer));
    world->places = id_table_new(specs->len);
    world->hints = g_new0(const void *, id_table_slot_count(&world->places));
    for (uint32_t i = 0; i < specs->len; i++) {
        const NodeSpec *spec = &g_array_index(specs, NodeSpec, i);
        world->peers[i] = (Peer){.id = spec->id,
                                 .world = world,
                                 .spec = spec,
                                 .incarnation = &world->peers[i].first_incarnation,
                                 .first_incarnation = {.peer = &world->peers[i]},
                                 .index = i,
                                 .crash = REPAIR,
                                 .joined_seconds = INFINITY,
                                 .left_seconds = INFINITY};
        id_table_add(&world->places, spec->id, i);
    }
}

World *world_new(const WorldPlan *plan)
{
    World *world = g_new(World, 1);
    *world = (World){.plan = *plan,
                     .event_queue = event_queue_new(),
                     .node_random = random_stream(plan->seed, "nodes"),
                     .contact_random = random_stream(plan->seed, "contacts"),
                     .members = g_ptr_array_new(),
                     .member_ids = member_ids_new(),
                     .early_events = g_ptr_array_new(),
                     .stop_seconds = plan->has_settle_limit
                                         ? plan->scenario->horizon + plan->settle_seconds
                                         : INFINITY,
                     .observers = g_ptr_array_new_with_free_func(g_free),
                     .operations = operations_new(),
                     .activities = g_ptr_array_new_with_free_func(activity_free),
                     .open_operations = g_hash_table_new(NULL, NULL)};
    world->counters = counters_new(&world->plan, world->operations);
    healing_begin(world);
    if (plan->loss > 0) {
        world->loss_random = random_stream(plan->seed, "losses");
        settings_expect_loss(plan->settings, plan->loss);
    }
    for (const ProtocolCounter *own = plan->overlay->counters; own != NULL && own->name != NULL;
         own++) {
        world->own_counter_count++;
    }
    world->own_counts = g_new0(uint64_t, world->own_counter_count);
    enrol_peers(world);
    return world;
}

static void free_incarnations(Peer *peer)
{
    for (Incarnation *next = peer->incarnation; next != NULL;) {
        Incarnation *incarnation = next;
        next = incarnation->earlier;
        g_clear_pointer(&incarnation->runtime, runtime_free);
        if (incarnation != &peer->first_incarnation) {
            g_free(incarnation);
        }
    }
}

void world_free(World *world)
{
    for (uint32_t i = 0; i < world->peer_count; i++) {
        free_incarnations(&world->peers[i]);
        g_slist_free(world->peers[i].held_peers);
    }
    while (world->timers.head != NULL) {
        g_free(g_queue_pop_head_link(&world->timers)->data);
    }
    event_queue_clear(&world->event_queue);
    inspection_clear(&world->inspection);
    g_rand_free(world->node_random);
    g_rand_free(world->contact_random);
    g_clear_pointer(&world->loss_random, g_rand_free);
    g_clear_pointer(&world->sides, g_hash_table_unref);
    id_table_clear(&world->places);
    g_free((gpointer)world->hints);
    g_hash_table_unref(world->open_operations);
    g_ptr_array_unref(world->members);
    g_ptr_array_unref(world->activities);
    member_ids_free(world->member_ids);
    g_clear_pointer(&world->timetable, g_array_unref);
    g_clear_pointer(&world->early_events, g_ptr_array_unref);
    g_array_unref(world->healing.planned);
    g_ptr_array_unref(world->observers);
    g_queue_clear(&world->turns.operations);
    g_free(world->own_counts);
    counters_free(world->counters);
    operations_free(world->operations);
    g_aligned_free(world->peers);
    g_free(world);
}

const WorldPlan *world_plan(const World *world)
{
    return &world->plan;
}

const Operations *world_operations(const World *world)
{
    return world->operations;
}

const Counters *world_counters(const World *world)
{
    return world->counters;
}

uint32_t world_skipped(const World *world)
{
    return world->skipped;
}

const Inspection *world_inspection(World *world)
{
    return world_take_inspection(world);
}

RunRecord world_record(World *world)
{
    return (RunRecord){.overlay = world->plan.overlay,
                       .settings = world->plan.settings,
                       .seed = world->plan.seed,
                       .inspection = world_inspection(world),
                       .operations = world->operations,
                       .counters = world->counters,
                       .own_counts = world->own_counts,
                       .skipped = world->skipped,
                       .waits_for_turn = world->turns.waits,
                       .measure_from_seconds = world->plan.measure_from_seconds,
                       .horizon = world->plan.scenario->horizon,
                       .was_stopped = world->was_stopped,
                       .had_faults = world->healing.had_fault,
                       .healing_seconds = world->healing.seconds};
}

static void check_operations(const World *world, Verdict *verdict)
{
    enum {
        MOST_NAMED = 5 /* Leaves room in the verdict for the broken invariants. */
    };
    uint32_t unfinished = 0;
    for (OperationId id = 0; id < operations_count(world->operations); id++) {
        const Operation *operation = operations_at(world->operations, id);
        if (!operation->has_ended && unfinished++ < MOST_NAMED) {
            verdict_fault(verdict, "unfinished: the %s of node %" PRIu64 " at %.9f never ended",
                          kind_name(operation->kind), operation->node, operation->start);
        }
    }
    if (unfinished > MOST_NAMED) {
        verdict_fault(verdict, "unfinished: %u more operation%s never ended",
                      unfinished - MOST_NAMED, plural(unfinished - MOST_NAMED));
    }
    if (world->repeated_deliveries > 0) {
        verdict_fault(verdict,
                      "a broadcast or search was delivered twice to a node, %" PRIu64 " time%s",
                      world->repeated_deliveries, plural(world->repeated_deliveries));
    }
}

void world_check(World *world, Verdict *verdict)
{
    check_operations(world, verdict);
    inspection_check(world_inspection(world), verdict);
}
