/* Ring arithmetic against a plain walk round the ring, and the options. */
#include "chord/ring.h"
#include "chord/settings.h"
#include "support/chord_story.h"
#include "support/suite.h"

#include <string.h>

static bool walk_meets(uint64_t after, uint64_t last, uint64_t key, uint64_t size)
{
    uint64_t here = after;
    do {
        here = (here + 1) % size;
    } while (here != key && here != last);
    return here == key;
}

START_TEST(intervals_agree_with_a_walk)
{
    const uint64_t size = UINT64_C(1) << _i;
    uint32_t wrong = 0;
    for (uint64_t triple = 0; triple < size * size * size; triple++) {
        const Arc arc = {triple % size, triple / size % size};
        const uint64_t key = triple / size / size;
        const bool is_met = walk_meets(arc.after, arc.last, key, size);
        wrong += arc_holds(arc, key) != is_met;
        wrong += ring_between(arc.after, key, arc.last) != (is_met && key != arc.last);
        wrong += ring_in_far_half(arc.after, key, (uint32_t)_i) !=
                 ((key + size - arc.after) % size > size / 2);
    }
    ck_assert_uint_eq(wrong, 0);
}

START_TEST(sixty_four_bits_wrap)
{
    ck_assert(arc_holds((Arc){UINT64_MAX - 1, 0}, UINT64_MAX));
    ck_assert(!arc_holds((Arc){UINT64_MAX, 5}, UINT64_MAX));
    ck_assert_uint_eq(finger_start(UINT64_MAX, 63, 64), INT64_MAX);
    ck_assert_uint_eq(ring_fingers_in((Arc){7, 7}, 7, 64), UINT64_MAX);
}

START_TEST(numbers_stand_for_themselves_and_text_is_hashed)
{
    ck_assert_uint_eq(store_key("054", 6).id, 54);
    ck_assert_str_eq(store_key("054", 6).name, "");
    /* SHA-1("abc") is a9993e364706816aba3e25717850c26c9cd0d89d. */
    ck_assert_uint_eq(store_key("abc", 64).id, UINT64_C(0x7850c26c9cd0d89d));
    ck_assert_uint_eq(store_key("abc", 12).id, 0x89d);
    ck_assert_str_eq(store_key("-1", 12).name, "-1");
}

static const char *const REFUSALS[][2] = {
    {"--bits 0", "--bits"},
    {"--bits 65", "--bits"},
    {"--join eager", "newcomer"},
    {"--successors 0", "--successors"},
    {"--stabilize -1", "--stabilize"},
    {"--timeout 0", "--timeout"},
    {"--join newcomer --stabilize 30", "--stabilize must be 0"},
    {"--join successor --replicas 2", "--replicas must be 1"},
    {"--successors 2 --replicas 3", "--successors 3 or more"},
};

START_TEST(bad_options_are_refused)
{
    g_autoptr(Story) story = chord_story("%s", REFUSALS[_i][0]);
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(settings_parse(story->overlay, story->options, &error));
    ck_assert_msg(strstr(error->message, REFUSALS[_i][1]) != NULL, "%s", error->message);
}

START_TEST(the_timeout_follows_the_network_unless_given)
{
    g_autoptr(Story) story = chord_story("--bits 8");
    g_autofree ProtocolSettings *adapted = settings_parse(story->overlay, story->options, NULL);
    settings_expect_round_trip(adapted, 0.001, 0);
    ck_assert_double_eq(((ChordSettings *)adapted->own)->timeout_seconds, 0.5);
    settings_expect_round_trip(adapted, 1, 0);
    ck_assert_double_eq(((ChordSettings *)adapted->own)->timeout_seconds, 4);

    story_option(story, "timeout", "0.25");
    g_autofree ProtocolSettings *given = settings_parse(story->overlay, story->options, NULL);
    settings_expect_round_trip(given, 1, 0);
    ck_assert_double_eq(((ChordSettings *)given->own)->timeout_seconds, 0.25);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, intervals_agree_with_a_walk, 1, 6);
    tcase_add_test(tests, sixty_four_bits_wrap);
    tcase_add_test(tests, numbers_stand_for_themselves_and_text_is_hashed);
    tcase_add_loop_test(tests, bad_options_are_refused, 0, G_N_ELEMENTS(REFUSALS));
    tcase_add_test(tests, the_timeout_follows_the_network_unless_given);
}
