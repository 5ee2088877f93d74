/* Seeded random workloads: one operation at a time, overlapping, and with crashes. */
#include "base/random.h"
#include "dst/node.h"
#include "explore/explorer.h"
#include "explore/workload.h"
#include "net/memory/memory.h"
#include "overlays/registry.h"
#include "sim/network.h"
#include "support/story.h"
#include "support/suite.h"

#include <math.h>

enum {
    GROWTH_STEPS = 400,
    SCHEDULES_WITHOUT_REPAIR = 1500,
};

static const char *const BOUNDS[] = {"2,4", "2,5", "3,6", "5,10"};

/* One operation a second: mostly joins, then mostly departures until nobody is left. */
static uint32_t grow_and_empty(Story *story, GRand *random)
{
    IdList members = {0};
    story_founder(story, 0, STAYS);
    ids_append(&members, 0);
    uint32_t step = 1;
    for (; members.count > 0; step++) {
        const NodeId chosen = members.items[random_below(random, members.count)];
        const double join_share = step > GROWTH_STEPS ? 0.15 : members.count == 1 ? 1 : 0.8;
        if (g_rand_double(random) < join_share) {
            story_join(story, step, chosen, step, STAYS);
            ids_append(&members, step);
        } else {
            story_event(story, step, chosen, KIND_LEAVE, NULL, NULL);
            ids_remove(&members, chosen);
        }
    }
    ids_clear(&members);
    return step;
}

static uint32_t inspections;

static void inspect(void *data)
{
    Story *story = data;
    world_check(story->world, &story->verdict);
    if (story->verdict.fault_count > 0) {
        ck_abort_msg("after operation %u: %s", inspections, story_faults(story));
    }
    inspections++;
}

START_TEST(the_invariants_hold_after_every_operation_down_to_an_empty_tree)
{
    g_autoptr(Story) story = story_new("dst");
    g_autoptr(GRand) random = random_stream((uint64_t)_i, "test");
    story_option(story, "bounds", BOUNDS[(size_t)_i % G_N_ELEMENTS(BOUNDS)]);
    const uint32_t steps = grow_and_empty(story, random);
    story->scenario->horizon = steps;
    story->settings = settings_parse(story->overlay, story->options, NULL);
    story->world = world_new(
        &(WorldPlan){story->overlay, story->settings, story->scenario, .seed = (uint64_t)_i});
    for (uint32_t step = 0; step < steps; step++) {
        event_queue_add(world_event_queue(story->world), step + 0.9, inspect, story);
    }
    inspections = 0;
    memory_run(story->world, 0.001);

    ck_assert_uint_eq(inspections, steps);
    ck_assert_uint_eq(world_inspection(story->world)->members.count, 0);
    ck_assert_uint_gt(story_messages(story, "merge"), 0);
    ck_assert_uint_gt(story_messages(story, "cut_node"), 0);
    story->overlay->audit(story->settings->own, world_inspection(story->world), &story->verdict);
    ck_assert_msg(story->verdict.fault_count == 0, "%s", story_faults(story));
}

START_TEST(explored_schedules_pass)
{
    for (uint64_t seed = 0; seed < 300; seed++) {
        g_auto(Verdict) verdict = {0};
        explore_seed(registry_find("dst", NULL), seed, false, &verdict);
        ck_assert_msg(verdict.fault_count == 0, "seed %d", (int)seed);
    }
}

START_TEST(schedules_with_faults_converge)
{
    for (uint64_t seed = 1000 * (uint64_t)_i; seed < 1000 * (uint64_t)(_i + 1); seed++) {
        g_auto(Verdict) verdict = {0};
        explore_seed(registry_find("dst", NULL), seed, true, &verdict);
        ck_assert_msg(verdict.fault_count == 0, "seed %d", (int)seed);
    }
}

