/* The thesis's protocol and ours are each the other's reference. */
#include "base/random.h"
#include "support/dst_shape.h"
#include "support/suite.h"

enum {
    STEPS = 300,
    HISTORIES = 12,
};

static char *shape_of(const Story *story)
{
    const Forest forest = story_forest(story);
    char *shape = forest_shape(&forest);
    g_free(forest.tables);
    return shape;
}

/* One operation a second, in waves of growth and decline. */
static Story *live_through(const char *protocol, uint64_t seed)
{
    g_autoptr(GRand) random = random_stream(seed, "history");
    const uint32_t least = 2 + random_below(random, 3);
    g_autofree char *bounds = g_strdup_printf("%u,%u", least, 2 * least + random_below(random, 3));
    Story *story = story_new(protocol);
    story_option(story, "bounds", bounds);
    story_option(story, "edition", seed % 2 ? "later" : "printed");
    story->longest_delay_seconds = 1e-4;
    IdList members = {0};
    story_founder(story, 0, STAYS);
    ids_append(&members, 0);
    for (uint32_t step = 1; step < STEPS; step++) {
        const NodeId chosen = members.items[random_below(random, members.count)];
        if (members.count == 1 || random_real(random) < (step < STEPS / 2 ? 0.9 : 0.2)) {
            story_join(story, step, chosen, step, STAYS);
            ids_append(&members, step);
        } else {
            story_leave(story, chosen, step);
            ids_remove(&members, chosen);
        }
    }
    ids_clear(&members);
    ck_assert_msg(story_run(story), "%s", story_faults(story));
    return story;
}

START_TEST(both_protocols_make_one_tree_by_the_same_steps)
{
    g_autoptr(Story) ours = live_through("dst", (uint64_t)_i);
    g_autoptr(Story) his = live_through("dst-thesis", (uint64_t)_i);
    g_autofree char *our_shape = shape_of(ours);
    g_autofree char *his_shape = shape_of(his);
    ck_assert_str_eq(his_shape, our_shape);
    uint32_t merges = 0;
    for (uint32_t row = 0; row < STEPS; row++) {
        const Operation *our = operations_in_row(world_operations(ours->world), row);
        const Operation *other = operations_in_row(world_operations(his->world), row);
        ck_assert_mem_eq(our->tallies, other->tallies, sizeof our->tallies);
        merges += our->tallies[TALLY_MERGES];
    }
    ck_assert_uint_gt(merges, 0);
}

/* Counted by hand from the steps of a join. */
START_TEST(the_first_split_takes_the_calls_of_the_thesis)
{
    static const struct {
        const char *type;
        uint64_t calls[2]; /* By edition. */
    } EXPECTED[] = {{"join_request", {4, 4}}, {"new_brother", {4, 4}}, {"lock", {3, 3}},
                    {"add_stage", {3, 3}},    {"split", {3, 3}},       {"unlock", {3, 3}},
                    {"get_rep", {1, 1}},      {"nb_pred", {1, 1}},     {"set_state", {0, 1}}};
    g_autoptr(Story) story = story_new("dst-thesis");
    story_option(story, "edition", _i == 1 ? "later" : "printed");
    story_founder(story, 0, STAYS);
    for (NodeId id = 1; id <= 4; id++) {
        story_join(story, id, 0, (double)id, STAYS);
    }
    expect_shape(story, "[[0 2 4][1 3]]");
    for (size_t i = 0; i < G_N_ELEMENTS(EXPECTED); i++) {
        ck_assert_uint_eq(story_messages(story, EXPECTED[i].type), EXPECTED[i].calls[_i]);
    }
}

START_TEST(a_node_that_crashes_in_the_queue_holds_nobody_up)
{
    g_autoptr(Story) story = story_new("dst-thesis");
    story_founder(story, 0, STAYS);
    for (NodeId id = 1; id <= 3; id++) {
        story_join(story, id, 0, 1, STAYS);
    }
    story_event(story, 1 + 1e-12, 2, KIND_CRASH, NULL, NULL);
    expect_shape(story, "[0 1 3]");
}

/* It repairs nothing, so the verdict does not matter: the run must come to an end. */
START_TEST(faults_break_the_tree_but_never_the_program)
{
    uint32_t broken = 0;
    for (uint64_t seed = 0; seed < 150; seed++) {
        g_autoptr(Story) story = story_new("dst-thesis");
        g_autoptr(GRand) random = random_stream(seed + 1000 * (uint64_t)_i, "faults");
        story_draw(story, seed + 1000 * (uint64_t)_i);
        const GArray *nodes = story->scenario->nodes;
        for (uint32_t i = 0; i < 4; i++) {
            const NodeSpec *victim =
                &g_array_index(nodes, NodeSpec, random_below(random, nodes->len));
            const double time = MIN(victim->deadline, victim->start + 5000 * random_coin(random)) +
                                3 * random_real(random);
            const bool is_cut = random_below(random, 3) == 0;
            story_event(story, time, victim->id, is_cut ? KIND_DISCONNECT : KIND_CRASH, NULL, NULL);
            story_event(story, time + 2 * random_real(random), victim->id,
                        is_cut ? KIND_RECONNECT : KIND_REJOIN, NULL, NULL);
        }
        story->longest_delay_seconds = 0.2;
        broken += !story_run(story);
    }
    ck_assert_uint_gt(broken, 50);
}

START_TEST(with_room_a_newcomer_fills_a_sibling_before_any_group_splits)
{
    static const char *const STORIES[][2] = {
        {"[[1 2 3 4][5 6 7 8][10 11]]", "[[1 2 3 4][5 6 7 8][10 11 9]]"},
        {"[[1 2 3 4][5 6 7 8]]", "[[1 2 3 4][5 7 9][6 8]]"},
        {"[[1 2 3][5 6]]", "[[1 2 3 9][5 6]]"}};
    g_autoptr(Story) story = story_from_shape("2,4", STORIES[_i][0], 1);
    story_option(story, "placement", "room");
    story_join(story, 9, 2, 1, STAYS);
    expect_shape(story, STORIES[_i][1]);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, both_protocols_make_one_tree_by_the_same_steps, 0, HISTORIES);
    tcase_add_loop_test(tests, the_first_split_takes_the_calls_of_the_thesis, 0, 2);
    tcase_add_test(tests, a_node_that_crashes_in_the_queue_holds_nobody_up);
    tcase_add_loop_test(tests, faults_break_the_tree_but_never_the_program, 0, 2);
    tcase_add_loop_test(tests, with_room_a_newcomer_fills_a_sibling_before_any_group_splits, 0, 3);
}
