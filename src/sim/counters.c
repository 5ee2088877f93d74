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

struct Counters {
    const Overlay *overlay;
    const Scenario *scenario;
    Operations *operations;
    Volume total;
    Volume *volumes; /* By type, then by cause. */
    Load *loads;     /* These three are by node. */
    bool *has_started;
    uint32_t *node_sites;
    SiteTraffic sites;
    uint32_t members;
    double last_seconds;
    Timeline timeline;
};

Counters *counters_new(const Overlay *overlay, const Scenario *scenario, Operations *operations)
{
    Counters *counters = g_new(Counters, 1);
    *counters =
        (Counters){.overlay = overlay,
                   .scenario = scenario,
                   .operations = operations,
                   .volumes = g_new0(Volume, (size_t)overlay->message_type_count * CAUSE_COUNT),
                   .loads = g_new0(Load, scenario->nodes->len),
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
    g_free(counters->loads);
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
    timeline_add(&counters->timeline, (Sample){now, counters->members, counters->total.count});
}

void counters_approach(const Counters *counters, uint32_t node)
{
    prefetch(&counters->loads[node], sizeof(Load));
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

void counters_sent(Counters *counters, uint32_t sender, uint32_t receiver, const Message *message,
                   double now)
{
    const uint64_t bytes = message_bytes(message);
    const uint32_t from_site = site_of(counters, sender);
    const uint32_t to_site = site_of(counters, receiver);
    sites_count(&counters->sites, from_site, to_site, bytes);
    uint32_t cause = message->cause == REPAIR ? CAUSE_REPAIR : CAUSE_MAINTENANCE;
    if (!is_background(message->cause)) {
        Operation *operation = operations_at(counters->operations, message->cause);
        operation->messages++;
        operation->bytes += bytes;
        operation->remote += from_site != to_site;
        cause = operation->kind;
    }
    Volume *volume = volume_of(counters, message->type, cause);
    volume->count++;
    volume->bytes += bytes;
    counters->total.count++;
    counters->total.bytes += bytes;
    counters->loads[sender].sent++;
    counters->last_seconds = now;
    sample(counters, now);
}

void counters_received(Counters *counters, uint32_t receiver, double now)
{
    counters->loads[receiver].received++;
    counters->last_seconds = now;
}

void counters_members(Counters *counters, uint32_t members, double now)
{
    counters->members = members;
    sample(counters, now);
}

uint64_t counters_messages(const Counters *counters)
{
    return counters->total.count;
}

uint64_t counters_bytes(const Counters *counters)
{
    return counters->total.bytes;
}

uint64_t counters_lost(const Counters *counters)
{
    uint64_t lost = counters->total.count;
    for (guint i = 0; i < counters->scenario->nodes->len; i++) {
        lost -= counters->loads[i].received;
    }
    return lost;
}

uint64_t counters_of_type(const Counters *counters, const char *type)
{
    uint32_t found = 0;
    while (strcmp(counters->overlay->message_types[found].name, type) != 0) {
        found++;
        assert(found < counters->overlay->message_type_count);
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
    fputs("type,cause,count,bytes" CSV_END, file);
    for (uint32_t type = 0; type < counters->overlay->message_type_count; type++) {
        for (uint32_t cause = 0; cause < CAUSE_COUNT; cause++) {
            const Volume *volume = volume_of(counters, type, cause);
            if (volume->count > 0) {
                fprintf(file, "%s,%s,%" PRIu64 ",%" PRIu64 CSV_END,
                        counters->overlay->message_types[type].name, cause_name(cause),
                        volume->count, volume->bytes);
            }
        }
    }
}

static void print_loads(const Counters *counters, FILE *file)
{
    fputs("node,host,sent,received,site" CSV_END, file);
    for (guint i = 0; i < counters->scenario->nodes->len; i++) {
        const NodeSpec *node = &g_array_index(counters->scenario->nodes, NodeSpec, i);
        const Load *load = &counters->loads[i];
        if (counters->has_started[i]) {
            output_number(file, node->id);
            putc_unlocked(',', file);
            csv_write_text(file, node->host);
            putc_unlocked(',', file);
            output_number(file, load->sent);
            putc_unlocked(',', file);
            output_number(file, load->received);
            putc_unlocked(',', file);
            csv_write_text(file, sites_name(&counters->sites, node->site));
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
