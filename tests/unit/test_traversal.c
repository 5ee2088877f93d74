/* Broadcast and search, on every overlay of the registry. */
#include "support/dst_shape.h"
#include "support/suite.h"

static const char *const PROTOCOLS[] = {"dst", "chord", "kademlia", "tree", "graph"};
static const uint32_t SIZES[] = {1, 2, 3, 17, 90};

enum {
    CASES = G_N_ELEMENTS(PROTOCOLS) * G_N_ELEMENTS(SIZES),
    ID_STEP = 99991,
    QUIET = 1000,
};

static NodeId id_of(uint32_t place)
{
    return (NodeId)place * ID_STEP;
}

static uint32_t size_of(int index)
{
    return SIZES[(size_t)index / G_N_ELEMENTS(PROTOCOLS)];
}

static Story *quiet_overlay(int index)
{
    Story *story = story_new(PROTOCOLS[(size_t)index % G_N_ELEMENTS(PROTOCOLS)]);
    story->seed = (uint64_t)index;
    story_option(story, "stabilize", "0");
    for (uint32_t i = 0; i < size_of(index); i++) {
        if (i == 0 || !(story->overlay->has_one_founder || story->overlay->is_static)) {
            story_founder(story, id_of(i), STAYS);
        } else {
            story_join(story, id_of(i), id_of(i / 2), i, STAYS);
        }
    }
    return story;
}

START_TEST(simultaneous_broadcasts_each_reach_everyone)
{
    g_autoptr(Story) story = quiet_overlay(_i);
    const uint32_t size = size_of(_i);
    for (uint32_t i = 0; i < size; i++) {
        story_event(story, QUIET, id_of(i), KIND_BROADCAST, NULL, NULL);
    }
    ck_assert_msg(story_run(story), "%s", story_faults(story));
    for (uint32_t i = 0; i < size; i++) {
        const Operation *broadcast = story_operation(story, KIND_BROADCAST, i);
        ck_assert_uint_eq(g_ascii_strtoull(broadcast->result, NULL, 10), size);
        ck_assert(broadcast->has_missed && broadcast->missed == 0);
    }
    if (strcmp(story->overlay->name, "graph") != 0) {
        ck_assert_uint_eq(story_messages(story, "broadcast"), (uint64_t)size * (size - 1));
    }
}

START_TEST(a_search_finds_a_node_that_offers_the_service_or_ends_missing)
{
    g_autoptr(Story) story = quiet_overlay(_i);
    const uint32_t size = size_of(_i);
    const NodeId provider = id_of(size / 2);
    story_event(story, QUIET, provider, KIND_OFFER, "gpu", NULL);
    for (uint32_t i = 0; i < size; i++) {
        story_event(story, QUIET + 1, id_of(i), KIND_SEARCH, "gpu", NULL);
        story_event(story, QUIET + 1, id_of(i), KIND_SEARCH, "tape", NULL);
    }
    ck_assert_msg(story_run(story), "%s", story_faults(story));
    for (uint32_t i = 0; i < size; i++) {
        const Operation *hit = story_operation(story, KIND_SEARCH, 2 * i);
        const Operation *miss = story_operation(story, KIND_SEARCH, 2 * i + 1);
        ck_assert_int_eq(hit->outcome, OUTCOME_OK);
        ck_assert_uint_eq(g_ascii_strtoull(hit->result, NULL, 10), provider);
        ck_assert_int_eq(miss->outcome, OUTCOME_MISSING);
        ck_assert(miss->has_missed && miss->missed == 0);
    }
}

START_TEST(a_dst_search_stops_at_the_first_stage_with_an_offer)
{
    g_autoptr(Story) story = story_from_shape("2,4", "[[[1 2][3 4]] [[5 6][7 8]]]", 1);
    story_event(story, 1, 2, KIND_OFFER, "gpu", NULL);
    story_event(story, 1, 8, KIND_OFFER, "gpu", NULL);
    story_event(story, 2, 1, KIND_SEARCH, "gpu", NULL);
    story_event(story, 3, 1, KIND_SEARCH, "tape", NULL);
    ck_assert(story_run(story));
    ck_assert_str_eq(story_operation(story, KIND_SEARCH, 0)->result, "2");
    ck_assert_uint_eq(story_operation(story, KIND_SEARCH, 0)->messages, 2);
    ck_assert_uint_eq(story_operation(story, KIND_SEARCH, 1)->messages, 14);
    ck_assert_uint_eq(story_operation(story, KIND_SEARCH, 1)->hops, 3);
}

START_TEST(a_broadcast_after_a_crash_says_whom_it_missed)
{
    g_autoptr(Story) story = story_from_shape("2,4", "[[1 2][3 4 5]]", 1);
    for (NodeId id = 3; id <= 5; id++) {
        story_event(story, 2, id, KIND_BROADCAST, NULL, NULL);
    }
    story_event(story, 1, 1, KIND_CRASH, NULL, NULL);
    ck_assert(!story_run(story));
    for (uint32_t i = 0; i < 3; i++) {
        const Forest forest = story_forest(story);
        const bool uses_crashed = table_row(forest_find(&forest, 3 + i), 1)->items[0] == 1;
        g_free(forest.tables);
        const Operation *broadcast = story_operation(story, KIND_BROADCAST, i);
        ck_assert_str_eq(broadcast->result, uses_crashed ? "3" : "4");
        ck_assert_uint_eq(broadcast->missed, uses_crashed);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, simultaneous_broadcasts_each_reach_everyone, 0, CASES);
    tcase_add_loop_test(tests, a_search_finds_a_node_that_offers_the_service_or_ends_missing, 0,
                        CASES);
    tcase_add_test(tests, a_dst_search_stops_at_the_first_stage_with_an_offer);
    tcase_add_test(tests, a_broadcast_after_a_crash_says_whom_it_missed);
}
