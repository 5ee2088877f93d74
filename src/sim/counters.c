#include "sim/counters.h"

#include "base/csv.h"
#include "base/output.h"
#include "base/prefetch.h"
#include "sim/sites.h"
#include "sim/timeline.h"

#include <inttypes.h>
#include <string.h>

enum {
    CAUSE_MAINTENANCE = KIND_COUNT,
    CAUSE_REPAIR,
    CAUSE_COUNT
};

typedef struct {
    uint64_t sent;
    uint64_t received;
} Load;

typedef struct {
    Load messages;
    Load bytes;
} NodeTraffic;

struct Counters {
    const WorldPlan *plan;
    const Protocol *overlay;
    const Scenario *scenario;
    Operations *operations;
    Totals total; /* Its node-seconds are up to the last change of members. */
    uint64_t lost;
    uint64_t stopped;
    Timeouts timeouts;
    Volume *volumes;      /* By type, then by cause. */
    NodeTraffic *traffic; /* These four are by node. */
    Load *outside_window; /* Apart, since most runs hardly touch it. */
    bool *has_started;
    uint32_t *node_sites;
    SiteTraffic sites;
    uint32_t members;
    double members_seconds; /* When they last changed. */
    double last_seconds;
    Timeline timeline;
};

Counters *counters_new(const WorldPlan *plan, Operations *operations)
{
    const Scenario *scenario = plan->scenario;
    Counters *counters = g_new(Counters, 1);
    *counters =
        (Counters){.plan = plan,
                   .overlay = plan->overlay,
                   .scenario = scenario,
                   .operations = operations,
                   .volumes = g_new0(Volume, (size_t)plan->overlay->message_end * CAUSE_COUNT),
                   .traffic = g_new0(NodeTraffic, scenario->nodes->len),
                   .outside_window = g_new0(Load, scenario->nodes->len),
                   .has_started = g_new0(bool, scenario->nodes->len),
                   .node_sites = g_new(uint32_t, scenario->nodes->len),
                   .sites = sites_new(scenario->sites),
                   .timeline = timeline_new()};
    for (guint i = 0; i < scenario->nodes->len; i++) {
        counters->node_sites[i] = g_array_index(scenario->nodes, NodeSpec, i).site;
    }
    return counters;
}

void counters_free(Counters *counters)
{
    sites_clear(&counters->sites);
    timeline_clear(&counters->timeline);
    g_free(counters->volumes);
    g_free(counters->traffic);
    g_free(counters->outside_window);
    g_free(counters->has_started);
    g_free(counters->node_sites);
    g_free(counters);
}

static Volume *volume_of(const Counters *counters, uint32_t type, uint32_t cause)
{
    return &counters->volumes[type * CAUSE_COUNT + cause];
}

static void sample(Counters *counters, double now)
{
    timeline_add(&counters->timeline, (Sample){now, counters->members, counters->total.messages});
}

void counters_approach(const Counters *counters, uint32_t node)
{
    prefetch(&counters->traffic[node], sizeof(NodeTraffic));
}

/* With one site, a send need not wait for memory here. */
static uint32_t site_of(const Counters *counters, uint32_t node)
{
    return counters->scenario->sites->len > 1 ? counters->node_sites[node] : 0;
}

void counters_started(Counters *counters, uint32_t node)
{
    counters->has_started[node] = true;
}

static bool is_in_window(const Counters *counters, double time)
{
    return time >= counters->plan->measure_from_seconds && time <= counters->scenario->horizon;
}

static void advance_to(Counters *counters, double now)
{
    assert(now >= counters->last_seconds);
    counters->last_seconds = now;
}

void counters_sent(Counters *counters, const Packet *packet)
{
    const Message *message = packet->message;
    const uint32_t sender = packet->sender;
    const uint32_t receiver = packet->receiver;
    const double now = packet->sent;
    const uint64_t bytes = packet->bytes;
    const uint32_t from_site = site_of(counters, sender);
    const uint32_t to_site = site_of(counters, receiver);
    const bool is_measured = is_in_window(counters, now);
    volume_add(sites_volume(&counters->sites, from_site, to_site), bytes, is_measured);
    uint32_t cause = message->cause == REPAIR ? CAUSE_REPAIR : CAUSE_MAINTENANCE;
    if (!is_background(message->cause)) {
        Operation *operation = operations_at(counters->operations, message->cause);
        operation->messages++;
        operation->bytes += bytes;
        operation->remote += from_site != to_site;
        cause = operation->kind;
    }
    volume_add(volume_of(counters, message->type, cause), bytes, is_measured);
    Totals *total = &counters->total;
    total->messages++;
    total->bytes += bytes;
    total->carried_bytes += packet->weight;
    total->maintenance += cause == CAUSE_MAINTENANCE;
    total->repair += cause == CAUSE_REPAIR || cause == KIND_CRASH;
    total->remote += from_site != to_site;
    counters->traffic[sender].messages.sent++;
    counters->traffic[sender].bytes.sent += bytes;
    if (!is_measured) {
        counters->outside_window[sender].sent++;
    }
    advance_to(counters, now);
    sample(counters, now);
}

