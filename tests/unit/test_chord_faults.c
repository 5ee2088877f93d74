/* What a ring promises when nodes crash, leave in bad places, or are cut off. */
#include "base/random.h"
#include "explore/explorer.h"
#include "overlays/registry.h"
#include "support/chord_story.h"
#include "support/suite.h"

enum {
    MODES = 3
};

static Story *example(const char *options, int lookup)
{
    Story *story = chord_story("%s --lookup %s", options, CHORD_LOOKUPS[lookup]);
    chord_found_example(story);
    return story;
}

static void act(Story *story, double time, NodeId node, OperationKind kind)
{
    story_event(story, time, node, kind, NULL, NULL);
}

/* `value` is NULL for "missing". */
static void expect_read(const Story *story, uint32_t nth, const char *value)
{
    const Operation *get = story_operation(story, KIND_GET, nth);
    ck_assert_int_eq(get->outcome, value != NULL ? OUTCOME_OK : OUTCOME_MISSING);
    ck_assert_pstr_eq(get->result, value);
    ck_assert_int_eq(get->judgement, ANSWER_CORRECT);
}

/* The list of the owner, 21, is 32 38 42 when the write comes, and two of those have left. */
START_TEST(a_write_finds_three_nodes_behind_an_outdated_list)
{
    const bool deletes = _i >= MODES;
    g_autoptr(Story) story = example("--successors 3 --replicas 3", _i % MODES);
    story_event(story, 1, 1, KIND_PUT, "20", "old");
    act(story, 10, 38, KIND_LEAVE);
    act(story, 10.5, 42, KIND_LEAVE);
    story_event(story, 11, 1, deletes ? KIND_DELETE : KIND_PUT, "20", deletes ? NULL : "kept");
    act(story, 14, 21, KIND_CRASH);
    act(story, 14, 32, KIND_CRASH);
    story_event(story, 2000, 8, KIND_GET, "20", NULL);
    chord_run(story);
    ck_assert_int_eq(story_operation(story, deletes ? KIND_DELETE : KIND_PUT, !deletes)->outcome,
                     OUTCOME_OK);
    expect_read(story, 0, deletes ? NULL : "kept");
}

START_TEST(a_write_that_cannot_find_three_nodes_fails)
{
    g_autoptr(Story) story = example("--successors 3 --replicas 3 --stabilize 0", _i);
    act(story, 1, 38, KIND_CRASH);
    act(story, 1, 42, KIND_CRASH);
    act(story, 1, 48, KIND_CRASH);
    story_event(story, 2, 1, KIND_PUT, "20", "two copies");
    chord_run(story);
    ck_assert_int_eq(story_operation(story, KIND_PUT, 0)->outcome, OUTCOME_FAILED);
}

START_TEST(a_write_in_a_quiet_ring_costs_two_messages_a_replica)
{
    g_autoptr(Story) story = example("--replicas 4", _i);
    story_event(story, 1, 8, KIND_PUT, "20", "x");
    chord_run(story);
    ck_assert_uint_eq(story_messages(story, "replicate"), 3);
    ck_assert_uint_eq(story_messages(story, "store_answer"), 4);
}

START_TEST(a_ring_smaller_than_k_has_a_copy_on_each_member)
{
    g_autoptr(Story) story = chord_story("--bits 6 --replicas 3 --lookup %s", CHORD_LOOKUPS[_i]);
    story_founder(story, 8, STAYS);
    story_event(story, 1, 8, KIND_PUT, "5", "alone");
    story_join(story, 32, 8, 2, STAYS);
    story_event(story, 3, 8, KIND_PUT, "6", "both");
    act(story, 4, 8, KIND_CRASH);
    story_event(story, 5, 32, KIND_GET, "5", NULL);
    story_event(story, 5, 32, KIND_GET, "6", NULL);
    chord_run(story);
    ck_assert_uint_eq(chord_figures(story, KIND_PUT).bad, 0);
    expect_read(story, 0, "alone");
    expect_read(story, 1, "both");
}

/* 21 has not heard of 23 when it takes the second write. */
START_TEST(a_newcomer_that_inherits_a_key_has_its_latest_value)
{
    g_autoptr(Story) story = example("--replicas 3", _i);
    story_event(story, 50, 1, KIND_PUT, "20", "old");
    story_join(story, 23, 1, 100, STAYS);
    story_event(story, 101, 1, KIND_PUT, "20", "new");
    act(story, 102, 21, KIND_CRASH);
    story_event(story, 104, 8, KIND_GET, "20", NULL);
    chord_run(story);
    expect_read(story, 0, "new");
}

