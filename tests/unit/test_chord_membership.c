/* Bootstraps, joins and departures in larger rings. A valid run has exactly the central tables. */
#include "base/random.h"
#include "chord/membership/membership.h"
#include "explore/explorer.h"
#include "overlays/registry.h"
#include "support/chord_story.h"
#include "support/suite.h"

#include <math.h>
#include <string.h>

enum {
    BITS = 24
};

static uint64_t initiators; /* Bit i stands for founder i. */

static void prepare_initiators(const void *settings, const Founders *founders)
{
    chord_bootstrap_prepare(settings, founders);
    for (uint32_t i = 0; i < founders->ids.count; i++) {
        ((ChordNode *)founders->nodes[i])->election->is_candidate = initiators >> i % 64 & 1;
    }
}

static void check_election(BootstrapMode mode, uint32_t count, uint64_t chosen)
{
    g_autoptr(GRand) random = random_stream(chosen, "election");
    g_autoptr(Story) story =
        chord_story("--bootstrap %s --join %s", CHORD_BOOTSTRAPS[mode], CHORD_JOINS[chosen % 2]);
    static Protocol overlay;
    overlay = *story->overlay;
    overlay.prepare = prepare_initiators;
    story->overlay = &overlay;
    story->seed = initiators = chosen;
    story_option(story, "stabilize", "0");
    IdList ids = chord_draw_ids(random, count, BITS);
    chord_found(story, &ids, count);
    chord_run(story);

    NodeId winner = 0;
    for (uint32_t i = 0; i < count; i++) {
        winner = chosen >> i % 64 & 1 ? MAX(winner, ids.items[i]) : winner;
    }
    ids_clear(&ids);
    ck_assert_uint_eq(((ChordNode *)story_node(story, winner))->election->ring_size, count);
    const uint64_t election =
        story_messages(story, "election_out") + story_messages(story, "election_in");
    const uint64_t bound = (uint64_t)(8 * count * (1 + ceil(log2(count))));
    const uint64_t lap = count > 1 ? count : 0;
    ck_assert_uint_le(election, bound);
    ck_assert_uint_eq(counters_messages(world_counters(story->world)) - election,
                      lap + (mode == BOOTSTRAP_LEADER ? count - 1 : lap));
    if (count > 64) {
        chord_print("%s, %u founders: %" G_GUINT64_FORMAT
                    " election messages of %" G_GUINT64_FORMAT,
                    CHORD_BOOTSTRAPS[mode], count, election, bound);
    }
}

START_TEST(every_set_of_initiators_elects_its_largest)
{
    for (uint32_t count = 1; count <= chord_size(6, 11); count++) {
        for (uint64_t chosen = 1; chosen < UINT64_C(1) << count; chosen++) {
            check_election((BootstrapMode)_i, count, chosen);
        }
    }
}

START_TEST(elections_of_all_sizes_give_exact_tables)
{
    g_autoptr(GRand) random = random_stream(1, "initiators");
    for (uint32_t count = 1; count <= 64; count++) {
        check_election((BootstrapMode)_i, count, UINT64_MAX);
        check_election((BootstrapMode)_i, count, UINT64_C(1) << (count - 1));
        for (uint32_t i = 0; i < chord_size(1, 30); i++) {
            check_election((BootstrapMode)_i, count, random_bits(random) | 1);
        }
    }
    check_election((BootstrapMode)_i, chord_size(300, 4096), UINT64_MAX);
}

START_TEST(an_eager_insertion_costs_under_200_messages)
{
    const uint32_t founders = 4096;
    const uint32_t joins = chord_size(60, 500);
    g_autoptr(GRand) random = random_stream(1, "insertions");
    g_autoptr(Story) story =
        chord_story("--join %s --lookup %s", CHORD_JOINS[_i / 3], CHORD_LOOKUPS[_i % 3]);
    IdList ids = chord_draw_ids(random, founders + joins, BITS);
    chord_found(story, &ids, founders);
    for (uint32_t i = founders; i < ids.count; i++) {
        story_join(story, ids.items[i], ids.items[random_below(random, i)], i, STAYS);
    }
    ids_clear(&ids);
    chord_run(story);
    const Figures figures = chord_figures(story, KIND_JOIN);
    chord_print("%s, %s: %.1f messages a join", CHORD_JOINS[_i / 3], CHORD_LOOKUPS[_i % 3],
                figures.mean_messages);
    ck_assert_uint_eq(figures.bad, 0);
    ck_assert_double_lt(figures.mean_messages, 200);
}

