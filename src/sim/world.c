#include "sim/world.h"

#include "base/random.h"
#include "base/text.h"
#include "sim/activity.h"
#include "sim/healing.h"

#include <inttypes.h>
#include <math.h>

World *world_new(const WorldPlan *plan)
{
    World *world = g_new(World, 1);
    *world = (World){
        .plan = *plan,
        .node_random = random_stream(plan->seed, "nodes"),
        .contact_random = random_stream(plan->seed, "contacts"),
        .members = g_ptr_array_sized_new(plan->scenario->nodes->len),
        .member_ids = member_ids_new(plan->scenario->nodes->len),
        .sides = g_hash_table_new(g_str_hash, g_str_equal),
        .held_peers = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref),
        .answers = g_array_new(FALSE, FALSE, sizeof(Answer)),
        .early_events = g_ptr_array_new(),
        .stop_seconds =
            plan->has_settle_limit ? plan->scenario->horizon + plan->settle_seconds : INFINITY,
        .observers = g_ptr_array_new_with_free_func(g_free),
        .operations = operations_new(),
        .activities = g_ptr_array_new(),
        .open_operations = g_array_new(FALSE, FALSE, sizeof(OperationId)),
        .muted_timers = g_ptr_array_new_with_free_func(g_free)};
    world->counters = counters_new(&world->plan, &world->peers, world->operations);
    world->inspection = (Inspection){plan->settings, .operations = world->operations,
                                     .busy_bytes = runtime_busy_size(plan->settings)};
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
    world->peers = peer_table_new(world, plan);
    world->event_queue.subject_bytes = world->peers.busy_bytes;
    return world;
}

void world_free(World *world)
{
    peer_table_clear(&world->peers);
    g_ptr_array_unref(world->muted_timers);
    event_queue_clear(&world->event_queue);
    inspection_clear(&world->inspection);
    g_rand_free(world->node_random);
    g_rand_free(world->contact_random);
    g_clear_pointer(&world->loss_random, g_rand_free);
    g_hash_table_unref(world->sides);
    g_hash_table_unref(world->held_peers);
    g_array_unref(world->open_operations);
    g_ptr_array_unref(world->members);
    g_ptr_array_unref(world->activities);
    member_ids_free(world->member_ids);
    g_clear_pointer(&world->timetable, g_array_unref);
    g_clear_pointer(&world->early_events, g_ptr_array_unref);
    g_array_unref(world->healing.planned);
    g_ptr_array_unref(world->observers);
    g_queue_clear(&world->turns.operations);
    g_array_unref(world->answers);
    g_free(world->own_counts);
    counters_free(world->counters);
    operations_free(world->operations);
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

void world_check_operations(const World *world, Verdict *verdict)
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
    world_check_operations(world, verdict);
    inspection_check(world_inspection(world), verdict);
}
