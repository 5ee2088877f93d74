/* The bootstrap service, the horizon and the counting rule. */
#include "sim/timeline.h"
#include "support/story.h"
#include "support/suite.h"

static Story *story;

static void found(void)
{
    story = story_new("dst");
    story_founder(story, 0, STAYS);
}

static void forget(void)
{
    story_free(story);
}

static void run(void)
{
    ck_assert_msg(story_run(story), "%s", story_faults(story));
}

START_TEST(the_second_node_costs_three_messages)
{
    story_join(story, 1, 0, 1, STAYS);
    run();
    /* join_request, welcome and ack. What the nodes tell themselves is no message. */
    const Operation *join = story_operation(story, KIND_JOIN, 0);
    ck_assert_uint_eq(join->messages, 3);
    ck_assert_uint_eq(join->bytes, 3 * 16 + (3 + 5 + 1) * 8);
    ck_assert_uint_eq(counters_messages(world_counters(story->world)), 3);
    ck_assert_double_eq(join->end, counters_last_seconds(world_counters(story->world)));
}

START_TEST(a_join_is_held_until_its_contact_has_joined)
{
    story_join(story, 2, 1, 1, STAYS);
    story_join(story, 1, 0, 5, STAYS);
    run();
    const Operation *held = story_operation(story, KIND_JOIN, 1);
    ck_assert_uint_eq(held->node, 2);
    ck_assert_uint_eq(held->contact, 1);
    ck_assert_double_eq(held->start, 1);
    ck_assert_double_gt(held->end, 5);
}

START_TEST(a_contact_that_has_gone_or_never_comes_is_replaced)
{
    story_join(story, 1, 0, 1, 2);
    story_join(story, 2, 1, 3, 3.5);
    story_join(story, 3, 4, 4, STAYS);
    story_join(story, 4, 0, 50, STAYS);
    story->scenario->horizon = 10;
    run();
    ck_assert_uint_eq(story_operation(story, KIND_JOIN, 1)->contact, 0);
    ck_assert_uint_eq(story_operation(story, KIND_JOIN, 2)->contact, 0);
    ck_assert_uint_eq(world_skipped(story->world), 1);
}

START_TEST(a_newcomer_founds_a_new_overlay_when_nobody_is_left)
{
    story_event(story, 1, 0, KIND_LEAVE, NULL, NULL);
    story_join(story, 1, 0, 2, STAYS);
    story_join(story, 2, 0, 2, STAYS);
    run();
    ck_assert(!story_operation(story, KIND_JOIN, 0)->has_contact);
    ck_assert_uint_eq(story_operation(story, KIND_JOIN, 1)->contact, 1);
    ck_assert_uint_eq(world_inspection(story->world)->members.count, 2);
}

START_TEST(a_deadline_during_the_join_waits_for_it)
{
    story_join(story, 1, 0, 1, 1);
    run();
    ck_assert_int_eq(story_operation(story, KIND_JOIN, 0)->outcome, OUTCOME_OK);
    ck_assert_int_eq(story_operation(story, KIND_LEAVE, 0)->outcome, OUTCOME_OK);
    ck_assert_double_eq(story_operation(story, KIND_LEAVE, 0)->start, 1);
    ck_assert_uint_eq(world_inspection(story->world)->members.count, 1);
}

START_TEST(at_the_horizon_a_join_runs_and_a_deadline_does_not)
{
    story_join(story, 1, 0, 10, 10);
    story->scenario->horizon = 10;
    run();
    ck_assert_uint_eq(world_inspection(story->world)->members.count, 2);
}

START_TEST(an_event_on_a_node_that_is_no_member_fails)
{
    story_join(story, 1, 0, 5, 6);
    story_event(story, 1, 1, KIND_BROADCAST, NULL, NULL);
    story_event(story, 7, 1, KIND_CRASH, NULL, NULL);
    run();
    ck_assert_int_eq(story_operation(story, KIND_BROADCAST, 0)->outcome, OUTCOME_FAILED);
    ck_assert_int_eq(story_operation(story, KIND_CRASH, 0)->outcome, OUTCOME_FAILED);
}

static void retry(G_GNUC_UNUSED void *node, Port *port, uint32_t kind, uint64_t token)
{
    port_set_timer(port, 1, kind, token);
}

static void start_retrying(void *node, Port *port)
{
    retry(node, port, 0, 0);
}

START_TEST(an_operation_that_retries_for_ever_is_given_up)
{
    static Protocol stubborn;
    stubborn = *story->overlay;
    stubborn.bootstrap = start_retrying;
    stubborn.expire = retry;
    story->overlay = &stubborn;
    ck_assert(!story_run(story));
    ck_assert(!story_operation(story, KIND_BOOTSTRAP, 0)->has_ended);
}

START_TEST(a_refusal_returns_the_request_whole)
{
    const uint64_t body[] = {7, 8};
    const Letter letter = {
        2, 5, WITH_BODY(body), .list = body + 1, .count = 1, .text = "abc", .text_length = 3};
    g_autofree Message *request = message_new(1, 0, &letter);
    ck_assert_uint_eq(message_size(request, &(ProtocolMessage){0}).own, 16 + 3 * 8 + 3);
    Wrapper wrapper;
    const Letter wrapped = message_wrap(request, &wrapper);
    g_autofree Message *refusal = message_new(2, 0, &wrapped);
    g_autofree Message *returned = message_unwrap(refusal);
    ck_assert_mem_eq(returned, request, sizeof(Message) + 3 * sizeof(uint64_t) + 4);
}

START_TEST(the_timeline_stays_short_and_ends_on_the_last_sample)
{
    Timeline timeline = timeline_new();
    for (uint32_t i = 1; i <= 100000; i++) {
        timeline_add(&timeline, (Sample){i * 0.37, i, i});
    }
    ck_assert_uint_gt(timeline.samples->len, 1000);
    ck_assert_uint_le(timeline.samples->len, 3000);
    ck_assert_uint_eq(g_array_index(timeline.samples, Sample, timeline.samples->len - 1).messages,
                      100000);
    timeline_clear(&timeline);
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, found, forget);
    tcase_add_test(tests, the_second_node_costs_three_messages);
    tcase_add_test(tests, a_join_is_held_until_its_contact_has_joined);
    tcase_add_test(tests, a_contact_that_has_gone_or_never_comes_is_replaced);
    tcase_add_test(tests, a_newcomer_founds_a_new_overlay_when_nobody_is_left);
    tcase_add_test(tests, a_deadline_during_the_join_waits_for_it);
    tcase_add_test(tests, at_the_horizon_a_join_runs_and_a_deadline_does_not);
    tcase_add_test(tests, an_event_on_a_node_that_is_no_member_fails);
    tcase_add_test(tests, an_operation_that_retries_for_ever_is_given_up);
    tcase_add_test(tests, a_refusal_returns_the_request_whole);
    tcase_add_test(tests, the_timeline_stays_short_and_ends_on_the_last_sample);
}
