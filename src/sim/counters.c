#include "sim/counters.h"

#include "base/csv.h"
#include "base/output.h"
#include "sim/sites.h"
#include "sim/timeline.h"

#include <inttypes.h>
#include <string.h>

enum {
    CAUSE_MAINTENANCE = KIND_COUNT,
    CAUSE_REPAIR,
    CAUSE_COUNT
};

struct Counters {
    const WorldPlan *plan;
    const Protocol *overlay;
    const Scenario *scenario;
    Operations *operations;
    Totals total; /* Its node-seconds are up to the last change of members. */
    uint64_t lost;
    uint64_t stopped;
    Timeouts timeouts;
    Volume *volumes; /* By type, then by cause. */
    const PeerTable *peers;
    Load *outside_window; /* By node, or NULL: most runs have no use for it. */
    uint32_t *host_sites;
    SiteTraffic sites;
    uint32_t members;
    double members_seconds; /* When they last changed. */
    double last_seconds;
    Timeline timeline;
};

Counters *counters_new(const WorldPlan *plan, const PeerTable *peers, Operations *operations)
{
    const Scenario *scenario = plan->scenario;
    Counters *counters = g_new(Counters, 1);
    *counters =
        (Counters){.plan = plan,
                   .overlay = plan->overlay,
                   .scenario = scenario,
                   .operations = operations,
                   .volumes = g_new0(Volume, (size_t)plan->overlay->message_end * CAUSE_COUNT),
                   .peers = peers,
                   .sites = sites_new(scenario->sites),
                   .timeline = timeline_new()};
    return counters;
}

void counters_free(Counters *counters)
{
    sites_clear(&counters->sites);
    timeline_clear(&counters->timeline);
    g_free(counters->volumes);
    g_free(counters->outside_window);
    g_free(counters->host_sites);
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

void counters_place(Counters *counters, const uint32_t *hosts)
{
    const GArray *nodes = counters->scenario->nodes;
    uint32_t host_count = 0;
    for (guint i = 0; i < nodes->len; i++) {
        host_count = MAX(host_count, (hosts != NULL ? hosts[i] : i) + 1);
    }
    counters->host_sites = g_new(uint32_t, host_count);
    for (guint i = 0; i < nodes->len; i++) {
        counters->host_sites[hosts != NULL ? hosts[i] : i] = g_array_index(nodes, NodeSpec, i).site;
    }
}

/* With one site, a send need not wait for memory here. */
static uint32_t site_of(const Counters *counters, uint32_t host)
{
    return counters->scenario->sites->len > 1 ? counters->host_sites[host] : 0;
}

static Load *load_outside_window(Counters *counters, const Peer *peer)
{
    if (counters->outside_window == NULL) {
        counters->outside_window = g_new0(Load, counters->peers->count);
    }
    return &counters->outside_window[peer->index];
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
    Peer *sender = packet->sender;
    const double now = packet->sent;
    const uint64_t bytes = packet->bytes;
    const uint32_t from_site = site_of(counters, sender->host);
    const uint32_t to_site = site_of(counters, packet->receiver_host);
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
    sender->messages.sent++;
    sender->bytes.sent += bytes;
    if (!is_measured) {
        load_outside_window(counters, sender)->sent++;
    }
    advance_to(counters, now);
    sample(counters, now);
}

void counters_received(Counters *counters, const Packet *packet, double now)
{
    packet->receiver->messages.received++;
    packet->receiver->bytes.received += packet->bytes;
    if (!is_in_window(counters, now)) {
        load_outside_window(counters, packet->receiver)->received++;
    }
    advance_to(counters, now);
}

void counters_dropped(Counters *counters, bool is_lost)
{
    counters->lost += is_lost;
    counters->stopped += !is_lost;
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
        received += peer_at(counters->peers, i)->messages.received;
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
        const Peer *peer = peer_at(counters->peers, i);
        const Load *load = &peer->messages;
        const Load *outside =
            counters->outside_window != NULL ? &counters->outside_window[i] : &(Load){0};
        if (peer->incarnation->runtime != NULL) {
            output_number(file, node->id);
            putc_unlocked(',', file);
            csv_write_text(file, node->host);
            print_load(*load, file);
            putc_unlocked(',', file);
            csv_write_text(file, sites_name(&counters->sites, node->site));
            print_load(peer->bytes, file);
            print_load((Load){load->sent - outside->sent, load->received - outside->received},
                       file);
            fputs_unlocked(CSV_END, file);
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
