#include "explore/workload.h"

#include "base/random.h"
#include "ringtree/extended/ids.h"

#include <assert.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

struct Workload {
    Schedule *schedule;
    Random *random;
    GArray *nodes; /* WorkloadNode. */
    FaultMix *faults;
};

Random *workload_random(const Workload *workload)
{
    return workload->random;
}

void workload_option(Workload *workload, const char *name, const char *format, ...)
{
    assert(protocol_option(workload->schedule->protocol, name) != NULL);
    va_list arguments;
    va_start(arguments, format);
    g_hash_table_insert(workload->schedule->options, g_strdup(name),
                        g_strdup_vprintf(format, arguments));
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
    assert((argument == NULL || strpbrk(argument, " \t\n#") == NULL) && "an argument is one word");
    Scenario *scenario = workload->schedule->scenario;
    g_autofree char *value = g_strdup_printf("v%u", scenario->events->len);
    const EventSpec event = {
        time, node, kind,
        argument != NULL ? g_string_chunk_insert(scenario->texts, argument) : NULL,
        .value = kind == KIND_PUT ? g_string_chunk_insert(scenario->texts, value) : NULL};
    g_array_append_val(scenario->events, event);
}

void workload_set_horizon(Workload *workload, double seconds)
{
    workload->schedule->scenario->horizon = seconds;
}

FaultMix *workload_faults(Workload *workload)
{
    return workload->faults;
}

static bool one_in(Random *random, uint32_t odds)
{
    return random_below(random, odds) == 0;
}

static const WorkloadNode *draw_any_node(Workload *workload)
{
    return workload_node(workload, random_below(workload->random, workload->nodes->len));
}

/* From a mix to faults. */

static FaultMix draw_mix(Random *random)
{
    static const uint32_t crashes[] = {0, 1, 1, 1, 2, 2, 3, 6};
    static const uint32_t partitions[] = {0, 0, 0, 1, 1, 2};
    static const double rates[] = {0, 0, 0, 0.02, 0.1, 0.3};
    static const double steady_rates[] = {0.02, 0.05, 0.1, 0.2};
    FaultMix mix = {.crashes = RANDOM_PICK(random, crashes)};
    mix.crashes_rejoin = random_coin(random);
    mix.partitions = RANDOM_PICK(random, partitions);
    mix.loss = RANDOM_PICK(random, rates);
    mix.duplication = RANDOM_PICK(random, rates);
    mix.steady_loss = one_in(random, 6) ? RANDOM_PICK(random, steady_rates) : 0;
    mix.restarts = one_in(random, 12) ? 2 + random_below(random, 4) : 0;
    return mix;
}

/* A node that is back repeats some request of the schedule at once, with the table that it has. */
static void add_request_on_return(Workload *workload, NodeId node, double time)
{
    const Scenario *scenario = workload->schedule->scenario;
    const EventSpec model =
        *schedule_event(workload->schedule, random_below(workload->random, scenario->events->len));
    if (model.kind >= KIND_LOOKUP && model.kind <= KIND_SEARCH &&
        g_strcmp0(model.argument, CALM_NAME) != 0) {
        const double delay = pow(1e-3, random_real(workload->random));
        workload_add_event(workload, MIN(time + delay, scenario->horizon), node, model.kind,
                           model.argument);
    }
}

/* Cuts off one node, and that share of the others. Some partitions are short, and meet a join. */
static void add_partition(Workload *workload, double share, const char *side)
{
    Random *random = workload->random;
    const FaultMix *mix = workload->faults;
    const double join = draw_any_node(workload)->start;
    double start = random_between(random, mix->start, mix->end);
    double end = random_coin(random) ? mix->end : random_between(random, start, mix->end);
    if (join >= mix->start && join < mix->end && random_coin(random)) {
        start = fmin(mix->end, fmax(mix->start, join + random_between(random, -2, 4)));
        end = fmin(mix->end, start + pow(20, random_real(random)));
    }
    const NodeId surely = draw_any_node(workload)->id;
    for (uint32_t i = 0; i < workload->nodes->len; i++) {
        const NodeId id = workload_node(workload, i)->id;
        if (id == surely || random_real(random) < share) {
            workload_add_event(workload, start, id, KIND_DISCONNECT, side);
            workload_add_event(workload, end, id, KIND_RECONNECT, NULL);
            for (int requests = id == surely ? 3 : 0; requests > 0; requests--) {
                add_request_on_return(workload, id, end);
            }
        }
    }
}

