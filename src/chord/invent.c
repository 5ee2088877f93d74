#include "base/random.h"
#include "chord/explore.h"
#include "chord/ring.h"
#include "chord/settings.h"

#include <inttypes.h>

enum {
    MOST_NODES = 20,
    MOST_EVENTS = 24,
    KEY_COUNT = 5,
};

/* A message takes up to a second, so this is long enough for any election. */
static const double CALM_SECONDS = 400;
static const double NEVER = 1e9;

typedef struct {
    GRand *random;
    Scenario *scenario;
    uint32_t bits;
    JoinMode join;
    uint32_t successors;
    uint32_t replicas;
    double opening_seconds; /* When joins and departures begin, */
    double span_seconds;    /* and for how long they go on. */
    IdList ids;
    uint32_t founders;
} Plot;

#define PICK(random, choices) (choices)[random_below((random), G_N_ELEMENTS(choices))]

static bool one_in(const Plot *plot, uint32_t odds)
{
    return random_below(plot->random, odds) == 0;
}

static void give_number(GHashTable *given, const char *name, uint32_t value)
{
    g_hash_table_insert(given, g_strdup(name), g_strdup_printf("%u", value));
}

static uint32_t give_mode(GRand *random, GHashTable *given, const char *name,
                          const char *const *modes)
{
    const uint32_t mode = random_below(random, g_strv_length((char **)modes));
    g_hash_table_insert(given, g_strdup(name), g_strdup(modes[mode]));
    return mode;
}

static void draw_options(Plot *plot, GHashTable *given)
{
    static const uint32_t WIDTHS[] = {1, 2, 3, 4, 5, 6, 6, 8, 8, 12, 24, 63, 64};
    static const uint32_t LIST_LENGTHS[] = {1, 2, 3, 4, 8};
    static const uint32_t PERIODS[] = {10, 30, 100};
    GRand *random = plot->random;
    give_mode(random, given, "bootstrap", CHORD_BOOTSTRAPS);
    give_mode(random, given, "lookup", CHORD_LOOKUPS);
    plot->join = (JoinMode)give_mode(random, given, "join", CHORD_JOINS);
    plot->bits = PICK(random, WIDTHS);
    give_number(given, "bits", plot->bits);
    if (plot->join == JOIN_STABILIZE) {
        plot->successors = PICK(random, LIST_LENGTHS);
        plot->replicas = 1 + random_below(random, MIN(plot->successors, 4));
        give_number(given, "successors", plot->successors);
        give_number(given, "replicas", plot->replicas);
        give_number(given, "stabilize", PICK(random, PERIODS));
    }
}

/* Half of the rings are crowded round zero, where intervals wrap. */
static void draw_ids(Plot *plot)
{
    const uint64_t last = ring_last_key(plot->bits);
    const uint32_t wanted = 1 + random_below(plot->random, one_in(plot, 2) ? 6 : MOST_NODES);
    const bool is_crowded = one_in(plot, 2);
    while (plot->ids.count < wanted && plot->ids.count <= last) {
        const uint64_t draw = random_bits(plot->random);
        const NodeId id = (is_crowded && !one_in(plot, 4) ? draw % 32 - 16 : draw) & last;
        if (!ids_contain(&plot->ids, id)) {
            ids_append(&plot->ids, id);
        }
    }
    plot->founders = one_in(plot, 3) ? 1 : 1 + random_below(plot->random, plot->ids.count);
}

static double draw_time(const Plot *plot)
{
    return plot->opening_seconds + plot->span_seconds * g_rand_double(plot->random);
}

static NodeId draw_node(const Plot *plot, uint32_t among_first)
{
    assert(plot->ids.items != NULL);
    return plot->ids.items[random_below(plot->random, among_first)];
}