/* Only 32 welcomed 23. Once it is dead, 38 must not take key 22 for its own. */
START_TEST(a_newcomer_is_not_hidden_by_its_successors_crash)
{
    g_autoptr(Story) story = example("--replicas 2 --stabilize 1000", _i);
    story_event(story, 1, 1, KIND_PUT, "22", "old");
    story_join(story, 23, 1, 2, STAYS);
    act(story, 3, 32, KIND_CRASH);
    story_event(story, 4, 1, KIND_PUT, "22", "new");
    story_event(story, 30, 23, KIND_GET, "22", NULL);
    chord_run(story);
    expect_read(story, 0, "new");
}

START_TEST(departures_take_no_copy_away)
{
    g_autoptr(Story) story = example("--replicas 3 --stabilize 1000", _i);
    story_event(story, 1, 1, KIND_PUT, "20", "kept");
    act(story, 2, 21, KIND_LEAVE);
    act(story, 3, 32, KIND_LEAVE);
    act(story, 4, 38, KIND_CRASH);
    act(story, 4, 42, KIND_CRASH);
    story_event(story, 5, 8, KIND_GET, "20", NULL);
    chord_run(story);
    expect_read(story, 0, "kept");
}

START_TEST(a_read_of_a_lost_value_is_not_correct)
{
    g_autoptr(Story) story = example("--replicas 1", _i);
    story_event(story, 1, 1, KIND_PUT, "20", "lost");
    act(story, 2, 21, KIND_CRASH);
    story_event(story, 500, 8, KIND_GET, "20", NULL);
    story_event(story, 500, 8, KIND_GET, "19", NULL);
    chord_run(story);
    ck_assert_int_eq(story_operation(story, KIND_GET, 0)->outcome, OUTCOME_MISSING);
    ck_assert_int_eq(story_operation(story, KIND_GET, 0)->judgement, ANSWER_WRONG);
    expect_read(story, 1, NULL);
}

/* Every third node is on the far side, long enough for each side to become a ring of its own. */
START_TEST(two_rings_reunite_and_the_later_write_wins)
{
    g_autoptr(GRand) random = random_stream((uint64_t)_i, "partition");
    g_autoptr(Story) story = chord_story("--replicas %d --lookup %s", 1 + _i, CHORD_LOOKUPS[_i]);
    IdList ids = chord_draw_ids(random, 60, 24);
    chord_found(story, &ids, ids.count);
    for (uint32_t i = 0; i < ids.count; i += 3) {
        story_event(story, 10, ids.items[i], KIND_DISCONNECT, "far", NULL);
        act(story, 1500, ids.items[i], KIND_RECONNECT);
    }
    story_event(story, 1, ids.items[1], KIND_PUT, "gone", "before");
    story_event(story, 1000, ids.items[1], KIND_PUT, "both", "near");
    story_event(story, 1100, ids.items[0], KIND_PUT, "both", "far");
    story_event(story, 1100, ids.items[0], KIND_DELETE, "gone", NULL);
    story_event(story, 1400, ids.items[1], KIND_GET, "both", NULL);
    story_event(story, 3000, ids.items[1], KIND_GET, "both", NULL);
    story_event(story, 3000, ids.items[1], KIND_GET, "gone", NULL);
    ids_clear(&ids);
    chord_run(story);
    ck_assert_str_eq(story_operation(story, KIND_GET, 0)->result, "near");
    ck_assert_int_eq(story_operation(story, KIND_GET, 0)->judgement, ANSWER_WRONG);
    expect_read(story, 1, "far");
    expect_read(story, 2, NULL);
}

/* Each side gives far more right answers meanwhile than it takes to end the checks. */
START_TEST(rings_reunite_however_long_they_were_apart)
{
    g_autoptr(Story) story = example("--stabilize 10", _i);
    for (NodeId node = 32; node <= 48; node += node == 38 ? 4 : 6) {
        story_event(story, 1, node, KIND_DISCONNECT, "far", NULL);
        act(story, 5000, node, KIND_RECONNECT);
    }
    chord_run(story);
    ck_assert_str_eq(chord_text(&chord_tables(story, 32)->predecessors), "21");
}

