/* Random options and scenarios for `ringtree explore`. */
#include "chord/check/check.h"

#include "chord/ring.h"
#include "chord/settings.h"
#include "ringtree/extended/random.h"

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
    Random *random;
    Workload *workload;
    double horizon;
    uint32_t bits;
    JoinMode join;
    uint32_t successors;
    uint32_t replicas;
    double opening_seconds; /* When joins and departures begin, */
    double span_seconds;    /* and for how long they go on. */
    IdList ids;
    uint32_t founders;
} Draw;

static bool one_in(const Draw *load, uint32_t odds)
{
    return random_below(load->random, odds) == 0;
}

static uint32_t give_mode(const Draw *load, const char *name, const char *const *modes)
{
    const uint32_t mode = random_below(load->random, g_strv_length((char **)modes));
    workload_option(load->workload, name, "%s", modes[mode]);
    return mode;
}

static void draw_options(Draw *load)
{
    static const uint32_t WIDTHS[] = {1, 2, 3, 4, 5, 6, 6, 8, 8, 12, 24, 63, 64};
    static const uint32_t LIST_LENGTHS[] = {1, 2, 3, 4, 8};
    static const int PERIODS[] = {10, 30, 100};
    Random *random = load->random;
    give_mode(load, "bootstrap", CHORD_BOOTSTRAPS);
    give_mode(load, "lookup", CHORD_LOOKUPS);
    load->join = (JoinMode)give_mode(load, "join", CHORD_JOINS);
    load->bits = RANDOM_PICK(random, WIDTHS);
    workload_option(load->workload, "bits", "%u", load->bits);
    if (load->join == JOIN_STABILIZE) {
        load->successors = RANDOM_PICK(random, LIST_LENGTHS);
        load->replicas = 1 + random_below(random, MIN(load->successors, 4));
        workload_option(load->workload, "successors", "%u", load->successors);
        workload_option(load->workload, "replicas", "%u", load->replicas);
        workload_option(load->workload, "stabilize", "%d", RANDOM_PICK(random, PERIODS));
    }
}

/* Half of the rings are crowded round zero, where intervals wrap. */
static void draw_ids(Draw *load, uint32_t wanted)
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

static double draw_time(const Draw *load)
{
    return load->opening_seconds + load->span_seconds * random_real(load->random);
}

static NodeId draw_node(const Draw *load, uint32_t among_first)
{
    assert(load->ids.items != NULL);
    return load->ids.items[random_below(load->random, among_first)];
}

/* The first `staying` nodes never leave. */
static void add_nodes(const Draw *load, uint32_t staying)
{
    const uint32_t leaving_in_four = random_below(load->random, 5);
    for (uint32_t i = 0; i < load->ids.count; i++) {
        WorkloadNode node = {
            .id = load->ids.items[i], .is_founder = i < load->founders, .deadline = NEVER};
        if (!node.is_founder) {
            node.contact = draw_node(load, one_in(load, 2) ? load->founders : i);
            node.start = draw_time(load);
        }
        if (i >= staying && random_below(load->random, 4) < leaving_in_four) {
            const double time = draw_time(load);
            node.deadline = MAX(node.start, time);
        }
        workload_add_node(load->workload, node);
    }
}

static void add_requests(const Draw *load, bool with_stores)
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
        const double times[] = {0, draw_time(load), draw_time(load), load->horizon};
        workload_add_event(load->workload, RANDOM_PICK(load->random, times),
                           draw_node(load, load->ids.count), kind,
                           kind == KIND_BROADCAST ? NULL : argument);
    }
}

/* Zave's conditions: R+1 founders stay, and no successor list dies whole. */
static uint32_t survivable_crashes(const Draw *load)
{
    const uint32_t base = load->successors + 1;
    if (load->join != JOIN_STABILIZE || load->founders < base || load->ids.count == base) {
        return 0;
    }
    return (load->replicas > 1 ? load->replicas : load->successors) - 1;
}

