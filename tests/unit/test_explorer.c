/* Schedules as text, what the explorer draws, and the promise that it holds a store to. */
#include "explore/explorer.h"
#include "explore/workload.h"
#include "overlays/registry.h"
#include "support/suite.h"

#include <math.h>
#include <string.h>

static const char *const PROTOCOLS[] = {"dst", "chord", "kademlia", "gossipsub"};

static uint64_t run(const Schedule *schedule, Verdict *verdict)
{
    RunProgress progress;
    explore_run(schedule, NULL, &progress, verdict);
    return progress.messages;
}

static Schedule *parse(const char *text)
{
    g_autoptr(GError) error = NULL;
    Schedule *schedule = schedule_parse("text", text, registry_find, &error);
    ck_assert_msg(schedule != NULL, "%s", error != NULL ? error->message : "");
    return schedule;
}

START_TEST(a_schedule_runs_the_same_from_its_text)
{
    for (uint64_t seed = 1; seed <= 100; seed++) {
        g_autoptr(Schedule) drawn =
            workload_draw(registry_find(PROTOCOLS[_i], NULL), seed, seed % 4 > 0);
        g_autofree char *text = schedule_format(drawn);
        g_autoptr(Schedule) read = parse(text);
        g_autofree char *again = schedule_format(read);
        ck_assert(strcmp(text, again) == 0);
        g_auto(Verdict) verdict = {0};
        ck_assert_uint_eq(run(read, &verdict), run(drawn, &verdict));
    }
}

typedef struct {
    uint32_t steady_losses;
    uint32_t partitions_during_joins;
    uint32_t requests_on_return;
    uint32_t rolling_restarts;
    uint32_t bursts;
} Phases;

static bool is_soon_after(double time, double start, double seconds)
{
    return time >= start && time <= start + seconds;
}

static void count_phases(const Schedule *schedule, Phases *phases)
{
    const Scenario *scenario = schedule->scenario;
    for (uint32_t i = 0; i < schedule->injections->len; i++) {
        phases->steady_losses += isinf(schedule_injection(schedule, i)->end) != 0;
    }
    const double last_start = schedule_node(schedule, scenario->nodes->len - 1)->start;
    uint32_t together = 0;
    for (uint32_t i = 0; i < scenario->nodes->len; i++) {
        const NodeSpec *node = schedule_node(schedule, i);
        together += !node->is_founder && node->start == last_start;
    }
    phases->bursts += together >= 8 && scenario->nodes->len - together <= 3;
    uint32_t restarts = 0;
    for (uint32_t i = 1; i < scenario->events->len; i++) {
        const EventSpec *before = schedule_event(schedule, i - 1);
        const EventSpec *event = schedule_event(schedule, i);
        const bool follows = event->node == before->node;
        restarts += follows && before->kind == KIND_CRASH && event->kind == KIND_REJOIN;
        phases->requests_on_return += follows && before->kind == KIND_RECONNECT &&
                                      event->kind >= KIND_LOOKUP && event->kind <= KIND_SEARCH &&
                                      is_soon_after(event->time, before->time, 1);
        phases->partitions_during_joins += event->kind == KIND_DISCONNECT && last_start > 0 &&
                                           is_soon_after(event->time, last_start, 2);
    }
    phases->rolling_restarts += restarts >= 3;
}

START_TEST(every_overlay_meets_every_phase)
{
    Phases phases = {0};
    for (uint64_t seed = 1; seed <= 1000; seed++) {
        g_autoptr(Schedule) drawn = workload_draw(registry_find(PROTOCOLS[_i], NULL), seed, true);
        count_phases(drawn, &phases);
    }
    ck_assert_uint_ge(phases.steady_losses, 20);
    ck_assert_uint_ge(phases.partitions_during_joins, 20);
    ck_assert_uint_ge(phases.requests_on_return, 20);
    ck_assert_uint_ge(phases.rolling_restarts, 10);
    ck_assert_uint_ge(phases.bursts, 10);
}

static void get_nothing(G_GNUC_UNUSED void *node, Port *port, G_GNUC_UNUSED Key key)
{
    port_finish(port, OUTCOME_MISSING, NULL);
}

/* Every get of this overlay is stale, so it is blamed exactly where the promise holds. */
START_TEST(reads_must_be_fresh_while_failures_are_fewer_than_copies)
{
    static const struct {
        const char *faults;
        bool is_promised;
    } cases[] = {
        {"", true},
        {"20 1 crash", true},
        {"20 1 crash\n21 2 crash", false},
        {"20 1 crash\n21 1 rejoin\n60 2 crash\n61 2 rejoin", true},
        {"20 1 crash\n21 2 crash\n22 1 rejoin\n23 2 rejoin", false},
        {"20 1 crash\n500 2 crash", true},
        {"20 1 crash\n21 2 leave", false},
        {"20 1 disconnect\n21 1 lookup 2\n30 1 reconnect", true},
        {"20 1 disconnect\n21 1 lookup 2\n30 1 reconnect\n31 2 crash", false},
        {"20 lose 0.5 until 60", false},
    };
    g_autofree char *text = g_strdup_printf(
        "protocol kademlia --replicas 2 --refresh 30 --timeout 3\nnode 1 founds\nnode 2 founds\n"
        "node 3 founds\nnode 4 founds\n0 4 put key value\n%s\n100 4 get key\n",
        cases[_i].faults);
    g_autoptr(Schedule) schedule = parse(text);
    Protocol forgetful = *schedule->protocol;
    forgetful.get = get_nothing;
    schedule->protocol = &forgetful;
    g_auto(Verdict) verdict = {0};
    run(schedule, &verdict);
    ck_assert_uint_eq(verdict.fault_count, cases[_i].is_promised);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_schedule_runs_the_same_from_its_text, 0, G_N_ELEMENTS(PROTOCOLS));
    tcase_add_loop_test(tests, every_overlay_meets_every_phase, 0, G_N_ELEMENTS(PROTOCOLS));
    tcase_add_loop_test(tests, reads_must_be_fresh_while_failures_are_fewer_than_copies, 0, 10);
}
