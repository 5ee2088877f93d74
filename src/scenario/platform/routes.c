/*
 * Follows SimGrid's own recursion, for sets of points rather than pairs: a journey between two
 * children of a zone needs a route between them, and a journey to the gateway inside each.
 */
#include "scenario/platform/routes.h"

typedef struct {
    const char *path;
    const Topology *topology;
    GError **error;
} Check;

/* The points that lie in one child of a zone. */
typedef struct {
    const NetPoint *child;
    GPtrArray *points;
    GHashTable *checked_gateways[2]; /* By Direction. */
} Group;

typedef enum {
    OUTWARD,
    INWARD,
} Direction;

static bool check_journeys(const Check *check, const NetPoint *zone, const GPtrArray *points,
                           const NetPoint *hub, Direction direction);

static void free_group(void *data)
{
    Group *group = data;
    g_ptr_array_unref(group->points);
    g_hash_table_unref(group->checked_gateways[OUTWARD]);
    g_hash_table_unref(group->checked_gateways[INWARD]);
    g_free(group);
}

static GPtrArray *group_by_child(const NetPoint *zone, const GPtrArray *points)
{
    GPtrArray *groups = g_ptr_array_new_with_free_func(free_group);
    g_autoptr(GHashTable) by_child = g_hash_table_new(NULL, NULL);
    for (uint32_t i = 0; i < points->len; i++) {
        const NetPoint *child = topology_child_towards(zone, points->pdata[i]);
        Group *group = g_hash_table_lookup(by_child, child);
        if (group == NULL) {
            group = g_new(Group, 1);
            *group = (Group){child,
                             g_ptr_array_new(),
                             {g_hash_table_new(NULL, NULL), g_hash_table_new(NULL, NULL)}};
            g_hash_table_insert(by_child, (void *)child, group);
            g_ptr_array_add(groups, group);
        }
        g_ptr_array_add(group->points, points->pdata[i]);
    }
    return groups;
}

static bool fail_without_route(const Check *check, const NetPoint *zone, const NetPoint *source,
                               const NetPoint *target)
{
    g_autofree char *remedy =
        zone->routing == ROUTING_NONE
            ? g_strdup("its routing is None, so choose another and declare the missing routes")
            : g_strdup_printf("declare one from '%s' to '%s'",
                              topology_child_towards(zone, source)->name,
                              topology_child_towards(zone, target)->name);
    return fail_at(check->error, check->path, zone->line,
                   "no route from '%s' to '%s', which the deployment needs, in the zone '%s'; %s",
                   source->name, target->name, zone->name, remedy);
}

static bool fail_on_dijkstra(const Check *check, const Route *route, const char *trap)
{
    return fail_at(check->error, check->path, route->line,
                   "SimGrid's Dijkstra routing fails on the route from '%s' to '%s', which %s; "
                   "give the zone '%s' routing=\"Floyd\"",
                   route->source->name, route->target->name, trap, route->source->zone->name);
}

static bool chains_routes(const NetPoint *zone)
{
    return zone->routing == ROUTING_CHAINED || zone->routing == ROUTING_DIJKSTRA;
}

static bool is_trusted(const NetPoint *zone)
{
    return zone->routing == ROUTING_IMPLICIT;
}

static bool check_coordinates(const char *path, const NetPoint *point, GError **error)
{
    if (!point->zone->needs_coordinates || point->has_coordinates) {
        return true;
    }
    return fail_at(error, path, point->line,
                   "'%s' has no coordinates, which the Vivaldi zone '%s' needs to reach it; %s",
                   point->name, point->zone->name,
                   point->kind == POINT_ZONE
                       ? "SimGrid lets no zone have any, so join zones by Full or Floyd routing"
                       : "add coordinates=\"X Y HEIGHT\"");
}

/* A cluster of any size needs no look at its hosts. */
static bool is_trusted_leaf(const NetPoint *zone, const GPtrArray *points)
{
    bool is_leaf = is_trusted(zone) && !zone->needs_coordinates;
    for (uint32_t i = 0; is_leaf && i < points->len; i++) {
        is_leaf = ((const NetPoint *)points->pdata[i])->zone == zone;
    }
    return is_leaf;
}

/* The part of the journeys that lies inside a group's child: to or from the route's gateway. */
static bool check_gateway(const Check *check, const Group *group, const Route *route,
                          Direction direction)
{
    const NetPoint *gateway = direction == OUTWARD ? route->source_gateway : route->target_gateway;
    if (gateway == NULL || !g_hash_table_add(group->checked_gateways[direction], (void *)gateway)) {
        return true;
    }
    return check_journeys(check, group->child, group->points, gateway, direction);
}

