/* The figures of Stoica et al. (2003), and traversals of a quiet ring. */
#include "base/random.h"
#include "support/chord_story.h"
#include "support/suite.h"

#include <math.h>

enum {
    BITS = 32
};

static Figures measure_ring(const char *options, uint32_t count, uint32_t crashes, uint64_t seed)
{
    g_autoptr(GRand) random = random_stream(seed, "ring");
    g_autoptr(Story) story =
        chord_story("--bits %d --lookup iterative --stabilize 0 %s", BITS, options);
    IdList ids = chord_draw_ids(random, count, BITS);
    chord_found(story, &ids, count);
    for (uint32_t i = 0; i < crashes; i++) {
        story_event(story, 1, ids.items[count - 1 - i], KIND_CRASH, NULL, NULL);
    }
    for (uint32_t i = 0; i < chord_size(700, 10000); i++) {
        chord_lookup(story, 2 + i, ids.items[random_below(random, count - crashes)],
                     g_rand_int(random));
    }
    ids_clear(&ids);
    chord_run(story);
    return chord_figures(story, KIND_LOOKUP);
}

static void compare_with_paper(const char *options, uint32_t count, uint32_t crashes, double hops,
                               double timeouts)
{
    const uint32_t rings = chord_size(3, 10);
    Figures mean = {0};
    for (uint32_t seed = 1; seed <= rings; seed++) {
        const Figures figures = measure_ring(options, count, crashes, seed);
        ck_assert_uint_eq(figures.bad, 0);
        mean.mean_hops += figures.mean_hops / rings;
        mean.mean_timeouts += figures.mean_timeouts / rings;
    }
    chord_print("%u nodes, %u crashed: %.2f hops (paper %.2f), %.2f time-outs (paper %.2f)", count,
                crashes, mean.mean_hops, hops, mean.mean_timeouts, timeouts);
    ck_assert_double_eq_tol(mean.mean_hops, hops, 0.25);
    ck_assert_int_eq(mean.mean_timeouts > 0, crashes > 0);
}

START_TEST(hops_are_half_the_logarithm)
{
    compare_with_paper("--successors 1", _i == 0 ? 1024 : 16384, 0, _i == 0 ? 4.9 : 6.9, 0);
}

START_TEST(lookups_survive_simultaneous_crashes)
{
    static const double HOPS[] = {3.84, 4.03, 4.22, 4.44, 4.69, 5.09};
    static const double TIMEOUTS[] = {0, 0.60, 1.17, 2.02, 3.23, 5.10};
    compare_with_paper("--successors 20", 1000, 100 * (uint32_t)_i, HOPS[_i], TIMEOUTS[_i]);
}

static double draw_gap(GRand *random, double rate)
{
    return -log(1 - g_rand_double(random)) / rate;
}

/* Poisson joins and departures, and a lookup every second from a node that is not on its way. */
static void add_churn(Story *story, GRand *random, uint32_t count, double rate, uint32_t seconds)
{
    IdList ids = chord_draw_ids(random, count + (uint32_t)(2 * rate * seconds), BITS);
    chord_found(story, &ids, count);
    GArray *nodes = story->scenario->nodes;
    double next_join = draw_gap(random, rate);
    double next_departure = draw_gap(random, rate);
    for (uint32_t second = 1; second <= seconds; second++) {
        NodeSpec *node = NULL;
        do {
            node = &g_array_index(nodes, NodeSpec, random_below(random, nodes->len));
        } while (node->deadline < STAYS || (!node->is_founder && node->start + 30 > second));
        chord_lookup(story, second, node->id, g_rand_int(random));
        while (next_departure < second + 1) {
            node = &g_array_index(nodes, NodeSpec, random_below(random, nodes->len));
            if (node->deadline == STAYS && node->start < next_departure) {
                node->deadline = next_departure;
                next_departure += draw_gap(random, rate);
            }
        }
        while (next_join < second + 1) {
            story_join(story, ids.items[nodes->len], ids.items[0], next_join, STAYS);
            next_join += draw_gap(random, rate);
        }
    }
    ids_clear(&ids);
}