START_TEST(a_node_cut_off_alone_does_not_acknowledge_one_copy_for_three)
{
    g_autoptr(Story) story = example("--replicas 3", _i);
    act(story, 1, 32, KIND_DISCONNECT);
    story_event(story, 400, 32, KIND_PUT, "10", "alone");
    act(story, 1000, 32, KIND_RECONNECT);
    chord_run(story);
    ck_assert_int_eq(story_operation(story, KIND_PUT, 0)->outcome, OUTCOME_FAILED);
}

START_TEST(the_checks_for_another_ring_come_to_an_end)
{
    g_autoptr(Story) story = example("--replicas 1", _i);
    act(story, 1, 32, KIND_CRASH);
    story->scenario->horizon = 2000;
    chord_run(story);
    ck_assert_uint_eq(((ChordNode *)story_node(story, 38))->checks_due, 0);
}

START_TEST(neighbours_crash_and_rejoin_at_once)
{
    g_autoptr(Story) story = example("--replicas 3", _i);
    story_event(story, 1, 1, KIND_PUT, "20", "kept");
    for (NodeId node = 21; node <= 32; node += 11) {
        act(story, 2, node, KIND_CRASH);
        act(story, 2.001, node, KIND_REJOIN);
    }
    story_event(story, 25, 21, KIND_GET, "20", NULL);
    chord_run(story);
    ck_assert_uint_eq(chord_figures(story, KIND_JOIN).bad, 0);
    expect_read(story, 0, "kept");
}

/* The newcomer's first message is on its way when the last member leaves. */
START_TEST(an_eager_newcomer_founds_a_ring_as_soon_as_it_finds_none)
{
    g_autoptr(Story) story = chord_story("--bits 6 --join %s --lookup %s", CHORD_JOINS[_i / MODES],
                                         CHORD_LOOKUPS[_i % MODES]);
    story_founder(story, 8, STAYS);
    story_join(story, 32, 8, 5, STAYS);
    act(story, 5 + 1e-9, 8, KIND_LEAVE);
    chord_run(story);
    const Operation *join = story_operation(story, KIND_JOIN, 0);
    ck_assert_int_eq(join->outcome, OUTCOME_OK);
    ck_assert_uint_eq(join->messages, 2);
    ck_assert_double_lt(join->end - join->start, 0.1);
}

static Story *large_ring(const char *options, IdList *ids)
{
    g_autoptr(GRand) random = random_stream(1, "large ring");
    Story *story = chord_story("%s", options);
    *ids = chord_draw_ids(random, 200, 24);
    chord_found(story, ids, ids->count);
    return story;
}

START_TEST(an_acknowledged_broadcast_costs_two_messages_a_node)
{
    IdList ids = {0};
    g_autoptr(Story) story = large_ring("--broadcast acknowledged", &ids);
    act(story, 1, ids.items[0], KIND_BROADCAST);
    chord_run(story);
    ck_assert_uint_eq(story_operation(story, KIND_BROADCAST, 0)->messages,
                      2 * (uint64_t)(ids.count - 1));
    ids_clear(&ids);
}

START_TEST(broadcasts_and_searches_go_round_dead_entries)
{
    static const struct {
        const char *options;
        uint32_t crashes;
    } RINGS[] = {{"--broadcast acknowledged --stabilize 0", 60},
                 {"--broadcast acknowledged --stabilize 30", 60},
                 {"--broadcast acknowledged --join newcomer", 1}};
    IdList ids = {0};
    g_autoptr(Story) story = large_ring(RINGS[_i].options, &ids);
    for (uint32_t i = 0; i < RINGS[_i].crashes; i++) {
        act(story, 1, ids.items[ids.count - 1 - i], KIND_CRASH);
    }
    for (uint32_t i = 0; i < 20; i++) {
        g_autofree char *service = g_strdup_printf("service %u", i);
        story_event(story, 1, ids.items[20 + i], KIND_OFFER, service, NULL);
        act(story, 2, ids.items[i], KIND_BROADCAST);
        story_event(story, 2, ids.items[i], KIND_SEARCH, service, NULL);
    }
    story_event(story, 2, ids.items[0], KIND_SEARCH, "nowhere", NULL);
    ids_clear(&ids);
    chord_run(story);
    uint32_t timeouts = 0;
    for (uint32_t i = 0; i < 20; i++) {
        ck_assert_uint_eq(story_operation(story, KIND_BROADCAST, i)->missed, 0);
        ck_assert_int_eq(story_operation(story, KIND_SEARCH, i)->outcome, OUTCOME_OK);
        timeouts += story_operation(story, KIND_BROADCAST, i)->timeouts;
    }
    ck_assert_uint_gt(timeouts, 0);
    ck_assert_int_eq(story_operation(story, KIND_SEARCH, 20)->outcome, OUTCOME_MISSING);
    ck_assert_uint_eq(story_operation(story, KIND_SEARCH, 20)->missed, 0);
}

