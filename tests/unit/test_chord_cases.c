/* The paper's worked example, and cases that Chord implementations tend to get wrong. */
#include "support/chord_story.h"
#include "support/suite.h"

#include <string.h>

enum {
    MODES = 3
};

/* The loop index stands for a join mode and a lookup mode. */
static Story *story_of_modes(int index)
{
    return chord_story("--successors 1 --join %s --lookup %s", CHORD_JOINS[index / MODES],
                       CHORD_LOOKUPS[index % MODES]);
}

static const Operation *lookup(const Story *story, uint32_t nth)
{
    return story_operation(story, KIND_LOOKUP, nth);
}

static const char *finger_text(const Story *story, NodeId node)
{
    const IdList fingers = fingers_list(&chord_tables(story, node)->fingers, FINGER_STORAGE);
    return chord_text(&fingers);
}

static void crash_three_neighbours(Story *story)
{
    story_event(story, 10, 14, KIND_CRASH, NULL, NULL);
    story_event(story, 10, 21, KIND_CRASH, NULL, NULL);
    story_event(story, 10, 32, KIND_CRASH, NULL, NULL);
}

START_TEST(the_example_has_the_papers_fingers)
{
    g_autoptr(Story) story = chord_story("--bootstrap %s", CHORD_BOOTSTRAPS[_i]);
    chord_found_example(story);
    chord_run(story);
    ck_assert_str_eq(finger_text(story, 8), "14 14 14 21 32 42");
    ck_assert_str_eq(finger_text(story, 42), "48 48 48 51 1 14");
    ck_assert_str_eq(finger_text(story, 56), "1 1 1 1 8 32");
}

START_TEST(key_54_takes_two_hops)
{
    static const uint64_t MESSAGES[] = {
        [LOOKUP_RECURSIVE] = 4, [LOOKUP_BACKTRACK] = 4, [LOOKUP_ITERATIVE] = 6};
    static const uint64_t KEYS_OF_1[] = {57, 63, 0, 1};
    g_autoptr(Story) story = story_of_modes(_i);
    chord_found_example(story);
    chord_lookup(story, 1, 8, 54);
    for (uint32_t i = 0; i < G_N_ELEMENTS(KEYS_OF_1); i++) {
        chord_lookup(story, 2, 8, KEYS_OF_1[i]);
    }
    chord_run(story);
    ck_assert_str_eq(lookup(story, 0)->result, "56");
    ck_assert_uint_eq(lookup(story, 0)->hops, 2);
    ck_assert_uint_eq(lookup(story, 0)->messages, MESSAGES[_i % MODES]);
    for (uint32_t i = 0; i < G_N_ELEMENTS(KEYS_OF_1); i++) {
        ck_assert_str_eq(lookup(story, 1 + i)->result, "1");
    }
}

static bool holds(const Story *story, NodeId id, uint64_t key)
{
    return store_find(story_store(story, id), (Key){key, ""}) != NULL;
}

START_TEST(key_24_moves_to_26_and_30_stays)
{
    g_autoptr(Story) story = story_of_modes(_i);
    chord_found_example(story);
    story_event(story, 1, 8, KIND_PUT, "24", "moves");
    story_event(story, 1, 8, KIND_PUT, "30", "stays");
    story_join(story, 26, 1, 2, STAYS);
    story_event(story, 3, 51, KIND_GET, "24", NULL);
    chord_run(story);
    ck_assert(holds(story, 26, 24) && !holds(story, 32, 24));
    ck_assert(holds(story, 32, 30) && !holds(story, 26, 30));
    ck_assert_str_eq(story_operation(story, KIND_GET, 0)->result, "moves");
}

START_TEST(a_second_node_joins_opposite_the_first)
{
    g_autoptr(Story) story = story_of_modes(_i);
    story_option(story, "bits", "3");
    story_founder(story, 0, STAYS);
    story_join(story, 4, 0, 1, STAYS);
    chord_run(story);
    ck_assert_str_eq(finger_text(story, 0), "4 4 4");
    ck_assert_str_eq(finger_text(story, 4), "0 0 0");
}

START_TEST(three_join_at_the_same_instant)
{
    static const NodeId ORDER[] = {21, 24, 26, 28, 32};
    g_autoptr(Story) story = story_of_modes(_i);
    chord_found_example(story);
    for (uint32_t i = 1; i <= 3; i++) {
        story_join(story, ORDER[i], 1, 5, STAYS);
    }
    chord_run(story);
    for (uint32_t i = 0; i + 1 < G_N_ELEMENTS(ORDER); i++) {
        ck_assert_uint_eq(chord_tables(story, ORDER[i])->successors.items[0], ORDER[i + 1]);
    }
}

