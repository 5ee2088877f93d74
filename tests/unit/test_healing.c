/* Watching for healing member by member finds the time that whole checks find, without them. */
#include "base/random.h"
#include "support/story.h"
#include "support/suite.h"

enum {
    NODES = 24,
    SEEDS = 3,
};

static const struct {
    const char *protocol;
    const char *period_option;
} OVERLAYS[] = {
    {"dst", "repair"}, {"chord", "stabilize"}, {"kademlia", "refresh"}, {"gossipsub", "keepalive"}};

static const Protocol *original;
static uint32_t vain_checks; /* Of all the members, before they had healed. */

static void count_check(const void *settings, const Inspection *inspection, Verdict *verdict)
{
    (original->check != NULL ? original->check : original->check_nodes)(settings, inspection,
                                                                        verdict);
    vain_checks += verdict->fault_count + verdict->stale > 0;
}

static double healing_seconds(int overlay, uint64_t seed, bool checks_members)
{
    g_autoptr(Story) story = story_new(OVERLAYS[overlay].protocol);
    g_autoptr(GRand) random = random_stream(seed, "test");
    story->seed = seed;
    story->scenario->horizon = 1000;
    story_option(story, OVERLAYS[overlay].period_option, "30");
    story_founder(story, 0, STAYS);
    for (NodeId id = 1; id < NODES; id++) {
        story_join(story, id * 600000, 0, (double)id, STAYS);
    }
    for (int crash = 0; crash < 3; crash++) {
        story_event(story, 40, (NodeId)random_below(random, NODES) * 600000, KIND_CRASH, NULL,
                    NULL);
    }
    static Protocol watched;
    original = story->overlay;
    watched = *original;
    watched.check = NULL;
    watched.check_nodes = count_check;
    watched.check_member = checks_members ? original->check_member : NULL;
    story->overlay = &watched;
    vain_checks = 0;
    ck_assert_msg(story_run(story), "%s", story_faults(story));
    return world_record(story->world).healing_seconds;
}

START_TEST(the_time_is_the_same_with_fewer_whole_checks)
{
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        const double plain = healing_seconds(_i, seed, false);
        ck_assert_uint_gt(vain_checks, 0);
        ck_assert_double_gt(plain, 0);
        ck_assert_double_eq(healing_seconds(_i, seed, true), plain);
        ck_assert_uint_eq(vain_checks, 0);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_time_is_the_same_with_fewer_whole_checks, 0,
                        G_N_ELEMENTS(OVERLAYS));
}