/* The first `staying` nodes never leave. */
static void add_nodes(const Plot *plot, uint32_t staying)
{
    const uint32_t leaving_in_four = random_below(plot->random, 5);
    for (uint32_t i = 0; i < plot->ids.count; i++) {
        NodeSpec node = {.id = plot->ids.items[i],
                         .is_founder = i < plot->founders,
                         .deadline = NEVER,
                         .host = "host"};
        if (!node.is_founder) {
            node.contact = draw_node(plot, one_in(plot, 2) ? plot->founders : i);
            node.start = draw_time(plot);
        }
        if (i >= staying && random_below(plot->random, 4) < leaving_in_four) {
            const double time = draw_time(plot);
            node.deadline = MAX(node.start, time);
        }
        g_array_append_val(plot->scenario->nodes, node);
    }
}

static void add_event(const Plot *plot, double time, NodeId node, OperationKind kind,
                      const char *argument)
{
    GStringChunk *texts = plot->scenario->texts;
    g_autofree char *value = g_strdup_printf("value %u", plot->scenario->events->len);
    const EventSpec event = {.time = time,
                             .node = node,
                             .kind = kind,
                             .argument = argument ? g_string_chunk_insert(texts, argument) : NULL,
                             .value =
                                 kind == KIND_PUT ? g_string_chunk_insert(texts, value) : NULL};
    g_array_append_val(plot->scenario->events, event);
}

static void add_workload(const Plot *plot, bool with_stores)
{
    static const OperationKind KINDS[] = {KIND_LOOKUP, KIND_LOOKUP, KIND_BROADCAST, KIND_OFFER,
                                          KIND_SEARCH, KIND_PUT,    KIND_PUT,       KIND_PUT,
                                          KIND_GET,    KIND_GET,    KIND_GET,       KIND_DELETE};
    const uint32_t kinds_without_stores = 5;
    for (uint32_t left = random_below(plot->random, MOST_EVENTS); left > 0; left--) {
        const OperationKind kind = with_stores
                                       ? PICK(plot->random, KINDS)
                                       : KINDS[random_below(plot->random, kinds_without_stores)];
        const uint64_t number = random_bits(plot->random);
        g_autofree char *argument =
            kind == KIND_LOOKUP ? g_strdup_printf("%" PRIu64, number & ring_last_key(plot->bits))
                                : g_strdup_printf("name-%" PRIu64, number % KEY_COUNT);
        const double times[] = {0, draw_time(plot), draw_time(plot), plot->scenario->horizon};
        add_event(plot, PICK(plot->random, times), draw_node(plot, plot->ids.count), kind,
                  kind == KIND_BROADCAST ? NULL : argument);
    }
}

/* Zave's conditions: R+1 founders stay, and no successor list dies whole. */
static uint32_t survivable_crashes(const Plot *plot)
{
    const uint32_t base = plot->successors + 1;
    if (plot->join != JOIN_STABILIZE || plot->founders < base || plot->ids.count == base) {
        return 0;
    }
    return (plot->replicas > 1 ? plot->replicas : plot->successors) - 1;
}

void chord_invent(GRand *random, GHashTable *given, Scenario *scenario)
{
    static const double SPANS[] = {0, 1, 10, 60, 600};
    Plot plot = {.random = random, .scenario = scenario};
    draw_options(&plot, given);
    draw_ids(&plot);
    const uint32_t crashes = one_in(&plot, 3) ? 0 : survivable_crashes(&plot);
    plot.opening_seconds = crashes > 0 || one_in(&plot, 2) ? CALM_SECONDS : 0;
    plot.span_seconds = PICK(random, SPANS);
    scenario->horizon = plot.opening_seconds + plot.span_seconds + CALM_SECONDS;

    /* Values go with the last member, so only a ring that somebody stays in gets any. */
    const uint32_t staying = crashes > 0 ? plot.successors + 1 : !one_in(&plot, 3);
    add_nodes(&plot, staying);
    add_workload(&plot, staying > 0 && crashes < MAX(plot.replicas, 1));
    for (uint32_t i = 0; i < crashes; i++) {
        assert(plot.ids.items != NULL);
        const uint32_t victim = staying + random_below(random, plot.ids.count - staying);
        add_event(&plot, draw_time(&plot), plot.ids.items[victim], KIND_CRASH, NULL);
    }
    ids_clear(&plot.ids);
}