/* One node after the other, each in the first third of its share of the time. */
static void add_restarts(Workload *workload)
{
    const FaultMix *mix = workload->faults;
    const uint32_t first = random_below(workload->random, workload->nodes->len);
    const double turn = (mix->end - mix->start) / mix->restarts;
    for (uint32_t i = 0; i < mix->restarts; i++) {
        const NodeId id = workload_node(workload, (first + i) % workload->nodes->len)->id;
        const double time = mix->start + i * turn;
        workload_add_event(workload, time, id, KIND_CRASH, NULL);
        workload_add_event(workload, time + turn / 3 * pow(1e-2, random_real(workload->random)), id,
                           KIND_REJOIN, NULL);
    }
}

/* Crashes close together meet each other's repairs, and one aimed at a message meets a busy node.
 */
static void add_crashes(Workload *workload)
{
    Random *random = workload->random;
    const FaultMix *mix = workload->faults;
    double time = 0;
    for (uint32_t i = 0; i < mix->crashes; i++) {
        if (i == 0 || random_coin(random)) {
            time = random_coin(random) ? mix->start : random_between(random, mix->start, mix->end);
        }
        const double down = mix->crashes_rejoin && !one_in(random, 4)
                                ? (mix->end - time) * pow(1e-3, random_real(random))
                                : INFINITY;
        if (one_in(random, 3)) {
            const NodeId id = draw_any_node(workload)->id;
            workload_add_event(workload, time, id, KIND_CRASH, NULL);
            if (isfinite(down)) {
                workload_add_event(workload, MIN(time + down, mix->end), id, KIND_REJOIN, NULL);
            }
            continue;
        }
        Injection crash = {random_coin(random) ? INJECT_SENDER_CRASH : INJECT_RECEIVER_CRASH, time,
                           mix->end, .down_seconds = down};
        crash.message = (uint32_t)pow(200, random_real(random));
        g_array_append_val(workload->schedule->injections, crash);
    }
}

static void add_phase(Workload *workload, InjectionKind kind, double probability, double end)
{
    const Injection phase = {kind, workload->faults->start, end, probability,
                             .down_seconds = INFINITY};
    if (probability > 0) {
        g_array_append_val(workload->schedule->injections, phase);
    }
}

static void add_faults(Workload *workload)
{
    static const char *const sides[] = {"east", "west", "west", NULL};
    Random *random = workload->random;
    const FaultMix *mix = workload->faults;
    assert(mix->start <= mix->end && mix->end <= workload->schedule->scenario->horizon);
    for (uint32_t i = 0; i < mix->partitions; i++) {
        const double share = random_coin(random) ? 0 : random_real(random) / 2;
        add_partition(workload, share, RANDOM_PICK(random, sides));
    }
    add_restarts(workload);
    add_crashes(workload);
    add_phase(workload, INJECT_LOSS, mix->loss, mix->end);
    add_phase(workload, INJECT_DUPLICATES, mix->duplication, mix->end);
    add_phase(workload, INJECT_LOSS, mix->steady_loss, INFINITY);
    if (mix->steady_loss > 0) {
        g_hash_table_remove(workload->schedule->options, "tries");
    }
}

/* The usual workload. */

enum {
    MOST_NODES = 16,
    USUAL_MOST_NODES = 7,
    MOST_BURST = 20,
    MOST_EVENTS = 16,
    KEY_COUNT = 3,
    HOT_READS = 12,
    MOST_OPTION_DRAWS = 100,
    DRAWS_FOR_COPIES = 5,
    HEALING_PERIODS = 12,
    LONG_SPLIT_ODDS = 150, /* Each costs as much as thirty other schedules. */
    CALM_ODDS = 5,         /* And each of these as much as four. */
};