START_TEST(a_node_joins_and_crashes_at_the_same_instant)
{
    g_autoptr(Story) story = story_of_modes(_i);
    chord_found_example(story);
    story_join(story, 26, 1, 5, STAYS);
    story_event(story, 5, 26, KIND_CRASH, NULL, NULL);
    chord_run(story);
    ck_assert_int_eq(story_operation(story, KIND_JOIN, 0)->outcome, OUTCOME_FAILED);
    ck_assert_uint_eq(world_inspection(story->world)->members.count, 10);
}

START_TEST(four_successors_outlive_three_crashes)
{
    g_autoptr(Story) story = chord_story("--successors 4 --lookup %s", CHORD_LOOKUPS[_i]);
    chord_found_example(story);
    crash_three_neighbours(story);
    chord_lookup(story, 10.5, 8, 30);
    chord_run(story);
    ck_assert_str_eq(chord_text(&chord_tables(story, 8)->successors), "38 42 48 51");
    ck_assert_str_eq(lookup(story, 0)->result, "38");
    ck_assert_uint_eq(lookup(story, 0)->hops, 0);
    ck_assert_uint_eq(lookup(story, 0)->timeouts, 3);
}

/* The list of 8 dies whole. Its lookup fails, and maintenance then finds the ring by a finger. */
START_TEST(two_successors_do_not)
{
    g_autoptr(Story) story = chord_story("--successors 2 --stabilize %d", _i == 0 ? 0 : 30);
    chord_found_example(story);
    crash_three_neighbours(story);
    chord_lookup(story, 10.5, 8, 30);
    chord_run(story);
    ck_assert_int_eq(lookup(story, 0)->outcome, OUTCOME_FAILED);
    ck_assert_str_eq(chord_text(&chord_tables(story, 8)->successors), _i == 0 ? "14 21" : "38 42");
    ck_assert_int_eq(story->verdict.stale > 0, _i == 0);
}

/* The two survivors know only dead nodes. Nothing but maintenance can bring them together. */
START_TEST(a_split_ring_reunites)
{
    NodeId ids[] = {0, 1, 2, 3, 16, 17, 18, 19, 40};
    g_autoptr(Story) story = chord_story("--bits 6 --successors 1");
    chord_found(story, &(IdList){.items = ids}, G_N_ELEMENTS(ids));
    for (uint32_t i = 0; i < G_N_ELEMENTS(ids); i++) {
        if (ids[i] != 1 && ids[i] != 18) {
            story_event(story, 10, ids[i], KIND_CRASH, NULL, NULL);
        }
    }
    chord_run(story);
    ck_assert_str_eq(chord_text(&chord_tables(story, 1)->successors), "18");
}

START_TEST(a_split_ring_is_reported_as_such)
{
    g_autoptr(Story) story = chord_story("--bits 6");
    chord_found_example(story);
    story_event(story, 10, 32, KIND_DISCONNECT, NULL, NULL);
    ck_assert(!story_run(story));
    ck_assert_ptr_nonnull(strstr(story_faults(story), "split into 2 rings"));
}

START_TEST(a_newcomer_meets_the_survivor_of_two)
{
    g_autoptr(Story) story = chord_story("--bits 6 --lookup %s", CHORD_LOOKUPS[_i]);
    story_founder(story, 8, STAYS);
    story_founder(story, 32, STAYS);
    story_event(story, 5, 32, KIND_CRASH, NULL, NULL);
    story_join(story, 21, 8, 6, STAYS);
    chord_run(story);
    ck_assert_str_eq(chord_text(&chord_tables(story, 8)->successors), "21");
    ck_assert_str_eq(chord_text(&chord_tables(story, 21)->successors), "8");
}

START_TEST(a_relay_crashes_after_forwarding)
{
    uint32_t cut_on_the_way_back = 0;
    for (uint32_t step = 0; step < 40; step++) {
        g_autoptr(Story) story = chord_story("--successors 2 --lookup backtrack");
        story->seed = 1 + step % 4;
        chord_found_example(story);
        chord_lookup(story, 1, 8, 54);
        story_event(story, 1 + step * 5e-5, 42, KIND_CRASH, NULL, NULL);
        chord_run(story);
        ck_assert_str_eq(lookup(story, 0)->result, "56");
        /* Before the horizon only this lookup travels, and maintenance cannot time out for it. */
        cut_on_the_way_back += lookup(story, 0)->timeouts == 1 && lookup(story, 0)->messages > 8;
    }
    ck_assert_uint_gt(cut_on_the_way_back, 0);
}

