#include "net/platform/route_cache.h"

#include "ringtree/extended/id_table.h"

#include <math.h>
#include <simgrid/host.h>

enum {
    MOST_ENTRIES = 1 << 23
};

typedef struct {
    uint64_t pair; /* 0 while the entry is blank. */
    RouteFigures route;
    double least_seconds; /* For a message of the least size, which is usually every message. */
} RouteEntry;

struct RouteCache {
    const LoadedPlatform *platform;
    uint32_t *kinds; /* By machine. Those of one kind have the same routes, but for their names. */
    uint32_t kind_count;
    uint64_t least_bytes;
    bool has_entry_for_each; /* Otherwise a pair takes the entry of another. */
    RouteEntry *entries;
};

static void sort_machines(RouteCache *route_cache, const Scenario *scenario)
{
    const LoadedPlatform *platform = route_cache->platform;
    IdTable kinds = id_table_new(platform->machines->len); /* By site and likeness. */
    route_cache->kinds = g_new(uint32_t, platform->machines->len);
    for (guint i = 0; i < platform->machines->len; i++) {
        const Machine *machine = platform->machines->pdata[i];
        const uint32_t node = g_array_index(machine->nodes, uint32_t, 0);
        const uint32_t site = g_array_index(scenario->nodes, NodeSpec, node).site;
        const uint32_t likeness = platform_notes_likeness(
            platform->plan->notes, scenario->sites->pdata[site], sg_host_get_name(machine->host));
        const uint64_t key = (uint64_t)site << 32 | likeness;
        route_cache->kinds[i] = likeness != 0 ? id_table_find(&kinds, key) : ID_ABSENT;
        if (route_cache->kinds[i] == ID_ABSENT) {
            route_cache->kinds[i] = route_cache->kind_count++;
            id_table_add(&kinds, key, route_cache->kinds[i]);
        }
    }
    id_table_clear(&kinds);
}

RouteCache *route_cache_new(const LoadedPlatform *platform, const Scenario *scenario)
{
    RouteCache *route_cache = g_new0(RouteCache, 1);
    route_cache->platform = platform;
    route_cache->least_bytes = platform_least_bytes(platform);
    sort_machines(route_cache, scenario);
    const uint64_t pairs = (uint64_t)route_cache->kind_count * (route_cache->kind_count + 1) + 1;
    route_cache->has_entry_for_each = pairs <= MOST_ENTRIES;
    route_cache->entries = g_new0(RouteEntry, MIN(pairs, MOST_ENTRIES));
    return route_cache;
}

/* Where there is no link, as between coordinates, TCP's window does not apply either. */
static double cross(const LoadedPlatform *platform, RouteFigures route, uint64_t bytes)
{
    return isinf(route.bytes_per_second)
               ? route.latency_seconds * factor_at(&platform->latency_factor, bytes)
               : platform_transfer_seconds(platform, route, bytes);
}

static sg_host_t host_of(const LoadedPlatform *platform, uint32_t machine)
{
    return ((const Machine *)platform->machines->pdata[machine])->host;
}

/* With one kind, a message need not wait for memory here. */
static uint32_t kind_of(const RouteCache *route_cache, uint32_t machine)
{
    return route_cache->kind_count > 1 ? route_cache->kinds[machine] : 0;
}

static const RouteEntry *find_entry(RouteCache *route_cache, uint32_t from, uint32_t to)
{
    const LoadedPlatform *platform = route_cache->platform;
    const uint32_t column = from == to ? route_cache->kind_count : kind_of(route_cache, to);
    const uint64_t pair =
        (uint64_t)kind_of(route_cache, from) * (route_cache->kind_count + 1) + column + 1;
    RouteEntry *entry =
        &route_cache
             ->entries[route_cache->has_entry_for_each ? pair : ids_hash(&pair) % MOST_ENTRIES];
    /* SimGrid does not say when a latency changes. */
    if (entry->pair != pair || platform->plan->notes->has_varying_links) {
        const RouteFigures route = query_lone_flow(host_of(platform, from), host_of(platform, to));
        *entry = (RouteEntry){pair, route, cross(platform, route, route_cache->least_bytes)};
    }
    return entry;
}

double route_cache_latency(RouteCache *route_cache, uint32_t from, uint32_t to)
{
    return from == to ? 0 : find_entry(route_cache, from, to)->route.latency_seconds;
}

double route_cache_seconds(RouteCache *route_cache, uint32_t from, uint32_t to, uint64_t bytes)
{
    const RouteEntry *entry = find_entry(route_cache, from, to);
    const double seconds = bytes == route_cache->least_bytes
                               ? entry->least_seconds
                               : cross(route_cache->platform, entry->route, bytes);
    return seconds > 0 || entry->route.latency_seconds > 0 ? seconds : NAN;
}

double route_cache_sending_seconds(RouteCache *route_cache, uint32_t from, uint32_t to,
                                   uint64_t bytes)
{
    return (double)bytes / (find_entry(route_cache, from, to)->route.uplink_bytes_per_second *
                            factor_at(&route_cache->platform->bandwidth_factor, bytes));
}

double route_cache_round_trip(RouteCache *route_cache, uint32_t from, uint32_t to)
{
    const double there = find_entry(route_cache, from, to)->least_seconds;
    return there + find_entry(route_cache, to, from)->least_seconds;
}