void counters_received(Counters *counters, uint32_t receiver, uint64_t bytes, double now)
{
    counters->traffic[receiver].messages.received++;
    counters->traffic[receiver].bytes.received += bytes;
    if (!is_in_window(counters, now)) {
        counters->outside_window[receiver].received++;
    }
    advance_to(counters, now);
}

void counters_dropped(Counters *counters, bool was_stopped)
{
    counters->lost += !was_stopped;
    counters->stopped += was_stopped;
}

void counters_timed_out(Counters *counters, bool was_alive)
{
    counters->timeouts.count++;
    counters->timeouts.on_live_nodes += was_alive;
}

void counters_members(Counters *counters, uint32_t members, double now)
{
    counters->total = counters_totals(counters, now);
    counters->members = members;
    counters->members_seconds = now;
    sample(counters, now);
}

uint64_t counters_messages(const Counters *counters)
{
    return counters->total.messages;
}

Totals counters_totals(const Counters *counters, double time)
{
    Totals totals = counters->total;
    totals.node_seconds += counters->members * (time - counters->members_seconds);
    return totals;
}

Timeouts counters_timeouts(const Counters *counters)
{
    return counters->timeouts;
}

bool counters_are_balanced(const Counters *counters)
{
    uint64_t received = 0;
    for (guint i = 0; i < counters->scenario->nodes->len; i++) {
        received += counters->traffic[i].messages.received;
    }
    return received + counters->lost + counters->stopped == counters->total.messages;
}

uint64_t counters_lost(const Counters *counters)
{
    return counters->lost;
}

uint64_t counters_of_type(const Counters *counters, const char *type)
{
    uint32_t found = 0;
    while (g_strcmp0(counters->overlay->messages[found].name, type) != 0) {
        found++;
        assert(found < counters->overlay->message_end);
    }
    uint64_t count = 0;
    for (uint32_t cause = 0; cause < CAUSE_COUNT; cause++) {
        count += volume_of(counters, found, cause)->count;
    }
    return count;
}

double counters_last_seconds(const Counters *counters)
{
    return counters->last_seconds;
}

static const char *cause_name(uint32_t cause)
{
    if (cause < KIND_COUNT) {
        return kind_name((OperationKind)cause);
    }
    return cause == CAUSE_REPAIR ? "repair" : "maintenance";
}

static void print_volumes(const Counters *counters, FILE *file)
{
    fputs("type,cause," VOLUME_COLUMNS CSV_END, file);
    for (uint32_t type = 0; type < counters->overlay->message_end; type++) {
        for (uint32_t cause = 0; cause < CAUSE_COUNT; cause++) {
            const Volume *volume = volume_of(counters, type, cause);
            if (volume->count > 0) {
                fprintf(file, "%s,%s", counters->overlay->messages[type].name, cause_name(cause));
                volume_end_row(volume, file);
            }
        }
    }
}

static void print_load(Load load, FILE *file)
{
    putc_unlocked(',', file);
    output_number(file, load.sent);
    putc_unlocked(',', file);
    output_number(file, load.received);
}

static void print_loads(const Counters *counters, FILE *file)
{
    fputs("node,host,sent,received,site,bytes_sent,bytes_received,window_sent,"
          "window_received" CSV_END,
          file);
    for (guint i = 0; i < counters->scenario->nodes->len; i++) {
        const NodeSpec *node = &g_array_index(counters->scenario->nodes, NodeSpec, i);
        const Load *load = &counters->traffic[i].messages;
        const Load *outside = &counters->outside_window[i];
        if (counters->has_started[i]) {
            output_number(file, node->id);
            putc_unlocked(',', file);
            csv_write_text(file, node->host);
            print_load(*load, file);
            putc_unlocked(',', file);
            csv_write_text(file, sites_name(&counters->sites, node->site));
            print_load(counters->traffic[i].bytes, file);
            print_load((Load){load->sent - outside->sent, load->received - outside->received},
                       file);
            fputs(CSV_END, file);
        }
    }
}

static void print_sites(const Counters *counters, FILE *file)
{
    sites_print(&counters->sites, file);
}

static void print_timeline(const Counters *counters, FILE *file)
{
    timeline_print(&counters->timeline, file);
}

bool counters_write(const Counters *counters, const char *folder, GError **error)
{
    static const struct {
        const char *name;
        void (*print)(const Counters *counters, FILE *file);
    } files[] = {{"messages.csv", print_volumes},
                 {"nodes.csv", print_loads},
                 {"sites.csv", print_sites},
                 {"timeline.csv", print_timeline}};
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        FILE *file = output_open(folder, files[i].name, error);
        if (file == NULL) {
            return false;
        }
        files[i].print(counters, file);
        if (!output_close(file, files[i].name, error)) {
            return false;
        }
    }
    return true;
}