/* 8 hands 42 the rest of the ring, at each stage of that node's return. */
START_TEST(a_node_that_is_rejoining_takes_no_share_of_a_broadcast)
{
    for (uint32_t step = 0; step < 100; step++) {
        g_autoptr(Story) story = example("--broadcast acknowledged --stabilize 1000", _i);
        story->seed = step;
        act(story, 1, 42, KIND_CRASH);
        act(story, 2, 42, KIND_REJOIN);
        act(story, 2 + step * story->longest_delay_seconds / 10, 8, KIND_BROADCAST);
        chord_run(story);
        ck_assert_uint_eq(story_operation(story, KIND_BROADCAST, 0)->missed, 0);
    }
}

/* The request goes to the incarnation that crashed, and times out after the next one is in. */
START_TEST(silence_does_not_count_against_a_later_incarnation)
{
    g_autoptr(Story) story = chord_story("--bits 6 --lookup iterative --timeout 3 --stabilize 300");
    story_founder(story, 10, STAYS);
    story_founder(story, 50, STAYS);
    act(story, 5, 50, KIND_CRASH);
    chord_lookup(story, 5.1, 10, 40);
    act(story, 5.2, 50, KIND_REJOIN);
    chord_run(story);
    const Operation *lookup = story_operation(story, KIND_LOOKUP, 0);
    ck_assert_pstr_eq(lookup->result, "50");
    ck_assert_uint_eq(lookup->timeouts, 0);
}

START_TEST(schedules_with_faults_pass)
{
    for (uint64_t seed = 1; seed <= 2000; seed++) {
        g_auto(Verdict) verdict = {0};
        explore_seed(registry_find("chord", NULL), seed, true, &verdict);
        ck_assert_msg(verdict.fault_count == 0, "schedule %" G_GUINT64_FORMAT " failed", seed);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_write_finds_three_nodes_behind_an_outdated_list, 0, 2 * MODES);
    tcase_add_loop_test(tests, a_write_that_cannot_find_three_nodes_fails, 0, MODES);
    tcase_add_loop_test(tests, a_write_in_a_quiet_ring_costs_two_messages_a_replica, 0, MODES);
    tcase_add_loop_test(tests, a_ring_smaller_than_k_has_a_copy_on_each_member, 0, MODES);
    tcase_add_loop_test(tests, a_newcomer_that_inherits_a_key_has_its_latest_value, 0, MODES);
    tcase_add_loop_test(tests, a_newcomer_is_not_hidden_by_its_successors_crash, 0, MODES);
    tcase_add_loop_test(tests, departures_take_no_copy_away, 0, MODES);
    tcase_add_loop_test(tests, a_read_of_a_lost_value_is_not_correct, 0, MODES);
    tcase_add_loop_test(tests, two_rings_reunite_and_the_later_write_wins, 0, MODES);
    tcase_add_loop_test(tests, rings_reunite_however_long_they_were_apart, 0, MODES);
    tcase_add_loop_test(tests, a_node_cut_off_alone_does_not_acknowledge_one_copy_for_three, 0,
                        MODES);
    tcase_add_loop_test(tests, the_checks_for_another_ring_come_to_an_end, 0, MODES);
    tcase_add_loop_test(tests, neighbours_crash_and_rejoin_at_once, 0, MODES);
    tcase_add_loop_test(tests, an_eager_newcomer_founds_a_ring_as_soon_as_it_finds_none, MODES,
                        MODES * MODES);
    tcase_add_test(tests, an_acknowledged_broadcast_costs_two_messages_a_node);
    tcase_add_loop_test(tests, broadcasts_and_searches_go_round_dead_entries, 0, 3);
    tcase_add_loop_test(tests, a_node_that_is_rejoining_takes_no_share_of_a_broadcast, 0, MODES);
    tcase_add_test(tests, silence_does_not_count_against_a_later_incarnation);
    tcase_add_test(tests, schedules_with_faults_pass);
}
