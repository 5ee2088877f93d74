#include "chord/check/workload.h"

#include "base/random.h"
#include "chord/ring.h"
#include "chord/settings.h"

#include <inttypes.h>

enum {
    MOST_NODES = 20,
    MOST_EVENTS = 24,
    KEY_COUNT = 5,
    HOT_READS = 12,
    LONG_SPLIT_ODDS = 150, /* Each costs as much as thirty other schedules. */
};

/* A message takes up to a second, so this is long enough for any election. */
static const double CALM_SECONDS = 400;
/* Requests go on for this long after the last fault, while repairs are under way. */
static const double AFTERMATH_SECONDS = 20;
/* A partition this long outlasts whatever a node does only for a number of rounds. */
static const double LONG_SPAN_SECONDS = 1500;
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
} Workload;

static bool one_in(const Workload *load, uint32_t odds)
{
    return random_below(load->random, odds) == 0;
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

static void draw_options(Workload *load, GHashTable *given)
{
    static const uint32_t WIDTHS[] = {1, 2, 3, 4, 5, 6, 6, 8, 8, 12, 24, 63, 64};
    static const uint32_t LIST_LENGTHS[] = {1, 2, 3, 4, 8};
    static const uint32_t PERIODS[] = {10, 30, 100};
    GRand *random = load->random;
    give_mode(random, given, "bootstrap", CHORD_BOOTSTRAPS);
    give_mode(random, given, "lookup", CHORD_LOOKUPS);
    load->join = (JoinMode)give_mode(random, given, "join", CHORD_JOINS);
    load->bits = RANDOM_PICK(random, WIDTHS);
    give_number(given, "bits", load->bits);
    if (load->join == JOIN_STABILIZE) {
        load->successors = RANDOM_PICK(random, LIST_LENGTHS);
        load->replicas = 1 + random_below(random, MIN(load->successors, 4));
        give_number(given, "successors", load->successors);
        give_number(given, "replicas", load->replicas);
        give_number(given, "stabilize", RANDOM_PICK(random, PERIODS));
    }
}

/* Half of the rings are crowded round zero, where intervals wrap. */
static void draw_ids(Workload *load, uint32_t wanted)
{
    const uint64_t last = largest_id(load->bits);
    const bool is_crowded = one_in(load, 2);
    while (load->ids.count < wanted && load->ids.count <= last) {
        const uint64_t draw = random_bits(load->random);
        const NodeId id = (is_crowded && !one_in(load, 4) ? draw % 32 - 16 : draw) & last;
        if (!ids_contain(&load->ids, id)) {
            ids_append(&load->ids, id);
        }
    }
    load->founders = one_in(load, 3) ? 1 : 1 + random_below(load->random, load->ids.count);
}

static double draw_time(const Workload *load)
{
    return load->opening_seconds + load->span_seconds * g_rand_double(load->random);
}

static NodeId draw_node(const Workload *load, uint32_t among_first)
{
    assert(load->ids.items != NULL);
    return load->ids.items[random_below(load->random, among_first)];
}

/* The first `staying` nodes never leave. */
static void add_nodes(const Workload *load, uint32_t staying)
{
    const uint32_t leaving_in_four = random_below(load->random, 5);
    for (uint32_t i = 0; i < load->ids.count; i++) {
        NodeSpec node = {.id = load->ids.items[i],
                         .is_founder = i < load->founders,
                         .deadline = NEVER,
                         .host = "host"};
        if (!node.is_founder) {
            node.contact = draw_node(load, one_in(load, 2) ? load->founders : i);
            node.start = draw_time(load);
        }
        if (i >= staying && random_below(load->random, 4) < leaving_in_four) {
            const double time = draw_time(load);
            node.deadline = MAX(node.start, time);
        }
        g_array_append_val(load->scenario->nodes, node);
    }
}

static void add_event(const Workload *load, double time, NodeId node, OperationKind kind,
                      const char *argument)
{
    GStringChunk *texts = load->scenario->texts;
    g_autofree char *value = g_strdup_printf("value %u", load->scenario->events->len);
    const EventSpec event = {.time = time,
                             .node = node,
                             .kind = kind,
                             .argument = argument ? g_string_chunk_insert(texts, argument) : NULL,
                             .value =
                                 kind == KIND_PUT ? g_string_chunk_insert(texts, value) : NULL};
    g_array_append_val(load->scenario->events, event);
}

static void add_requests(const Workload *load, bool with_stores)
{
    static const OperationKind KINDS[] = {KIND_LOOKUP, KIND_LOOKUP, KIND_BROADCAST, KIND_OFFER,
                                          KIND_SEARCH, KIND_PUT,    KIND_PUT,       KIND_PUT,
                                          KIND_GET,    KIND_GET,    KIND_GET,       KIND_DELETE};
    const uint32_t kinds_without_stores = 5;
    for (uint32_t left = random_below(load->random, MOST_EVENTS); left > 0; left--) {
        const OperationKind kind = with_stores
                                       ? RANDOM_PICK(load->random, KINDS)
                                       : KINDS[random_below(load->random, kinds_without_stores)];
        const uint64_t number = random_bits(load->random);
        g_autofree char *argument =
            kind == KIND_LOOKUP ? g_strdup_printf("%" PRIu64, number & largest_id(load->bits))
                                : g_strdup_printf("name-%" PRIu64, number % KEY_COUNT);
        const double times[] = {0, draw_time(load), draw_time(load), load->scenario->horizon};
        add_event(load, RANDOM_PICK(load->random, times), draw_node(load, load->ids.count), kind,
                  kind == KIND_BROADCAST ? NULL : argument);
    }
}

/* Zave's conditions: R+1 founders stay, and no successor list dies whole. */
static uint32_t survivable_crashes(const Workload *load)
{
    const uint32_t base = load->successors + 1;
    if (load->join != JOIN_STABILIZE || load->founders < base || load->ids.count == base) {
        return 0;
    }
    return (load->replicas > 1 ? load->replicas : load->successors) - 1;
}

void chord_workload_draw(G_GNUC_UNUSED const Overlay *overlay, GRand *random, GHashTable *given,
                         Scenario *scenario)
{
    static const double SPANS[] = {0, 1, 10, 60, 600};
    Workload load = {.random = random, .scenario = scenario};
    draw_options(&load, given);
    draw_ids(&load, 1 + random_below(random, one_in(&load, 2) ? 6 : MOST_NODES));
    const uint32_t crashes = one_in(&load, 3) ? 0 : survivable_crashes(&load);
    load.opening_seconds = crashes > 0 || one_in(&load, 2) ? CALM_SECONDS : 0;
    load.span_seconds = RANDOM_PICK(random, SPANS);
    scenario->horizon = load.opening_seconds + load.span_seconds + CALM_SECONDS;

    /* Values go with the last member, so only a ring that somebody stays in gets any. */
    const uint32_t staying = crashes > 0 ? load.successors + 1 : !one_in(&load, 3);
    add_nodes(&load, staying);
    add_requests(&load, staying > 0 && crashes < MAX(load.replicas, 1));
    for (uint32_t i = 0; i < crashes; i++) {
        assert(load.ids.items != NULL);
        const uint32_t victim = staying + random_below(random, load.ids.count - staying);
        add_event(&load, draw_time(&load), load.ids.items[victim], KIND_CRASH, NULL);
    }
    ids_clear(&load.ids);
}

/* Each style aims at one promise. */
typedef enum {
    STYLE_ANY_FAULT,    /* The ring heals. */
    STYLE_FEW_CRASHES,  /* No write is lost and no read is stale. */
    STYLE_ONLY_LOSSES,  /* No write is lost. */
    STYLE_DEAD_ENTRIES, /* Broadcasts and searches reach everyone. */
    STYLE_HOT_KEY,      /* As with few crashes, but one key's holders come and go between rounds. */
    STYLE_CUT_OFF,      /* No write is lost to a partition and a few crashes. */
    STYLE_THIN_RING,    /* A ring that splits at the least fault reunites. */
    STYLE_LONG_SPLIT,   /* So do rings that were apart for long. */
} Style;

static bool counts_crashes(Style style)
{
    return style == STYLE_FEW_CRASHES || style == STYLE_HOT_KEY || style == STYLE_CUT_OFF;
}

static void draw_faulty_options(Workload *load, GHashTable *given, Style style)
{
    static const uint32_t WIDTHS[] = {3, 4, 5, 5, 6, 6, 8, 64};
    GRand *random = load->random;
    give_mode(random, given, "lookup", CHORD_LOOKUPS);
    load->bits = RANDOM_PICK(random, WIDTHS);
    load->replicas = counts_crashes(style) ? 2 + random_below(random, 3) * g_rand_boolean(random)
                                           : 1 + random_below(random, 3) * g_rand_boolean(random);
    load->successors = load->replicas + random_below(random, 3) * g_rand_boolean(random) +
                       (style == STYLE_DEAD_ENTRIES);
    if (style == STYLE_THIN_RING) {
        load->replicas = 1;
        load->successors = 1;
    }
    give_number(given, "bits", load->bits);
    give_number(given, "successors", load->successors);
    give_number(given, "replicas", load->replicas);
    give_number(given, "stabilize", !one_in(load, 3) ? 10 : style == STYLE_HOT_KEY ? 300 : 30);
    give_number(given, "timeout", 3);
    give_number(given, "tries", one_in(load, 4) ? 2 : 1);
    give_number(given, "samples", one_in(load, 8) ? load->successors + 1 : 1);
    if (one_in(load, 4)) {
        give_mode(random, given, "maintenance", CHORD_ROUNDS);
    }
    if (style == STYLE_DEAD_ENTRIES || one_in(load, 2)) {
        g_hash_table_insert(given, g_strdup("broadcast"), g_strdup("acknowledged"));
    }
}

/* Few writes, since each hides what befell the one before, and many reads. */
static void add_hot_key(const Workload *load)
{
    g_autofree char *key = g_strdup_printf("%" PRIu64, draw_node(load, load->ids.count));
    add_event(load, 0, draw_node(load, load->founders), KIND_PUT, key);
    const uint32_t writes = random_below(load->random, 4);
    for (uint32_t i = 0; i < writes + HOT_READS; i++) {
        const double delay =
            i < writes && one_in(load, 2) ? 0 : AFTERMATH_SECONDS * g_rand_double(load->random);
        add_event(load, draw_time(load) + delay, draw_node(load, load->ids.count),
                  i < writes ? KIND_PUT : KIND_GET, key);
    }
}

/* Few keys, so that reads and writes meet. */
static void add_accesses(const Workload *load)
{
    static const OperationKind KINDS[] = {KIND_PUT, KIND_PUT, KIND_PUT, KIND_GET,
                                          KIND_GET, KIND_GET, KIND_GET, KIND_DELETE};
    const uint32_t keys = 1 + random_below(load->random, 3);
    for (uint32_t left = random_below(load->random, MOST_EVENTS) + keys; left > 0; left--) {
        g_autofree char *key = g_strdup_printf("name-%u", left % keys);
        const bool is_first = left <= keys;
        const double delay =
            is_first || one_in(load, 2) ? 0 : AFTERMATH_SECONDS * g_rand_double(load->random);
        add_event(load, is_first ? 0 : draw_time(load) + delay,
                  draw_node(load, is_first ? load->founders : load->ids.count),
                  is_first ? KIND_PUT : RANDOM_PICK(load->random, KINDS), key);
    }
}

static void add_traversals(const Workload *load, uint32_t count)
{
    static const OperationKind KINDS[] = {KIND_BROADCAST, KIND_BROADCAST, KIND_SEARCH,
                                          KIND_SEARCH,    KIND_OFFER,     KIND_LOOKUP};
    for (; count > 0; count--) {
        const OperationKind kind = RANDOM_PICK(load->random, KINDS);
        add_event(load, draw_time(load) + AFTERMATH_SECONDS * g_rand_double(load->random),
                  draw_node(load, load->ids.count), kind,
                  kind == KIND_BROADCAST ? NULL : "service");
    }
}

static void add_returns(const Workload *load)
{
    for (guint i = 0; i < load->scenario->nodes->len; i++) {
        const NodeSpec *node = &g_array_index(load->scenario->nodes, NodeSpec, i);
        if (node->deadline < NEVER && one_in(load, 4)) {
            add_event(load, node->deadline + AFTERMATH_SECONDS * g_rand_double(load->random),
                      node->id, KIND_REJOIN, NULL);
        }
    }
}

static void narrow_mix(const Workload *load, Style style, FaultMix *mix)
{
    if (style == STYLE_ONLY_LOSSES || style == STYLE_CUT_OFF) {
        mix->crashes = style == STYLE_CUT_OFF ? load->replicas - 1 : 0;
        mix->partitions += mix->loss == 0;
    } else if (style == STYLE_LONG_SPLIT) {
        *mix = (FaultMix){.partitions = 1};
    } else if (style == STYLE_THIN_RING) {
        mix->crashes++;
    } else if (style != STYLE_ANY_FAULT) {
        mix->crashes = (counts_crashes(style) ? load->replicas : load->successors) - 1;
        mix->crashes_rejoin &= counts_crashes(style);
        mix->partitions = 0;
        mix->loss = 0;
    }
}

static void draw_faulty_ids(Workload *load, Style style)
{
    if (style == STYLE_HOT_KEY || style == STYLE_CUT_OFF) {
        draw_ids(load, load->replicas + 1 + random_below(load->random, 5));
    } else {
        draw_ids(load, 2 + random_below(load->random, one_in(load, 4) ? 14 : 7));
    }
    if (style == STYLE_DEAD_ENTRIES || style == STYLE_LONG_SPLIT) {
        load->founders = load->ids.count;
    } else if (style == STYLE_CUT_OFF) {
        load->founders = MAX(load->founders, MIN(2 * load->replicas - 1, load->ids.count));
    }
}

/* Only a stabilising ring with maintenance survives faults, and only once its bootstrap is over. */
void chord_workload_draw_faulty(G_GNUC_UNUSED const Overlay *overlay, GRand *random,
                                GHashTable *given, Scenario *scenario, FaultMix *mix)
{
    static const Style STYLES[] = {STYLE_ANY_FAULT,    STYLE_ANY_FAULT, STYLE_FEW_CRASHES,
                                   STYLE_ONLY_LOSSES,  STYLE_HOT_KEY,   STYLE_HOT_KEY,
                                   STYLE_DEAD_ENTRIES, STYLE_HOT_KEY,   STYLE_HOT_KEY,
                                   STYLE_CUT_OFF,      STYLE_THIN_RING, STYLE_THIN_RING};
    static const double SPANS[] = {1, 3, 10, 10, 30, 100};
    const Style style =
        random_below(random, LONG_SPLIT_ODDS) == 0 ? STYLE_LONG_SPLIT : RANDOM_PICK(random, STYLES);
    Workload load = {.random = random, .scenario = scenario, .opening_seconds = 5};
    draw_faulty_options(&load, given, style);
    draw_faulty_ids(&load, style);
    load.span_seconds = style == STYLE_LONG_SPLIT ? LONG_SPAN_SECONDS : RANDOM_PICK(random, SPANS);
    narrow_mix(&load, style, mix);
    mix->start = load.opening_seconds;
    mix->end = mix->start + load.span_seconds;
    scenario->horizon = mix->end + AFTERMATH_SECONDS;

    const bool all_stay = style == STYLE_ONLY_LOSSES || style == STYLE_DEAD_ENTRIES ||
                          style == STYLE_CUT_OFF || style == STYLE_LONG_SPLIT;
    add_nodes(&load, all_stay ? load.ids.count : counts_crashes(style));
    add_returns(&load);
    if (style == STYLE_HOT_KEY) {
        add_hot_key(&load);
    } else if (style != STYLE_DEAD_ENTRIES && style != STYLE_THIN_RING) {
        add_accesses(&load);
    }
    add_traversals(&load, style == STYLE_DEAD_ENTRIES ? 6 : 2 * (style == STYLE_ANY_FAULT));
    ids_clear(&load.ids);
}
