/* The explorer's workloads for the DST. */
#include "dst/check/check.h"

#include "dst/settings.h"
#include "ringtree/extended/random.h"

static const double HORIZON_SECONDS = 1e6;

/* Times fall on a few instants, or anywhere in a span. */
typedef struct {
    double start;
    double span;
    uint32_t instants;
} Period;

static Period draw_period(Random *random, double start)
{
    static const double spans[] = {0, 1, 10, 100, 1000};
    static const uint32_t instants[] = {2, 5, 1000000};
    const double span = RANDOM_PICK(random, spans);
    return (Period){start, span, RANDOM_PICK(random, instants)};
}

static double draw_time(Random *random, const Period *period)
{
    return period->start + period->span * random_below(random, period->instants) / period->instants;
}

/* One wave of joins may have ended before the departures and a second wave begin. */
static void draw_nodes(Workload *workload, uint32_t count, Period growth, Period churn)
{
    static const double shares[] = {0, 0.2, 0.5, 0.8, 1};
    Random *random = workload_random(workload);
    const double leaving_share = RANDOM_PICK(random, shares);
    const uint32_t first_late = 1 + random_below(random, count);
    const bool has_one_contact = random_below(random, 4) == 0;
    for (uint32_t i = 0; i < count; i++) {
        WorkloadNode node = {.id = i, .is_founder = i == 0, .deadline = HORIZON_SECONDS};
        if (i > 0) {
            node.contact = has_one_contact ? 0 : random_below(random, i);
            node.start = draw_time(random, i < first_late ? &growth : &churn);
        }
        if (random_real(random) < leaving_share) {
            const double time = draw_time(random, &churn);
            node.deadline = MAX(node.start, time);
        }
        workload_add_node(workload, node);
    }
}

static void draw_traversals(Workload *workload, Period churn)
{
    static const OperationKind kinds[] = {KIND_BROADCAST, KIND_OFFER, KIND_SEARCH, KIND_SEARCH};
    static const char *const services[] = {"cpu", "disk"};
    Random *random = workload_random(workload);
    churn.span += 20;
    for (uint32_t left = random_below(random, 8); left > 0; left--) {
        const double time = draw_time(random, &churn);
        const NodeId node = random_below(random, workload_node_count(workload));
        const OperationKind kind = RANDOM_PICK(random, kinds);
        workload_add_event(workload, time, node, kind,
                           kind == KIND_BROADCAST ? NULL : RANDOM_PICK(random, services));
    }
}

static void draw_options(Workload *workload)
{
    static const char *const policies[] = {"balanced", "random", "nearest"};
    Random *random = workload_random(workload);
    const uint32_t placing = random_below(random, 6);
    workload_option(workload, "reps", "%s", RANDOM_PICK(random, policies));
    workload_option(workload, "groups", "%s", placing < 2 ? "near" : "thesis");
    workload_option(workload, "placement", "%s", placing == 2 ? "room" : "contact");
}

static void draw_bounds(Workload *workload)
{
    static const char *const bounds[] = {"2,4", "2,4", "2,4", "2,5", "2,7", "3,6", "3,7", "5,10"};
    workload_option(workload, "bounds", "%s", RANDOM_PICK(workload_random(workload), bounds));
}

void dst_draw_history(Workload *workload)
{
    static const uint32_t most_nodes[] = {4, 10, 25, 50, 100};
    static const double pauses[] = {0, 5, 5000, 5000};
    Random *random = workload_random(workload);
    draw_bounds(workload);
    workload_set_horizon(workload, HORIZON_SECONDS);
    const uint32_t count = 2 + random_below(random, RANDOM_PICK(random, most_nodes));
    const Period growth = draw_period(random, 0);
    const Period churn = draw_period(random, RANDOM_PICK(random, pauses));
    draw_nodes(workload, count, growth, churn);
    draw_traversals(workload, churn);
}

/* Faults strike while nodes join and leave. */
static void draw_turmoil(Workload *workload, FaultMix *mix, uint32_t count)
{
    static const double periods[] = {15, 60, 200, 200};
    static const double timeouts[] = {1, 3.5, 3.5, 3.5}; /* The first is below a round trip. */
    static const double lengths[] = {0.1, 0.5, 1, 3};
    Random *random = workload_random(workload);
    const double period = RANDOM_PICK(random, periods);
    workload_option(workload, "repair", "%g", period);
    workload_option(workload, "timeout", "%g", RANDOM_PICK(random, timeouts));
    mix->start = random_coin(random) ? 0 : 4.0 * count;
    mix->end = mix->start + period * RANDOM_PICK(random, lengths);
    const Period churn = {mix->start, (mix->end - mix->start) * random_below(random, 3) / 2,
                          random_coin(random) ? 2 : 1000000};
    draw_nodes(workload, count, (Period){.instants = 1}, churn);
    draw_traversals(workload, churn);
    workload_set_horizon(workload, mix->end + 20);
    for (uint32_t i = 0; i < count; i++) {
        WorkloadNode *node = workload_node(workload, i);
        if (node->deadline < HORIZON_SECONDS && random_below(random, 4) == 0) {
            workload_add_event(workload, random_between(random, node->deadline, mix->end + 1),
                               node->id, KIND_REJOIN, NULL);
        }
    }
}