static void draw_calm(Workload *workload)
{
    Random *random = workload_random(workload);
    static const double SPANS[] = {0, 1, 10, 60, 600};
    Draw load = {.random = random, .workload = workload};
    draw_options(&load);
    draw_ids(&load, 1 + random_below(random, one_in(&load, 2) ? 6 : MOST_NODES));
    const uint32_t crashes = one_in(&load, 3) ? 0 : survivable_crashes(&load);
    load.opening_seconds = crashes > 0 || one_in(&load, 2) ? CALM_SECONDS : 0;
    load.span_seconds = RANDOM_PICK(random, SPANS);
    load.horizon = load.opening_seconds + load.span_seconds + CALM_SECONDS;
    workload_set_horizon(workload, load.horizon);

    /* Values go with the last member, so only a ring that somebody stays in gets any. */
    const uint32_t staying = crashes > 0 ? load.successors + 1 : !one_in(&load, 3);
    add_nodes(&load, staying);
    add_requests(&load, staying > 0 && crashes < MAX(load.replicas, 1));
    for (uint32_t i = 0; i < crashes; i++) {
        assert(load.ids.items != NULL);
        const uint32_t victim = staying + random_below(random, load.ids.count - staying);
        workload_add_event(workload, draw_time(&load), load.ids.items[victim], KIND_CRASH, NULL);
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

static void draw_faulty_options(Draw *load, Style style)
{
    static const uint32_t WIDTHS[] = {3, 4, 5, 5, 6, 6, 8, 64};
    Random *random = load->random;
    give_mode(load, "lookup", CHORD_LOOKUPS);
    load->bits = RANDOM_PICK(random, WIDTHS);
    load->replicas = counts_crashes(style) ? 2 + random_below(random, 3) * random_coin(random)
                                           : 1 + random_below(random, 3) * random_coin(random);
    load->successors = load->replicas + random_below(random, 3) * random_coin(random) +
                       (style == STYLE_DEAD_ENTRIES);
    if (style == STYLE_THIN_RING) {
        load->replicas = 1;
        load->successors = 1;
    }
    workload_option(load->workload, "bits", "%u", load->bits);
    workload_option(load->workload, "successors", "%u", load->successors);
    workload_option(load->workload, "replicas", "%u", load->replicas);
    workload_option(load->workload, "stabilize", "%d",
                    !one_in(load, 3)         ? 10
                    : style == STYLE_HOT_KEY ? 300
                                             : 30);
    workload_option(load->workload, "timeout", "%d", 3);
    workload_option(load->workload, "tries", "%d", one_in(load, 4) ? 2 : 1);
    workload_option(load->workload, "samples", "%u", one_in(load, 8) ? load->successors + 1 : 1);
    if (one_in(load, 4)) {
        give_mode(load, "maintenance", CHORD_ROUNDS);
    }
    if (style == STYLE_DEAD_ENTRIES || one_in(load, 2)) {
        workload_option(load->workload, "broadcast", "acknowledged");
    }
}

/* Few writes, since each hides what befell the one before, and many reads. */
static void add_hot_key(const Draw *load)
{
    g_autofree char *key = g_strdup_printf("%" PRIu64, draw_node(load, load->ids.count));
    workload_add_event(load->workload, 0, draw_node(load, load->founders), KIND_PUT, key);
    const uint32_t writes = random_below(load->random, 4);
    for (uint32_t i = 0; i < writes + HOT_READS; i++) {
        const double delay =
            i < writes && one_in(load, 2) ? 0 : AFTERMATH_SECONDS * random_real(load->random);
        workload_add_event(load->workload, draw_time(load) + delay,
                           draw_node(load, load->ids.count), i < writes ? KIND_PUT : KIND_GET, key);
    }
}

/* Few keys, so that reads and writes meet. */
static void add_accesses(const Draw *load)
{
    static const OperationKind KINDS[] = {KIND_PUT, KIND_PUT, KIND_PUT, KIND_GET,
                                          KIND_GET, KIND_GET, KIND_GET, KIND_DELETE};
    const uint32_t keys = 1 + random_below(load->random, 3);
    for (uint32_t left = random_below(load->random, MOST_EVENTS) + keys; left > 0; left--) {
        g_autofree char *key = g_strdup_printf("name-%u", left % keys);
        const bool is_first = left <= keys;
        const double delay =
            is_first || one_in(load, 2) ? 0 : AFTERMATH_SECONDS * random_real(load->random);
        workload_add_event(load->workload, is_first ? 0 : draw_time(load) + delay,
                           draw_node(load, is_first ? load->founders : load->ids.count),
                           is_first ? KIND_PUT : RANDOM_PICK(load->random, KINDS), key);
    }
}

static void add_traversals(const Draw *load, uint32_t count)
{
    static const OperationKind KINDS[] = {KIND_BROADCAST, KIND_BROADCAST, KIND_SEARCH,
                                          KIND_SEARCH,    KIND_OFFER,     KIND_LOOKUP};
    for (; count > 0; count--) {
        const OperationKind kind = RANDOM_PICK(load->random, KINDS);
        workload_add_event(
            load->workload, draw_time(load) + AFTERMATH_SECONDS * random_real(load->random),
            draw_node(load, load->ids.count), kind, kind == KIND_BROADCAST ? NULL : "service");
    }
}

static void add_returns(const Draw *load)
{
    for (uint32_t i = 0; i < workload_node_count(load->workload); i++) {
        const WorkloadNode *node = workload_node(load->workload, i);
        if (node->deadline < NEVER && one_in(load, 4)) {
            workload_add_event(load->workload,
                               node->deadline + AFTERMATH_SECONDS * random_real(load->random),
                               node->id, KIND_REJOIN, NULL);
        }
    }
}

static void narrow_mix(const Draw *load, Style style, FaultMix *mix)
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

static void draw_faulty_ids(Draw *load, Style style)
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
static void draw_faulty(Workload *workload, FaultMix *mix)
{
    Random *random = workload_random(workload);
    static const Style STYLES[] = {STYLE_ANY_FAULT,    STYLE_ANY_FAULT, STYLE_FEW_CRASHES,
                                   STYLE_ONLY_LOSSES,  STYLE_HOT_KEY,   STYLE_HOT_KEY,
                                   STYLE_DEAD_ENTRIES, STYLE_HOT_KEY,   STYLE_HOT_KEY,
                                   STYLE_CUT_OFF,      STYLE_THIN_RING, STYLE_THIN_RING};
    static const double SPANS[] = {1, 3, 10, 10, 30, 100};
    const Style style =
        random_below(random, LONG_SPLIT_ODDS) == 0 ? STYLE_LONG_SPLIT : RANDOM_PICK(random, STYLES);
    Draw load = {.random = random, .workload = workload, .opening_seconds = 5};
    draw_faulty_options(&load, style);
    draw_faulty_ids(&load, style);
    load.span_seconds = style == STYLE_LONG_SPLIT ? LONG_SPAN_SECONDS : RANDOM_PICK(random, SPANS);
    narrow_mix(&load, style, mix);
    mix->start = load.opening_seconds;
    mix->end = mix->start + load.span_seconds;
    workload_set_horizon(workload, mix->end + AFTERMATH_SECONDS);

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

void chord_draw_workload(Workload *workload)
{
    if (workload_faults(workload) != NULL) {
        draw_faulty(workload, workload_faults(workload));
    } else {
        draw_calm(workload);
    }
}