static bool check_direct(const Check *check, const NetPoint *zone, const Group *source,
                         const Group *target)
{
    if (topology_held_line(check->topology, source->child, target->child) != 0) {
        return true;
    }
    const Route *route = topology_route(check->topology, source->child, target->child);
    if (route == NULL || zone->routing == ROUTING_NONE) {
        return topology_has_bypass(check->topology, source->child, target->child) ||
               fail_without_route(check, zone, source->points->pdata[0], target->points->pdata[0]);
    }
    return check_gateway(check, source, route, OUTWARD) &&
           check_gateway(check, target, route, INWARD);
}

static const NetPoint *end_nearer_hub(const Route *route, Direction direction)
{
    return direction == OUTWARD ? route->target : route->source;
}

/* For each point with a chain of routes to the hub (or from it), its own end of that chain. */
static GHashTable *find_chains(const NetPoint *hub, Direction direction)
{
    GHashTable *chains = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) reached = g_ptr_array_new();
    g_ptr_array_add(reached, (void *)hub);
    for (uint32_t i = 0; i < reached->len; i++) {
        const NetPoint *point = reached->pdata[i];
        const GPtrArray *routes = direction == OUTWARD ? point->incoming : point->outgoing;
        for (uint32_t j = 0; routes != NULL && j < routes->len; j++) {
            const Route *route = routes->pdata[j];
            const NetPoint *far = end_nearer_hub(route, !direction);
            if (far != hub && !g_hash_table_contains(chains, far)) {
                g_hash_table_insert(chains, (void *)far, routes->pdata[j]);
                g_ptr_array_add(reached, (void *)far);
            }
        }
    }
    return chains;
}

/* A chain crosses a zone from the gateway where it enters to the one where it leaves. */
static bool check_crossing(const Check *check, const Route *entry, const Route *exit)
{
    if (entry->target->zone->routing == ROUTING_DIJKSTRA &&
        entry->target_gateway != exit->source_gateway) {
        return fail_on_dijkstra(
            check, exit, "leaves a zone by another gateway than the one where traffic entered");
    }
    g_autoptr(GPtrArray) entrance = g_ptr_array_new();
    g_ptr_array_add(entrance, (void *)entry->target_gateway);
    return check_journeys(check, entry->target, entrance, exit->source_gateway, OUTWARD);
}

/* Walks a chain between zones up to the hub, or to a part that was checked before. */
static bool check_chain(const Check *check, GHashTable *chains, GHashTable *checked,
                        const Route *route, const Group *hub, Direction direction)
{
    while (route->source_gateway != NULL && g_hash_table_add(checked, (void *)route)) {
        const Route *next = g_hash_table_lookup(chains, end_nearer_hub(route, direction));
        if (next == NULL) {
            return check_gateway(check, hub, route, !direction);
        }
        if (!check_crossing(check, direction == OUTWARD ? route : next,
                            direction == OUTWARD ? next : route)) {
            return false;
        }
        route = next;
    }
    return true;
}

/* The infinite distance of a point that cannot be reached wraps around to the shortest of all. */
static bool check_no_stray_entry(const Check *check, GHashTable *chains, const NetPoint *hub)
{
    const Route *first = NULL;
    g_autoptr(GList) reached = g_list_prepend(g_hash_table_get_keys(chains), (void *)hub);
    for (const GList *item = reached; item != NULL; item = item->next) {
        const GPtrArray *incoming = ((const NetPoint *)item->data)->incoming;
        for (uint32_t i = 0; incoming != NULL && i < incoming->len; i++) {
            const Route *route = incoming->pdata[i];
            if (route->source != hub && !g_hash_table_contains(chains, route->source) &&
                (first == NULL || route->line < first->line)) {
                first = route;
            }
        }
    }
    return first == NULL || fail_on_dijkstra(check, first, "has no way back");
}

/* The journeys from every other group to the hub (OUTWARD), or back. */
static bool check_star(const Check *check, const NetPoint *zone, const GPtrArray *groups,
                       const Group *hub, Direction direction)
{
    const bool is_chained = chains_routes(zone);
    g_autoptr(GHashTable) chains = is_chained ? find_chains(hub->child, direction) : NULL;
    g_autoptr(GHashTable) checked = g_hash_table_new(NULL, NULL);
    bool holds = true;
    for (uint32_t i = 0; holds && i < groups->len; i++) {
        const Group *group = groups->pdata[i];
        const Group *source = direction == OUTWARD ? group : hub;
        const Group *target = direction == OUTWARD ? hub : group;
        if (group->child == hub->child) {
            continue;
        }
        const Route *route = is_chained ? g_hash_table_lookup(chains, group->child) : NULL;
        /* Without a chain there is no direct route either, and check_direct says so. */
        holds = route == NULL ? check_direct(check, zone, source, target)
                              : check_gateway(check, group, route, direction) &&
                                    check_chain(check, chains, checked, route, hub, direction);
    }
    return holds && (zone->routing != ROUTING_DIJKSTRA || direction == OUTWARD ||
                     check_no_stray_entry(check, chains, hub->child));
}

