#include "overlays/plugin/workload.h"

#include "base/random.h"
#include "scenario/deployment.h"

#include <inttypes.h>

enum {
    MOST_NODES = 16,
    USUAL_MOST_NODES = 7,
    MOST_EVENTS = 16,
    KEY_COUNT = 3,
    MOST_OPTION_DRAWS = 100,
    HEALING_PERIODS = 12,
};

/* A message takes up to a second. */
static const double OPENING_SECONDS = 5;
static const double SPANS[] = {0, 1, 3, 10, 10, 30, 60};
static const double AFTERMATH_SECONDS = 20;
static const double TROUBLE_SECONDS = 120;
static const double REQUEST_SECONDS = 30;
static const double NEVER = 1e9;

typedef struct {
    const Overlay *overlay;
    GRand *random;
    Scenario *scenario;
    uint64_t last_id;
    double span_seconds;
    IdList ids;
    uint32_t founders;
} Workload;

double plugin_calm_seconds(const PluginSettings *settings)
{
    return TROUBLE_SECONDS + HEALING_PERIODS * plugin_period(settings);
}

static bool one_in(GRand *random, uint32_t odds)
{
    return random_below(random, odds) == 0;
}

static void give(GRand *random, GHashTable *given, const char *name, const char *values)
{
    g_auto(GStrv) words = g_strsplit(values, " ", -1);
    const char *word = words[0] != NULL ? words[random_below(random, g_strv_length(words))] : "";
    g_hash_table_insert(given, g_strdup(name), g_strdup(word));
}

/* Values that the protocol refuses together are drawn again. */
static PluginSettings *draw_settings(const Overlay *overlay, GRand *random, GHashTable *given)
{
    g_autoptr(GError) error = NULL;
    for (int draw = 0; draw < MOST_OPTION_DRAWS; draw++) {
        for (const ProtocolOption *option = protocol_definition_of(overlay)->protocol.options;
             option->name != NULL; option++) {
            if (option->explored != NULL) {
                give(random, given, option->name, option->explored);
            }
        }
        give(random, given, "timeout", "3");
        give(random, given, "tries", "1 1 1 2");
        give(random, given, "broadcast", "plain acknowledged");
        g_clear_error(&error);
        PluginSettings *settings = plugin_configure(overlay, given, &error);
        if (settings != NULL) {
            return settings;
        }
    }
    fprintf(stderr, "the overlay refuses its own explored values: %s\n", error->message);
    abort();
}

/* Half of the overlays are crowded round zero, where intervals wrap and trees are lopsided. */
static void draw_ids(Workload *load)
{
    GRand *random = load->random;
    const uint32_t wanted =
        2 + random_below(random, (one_in(random, 5) ? MOST_NODES : USUAL_MOST_NODES) - 1);
    const bool is_crowded = one_in(random, 2);
    while (load->ids.count < wanted && load->ids.count <= load->last_id) {
        const uint64_t draw = random_bits(random);
        const NodeId id =
            (is_crowded && !one_in(random, 4) ? draw % 32 - 16 : draw) & load->last_id;
        if (!ids_contain(&load->ids, id)) {
            ids_append(&load->ids, id);
        }
    }
    load->founders = one_in(random, 3) ? 1 : 1 + random_below(random, load->ids.count);
}

static double draw_time(const Workload *load)
{
    return OPENING_SECONDS + load->span_seconds * g_rand_double(load->random);
}

static NodeId draw_node(const Workload *load, uint32_t among_first)
{
    assert(load->ids.items != NULL);
    return load->ids.items[random_below(load->random, among_first)];
}

/* Does nothing for a verb that the overlay lacks. */
static void add_event(const Workload *load, double time, NodeId node, OperationKind kind,
                      const char *name)
{
    if (((load->overlay->verbs | FAULT_VERBS) & KIND_BIT(kind)) == 0) {
        return;
    }
    GStringChunk *texts = load->scenario->texts;
    g_autofree char *number =
        g_strdup_printf("%" PRIu64, random_bits(load->random) & load->last_id);
    g_autofree char *value = g_strdup_printf("value %u", load->scenario->events->len);
    const char *argument = kind == KIND_LOOKUP ? number : kind == KIND_BROADCAST ? NULL : name;
    const EventSpec event = {
        time, node, kind, argument != NULL ? g_string_chunk_insert(texts, argument) : NULL,
        .value = kind == KIND_PUT ? g_string_chunk_insert(texts, value) : NULL};
    g_array_append_val(load->scenario->events, event);
}