/* A message takes up to a second. */
static const double OPENING_SECONDS = 5;
/* Requests go on for this long after the last fault, while repairs are under way. */
static const double AFTERMATH_SECONDS = 20;
static const double REQUEST_SECONDS = 30;
static const double RESTART_SECONDS = 30;
/* A partition this long outlasts whatever a node does only for a number of rounds. */
static const double LONG_SPAN_SECONDS = 1500;
/* Without maintenance, waiting costs nothing. */
static const double IDLE_SECONDS = 400;

/* Each aims at one promise. The first two also serve without faults. */
typedef enum {
    STYLE_ANY,          /* The overlay heals. */
    STYLE_BURST,        /* Many join a few that hold values, and no read is stale. */
    STYLE_DEAD_ENTRIES, /* Broadcasts and searches reach everyone. */
    STYLE_ONLY_LOSSES,  /* No write is lost. */
    STYLE_LONG_SPLIT,   /* Parts that were apart for long reunite. */
    /* The rest need copies. */
    STYLE_FEW_CRASHES, /* No write is lost and no read is stale. */
    STYLE_HOT_KEY,     /* Likewise, while one key's holders come and go between rounds. */
    STYLE_RESTARTS,    /* Likewise, while all nodes restart in turn. */
    STYLE_OUTAGE,      /* Likewise, while one node is cut off. */
    STYLE_CUT_OFF,     /* No write is lost to a partition and a few crashes. */
} Style;

typedef struct {
    Workload *workload;
    Random *random;
    Style style;
    KindSet verbs;
    uint64_t last_id;
    uint32_t copies;
    double opening_seconds; /* When joins and departures begin, */
    double span_seconds;    /* and for how long they go on. */
    IdList ids;
    uint32_t founders;
} Draw;

double workload_healing_seconds(const ProtocolSettings *settings)
{
    return HEALING_PERIODS * settings_period(settings) + REQUEST_SECONDS;
}

static Style draw_style(const Workload *workload)
{
    static const Style styles[] = {
        STYLE_ANY,      STYLE_ANY,          STYLE_ANY,         STYLE_ANY,
        STYLE_BURST,    STYLE_DEAD_ENTRIES, STYLE_ONLY_LOSSES, STYLE_FEW_CRASHES,
        STYLE_HOT_KEY,  STYLE_HOT_KEY,      STYLE_HOT_KEY,     STYLE_HOT_KEY,
        STYLE_RESTARTS, STYLE_OUTAGE,       STYLE_OUTAGE,      STYLE_CUT_OFF};
    Random *random = workload->random;
    if (workload->faults == NULL) {
        return one_in(random, 8) ? STYLE_BURST : STYLE_ANY;
    }
    return one_in(random, LONG_SPLIT_ODDS) ? STYLE_LONG_SPLIT : RANDOM_PICK(random, styles);
}

static void draw_explored_options(Workload *workload)
{
    for (const ProtocolOption *option = workload->schedule->protocol->options; option->name != NULL;
         option++) {
        if (option->explored != NULL) {
            g_auto(GStrv) words = g_strsplit(option->explored, " ", -1);
            workload_option(workload, option->name, "%s",
                            words[0] != NULL
                                ? words[random_below(workload->random, g_strv_length(words))]
                                : "");
        }
    }
}

/* Values that the protocol refuses together are drawn again. */
static ProtocolSettings *draw_settings(Workload *workload)
{
    const Protocol *protocol = workload->schedule->protocol;
    g_autoptr(GError) error = NULL;
    for (int draw = 0; draw < MOST_OPTION_DRAWS; draw++) {
        g_hash_table_remove_all(workload->schedule->options);
        (protocol->draw_options != NULL ? protocol->draw_options : draw_explored_options)(workload);
        g_clear_error(&error);
        ProtocolSettings *settings = settings_parse(protocol, workload->schedule->options, &error);
        if (settings != NULL) {
            return settings;
        }
    }
    fprintf(stderr, "the overlay refuses its own explored values: %s\n", error->message);
    abort();
}

