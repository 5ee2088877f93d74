/* Kademlia's rules, one small story each, and a few hundred of the explorer's schedules. */
#include "explore/explorer.h"
#include "kademlia/node.h"
#include "overlays/registry.h"
#include "support/story.h"
#include "support/suite.h"

static Story *network(const char *bucket, const char *replicas, const char *refresh)
{
    Story *story = story_new("kademlia");
    story->longest_delay_seconds = 0.01;
    story_option(story, "bits", "8");
    story_option(story, "bucket", bucket);
    story_option(story, "replicas", replicas);
    story_option(story, "refresh", refresh);
    return story;
}

static void found(Story *story, NodeId count, NodeId step)
{
    for (NodeId i = 0; i < count; i++) {
        story_founder(story, i * step, STAYS);
    }
}

static void run(Story *story)
{
    ck_assert_msg(story_run(story), "%s", story_faults(story));
}

static const KademliaNode *state_of(const Story *story, NodeId id)
{
    return story_node(story, id);
}

static bool holds(const Story *story, NodeId id, uint64_t key)
{
    return store_find(story_store(story, id), (Key){key, ""}) != NULL;
}

static bool knows(const Story *story, NodeId id, NodeId peer)
{
    const Contact *contact = kademlia_find_contact(state_of(story, id), peer);
    return contact != NULL && !kademlia_is_stale(contact);
}

/* Node 0's last bucket gets 128 and 129, and its cache 130. Then it looks for 128, which is dead.
 */
START_TEST(a_contact_is_replaced_at_its_fifth_failure_and_nobody_is_pinged)
{
    g_autoptr(Story) story = network("2", "1", "0");
    const int lookups = 4 + _i;
    found(story, 1, 0);
    for (NodeId i = 0; i < 3; i++) {
        story_join(story, 128 + i, 0, 10 + 10 * (double)i, STAYS);
    }
    story_event(story, 40, 128, KIND_CRASH, NULL, NULL);
    for (int i = 0; i < lookups; i++) {
        story_event(story, 100 + 100 * i, 0, KIND_LOOKUP, "128", NULL);
    }
    run(story);
    ck_assert(knows(story, 0, 129));
    ck_assert_int_eq(knows(story, 0, 128), lookups == 4);
    ck_assert_int_eq(knows(story, 0, 130), lookups == 5);
    ck_assert_uint_eq(story_messages(story, "ping"), 0);
}

/* The back-offs are of 2, 4, 8 and 16 time-outs. */
START_TEST(a_silent_contact_is_backed_off_and_keeps_its_place_when_stale)
{
    static const struct {
        const double time;
        const uint32_t timeouts;
    } lookups[] = {{10, 1}, {12, 0}, {14, 1}, {18, 0}, {20, 1},  {28, 0},
                   {30, 1}, {46, 0}, {48, 1}, {99, 0}, {1000, 0}};
    g_autoptr(Story) story = network("2", "1", "0");
    story_option(story, "timeout", "1");
    found(story, 2, 128);
    story_event(story, 1, 128, KIND_CRASH, NULL, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(lookups); i++) {
        story_event(story, lookups[i].time, 0, KIND_LOOKUP, "128", NULL);
    }
    run(story);
    for (uint32_t i = 0; i < G_N_ELEMENTS(lookups); i++) {
        ck_assert_uint_eq(story_operation(story, KIND_LOOKUP, i)->timeouts, lookups[i].timeouts);
    }
    ck_assert(kademlia_is_stale(kademlia_find_contact(state_of(story, 0), 128)));
}

/* Ids in order make the most lopsided trees: node 64 is news to 64 others. */
START_TEST(joins_alone_keep_lookups_exact)
{
    g_autoptr(Story) story = network(_i % 2 == 0 ? "1" : "3", "1", "0");
    const NodeId step = _i < 2 ? 1 : 37;
    story->seed = (uint64_t)_i;
    found(story, 1, 0);
    for (NodeId i = 1; i < 70; i++) {
        story_join(story, i * step % 256, i / 2 * step % 256, (double)i, STAYS);
        story_event(story, 100, i * step % 256, KIND_LOOKUP, "200", NULL);
    }
    run(story);
    for (uint32_t i = 0; i < 69; i++) {
        ck_assert_int_eq(story_operation(story, KIND_LOOKUP, i)->judgement, ANSWER_CORRECT);
    }
}