static void add_nodes(const Workload *load)
{
    GRand *random = load->random;
    const bool has_leavers = (load->overlay->verbs & KIND_BIT(KIND_LEAVE)) && !one_in(random, 3);
    const uint32_t leaving_in_four = has_leavers ? 1 + random_below(random, 3) : 0;
    const uint32_t staying = !one_in(random, 4);
    for (uint32_t i = 0; i < load->ids.count; i++) {
        NodeSpec node = {.id = load->ids.items[i],
                         .is_founder = i < load->founders,
                         .deadline = NEVER,
                         .host = "host"};
        if (!node.is_founder) {
            node.contact = draw_node(load, one_in(random, 2) ? load->founders : i);
            node.start = draw_time(load);
        }
        if (i >= staying && random_below(random, 4) < leaving_in_four) {
            const double time = draw_time(load);
            node.deadline = MAX(node.start, time);
        }
        if (node.deadline < NEVER && one_in(random, 4)) {
            add_event(load, node.deadline + AFTERMATH_SECONDS * g_rand_double(random), node.id,
                      KIND_REJOIN, NULL);
        }
        g_array_append_val(load->scenario->nodes, node);
    }
}

static const char *const KEYS[KEY_COUNT] = {"name-0", "name-1", "name-2"};

/* Few keys, so that reads and writes meet. */
static void add_troubled_requests(const Workload *load)
{
    static const OperationKind kinds[] = {KIND_LOOKUP, KIND_BROADCAST, KIND_OFFER,
                                          KIND_SEARCH, KIND_PUT,       KIND_PUT,
                                          KIND_PUT,    KIND_GET,       KIND_DELETE};
    GRand *random = load->random;
    add_event(load, 0, draw_node(load, load->founders), KIND_PUT, KEYS[0]);
    for (uint32_t left = random_below(random, MOST_EVENTS); left > 0; left--) {
        const double delay = one_in(random, 2) ? 0 : AFTERMATH_SECONDS * g_rand_double(random);
        const double time = draw_time(load) + delay;
        const NodeId node = draw_node(load, load->ids.count);
        const OperationKind kind = RANDOM_PICK(random, kinds);
        add_event(load, time, node, kind, RANDOM_PICK(random, KEYS));
    }
}

/* Each comes twice, since its node may be gone. */
static void add_calm_requests(const Workload *load, double start)
{
    static const OperationKind kinds[] = {KIND_OFFER, KIND_PUT, KIND_LOOKUP, KIND_BROADCAST};
    const uint32_t everyone = load->ids.count;
    const double later = start + REQUEST_SECONDS;
    for (int repeat = 0; repeat < 2; repeat++) {
        for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
            add_event(load, start, draw_node(load, everyone), kinds[i], CALM_NAME);
        }
        for (size_t i = 0; i < KEY_COUNT; i++) {
            add_event(load, start, draw_node(load, everyone), KIND_GET, KEYS[i]);
        }
        add_event(load, later, draw_node(load, everyone), KIND_SEARCH, CALM_NAME);
        add_event(load, later, draw_node(load, everyone), KIND_GET, CALM_NAME);
    }
    load->scenario->horizon = later;
}

/* Returns the end of the joins and departures. */
static double draw(const Overlay *overlay, GRand *random, GHashTable *given, Scenario *scenario,
                   bool needs_time)
{
    g_autofree PluginSettings *settings = draw_settings(overlay, random, given);
    Workload load = {overlay, random, scenario, .last_id = largest_id(plugin_id_bits(settings))};
    load.span_seconds = SPANS[needs_time + random_below(random, G_N_ELEMENTS(SPANS) - needs_time)];
    draw_ids(&load);
    add_nodes(&load);
    add_troubled_requests(&load);
    add_calm_requests(&load, plugin_calm_seconds(settings));
    ids_clear(&load.ids);
    return OPENING_SECONDS + load.span_seconds;
}

void plugin_draw_workload(const Overlay *overlay, GRand *random, GHashTable *given,
                          Scenario *scenario)
{
    draw(overlay, random, given, scenario, false);
}

void plugin_draw_faulty_workload(const Overlay *overlay, GRand *random, GHashTable *given,
                                 Scenario *scenario, FaultMix *mix)
{
    mix->start = OPENING_SECONDS;
    mix->end = draw(overlay, random, given, scenario, true);
    /* Crashes alone put the promise on copies to the test. */
    if (one_in(random, 4)) {
        mix->crashes = CLAMP(mix->crashes, 1, 2);
        mix->partitions = 0;
        mix->loss = 0;
    } else if (mix->crashes + mix->partitions == 0 && mix->loss == 0) {
        mix->partitions = 1;
    }
}