static ProtocolSettings *draw_settings_for(Workload *workload, Style style)
{
    ProtocolSettings *settings = draw_settings(workload);
    for (int draw = 1;
         draw < DRAWS_FOR_COPIES && style >= STYLE_FEW_CRASHES && settings_copies(settings) == 1;
         draw++) {
        g_free(settings);
        settings = draw_settings(workload);
    }
    return settings;
}

/* Half of the overlays are crowded round zero, where intervals wrap and trees are lopsided. */
static void draw_ids(Draw *load, uint32_t wanted)
{
    Random *random = load->random;
    const bool is_crowded = random_coin(random);
    while (load->ids.count < wanted && load->ids.count <= load->last_id) {
        const uint64_t draw = random_bits(random);
        const NodeId id =
            (is_crowded && !one_in(random, 4) ? draw % 32 - 16 : draw) & load->last_id;
        if (!ids_contain(&load->ids, id)) {
            ids_append(&load->ids, id);
        }
    }
}

static void draw_size(Draw *load)
{
    Random *random = load->random;
    const Style style = load->style;
    const uint32_t most = one_in(random, 5) ? MOST_NODES : USUAL_MOST_NODES;
    draw_ids(load, style == STYLE_BURST ? 4 + random_below(random, MOST_BURST - 3)
                   : style >= STYLE_HOT_KEY
                       ? MIN(load->copies, MOST_NODES) + 1 + random_below(random, 5)
                       : 2 + random_below(random, most - 1));
    const uint32_t count = load->ids.count;
    load->founders = one_in(random, 3) ? 1 : 1 + random_below(random, count);
    if (style == STYLE_BURST) {
        load->founders = 1 + random_below(random, MIN(count, 3));
    } else if (style == STYLE_DEAD_ENTRIES || style == STYLE_LONG_SPLIT ||
               style == STYLE_RESTARTS) {
        load->founders = count;
    } else if (style >= STYLE_OUTAGE) {
        load->founders = MAX(load->founders, MIN(2 * load->copies - 1, count));
    }
    load->founders = load->workload->schedule->protocol->has_one_founder ? 1 : load->founders;
}

static void draw_times(Draw *load)
{
    static const double spans[] = {0, 1, 3, 10, 10, 30, 60};
    static const double openings[] = {0, OPENING_SECONDS, OPENING_SECONDS, 100};
    Random *random = load->random;
    const bool has_faults = load->workload->faults != NULL;
    load->opening_seconds = has_faults ? OPENING_SECONDS : RANDOM_PICK(random, openings);
    load->span_seconds =
        load->style == STYLE_LONG_SPLIT ? LONG_SPAN_SECONDS
        : load->style == STYLE_RESTARTS ? RESTART_SECONDS * load->ids.count
        : load->style == STYLE_BURST
            ? 40
            : spans[has_faults + random_below(random, G_N_ELEMENTS(spans) - has_faults)];
}

static double draw_time(const Draw *load)
{
    return load->opening_seconds + load->span_seconds * random_real(load->random);
}

/* Half of them come during the repairs that follow. */
static double draw_request_time(const Draw *load)
{
    const double time = draw_time(load);
    return time + (random_coin(load->random) ? 0 : AFTERMATH_SECONDS * random_real(load->random));
}

static NodeId draw_node(const Draw *load, uint32_t among_first)
{
    assert(load->ids.items != NULL);
    return load->ids.items[random_below(load->random, among_first)];
}

/* Does nothing for a verb that the overlay lacks. */
static void add_request(const Draw *load, double time, OperationKind kind, const char *name)
{
    if ((load->verbs & KIND_BIT(kind)) == 0) {
        return;
    }
    g_autofree char *number =
        g_strdup_printf("%" PRIu64, random_bits(load->random) & load->last_id);
    const char *argument = kind == KIND_LOOKUP ? number : kind == KIND_BROADCAST ? NULL : name;
    const NodeId node = draw_node(load, time == 0 ? load->founders : load->ids.count);
    workload_add_event(load->workload, time, node, kind, argument);
}