/* The asker knows all eight others, and they are dead. */
START_TEST(after_a_fruitless_round_of_alpha_a_lookup_asks_all_the_rest)
{
    static const char *const alphas[] = {"1", "4", "8"};
    g_autoptr(Story) story = network("20", "1", "0");
    story_option(story, "parallel", alphas[_i]);
    story_option(story, "timeout", "1");
    found(story, 9, 1);
    for (NodeId id = 1; id < 9; id++) {
        story_event(story, 1, id, KIND_CRASH, NULL, NULL);
    }
    story_event(story, 2, 0, KIND_LOOKUP, "7", NULL);
    run(story);
    const Operation *lookup = story_operation(story, KIND_LOOKUP, 0);
    ck_assert_uint_eq(lookup->timeouts, 8);
    ck_assert_uint_eq(lookup->messages, 8);
    ck_assert_double_eq(lookup->end - lookup->start, _i < 2 ? 2 : 1);
    ck_assert_str_eq(lookup->result, "0");
}

START_TEST(a_value_goes_to_a_closer_newcomer_and_comes_back_when_it_leaves)
{
    g_autoptr(Story) story = network("4", "1", "0");
    found(story, 8, 16);
    story_join(story, 35, 112, 10, _i == 1 ? 30 : STAYS);
    story_event(story, 1, 0, KIND_PUT, "34", "old");
    story_event(story, 1, 0, KIND_PUT, "32", "stays");
    story_event(story, 15, 0, KIND_PUT, "35", "new");
    story_event(story, 40, 96, KIND_GET, "35", NULL);
    run(story);
    ck_assert(_i == 1 ? holds(story, 32, 35) : holds(story, 35, 34) && !holds(story, 35, 32));
    ck_assert_pstr_eq(story_operation(story, KIND_GET, 0)->result, "new");
}

START_TEST(a_get_is_not_misled_by_a_former_holder)
{
    g_autoptr(Story) story = network("4", "1", "0");
    found(story, 8, 16);
    story_event(story, 1, 0, KIND_PUT, "35", "old");
    story_join(story, 35, 112, 10, STAYS);
    story_event(story, 15, 0, KIND_PUT, "35", "new");
    story_event(story, 20, 32, KIND_GET, "35", NULL);
    run(story);
    ck_assert(holds(story, 32, 35));
    ck_assert_pstr_eq(story_operation(story, KIND_GET, 0)->result, "new");
}

/* Node 0 has room for 128 alone. */
START_TEST(a_leaver_whose_contacts_are_dead_still_finds_an_heir)
{
    g_autoptr(Story) story = network("1", "1", "1000");
    story_founder(story, 0, 40);
    story_join(story, 128, 0, 10, STAYS);
    story_join(story, 129, 0, 20, STAYS);
    story_event(story, 1, 0, KIND_PUT, "1", "value");
    story_event(story, 30, 128, KIND_CRASH, NULL, NULL);
    run(story);
    ck_assert_uint_eq(story_operation(story, KIND_LEAVE, 0)->timeouts, 1);
    ck_assert(holds(story, 129, 1));
}

START_TEST(republishing_restores_copies_and_drops_spare_ones)
{
    g_autoptr(Story) story = network("4", "2", "100");
    found(story, 8, 16);
    story_event(story, 1, 112, KIND_PUT, "1", "value");
    story_event(story, 2, 0, KIND_CRASH, NULL, NULL);
    story_event(story, 500, 16, KIND_CRASH, NULL, NULL);
    story_join(story, 3, 112, 1000, STAYS);
    story->scenario->horizon = 1500;
    run(story);
    ck_assert(holds(story, 3, 1) && holds(story, 32, 1) && !holds(story, 48, 1));
}

START_TEST(a_value_is_republished_about_once_a_period)
{
    g_autoptr(Story) story = network("4", "4", "100");
    found(story, 8, 16);
    story_event(story, 1, 0, KIND_PUT, "1", "value");
    story->scenario->horizon = 10000;
    run(story);
    /* Each time, one holder stores it on the three others. */
    ck_assert_double_eq_tol((double)story_messages(story, "store") / 3, 100, 15);
}

START_TEST(republishing_looks_no_key_up)
{
    uint64_t finds[2];
    for (int has_values = 0; has_values < 2; has_values++) {
        g_autoptr(Story) story = network("4", "2", "100");
        found(story, 8, 16);
        for (int key = 0; key < 50 * has_values; key++) {
            g_autofree char *text = g_strdup_printf("%d", 2 * key);
            story_event(story, 1, 0, KIND_PUT, text, "value");
        }
        story->scenario->horizon = 10000;
        run(story);
        finds[has_values] =
            story_messages(story, "find_node") + story_messages(story, "find_value");
        ck_assert_uint_ge(story_messages(story, "store"), 4000 * (uint64_t)has_values);
    }
    ck_assert_uint_lt(finds[1], finds[0] * 11 / 10);
}

