#include "dst/check/workload.h"

#include "base/random.h"
#include "dst/settings.h"

static const double HORIZON_SECONDS = 1e6;

/* Times fall on a few instants, or anywhere in a span. */
typedef struct {
    double start;
    double span;
    uint32_t instants;
} Period;

static Period draw_period(GRand *random, double start)
{
    static const double spans[] = {0, 1, 10, 100, 1000};
    static const uint32_t instants[] = {2, 5, 1000000};
    const double span = RANDOM_PICK(random, spans);
    return (Period){start, span, RANDOM_PICK(random, instants)};
}

static double draw_time(GRand *random, const Period *period)
{
    return period->start + period->span * random_below(random, period->instants) / period->instants;
}

/* One wave of joins may have ended before the departures and a second wave begin. */
static void draw_nodes(GRand *random, Scenario *scenario, uint32_t count, Period growth,
                       Period churn)
{
    static const double shares[] = {0, 0.2, 0.5, 0.8, 1};
    const double leaving_share = RANDOM_PICK(random, shares);
    const uint32_t first_late = 1 + random_below(random, count);
    const bool has_one_contact = random_below(random, 4) == 0;
    for (uint32_t i = 0; i < count; i++) {
        NodeSpec node = {.id = i, .is_founder = i == 0, .deadline = HORIZON_SECONDS, .host = ""};
        if (i > 0) {
            node.contact = has_one_contact ? 0 : random_below(random, i);
            node.start = draw_time(random, i < first_late ? &growth : &churn);
        }
        if (g_rand_double(random) < leaving_share) {
            const double time = draw_time(random, &churn);
            node.deadline = MAX(node.start, time);
        }
        g_array_append_val(scenario->nodes, node);
    }
}

static void draw_traversals(GRand *random, Scenario *scenario, Period churn)
{
    static const OperationKind kinds[] = {KIND_BROADCAST, KIND_OFFER, KIND_SEARCH, KIND_SEARCH};
    static const char *const services[] = {"cpu", "disk"};
    churn.span += 20;
    for (uint32_t left = random_below(random, 8); left > 0; left--) {
        EventSpec event = {.time = draw_time(random, &churn)};
        event.node = random_below(random, scenario->nodes->len);
        event.kind = RANDOM_PICK(random, kinds);
        event.argument = event.kind == KIND_BROADCAST ? NULL : RANDOM_PICK(random, services);
        g_array_append_val(scenario->events, event);
    }
}

static void give(GHashTable *given, const char *name, const char *value)
{
    g_hash_table_insert(given, g_strdup(name), g_strdup(value));
}

static void give_number(GHashTable *given, const char *name, double value)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    give(given, name, g_ascii_dtostr(text, sizeof text, value));
}

static void draw_options(GRand *random, GHashTable *given)
{
    static const char *const bounds[] = {"2,4", "2,4", "2,4", "2,5", "2,7", "3,6", "3,7", "5,10"};
    give(given, "bounds", RANDOM_PICK(random, bounds));
    give(given, "reps", REPS_NAMES[random_below(random, REPS_POLICY_COUNT)]);
    give(given, "groups", random_below(random, 3) == 0 ? "near" : "thesis");
}

void dst_draw_workload(G_GNUC_UNUSED const Overlay *overlay, GRand *random, GHashTable *given,
                       Scenario *scenario)
{
    static const uint32_t most_nodes[] = {4, 10, 25, 50, 100};
    static const double pauses[] = {0, 5, 5000, 5000};
    draw_options(random, given);
    scenario->horizon = HORIZON_SECONDS;
    const uint32_t count = 2 + random_below(random, RANDOM_PICK(random, most_nodes));
    const Period growth = draw_period(random, 0);
    const Period churn = draw_period(random, RANDOM_PICK(random, pauses));
    draw_nodes(random, scenario, count, growth, churn);
    draw_traversals(random, scenario, churn);
}

static void add_event(Scenario *scenario, EventSpec event)
{
    g_array_append_val(scenario->events, event);
}

/* Faults strike while nodes join and leave. */
static void draw_turmoil(GRand *random, GHashTable *given, Scenario *scenario, FaultMix *mix,
                         uint32_t count)
{
    static const double periods[] = {15, 60, 200, 200};
    static const double timeouts[] = {1, 3.5, 3.5, 3.5}; /* The first is below a round trip. */
    static const double lengths[] = {0.1, 0.5, 1, 3};
    const double period = RANDOM_PICK(random, periods);
    give_number(given, "repair", period);
    give_number(given, "timeout", RANDOM_PICK(random, timeouts));
    mix->start = g_rand_boolean(random) ? 0 : 4.0 * count;
    mix->end = mix->start + period * RANDOM_PICK(random, lengths);
    const Period churn = {mix->start, (mix->end - mix->start) * random_below(random, 3) / 2,
                          g_rand_boolean(random) ? 2 : 1000000};
    draw_nodes(random, scenario, count, (Period){.instants = 1}, churn);
    draw_traversals(random, scenario, churn);
    scenario->horizon = mix->end + 20;
    for (uint32_t i = 0; i < count; i++) {
        NodeSpec *node = &g_array_index(scenario->nodes, NodeSpec, i);
        if (node->deadline < HORIZON_SECONDS && random_below(random, 4) == 0) {
            add_event(scenario,
                      (EventSpec){g_rand_double_range(random, node->deadline, mix->end + 1),
                                  node->id, .kind = KIND_REJOIN});
        }
    }
}