static void add_nodes(const Draw *load)
{
    Random *random = load->random;
    const Style style = load->style;
    const bool may_leave =
        style == STYLE_ANY || style == STYLE_FEW_CRASHES || style == STYLE_HOT_KEY;
    const uint32_t leaving_in_four =
        may_leave && (load->verbs & KIND_BIT(KIND_LEAVE)) ? random_below(random, 5) : 0;
    const uint32_t staying = style != STYLE_ANY || !one_in(random, 4);
    for (uint32_t i = 0; i < load->ids.count; i++) {
        WorkloadNode node = {
            .id = load->ids.items[i], .is_founder = i < load->founders, .deadline = NO_DEADLINE};
        if (!node.is_founder) {
            node.contact =
                draw_node(load, style == STYLE_BURST || random_coin(random) ? load->founders : i);
            node.start = style == STYLE_BURST ? load->opening_seconds : draw_time(load);
        }
        if (i >= staying && random_below(random, 4) < leaving_in_four) {
            const double time = draw_time(load);
            node.deadline = MAX(node.start, time);
        }
        if (node.deadline < NO_DEADLINE && one_in(random, 4)) {
            workload_add_event(load->workload,
                               node.deadline + AFTERMATH_SECONDS * random_real(random), node.id,
                               KIND_REJOIN, NULL);
        }
        workload_add_node(load->workload, node);
    }
}

/* Few keys, so that reads and writes meet. */
static void add_mixed_requests(const Draw *load, char *const *keys)
{
    static const OperationKind kinds[] = {KIND_BROADCAST, KIND_SEARCH, KIND_OFFER, KIND_LOOKUP,
                                          KIND_PUT,       KIND_PUT,    KIND_PUT,   KIND_GET,
                                          KIND_GET,       KIND_GET,    KIND_GET,   KIND_DELETE};
    Random *random = load->random;
    const uint32_t kind_count = load->style == STYLE_DEAD_ENTRIES ? 3 : G_N_ELEMENTS(kinds);
    for (uint32_t left = 1 + random_below(random, MOST_EVENTS); left > 0; left--) {
        const double time = draw_request_time(load);
        const OperationKind kind = kinds[random_below(random, kind_count)];
        add_request(load, time, kind, keys[random_below(random, g_strv_length((char **)keys))]);
    }
}

/* Few writes, since each hides what befell the one before, and many reads. */
static void add_reads(const Draw *load, char *const *keys)
{
    const uint32_t writes = random_below(load->random, 4);
    for (uint32_t i = 0; i < writes + HOT_READS; i++) {
        add_request(load, draw_request_time(load), i < writes ? KIND_PUT : KIND_GET,
                    keys[i % g_strv_length((char **)keys)]);
    }
}

/* A key that is a node's id moves whenever that node comes or goes. */
static char **draw_keys(const Draw *load)
{
    const uint32_t count =
        load->style == STYLE_HOT_KEY ? 1 : 1 + random_below(load->random, KEY_COUNT);
    char **keys = g_new0(char *, count + 1);
    for (uint32_t i = 0; i < count; i++) {
        keys[i] = load->style == STYLE_HOT_KEY || one_in(load->random, 3)
                      ? g_strdup_printf("%" PRIu64, draw_node(load, load->ids.count))
                      : g_strdup_printf("key-%u", i);
        add_request(load, 0, KIND_PUT, keys[i]);
    }
    return keys;
}

/* Each comes twice, since its node may be gone. */
static void add_calm_requests(const Draw *load, char *const *keys, double start)
{
    static const OperationKind kinds[] = {KIND_OFFER, KIND_PUT, KIND_LOOKUP, KIND_BROADCAST};
    const double later = start + REQUEST_SECONDS;
    for (int repeat = 0; repeat < 2; repeat++) {
        for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
            add_request(load, start, kinds[i], CALM_NAME);
        }
        for (char *const *key = keys; *key != NULL; key++) {
            add_request(load, start, KIND_GET, *key);
        }
        add_request(load, later, KIND_SEARCH, CALM_NAME);
        add_request(load, later, KIND_GET, CALM_NAME);
    }
    workload_set_horizon(load->workload, later);
}