START_TEST(few_lookups_fail_under_churn)
{
    g_autoptr(GRand) random = random_stream((uint64_t)_i, "churn");
    g_autoptr(Story) story =
        chord_story("--bits %d --lookup iterative --successors 20 --timeout 0.5", BITS);
    story->seed = (uint64_t)_i;
    story->longest_delay_seconds = 0.1;
    /* The smaller ring sees the same churn for each node. */
    const uint32_t count = chord_size(200, 1000);
    add_churn(story, random, count, 0.4 * count / 1000, chord_size(2000, 10000));
    chord_run(story);
    const Figures figures = chord_figures(story, KIND_LOOKUP);
    chord_print("churn: %u of %u lookups failed, %.2f hops, %.2f time-outs", figures.bad,
                figures.count, figures.mean_hops, figures.mean_timeouts);
    ck_assert_uint_le(figures.bad * UINT64_C(10000), UINT64_C(30) * figures.count);
}

/* Key 54 from 8 goes through 42, which names 51. That has crashed, and 48 knows it too. */
START_TEST(only_the_supplier_of_a_dead_entry_hears_of_it)
{
    g_autoptr(Story) story = chord_story(
        "--bits 6 --lookup iterative --successors 2 --stabilize 1000 --maintenance paper");
    chord_found_example(story);
    story_event(story, 1, 51, KIND_CRASH, NULL, NULL);
    chord_lookup(story, 2, 8, 54);
    chord_lookup(story, 20, 8, 54);
    chord_lookup(story, 40, 8, 54);
    chord_run(story);
    ck_assert_uint_eq(story_operation(story, KIND_LOOKUP, 0)->timeouts, 1);
    ck_assert_uint_eq(story_operation(story, KIND_LOOKUP, 1)->timeouts, 1);
    ck_assert_uint_eq(story_operation(story, KIND_LOOKUP, 2)->timeouts, 0);
}

/* Backtracking lookups never ask the owner, so they show what its predecessor believes. */
START_TEST(the_papers_maintenance_tells_the_old_predecessor_at_once)
{
    g_autoptr(Story) story = chord_story(
        "--bits 6 --lookup backtrack --stabilize 1000 --maintenance %s", CHORD_ROUNDS[_i]);
    chord_found_example(story);
    story_join(story, 26, 1, 1, STAYS);
    chord_lookup(story, 10, 8, 24);
    chord_run(story);
    ck_assert_str_eq(story_operation(story, KIND_LOOKUP, 0)->result,
                     _i == ROUND_PAPER ? "26" : "32");
}

START_TEST(maintenance_learns_the_successors_of_each_far_finger)
{
    g_autoptr(GRand) random = random_stream(1, "followers");
    g_autoptr(Story) story = chord_story("--bits %d --successors 3 --samples 4", BITS);
    IdList ids = chord_draw_ids(random, 40, BITS);
    chord_found(story, &ids, 1);
    for (uint32_t i = 1; i < ids.count; i++) {
        story_join(story, ids.items[i], ids.items[0], i, STAYS);
    }
    story->scenario->horizon = 3000;
    chord_run(story);
    for (uint32_t i = 0; i < ids.count; i++) {
        const Tables *tables = chord_tables(story, ids.items[i]);
        const NodeId finger = fingers_at(&tables->fingers, BITS - 1);
        const IdList row = chord_tables_followers(tables, 4, finger);
        ck_assert_uint_eq(row.count, 4);
        ck_assert_mem_eq(row.items + 1, chord_tables(story, finger)->successors.items,
                         3 * sizeof(NodeId));
    }
    ids_clear(&ids);
}

/* The list of 21 was 32 38 42, and only the farewell of 32 can have added 48. */
START_TEST(the_papers_farewell_keeps_the_list_full)
{
    g_autoptr(Story) story = chord_story(
        "--bits 6 --lookup iterative --successors 3 --stabilize 1000 --maintenance paper");
    chord_found_example(story);
    story_event(story, 1, 32, KIND_LEAVE, NULL, NULL);
    story_event(story, 2, 38, KIND_CRASH, NULL, NULL);
    story_event(story, 2, 42, KIND_CRASH, NULL, NULL);
    chord_lookup(story, 3, 21, 45);
    chord_run(story);
    ck_assert_pstr_eq(story_operation(story, KIND_LOOKUP, 0)->result, "48");
}

START_TEST(founders_know_their_fingers_successors_until_those_die)
{
    g_autoptr(Story) story = chord_story(
        "--bits 6 --successors 2 --samples 3 --stabilize 0 --bootstrap %s", CHORD_BOOTSTRAPS[_i]);
    chord_found_example(story);
    chord_run(story);
    ChordNode *node = story_node(story, 8);
    ck_assert_str_eq(chord_text(&node->tables.followers), "21 32 38 32 38 42 42 48 51");
    chord_node_forget(node, 42);
    ck_assert_str_eq(chord_text(&node->tables.followers), "21 32 38 32 38 38");
}