/* One fault in a quiet tree, whose outcome the audit knows exactly. */
static void draw_lone_fault(GRand *random, GHashTable *given, Scenario *scenario, uint32_t count)
{
    assert(count > 1);
    const double timeout = DST_PATIENT_TIMEOUT_SECONDS;
    const double period = 100 * timeout;
    const double time = 50.0 * count;
    give_number(given, "repair", period);
    give_number(given, "timeout", timeout);
    draw_nodes(random, scenario, count, (Period){.instants = 1}, (Period){.instants = 1});
    const NodeId victim = random_below(random, count);
    const NodeId other = (victim + 1 + random_below(random, count - 1)) % count;
    /* Few departures, so that the tree has several stages. */
    for (uint32_t i = 0; i < count; i++) {
        if (i == victim || i == other || random_below(random, 4) > 0) {
            g_array_index(scenario->nodes, NodeSpec, i).deadline = HORIZON_SECONDS;
        }
    }
    scenario->horizon = time + 2;
    const uint32_t story = random_below(random, 6);
    if (story == 0) {
        scenario->horizon = time + 5 * period;
        add_event(scenario, (EventSpec){time, victim, KIND_DISCONNECT, .argument = DST_LONE_SIDE});
        add_event(scenario, (EventSpec){scenario->horizon, victim, .kind = KIND_RECONNECT});
        return;
    }
    add_event(scenario, (EventSpec){time, victim, .kind = KIND_CRASH});
    if (story == 1) {
        const NodeSpec newcomer = {.id = count,
                                   .contact = other,
                                   .start = time + 1,
                                   .deadline = HORIZON_SECONDS,
                                   .host = ""};
        g_array_append_val(scenario->nodes, newcomer);
    } else if (story == 2) {
        add_event(scenario, (EventSpec){time + 1, other, .kind = KIND_LEAVE});
    } else if (story == 3) {
        give(given, "broadcast", "acknowledged");
        add_event(scenario, (EventSpec){time + 1, other, .kind = KIND_BROADCAST});
    } else if (story == 4) {
        add_event(scenario, (EventSpec){time + 1, other, KIND_SEARCH, .argument = "nothing"});
    }
}

/* Many nodes of a quiet tree crash at once, so that surveys meet. */
static void draw_mass_crash(GRand *random, GHashTable *given, Scenario *scenario)
{
    const double period = 10 * DST_PATIENT_TIMEOUT_SECONDS;
    const uint32_t count = 20 + random_below(random, 40);
    const double time = 50.0 * count;
    give_number(given, "repair", period);
    give_number(given, "timeout", DST_PATIENT_TIMEOUT_SECONDS);
    draw_nodes(random, scenario, count, (Period){.instants = 1}, (Period){.instants = 1});
    scenario->horizon = time + 1;
    for (uint32_t i = 0; i < count; i++) {
        NodeSpec *node = &g_array_index(scenario->nodes, NodeSpec, i);
        node->start = i > 0 ? time - 2 * period : 0;
        node->deadline = HORIZON_SECONDS;
        if (random_below(random, 3) == 0) {
            add_event(scenario, (EventSpec){time, i, .kind = KIND_CRASH});
        }
    }
}

void dst_draw_faulty_workload(G_GNUC_UNUSED const Overlay *overlay, GRand *random,
                              GHashTable *given, Scenario *scenario, FaultMix *mix)
{
    static const uint32_t most_nodes[] = {3, 6, 6, 6, 10, 10, 10, 16, 16, 40};
    draw_options(random, given);
    if (g_rand_boolean(random)) {
        give(given, "bounds", "2,4");
    }
    const uint32_t count = 2 + random_below(random, RANDOM_PICK(random, most_nodes));
    const uint32_t story = random_below(random, 64);
    if (story == 1) {
        *mix = (FaultMix){0};
        draw_mass_crash(random, given, scenario);
    } else if (story % 8 == 0) {
        *mix = (FaultMix){0};
        draw_lone_fault(random, given, scenario, count);
    } else {
        give(given, "broadcast", g_rand_boolean(random) ? "acknowledged" : "plain");
        draw_turmoil(random, given, scenario, mix, count);
    }
}