static void narrow_mix(const Draw *load, FaultMix *mix)
{
    const FaultMix drawn = *mix;
    const uint32_t spare_copies = MIN(load->copies, MOST_NODES) - 1;
    const double end = load->opening_seconds + load->span_seconds;
    *mix = (FaultMix){load->opening_seconds, end, .crashes_rejoin = drawn.crashes_rejoin,
                      .duplication = drawn.duplication};
    switch (load->style) {
    case STYLE_ANY:
        *mix = drawn;
        mix->start = load->opening_seconds;
        mix->end = end;
        break;
    case STYLE_DEAD_ENTRIES:
        mix->crashes = CLAMP(drawn.crashes, 1, 3);
        mix->crashes_rejoin = false;
        break;
    case STYLE_ONLY_LOSSES:
    case STYLE_CUT_OFF:
        mix->crashes = load->style == STYLE_CUT_OFF ? spare_copies : 0;
        mix->partitions = drawn.partitions + (drawn.loss == 0);
        mix->loss = drawn.loss;
        mix->steady_loss = drawn.steady_loss;
        break;
    case STYLE_LONG_SPLIT:
        mix->partitions = 1;
        break;
    case STYLE_RESTARTS:
        mix->restarts = load->ids.count;
        break;
    case STYLE_OUTAGE:
        mix->crashes = spare_copies - (spare_copies > 0);
        add_partition(load->workload, 0, NULL);
        break;
    default:
        mix->crashes = load->style == STYLE_BURST && random_coin(load->random) ? 0 : spare_copies;
    }
}

static void draw_usual(Workload *workload)
{
    const Style style = draw_style(workload);
    g_autofree ProtocolSettings *settings = draw_settings_for(workload, style);
    Draw load = {workload,
                 workload->random,
                 style,
                 settings_rules(settings).verbs,
                 largest_id(settings_id_bits(settings)),
                 .copies = settings_copies(settings)};
    draw_size(&load);
    draw_times(&load);
    add_nodes(&load);
    g_auto(GStrv) keys = draw_keys(&load);
    const bool reads_much =
        style == STYLE_BURST || (style >= STYLE_HOT_KEY && style < STYLE_CUT_OFF);
    (reads_much ? add_reads : add_mixed_requests)(&load, keys);
    const double end = load.opening_seconds + load.span_seconds + AFTERMATH_SECONDS;
    workload_set_horizon(workload, end);
    if (workload->faults != NULL) {
        narrow_mix(&load, workload->faults);
    }
    if (settings_period(settings) == 0) {
        add_calm_requests(&load, keys, end + IDLE_SECONDS);
    } else if (one_in(load.random, CALM_ODDS)) {
        add_calm_requests(&load, keys, end + workload_healing_seconds(settings));
    }
    ids_clear(&load.ids);
}

/* What lies past the horizon never happens, so it is left out. */
static void finish(Workload *workload)
{
    Schedule *schedule = workload->schedule;
    Scenario *scenario = schedule->scenario;
    for (uint32_t i = 0; i < workload->nodes->len; i++) {
        const WorkloadNode *node = workload_node(workload, i);
        assert(node->start <= scenario->horizon);
        const NodeSpec spec = {
            node->id,    node->contact,
            node->start, node->deadline < scenario->horizon ? node->deadline : NO_DEADLINE,
            "host",      .is_founder = node->is_founder};
        g_array_append_val(scenario->nodes, spec);
    }
    schedule_sort(schedule);
    while (scenario->events->len > 0 &&
           schedule_event(schedule, scenario->events->len - 1)->time > scenario->horizon) {
        g_array_set_size(scenario->events, scenario->events->len - 1);
    }
}

Schedule *workload_draw(const Protocol *protocol, uint64_t seed, bool has_faults)
{
    g_autoptr(GRand) random = random_stream(seed, "workload");
    g_autoptr(GArray) nodes = g_array_new(FALSE, FALSE, sizeof(WorkloadNode));
    FaultMix mix = has_faults ? draw_mix(random) : (FaultMix){0};
    Workload workload = {schedule_new(protocol, seed), random, nodes, has_faults ? &mix : NULL};
    (protocol->draw_workload != NULL ? protocol->draw_workload : draw_usual)(&workload);
    if (has_faults) {
        add_faults(&workload);
    }
    finish(&workload);
    return workload.schedule;
}