START_TEST(traversals_cover_a_quiet_ring)
{
    static const uint32_t SIZES[] = {1, 2, 3, 17, 256, 1000};
    const uint32_t count = SIZES[_i];
    const uint32_t bits = count == 256 ? 8 : 64;
    g_autoptr(GRand) random = random_stream(1, "traversal");
    g_autoptr(Story) story = chord_story("--bits %u --stabilize 0", bits);
    IdList ids = chord_draw_ids(random, count, bits);
    chord_found(story, &ids, count);
    story_event(story, 1, ids.items[0], KIND_BROADCAST, NULL, NULL);
    story_event(story, 1, ids.items[0], KIND_OFFER, "disk", NULL);
    story_event(story, 2, ids.items[0], KIND_SEARCH, "tape", NULL);
    for (uint32_t i = 0; i < MIN(count, 20); i++) {
        story_event(story, 3, ids.items[i], KIND_SEARCH, "disk", NULL);
    }
    chord_run(story);
    ck_assert_uint_eq(story_messages(story, "broadcast"), count - 1);
    ck_assert_uint_eq(g_ascii_strtoull(story_operation(story, KIND_BROADCAST, 0)->result, NULL, 10),
                      count);
    ck_assert_int_eq(story_operation(story, KIND_SEARCH, 0)->outcome, OUTCOME_MISSING);
    ck_assert_uint_eq(story_operation(story, KIND_SEARCH, 0)->messages, 2 * (uint64_t)(count - 1));
    for (uint32_t i = 0; i < MIN(count, 20); i++) {
        const char *provider = story_operation(story, KIND_SEARCH, 1 + i)->result;
        ck_assert_uint_eq(g_ascii_strtoull(provider, NULL, 10), ids.items[0]);
    }
    ids_clear(&ids);
}

START_TEST(the_papers_lookup_fails_if_the_successor_named_is_dead)
{
    g_autoptr(Story) story = chord_story(
        "--bits 6 --lookup iterative --stabilize 1000 --maintenance %s", CHORD_ROUNDS[_i]);
    chord_found_example(story);
    story_event(story, 1, 56, KIND_CRASH, NULL, NULL);
    chord_lookup(story, 2, 8, 54);
    chord_run(story);
    ck_assert_int_eq(story_operation(story, KIND_LOOKUP, 0)->outcome,
                     _i == ROUND_PAPER ? OUTCOME_FAILED : OUTCOME_OK);
}

/* 8 reaches 51 through 42, and with a cache goes straight there the second time. */
START_TEST(a_cached_node_saves_a_hop)
{
    g_autoptr(Story) story =
        chord_story("--bits 6 --successors 1 --lookup iterative --stabilize 1000 --cache %d", _i);
    chord_found_example(story);
    chord_lookup(story, 1, 8, 54);
    chord_lookup(story, 2, 8, 54);
    chord_run(story);
    ck_assert_uint_eq(story_operation(story, KIND_LOOKUP, 0)->hops, 2);
    /* A cache of one has only the owner, which it met last. */
    ck_assert_uint_eq(story_operation(story, KIND_LOOKUP, 1)->hops, _i == 2 ? 1 : 2);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_papers_lookup_fails_if_the_successor_named_is_dead, 0, 2);
    tcase_add_loop_test(tests, a_cached_node_saves_a_hop, 0, 3);
    tcase_add_loop_test(tests, hops_are_half_the_logarithm, 0, (int)chord_size(1, 2));
    tcase_add_loop_test(tests, lookups_survive_simultaneous_crashes, 0, 6);
    tcase_add_loop_test(tests, few_lookups_fail_under_churn, 0, (int)chord_size(1, 3));
    tcase_add_test(tests, only_the_supplier_of_a_dead_entry_hears_of_it);
    tcase_add_loop_test(tests, the_papers_maintenance_tells_the_old_predecessor_at_once, 0, 2);
    tcase_add_test(tests, maintenance_learns_the_successors_of_each_far_finger);
    tcase_add_test(tests, the_papers_farewell_keeps_the_list_full);
    tcase_add_loop_test(tests, founders_know_their_fingers_successors_until_those_die, 0, 3);
    tcase_add_loop_test(tests, traversals_cover_a_quiet_ring, 0, 6);
}