/* One fault in a quiet tree, whose outcome the audit knows exactly. */
static void draw_lone_fault(Workload *workload, uint32_t count)
{
    Random *random = workload_random(workload);
    assert(count > 1);
    const double timeout = DST_PATIENT_TIMEOUT_SECONDS;
    const double period = 100 * timeout;
    const double time = 50.0 * count;
    workload_option(workload, "repair", "%g", period);
    workload_option(workload, "timeout", "%g", timeout);
    draw_nodes(workload, count, (Period){.instants = 1}, (Period){.instants = 1});
    const NodeId victim = random_below(random, count);
    const NodeId other = (victim + 1 + random_below(random, count - 1)) % count;
    /* Few departures, so that the tree has several stages. */
    for (uint32_t i = 0; i < count; i++) {
        if (i == victim || i == other || random_below(random, 4) > 0) {
            workload_node(workload, i)->deadline = HORIZON_SECONDS;
        }
    }
    workload_set_horizon(workload, time + 2);
    const uint32_t story = random_below(random, 6);
    if (story == 0) {
        workload_set_horizon(workload, time + 5 * period);
        workload_add_event(workload, time, victim, KIND_DISCONNECT, DST_LONE_SIDE);
        workload_add_event(workload, time + 5 * period, victim, KIND_RECONNECT, NULL);
        return;
    }
    workload_add_event(workload, time, victim, KIND_CRASH, NULL);
    if (story == 1) {
        const WorkloadNode newcomer = {
            .id = count, .contact = other, .start = time + 1, .deadline = HORIZON_SECONDS};
        workload_add_node(workload, newcomer);
    } else if (story == 2) {
        workload_add_event(workload, time + 1, other, KIND_LEAVE, NULL);
    } else if (story == 3) {
        workload_option(workload, "broadcast", "acknowledged");
        workload_add_event(workload, time + 1, other, KIND_BROADCAST, NULL);
    } else if (story == 4) {
        workload_add_event(workload, time + 1, other, KIND_SEARCH, "nothing");
    }
}

/* Many nodes of a quiet tree crash at once, so that surveys meet. */
static void draw_mass_crash(Workload *workload)
{
    Random *random = workload_random(workload);
    const double period = 10 * DST_PATIENT_TIMEOUT_SECONDS;
    const uint32_t count = 20 + random_below(random, 40);
    const double time = 50.0 * count;
    workload_option(workload, "repair", "%g", period);
    workload_option(workload, "timeout", "%d", DST_PATIENT_TIMEOUT_SECONDS);
    draw_nodes(workload, count, (Period){.instants = 1}, (Period){.instants = 1});
    workload_set_horizon(workload, time + 1);
    for (uint32_t i = 0; i < count; i++) {
        WorkloadNode *node = workload_node(workload, i);
        node->start = i > 0 ? time - 2 * period : 0;
        node->deadline = HORIZON_SECONDS;
        if (random_below(random, 3) == 0) {
            workload_add_event(workload, time, i, KIND_CRASH, NULL);
        }
    }
}

/* Losses never stop. Mostly, half of the tree is cut off as nodes join, so that surveys meet. */
static void draw_steady_loss(Workload *workload, FaultMix *mix)
{
    static const double losses[] = {0.1, 0.2, 0.2};
    Random *random = workload_random(workload);
    const double period = 200;
    const uint32_t count = 40 + random_below(random, 30);
    const double time = 20.0 * count;
    const bool is_split = random_below(random, 4) > 0;
    workload_option(workload, "repair", "%g", period);
    workload_option(workload, "timeout", "%g", DST_STEADY_LOSS_TIMEOUT_SECONDS);
    *mix = (FaultMix){0, 0, .steady_loss = RANDOM_PICK(random, losses)};
    const double end = time + period * random_between(random, 0.2, 4);
    for (uint32_t i = 0; i < count; i++) {
        const WorkloadNode node = {i, i > 0 ? random_below(random, i) : 0,
                                   i < count * 4 / 5 ? 0 : time - random_real(random),
                                   HORIZON_SECONDS, .is_founder = i == 0};
        workload_add_node(workload, node);
        if (is_split && random_coin(random)) {
            workload_add_event(workload, time, i, KIND_DISCONNECT, "east");
            workload_add_event(workload, end, i, KIND_RECONNECT, NULL);
        }
    }
    workload_set_horizon(workload, end);
}

static void draw_faulty(Workload *workload, FaultMix *mix)
{
    static const uint32_t most_nodes[] = {3, 6, 6, 6, 10, 10, 10, 16, 16, 40};
    Random *random = workload_random(workload);
    draw_bounds(workload);
    if (random_coin(random)) {
        workload_option(workload, "bounds", "2,4");
    }
    const uint32_t count = 2 + random_below(random, RANDOM_PICK(random, most_nodes));
    const uint32_t story = random_below(random, 64);
    if (story == 1) {
        *mix = (FaultMix){0};
        draw_mass_crash(workload);
    } else if (story == 2 && random_coin(random)) {
        draw_steady_loss(workload, mix);
    } else if (story % 8 == 0) {
        *mix = (FaultMix){0};
        draw_lone_fault(workload, count);
    } else {
        workload_option(workload, "broadcast", "%s",
                        random_coin(random) ? "acknowledged" : "plain");
        draw_turmoil(workload, mix, count);
    }
}

void dst_draw_workload(Workload *workload)
{
    draw_options(workload);
    if (workload_faults(workload) != NULL) {
        draw_faulty(workload, workload_faults(workload));
    } else {
        dst_draw_history(workload);
    }
}