START_TEST(a_crash_in_an_eager_ring_is_stale_not_broken)
{
    g_autoptr(Story) story = story_of_modes(_i);
    chord_found_example(story);
    story_event(story, 1, 42, KIND_CRASH, NULL, NULL);
    chord_lookup(story, 2, 8, 54);
    chord_lookup(story, 3, 8, 40);
    story_join(story, 12, 8, 100, STAYS);
    chord_run(story);
    ck_assert_uint_gt(story->verdict.stale, 0);
    ck_assert_str_eq(lookup(story, 0)->result, "56");
    /* Key 40 was the dead node's: its predecessor still names it, and nobody inherits it. */
    ck_assert_uint_eq(chord_figures(story, KIND_LOOKUP).bad, 1);
    ck_assert_uint_eq(chord_figures(story, KIND_JOIN).bad, 0);
}

START_TEST(names_that_share_an_id_are_two_keys)
{
    g_autoptr(Story) story = chord_story("--bits 1");
    const char *const names[] = {"a", "b", "c"};
    story_founder(story, 0, STAYS);
    story_founder(story, 1, STAYS);
    for (uint32_t i = 0; i < G_N_ELEMENTS(names); i++) {
        story_event(story, 1, 0, KIND_PUT, names[i], names[i]);
        story_event(story, 3 + i, 1, KIND_GET, names[i], NULL);
    }
    story_event(story, 2, 1, KIND_DELETE, "c", NULL);
    story_event(story, 9, 1, KIND_DELETE, "c", NULL);
    chord_run(story);
    ck_assert_str_eq(story_operation(story, KIND_GET, 0)->result, "a");
    ck_assert_str_eq(story_operation(story, KIND_GET, 1)->result, "b");
    ck_assert_int_eq(story_operation(story, KIND_GET, 2)->outcome, OUTCOME_MISSING);
    ck_assert_int_eq(story_operation(story, KIND_DELETE, 0)->outcome, OUTCOME_OK);
    ck_assert_int_eq(story_operation(story, KIND_DELETE, 1)->outcome, OUTCOME_MISSING);
}

/* With maintenance a second wave is survived too, since the copies have been made again. */
START_TEST(three_copies_outlive_two_crashes)
{
    const bool is_maintained = _i == 1;
    g_autoptr(Story) story = chord_story("--replicas 3 --stabilize %d", is_maintained ? 30 : 0);
    chord_found_example(story);
    story_event(story, 1, 8, KIND_PUT, "30", "kept");
    story_event(story, 2, 32, KIND_CRASH, NULL, NULL);
    story_event(story, 2, 38, KIND_CRASH, NULL, NULL);
    story_event(story, 3, 8, KIND_GET, "30", NULL);
    if (is_maintained) {
        story_event(story, 600, 42, KIND_CRASH, NULL, NULL);
        story_event(story, 600, 48, KIND_CRASH, NULL, NULL);
    }
    story_event(story, 601, 8, KIND_GET, "30", NULL);
    chord_run(story);
    ck_assert_str_eq(story_operation(story, KIND_GET, 0)->result, "kept");
    ck_assert_str_eq(story_operation(story, KIND_GET, 1)->result, "kept");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_example_has_the_papers_fingers, 0, MODES);
    tcase_add_loop_test(tests, key_54_takes_two_hops, 0, MODES * MODES);
    tcase_add_loop_test(tests, key_24_moves_to_26_and_30_stays, 0, MODES * MODES);
    tcase_add_loop_test(tests, a_second_node_joins_opposite_the_first, 0, MODES * MODES);
    tcase_add_loop_test(tests, three_join_at_the_same_instant, 0, MODES * MODES);
    tcase_add_loop_test(tests, a_node_joins_and_crashes_at_the_same_instant, 0, MODES * MODES);
    tcase_add_loop_test(tests, four_successors_outlive_three_crashes, 0, MODES);
    tcase_add_loop_test(tests, two_successors_do_not, 0, 2);
    tcase_add_test(tests, a_split_ring_reunites);
    tcase_add_test(tests, a_split_ring_is_reported_as_such);
    tcase_add_loop_test(tests, a_newcomer_meets_the_survivor_of_two, 0, MODES);
    tcase_add_test(tests, a_relay_crashes_after_forwarding);
    tcase_add_loop_test(tests, a_crash_in_an_eager_ring_is_stale_not_broken, MODES, MODES * MODES);
    tcase_add_test(tests, names_that_share_an_id_are_two_keys);
    tcase_add_loop_test(tests, three_copies_outlive_two_crashes, 0, 2);
}
