#include "explore/workload.h"

#include "base/random.h"
#include "ringtree/extended/ids.h"
#include "scenario/deployment.h"
#include <assert.h>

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

struct Workload {
    const Protocol *protocol;
    Random *random;
    GHashTable *given;
    Scenario *scenario;
    GArray *nodes; /* WorkloadNode. */
    FaultMix *faults;
};

Random *workload_random(const Workload *workload)
{
    return workload->random;
}

void workload_option(Workload *workload, const char *name, const char *format, ...)
{
    assert(protocol_option(workload->protocol, name) != NULL);
    va_list arguments;
    va_start(arguments, format);
    g_hash_table_insert(workload->given, g_strdup(name), g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

void workload_add_node(Workload *workload, WorkloadNode node)
{
    g_array_append_val(workload->nodes, node);
}

uint32_t workload_node_count(const Workload *workload)
{
    return workload->nodes->len;
}

WorkloadNode *workload_node(Workload *workload, uint32_t index)
{
    assert(index < workload->nodes->len);
    return &g_array_index(workload->nodes, WorkloadNode, index);
}

void workload_add_event(Workload *workload, double time, NodeId node, OperationKind kind,
                        const char *argument)
{
    GStringChunk *texts = workload->scenario->texts;
    g_autofree char *value = g_strdup_printf("value %u", workload->scenario->events->len);
    const EventSpec event = {
        time, node, kind, argument != NULL ? g_string_chunk_insert(texts, argument) : NULL,
        .value = kind == KIND_PUT ? g_string_chunk_insert(texts, value) : NULL};
    g_array_append_val(workload->scenario->events, event);
}

void workload_set_horizon(Workload *workload, double seconds)
{
    workload->scenario->horizon = seconds;
}

FaultMix *workload_faults(Workload *workload)
{
    return workload->faults;
}

/* The usual workload. */

typedef struct {
    Workload *workload;
    Random *random;
    KindSet verbs;
    uint64_t last_id;
    double span_seconds;
    IdList ids;
    uint32_t founders;
} Draw;

double workload_calm_seconds(const ProtocolSettings *settings)
{
    return TROUBLE_SECONDS + HEALING_PERIODS * settings_period(settings);
}

static bool one_in(GRand *random, uint32_t odds)
{
    return random_below(random, odds) == 0;
}

/* Values that the protocol refuses together are drawn again. */
static ProtocolSettings *draw_settings(Workload *workload)
{
    g_autoptr(GError) error = NULL;
    for (int draw = 0; draw < MOST_OPTION_DRAWS; draw++) {
        for (const ProtocolOption *option = workload->protocol->options; option->name != NULL;
             option++) {
            if (option->explored != NULL) {
                g_auto(GStrv) words = g_strsplit(option->explored, " ", -1);
                workload_option(workload, option->name, "%s",
                                words[0] != NULL
                                    ? words[random_below(workload->random, g_strv_length(words))]
                                    : "");
            }
        }
        g_clear_error(&error);
        ProtocolSettings *settings = settings_parse(workload->protocol, workload->given, &error);
        if (settings != NULL) {
            return settings;
        }
    }
    fprintf(stderr, "the overlay refuses its own explored values: %s\n", error->message);
    abort();
}

/* Half of the overlays are crowded round zero, where intervals wrap and trees are lopsided. */
static void draw_ids(Draw *load)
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

static double draw_time(const Draw *load)
{
    return OPENING_SECONDS + load->span_seconds * g_rand_double(load->random);
}

static NodeId draw_node(const Draw *load, uint32_t among_first)
{
    assert(load->ids.items != NULL);
    return load->ids.items[random_below(load->random, among_first)];
}

/* Does nothing for a verb that the overlay lacks. */
static void add_event(const Draw *load, double time, NodeId node, OperationKind kind,
                      const char *name)
{
    if (load->verbs & KIND_BIT(kind)) {
        g_autofree char *number =
            g_strdup_printf("%" PRIu64, random_bits(load->random) & load->last_id);
        workload_add_event(load->workload, time, node, kind,
                           kind == KIND_LOOKUP      ? number
                           : kind == KIND_BROADCAST ? NULL
                                                    : name);
    }
}

static void add_nodes(const Draw *load)
{
    GRand *random = load->random;
    const bool has_leavers = (load->verbs & KIND_BIT(KIND_LEAVE)) && !one_in(random, 3);
    const uint32_t leaving_in_four = has_leavers ? 1 + random_below(random, 3) : 0;
    const uint32_t staying = !one_in(random, 4);
    for (uint32_t i = 0; i < load->ids.count; i++) {
        WorkloadNode node = {
            .id = load->ids.items[i], .is_founder = i < load->founders, .deadline = NEVER};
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
        workload_add_node(load->workload, node);
    }
}

static const char *const KEYS[KEY_COUNT] = {"name-0", "name-1", "name-2"};

/* Few keys, so that reads and writes meet. */
static void add_troubled_requests(const Draw *load)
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
static void add_calm_requests(const Draw *load, double start)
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
    workload_set_horizon(load->workload, later);
}

static void draw_usual(Workload *workload)
{
    Random *random = workload->random;
    FaultMix *mix = workload->faults;
    g_autofree ProtocolSettings *settings = draw_settings(workload);
    Draw load = {workload, random, settings_rules(settings).verbs,
                 .last_id = largest_id(settings_id_bits(settings))};
    const bool needs_time = mix != NULL;
    load.span_seconds = SPANS[needs_time + random_below(random, G_N_ELEMENTS(SPANS) - needs_time)];
    draw_ids(&load);
    add_nodes(&load);
    add_troubled_requests(&load);
    add_calm_requests(&load, workload_calm_seconds(settings));
    ids_clear(&load.ids);
    if (mix == NULL) {
        return;
    }
    mix->start = OPENING_SECONDS;
    mix->end = OPENING_SECONDS + load.span_seconds;
    /* Crashes alone put the promise on copies to the test. */
    if (one_in(random, 4)) {
        mix->crashes = CLAMP(mix->crashes, 1, 2);
        mix->partitions = 0;
        mix->loss = 0;
    } else if (mix->crashes + mix->partitions == 0 && mix->loss == 0) {
        mix->partitions = 1;
    }
}

void workload_draw(const Protocol *protocol, Random *random, GHashTable *given, Scenario *scenario,
                   FaultMix *faults)
{
    g_autoptr(GArray) nodes = g_array_new(FALSE, FALSE, sizeof(WorkloadNode));
    Workload workload = {protocol, random, given, scenario, nodes, faults};
    (protocol->draw_workload != NULL ? protocol->draw_workload : draw_usual)(&workload);
    for (uint32_t i = 0; i < nodes->len; i++) {
        const WorkloadNode *node = workload_node(&workload, i);
        const NodeSpec spec = {node->id,       node->contact, node->start,
                               node->deadline, "host",        .is_founder = node->is_founder};
        g_array_append_val(scenario->nodes, spec);
    }
}
