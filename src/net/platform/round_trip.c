#include "net/platform/round_trip.h"

#include <math.h>
#include <simgrid/host.h>
#include <string.h>

enum {
    MOST_ROUTES_TRIED = 10000,
    /* Generous bounds on what a message holds. */
    FIXED_BYTES = 256,
    BYTES_PER_LISTED_NODE = 16,
    MOST_LISTED_NODES = 256,
    BYTES_PER_STORED_KEY = 48,
    /* Of a broadcast, that one node sends, for each doubling of the nodes. */
    COPIES_FOR_A_DOUBLING = 4,
};

typedef struct {
    const LoadedPlatform *platform;
    uint64_t bytes;
    double slowest_seconds;
    const Machine *furthest;
} Search;

/* One that lists nodes, and hands over all that is ever stored. */
static uint64_t largest_message_bytes(const Scenario *scenario)
{
    uint64_t bytes = FIXED_BYTES +
                     BYTES_PER_LISTED_NODE * (uint64_t)MIN(scenario->nodes->len, MOST_LISTED_NODES);
    for (guint i = 0; i < scenario->events->len; i++) {
        const EventSpec *event = &g_array_index(scenario->events, EventSpec, i);
        if (event->value != NULL) {
            bytes += BYTES_PER_STORED_KEY + strlen(event->argument) + strlen(event->value);
        }
    }
    return bytes;
}

typedef struct {
    double time;
    uint64_t bytes;
} Payload;

static gint compare_payloads(gconstpointer left, gconstpointer right)
{
    const double a = ((const Payload *)left)->time;
    const double b = ((const Payload *)right)->time;
    return (a > b) - (a < b);
}

/* Those above 0, by time. */
static GArray *list_payloads(const Scenario *scenario)
{
    GArray *payloads = g_array_new(FALSE, FALSE, sizeof(Payload));
    for (guint i = 0; i < scenario->events->len; i++) {
        const EventSpec *event = &g_array_index(scenario->events, EventSpec, i);
        if (event->kind == KIND_BROADCAST && event->time <= scenario->horizon &&
            broadcast_bytes(event->argument) > 0) {
            g_array_append_vals(payloads, &(Payload){event->time, broadcast_bytes(event->argument)},
                                1);
        }
    }
    g_array_sort(payloads, compare_payloads);
    return payloads;
}

static uint64_t largest_payload_bytes(const Scenario *scenario)
{
    g_autoptr(GArray) payloads = list_payloads(scenario);
    uint64_t bytes = 0;
    for (guint i = 0; i < payloads->len; i++) {
        bytes = MAX(bytes, g_array_index(payloads, Payload, i).bytes);
    }
    return bytes;
}

static double processing_seconds(const LoadedPlatform *platform, const Machine *machine)
{
    const double flops = platform->plan->request_flops;
    const double sharers =
        MAX(1.0, (double)machine->nodes->len / sg_host_core_count(machine->host));
    return flops > 0 ? sharers * flops / sg_host_get_speed(machine->host) : 0;
}

static void try_pair(Search *search, const Machine *from, const Machine *to)
{
    if (from == to && from->nodes->len == 1) {
        return;
    }
    const double seconds = platform_transfer_seconds(
                               search->platform, query_route(from->host, to->host), search->bytes) +
                           processing_seconds(search->platform, to);
    if (seconds > search->slowest_seconds) {
        search->slowest_seconds = seconds;
        search->furthest = to;
    }
}

static void try_from(Search *search, const Machine *from)
{
    const GPtrArray *machines = search->platform->machines;
    for (guint to = 0; to < machines->len; to++) {
        try_pair(search, from, machines->pdata[to]);
    }
}

/*
 * Tries all pairs of hosts on a small platform. On a large one it starts from a few, then from the
 * furthest that those reach: exact where routes form a tree, and at least half with shortest paths.
 */
double round_trip_seconds(const LoadedPlatform *platform, const Scenario *scenario)
{
    const GPtrArray *machines = platform->machines;
    const uint64_t given_bytes = platform->plan->message_bytes;
    Search search = {platform,
                     (given_bytes != 0 ? given_bytes : largest_message_bytes(scenario)) +
                         largest_payload_bytes(scenario),
                     0, NULL};
    const uint64_t stride = 1 + (uint64_t)machines->len * machines->len / MOST_ROUTES_TRIED;
    for (uint64_t from = 0; from < machines->len; from += stride) {
        try_from(&search, machines->pdata[from]);
    }
    if (stride > 1 && search.furthest != NULL) {
        try_from(&search, search.furthest);
    }
    for (guint i = 0; i < machines->len; i++) {
        try_pair(&search, machines->pdata[i], machines->pdata[i]);
    }
    return 2 * search.slowest_seconds;
}

/* The least share of an uplink that a node has, when all on its host send at once. */
static double slowest_bytes_per_second(const LoadedPlatform *platform)
{
    const GPtrArray *machines = platform->machines;
    double rate = INFINITY;
    for (guint i = 0; machines->len > 1 && i < machines->len; i++) {
        const Machine *from = machines->pdata[i];
        const Machine *to = machines->pdata[(i + 1) % machines->len];
        rate = fmin(rate,
                    query_route(from->host, to->host).uplink_bytes_per_second / from->nodes->len);
    }
    return rate;
}

/* The shared broadcast is no such case: an acknowledged one awaits receipts for its payloads. */
static bool are_requests_urgent(const Protocol *protocol)
{
    for (uint32_t type = FIRST_MESSAGE_TYPE; type < protocol->message_end; type++) {
        const ProtocolMessage *message = &protocol->messages[type];
        if (message->name != NULL && !message->is_urgent && message->payload_end == 0) {
            return false;
        }
    }
    return protocol->broadcast != NULL;
}

double backlog_seconds(const LoadedPlatform *platform, const Scenario *scenario,
                       const Protocol *protocol)
{
    const PlatformPlan *plan = platform->plan;
    g_autoptr(GArray) payloads = list_payloads(scenario);
    if (plan->network == NETWORK_DELAY ||
        (plan->network == NETWORK_SIMGRID && payloads->len == 0)) {
        return 0;
    }
    const double nodes = scenario->nodes->len;
    const double rate = slowest_bytes_per_second(platform);
    const double seconds_a_byte = fmin(nodes - 1, COPIES_FOR_A_DOUBLING * log2(nodes)) / rate;
    const double behind_messages = (double)plan->message_bytes * seconds_a_byte;
    if (plan->network == NETWORK_QUEUE && are_requests_urgent(protocol)) {
        return (double)largest_payload_bytes(scenario) / rate + behind_messages;
    }
    double longest = 0;
    double end = 0;
    for (guint i = 0; i < payloads->len; i++) {
        const Payload *payload = &g_array_index(payloads, Payload, i);
        end = fmax(end, payload->time) + (double)payload->bytes * seconds_a_byte;
        longest = fmax(longest, end - payload->time);
    }
    return longest + behind_messages;
}