/* All join one founder at one instant; later all leave at one instant, or all but a tenth. */
START_TEST(crowds_come_and_go_at_once)
{
    const uint32_t count = chord_size(100, 1000);
    const uint32_t staying = _i % 2 == 0 ? 0 : count / 10;
    g_autoptr(GRand) random = random_stream((uint64_t)_i, "crowd");
    g_autoptr(Story) story = chord_story("--join %s", CHORD_JOINS[_i / 2]);
    story->longest_delay_seconds = 0.05;
    IdList ids = chord_draw_ids(random, count, BITS);
    story_founder(story, ids.items[0], staying > 0 ? STAYS : 1000);
    for (uint32_t i = 1; i < count; i++) {
        story_join(story, ids.items[i], ids.items[0], 1, i < staying ? STAYS : 1000);
    }
    ids_clear(&ids);
    chord_run(story);
    ck_assert_uint_eq(world_inspection(story->world)->members.count, staying);
    ck_assert_uint_eq(chord_figures(story, KIND_JOIN).bad, 0);
    ck_assert_uint_eq(chord_figures(story, KIND_LEAVE).bad, 0);
    chord_print("%s, %u at once: %.1f messages a join, %.1f a departure", CHORD_JOINS[_i / 2],
                count, chord_figures(story, KIND_JOIN).mean_messages,
                chord_figures(story, KIND_LEAVE).mean_messages);
}

START_TEST(two_stabilizing_joins_a_second_give_an_exact_ring)
{
    const uint32_t count = chord_size(200, 1000);
    g_autoptr(GRand) random = random_stream(1, "growth");
    g_autoptr(Story) story = chord_story("--lookup %s", CHORD_LOOKUPS[_i]);
    IdList ids = chord_draw_ids(random, count + 1, BITS);
    chord_found(story, &ids, 1);
    for (uint32_t i = 1; i <= count; i++) {
        story_join(story, ids.items[i], ids.items[random_below(random, i)], i * 0.5, STAYS);
    }
    ids_clear(&ids);
    chord_run(story);
    ck_assert_uint_eq(world_inspection(story->world)->members.count, count + 1);
    chord_print("%s: %u members, exact at %.0f s", CHORD_LOOKUPS[_i], count + 1,
                counters_last_seconds(world_counters(story->world)));
}

static const char *const STORING_RINGS[] = {"--join stabilize", "--replicas 3", "--join newcomer",
                                            "--join successor"};

START_TEST(no_value_is_lost_through_joins_and_departures)
{
    const uint32_t founders = 50;
    const uint32_t changes = chord_size(150, 1000);
    const uint32_t values = chord_size(100, 1000);
    g_autoptr(GRand) random = random_stream(1, "values");
    g_autoptr(Story) story = chord_story("%s", STORING_RINGS[_i]);
    story->longest_delay_seconds = 0.1;
    IdList ids = chord_draw_ids(random, founders + changes + 1, BITS);
    chord_found(story, &ids, founders);
    /* All are replaced but one, which keeps the ring from dying out when joins lag behind. */
    const NodeId anchor = ids.items[ids.count - 1];
    for (uint32_t i = 0; i < changes; i++) {
        story_join(story, ids.items[founders + i], anchor, 100 + i, STAYS);
        g_array_index(story->scenario->nodes, NodeSpec, i).deadline = 100.01 + i;
    }
    story_founder(story, anchor, STAYS);
    for (uint32_t i = 0; i < values; i++) {
        g_autofree char *name = g_strdup_printf("key %u", i);
        story_event(story, 1, ids.items[i % founders], KIND_PUT, name, name);
        story_event(story, 3000 + changes, anchor, KIND_GET, name, NULL);
    }
    ids_clear(&ids);
    chord_run(story);
    ck_assert_uint_eq(chord_figures(story, KIND_LEAVE).count, changes);
    ck_assert_uint_eq(chord_figures(story, KIND_JOIN).bad, 0);
    for (uint32_t i = 0; i < values; i++) {
        const Operation *get = story_operation(story, KIND_GET, i);
        ck_assert_int_eq(get->outcome, OUTCOME_OK);
        ck_assert_str_eq(get->result, get->argument);
    }
    chord_print("%s: %u values read back after %u joins and as many departures", STORING_RINGS[_i],
                values, changes);
}