/*
 * Node 0 has a spare copy of key 3, which belongs on 3. It republishes it once. While that is under
 * way, a later version comes in, as from a leaver.
 */
static void bring_a_later_version(void *story, const Passage *passage)
{
    const Message *message = passage->message;
    if (message->type == KADEMLIA_STORED && message->to == 0 && message->cause == MAINTENANCE) {
        Store *store = (Store *)story_store(story, 0);
        store_merge(store, &(Record){{3, ""}, "later", .version = UINT64_MAX});
    }
}

START_TEST(republishing_never_drops_a_record_that_became_newer)
{
    g_autoptr(Story) story = network("4", "1", "100");
    found(story, 1, 0);
    story_event(story, 1, 0, KIND_PUT, "3", "earlier");
    story_join(story, 3, 0, 2, STAYS);
    story_event(story, 1000, 3, KIND_GET, "3", NULL);
    story->observer = (Observer){story, .arrived = bring_a_later_version};
    run(story);
    ck_assert_pstr_eq(store_find(story_store(story, 3), (Key){3, ""})->value, "later");
}

START_TEST(the_latest_write_wins)
{
    g_autoptr(Story) story = network("4", "2", "0");
    found(story, 8, 16);
    story_event(story, 1, 96, KIND_PUT, "key", "b");
    story_event(story, 1, 96, KIND_PUT, "key", "a");
    story_event(story, 2, 16, KIND_GET, "key", NULL);
    story_event(story, 3, 32, KIND_DELETE, "key", NULL);
    story_event(story, 4, 48, KIND_GET, "key", NULL);
    story_event(story, 5, 64, KIND_DELETE, "key", NULL);
    run(story);
    ck_assert_pstr_eq(story_operation(story, KIND_GET, 0)->result, "a");
    ck_assert_int_eq(story_operation(story, KIND_DELETE, 0)->outcome, OUTCOME_OK);
    ck_assert_int_eq(story_operation(story, KIND_GET, 1)->outcome, OUTCOME_MISSING);
    ck_assert_int_eq(story_operation(story, KIND_DELETE, 1)->outcome, OUTCOME_MISSING);
}

START_TEST(an_acknowledged_broadcast_goes_round_dead_contacts)
{
    g_autoptr(Story) story = network("2", "1", "1000");
    story_option(story, "broadcast", _i == 1 ? "acknowledged" : "plain");
    found(story, 64, 1);
    for (NodeId id = 3; id < 64; id += 4) {
        story_event(story, 1, id, KIND_CRASH, NULL, NULL);
        story_event(story, 2, id - 1, KIND_BROADCAST, NULL, NULL);
    }
    run(story);
    uint32_t missed = 0;
    for (uint32_t i = 0; i < 16; i++) {
        missed += story_operation(story, KIND_BROADCAST, i)->missed;
    }
    ck_assert_msg(_i == 1 ? missed == 0 : missed > 100, "missed %u", missed);
}

START_TEST(schedules_pass)
{
    for (uint64_t seed = 1; seed <= (_i == 1 ? 400 : 150); seed++) {
        g_auto(Verdict) verdict = {0};
        explore_seed(registry_find("kademlia", NULL), seed, _i == 1, &verdict);
        ck_assert_msg(verdict.fault_count == 0, "seed %u: %s", (unsigned)seed,
                      verdict.faults != NULL ? (char *)verdict.faults->pdata[0] : "");
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_contact_is_replaced_at_its_fifth_failure_and_nobody_is_pinged, 0,
                        2);
    tcase_add_test(tests, a_silent_contact_is_backed_off_and_keeps_its_place_when_stale);
    tcase_add_loop_test(tests, joins_alone_keep_lookups_exact, 0, 4);
    tcase_add_loop_test(tests, after_a_fruitless_round_of_alpha_a_lookup_asks_all_the_rest, 0, 3);
    tcase_add_loop_test(tests, a_value_goes_to_a_closer_newcomer_and_comes_back_when_it_leaves, 0,
                        2);
    tcase_add_test(tests, a_get_is_not_misled_by_a_former_holder);
    tcase_add_test(tests, a_leaver_whose_contacts_are_dead_still_finds_an_heir);
    tcase_add_test(tests, republishing_restores_copies_and_drops_spare_ones);
    tcase_add_test(tests, a_value_is_republished_about_once_a_period);
    tcase_add_test(tests, republishing_looks_no_key_up);
    tcase_add_test(tests, republishing_never_drops_a_record_that_became_newer);
    tcase_add_test(tests, the_latest_write_wins);
    tcase_add_loop_test(tests, an_acknowledged_broadcast_goes_round_dead_contacts, 0, 2);
    tcase_add_loop_test(tests, schedules_pass, 0, 2);
}