static bool check_ends(const Check *check, const NetPoint *zone, const GPtrArray *points,
                       const NetPoint *hub)
{
    const NetPoint *far = topology_child_towards(zone, hub);
    for (uint32_t i = 0; i < points->len; i++) {
        const NetPoint *near = topology_child_towards(zone, points->pdata[i]);
        if (near != far && (!check_coordinates(check->path, near, check->error) ||
                            !check_coordinates(check->path, far, check->error))) {
            return false;
        }
    }
    return true;
}

/* The journeys from all the points to one other point of the zone (OUTWARD), or back. */
static bool check_journeys(const Check *check, const NetPoint *zone, const GPtrArray *points,
                           const NetPoint *hub, Direction direction)
{
    if (zone->kind != POINT_ZONE || is_trusted(zone)) {
        return !zone->needs_coordinates || check_ends(check, zone, points, hub);
    }
    g_autoptr(GPtrArray) hub_alone = g_ptr_array_new();
    g_ptr_array_add(hub_alone, (void *)hub);
    g_autoptr(GPtrArray) hub_groups = group_by_child(zone, hub_alone);
    const Group *hub_group = hub_groups->pdata[0];
    g_autoptr(GPtrArray) groups = group_by_child(zone, points);
    for (uint32_t i = 0; i < groups->len; i++) {
        const Group *group = groups->pdata[i];
        if (group->child == hub_group->child &&
            !check_journeys(check, group->child, group->points, hub, direction)) {
            return false;
        }
    }
    return check_star(check, zone, groups, hub_group, direction);
}

static bool check_between_groups(const Check *check, const NetPoint *zone, const GPtrArray *groups)
{
    if (chains_routes(zone)) {
        return check_star(check, zone, groups, groups->pdata[0], INWARD) &&
               check_star(check, zone, groups, groups->pdata[0], OUTWARD);
    }
    /* Every pair passes on a route that the file spells out, so this is linear in the file. */
    for (uint32_t i = 0; i < groups->len; i++) {
        if (!check_star(check, zone, groups, groups->pdata[i], INWARD)) {
            return false;
        }
    }
    return true;
}

static bool check_all_pairs(const Check *check, const NetPoint *zone, const GPtrArray *points)
{
    if (points->len < 2 || is_trusted_leaf(zone, points)) {
        return true;
    }
    g_autoptr(GPtrArray) groups = group_by_child(zone, points);
    for (uint32_t i = 0; i < groups->len; i++) {
        const Group *group = groups->pdata[i];
        if ((groups->len > 1 && !check_coordinates(check->path, group->child, check->error)) ||
            !check_all_pairs(check, group->child, group->points)) {
            return false;
        }
    }
    return is_trusted(zone) || check_between_groups(check, zone, groups);
}

bool routes_check(const char *path, const Topology *topology, const GPtrArray *hosts,
                  GError **error)
{
    const Check check = {path, topology, error};
    return check_all_pairs(&check, &topology->root, hosts);
}

bool routes_check_loopback(const char *path, const NetPoint *host, GError **error)
{
    if (!check_coordinates(path, host, error)) {
        return false;
    }
    const Routing routing = host->zone->routing;
    const bool is_isolated = host->outgoing == NULL && host->incoming == NULL;
    return !(routing == ROUTING_NONE || (routing == ROUTING_DIJKSTRA && is_isolated)) ||
           fail_at(error, path, host->line,
                   "no route from '%s' to itself, which its several nodes need; give the zone '%s' "
                   "routing=\"Full\"",
                   host->name, host->zone->name);
}

/* For each zone around the point: the zone of all its points so far, or itself if there are
 * several. */
static void note_home(GHashTable *homes, const NetPoint *point)
{
    for (const NetPoint *zone = point->zone; zone != NULL; zone = zone->zone) {
        const NetPoint *home = g_hash_table_lookup(homes, zone);
        g_hash_table_insert(homes, (void *)zone,
                            (void *)(home == NULL || home == point->zone ? point->zone : zone));
    }
}

static bool is_deep_end(GHashTable *homes, const NetPoint *zone, const NetPoint *gateway)
{
    const NetPoint *home = g_hash_table_lookup(homes, zone);
    return gateway != NULL && gateway->zone != zone && home != NULL && home != gateway->zone;
}

uint32_t routes_find_deep_gateway(const Topology *topology, const GPtrArray *hosts)
{
    g_autoptr(GHashTable) homes = g_hash_table_new(NULL, NULL);
    for (uint32_t i = 0; i < hosts->len; i++) {
        note_home(homes, hosts->pdata[i]);
    }
    uint32_t line = 0;
    g_autoptr(GList) routes = g_hash_table_get_keys(topology->routes);
    for (const GList *item = routes; item != NULL; item = item->next) {
        const Route *route = item->data;
        if ((line == 0 || route->line < line) &&
            (is_deep_end(homes, route->source, route->source_gateway) ||
             is_deep_end(homes, route->target, route->target_gateway))) {
            line = route->line;
        }
    }
    return line;
}