static double swap_two_representatives(void *story, G_GNUC_UNUSED double time)
{
    Table *table = &((DstNode *)story_node(story, 0))->table;
    const IdList *row = table_row(table, 1);
    ck_assert(row->count >= 3 && row->items[0] == 0);
    const NodeId first = row->items[1];
    table_set_bro(table, 1, 1, row->items[2]);
    table_set_bro(table, 1, 2, first);
    return INFINITY;
}

/* While they are being put right, one node stands in both places. */
START_TEST(two_representatives_that_changed_places_are_put_back)
{
    for (uint64_t seed = 1; seed <= 20; seed++) {
        g_autoptr(Story) story = story_new("dst");
        story->seed = seed;
        story_option(story, "repair", "30");
        story_founder(story, 0, STAYS);
        for (NodeId id = 1; id < 8; id++) {
            story_join(story, id, id - 1, (double)id, STAYS);
        }
        story->observer =
            (Observer){story, .sample = swap_two_representatives, .sample_seconds = 20};
        story->scenario->horizon = 21;
        ck_assert_msg(story_run(story), "%s", story_faults(story));
        ck_assert_uint_le(story_messages(story, "rep"), 6);
    }
}

static void draw_faults_without_repair(Workload *workload)
{
    registry_find("dst", NULL)->draw_workload(workload);
    workload_option(workload, "repair", "0");
    /* No network of a run makes copies, and only repair resends. */
    workload_faults(workload)->duplication = 0;
}

START_TEST(without_repair_faults_break_the_tree_but_never_the_program)
{
    Protocol overlay = *registry_find("dst", NULL);
    overlay.draw_workload = draw_faults_without_repair;
    overlay.audit = NULL;
    uint32_t broken = 0;
    for (uint64_t seed = 0; seed < SCHEDULES_WITHOUT_REPAIR; seed++) {
        g_auto(Verdict) verdict = {0};
        explore_seed(&overlay, seed, true, &verdict);
        broken += verdict.fault_count > 0;
    }
    ck_assert_uint_gt(broken, SCHEDULES_WITHOUT_REPAIR / 2);
}

START_TEST(the_audit_notices_another_tree)
{
    g_autoptr(Story) story = story_new("dst");
    story_founder(story, 0, STAYS);
    story_join(story, 1, 0, 1, STAYS);
    story_join(story, 2, 0, 2, STAYS);
    ck_assert(story_run(story));
    const Operations *operations = world_operations(story->world);
    operations_at(operations, 1)->node = 2;
    operations_at(operations, 2)->node = 1;
    story->overlay->audit(story->settings->own, world_inspection(story->world), &story->verdict);
    ck_assert_str_eq(story_faults(story),
                     "the tree is [0 1 2], but one operation at a time gives [0 2 1]\n");
}

START_TEST(a_run_with_a_crash_at_any_moment_ends_by_itself)
{
    uint32_t broken = 0;
    for (uint64_t seed = 0; seed < 300; seed++) {
        g_autoptr(Story) story = story_new("dst");
        g_autoptr(GRand) random = random_stream(seed, "test");
        story_draw(story, seed);
        story->longest_delay_seconds = 1;
        const double time = g_rand_double_range(random, 0, 200);
        story_event(story, time, random_below(random, story->scenario->nodes->len), KIND_CRASH,
                    NULL, NULL);
        broken += !story_run(story);
    }
    ck_assert_uint_gt(broken, 100);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_invariants_hold_after_every_operation_down_to_an_empty_tree, 0,
                        2 * G_N_ELEMENTS(BOUNDS));
    tcase_add_test(tests, explored_schedules_pass);
    tcase_add_loop_test(tests, schedules_with_faults_converge, 0, 3);

    tcase_add_test(tests, two_representatives_that_changed_places_are_put_back);
    tcase_add_test(tests, without_repair_faults_break_the_tree_but_never_the_program);
    tcase_add_test(tests, the_audit_notices_another_tree);
    tcase_add_test(tests, a_run_with_a_crash_at_any_moment_ends_by_itself);
}