START_TEST(random_schedules_pass)
{
    for (uint64_t seed = 1; seed <= 1500; seed++) {
        g_auto(Verdict) verdict = {0};
        explore_seed(registry_find("chord", NULL), seed, false, &verdict);
        ck_assert_msg(verdict.fault_count == 0, "schedule %" G_GUINT64_FORMAT " failed", seed);
    }
}

/* Such crashes may break the ring. They must not hang an operation or trip an assertion. */
START_TEST(every_operation_ends_whoever_crashes)
{
    for (uint64_t seed = 1; seed <= chord_size(400, 30000); seed++) {
        g_autoptr(GRand) random = random_stream(seed, "any crash");
        g_autoptr(Story) story = story_new("chord");
        story_draw(story, seed);
        story->seed = seed;
        story->longest_delay_seconds = 1;
        story_option(story, "bootstrap", "central");
        if (seed % 3 == 0) {
            story_option(story, "stabilize", "0");
            story_option(story, "maintenance", "full");
        }
        const GArray *nodes = story->scenario->nodes;
        for (uint32_t left = 1 + random_below(random, 4); left > 0; left--) {
            const NodeSpec *near =
                &g_array_index(nodes, NodeSpec, random_below(random, nodes->len));
            const double time = g_rand_boolean(random) ? near->start : near->deadline;
            story_event(story, time + 4 * g_rand_double(random),
                        g_array_index(nodes, NodeSpec, random_below(random, nodes->len)).id,
                        KIND_CRASH, NULL, NULL);
        }
        story_run(story);
        ck_assert_msg(strstr(story_faults(story), "unfinished") == NULL,
                      "seed %" G_GUINT64_FORMAT ": %s", seed, story_faults(story));
    }
}

START_TEST(a_rejoiner_that_an_eager_ring_sends_to_itself_does_not_wait_for_ever)
{
    g_autoptr(Story) story = story_new("chord");
    story_option(story, "join", "successor");
    story_option(story, "bits", "12");
    story_founder(story, 3189, STAYS);
    story_join(story, 3474, 3189, 1, STAYS);
    story_join(story, 14, 3189, 10, STAYS);
    story_event(story, 20, 3474, KIND_CRASH, NULL, NULL);
    story_event(story, 20, 3189, KIND_CRASH, NULL, NULL);
    story_event(story, 70, 3189, KIND_REJOIN, NULL, NULL);
    story_run(story);
    ck_assert_msg(strstr(story_faults(story), "unfinished") == NULL, "%s", story_faults(story));
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_rejoiner_that_an_eager_ring_sends_to_itself_does_not_wait_for_ever);
    tcase_add_loop_test(tests, every_set_of_initiators_elects_its_largest, BOOTSTRAP_LEADER, 3);
    tcase_add_loop_test(tests, elections_of_all_sizes_give_exact_tables, BOOTSTRAP_LEADER, 3);
    tcase_add_loop_test(tests, an_eager_insertion_costs_under_200_messages, 3, 9);
    tcase_add_loop_test(tests, crowds_come_and_go_at_once, 0, 6);
    tcase_add_loop_test(tests, two_stabilizing_joins_a_second_give_an_exact_ring, 0, 3);
    tcase_add_loop_test(tests, no_value_is_lost_through_joins_and_departures, 0,
                        G_N_ELEMENTS(STORING_RINGS));
    tcase_add_test(tests, random_schedules_pass);
    tcase_add_test(tests, every_operation_ends_whoever_crashes);
}
