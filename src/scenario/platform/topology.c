#include "scenario/platform/topology.h"

#include "base/parse.h"
#include "base/text.h"
#include "scenario/input_limits.h"
#include "scenario/platform/cluster.h"

#include <string.h>

static guint hash_route(const void *key)
{
    const Route *route = key;
    return g_direct_hash(route->source) * 1000003U + g_direct_hash(route->target);
}

static gboolean join_same_points(const void *left_key, const void *right_key)
{
    const Route *left = left_key;
    const Route *right = right_key;
    return left->source == right->source && left->target == right->target;
}

static void free_point(void *data)
{
    NetPoint *point = data;
    g_clear_pointer(&point->outgoing, g_ptr_array_unref);
    g_clear_pointer(&point->incoming, g_ptr_array_unref);
    g_free(point);
}

Topology *topology_new(void)
{
    Topology *topology = g_new0(Topology, 1);
    topology->root = (NetPoint){.name = "<platform>", .kind = POINT_ZONE};
    topology->open_zone = &topology->root;
    topology->points = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, free_point);
    topology->hosts = g_ptr_array_new();
    topology->sites = g_ptr_array_new();
    topology->routes = g_hash_table_new_full(hash_route, join_same_points, g_free, NULL);
    topology->bypasses = g_hash_table_new_full(hash_route, join_same_points, g_free, NULL);
    topology->links = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    topology->names = g_string_chunk_new(4096);
    return topology;
}

void topology_free(Topology *topology)
{
    g_hash_table_unref(topology->points);
    g_ptr_array_unref(topology->hosts);
    g_ptr_array_unref(topology->sites);
    g_hash_table_unref(topology->routes);
    g_hash_table_unref(topology->bypasses);
    g_hash_table_unref(topology->links);
    g_string_chunk_free(topology->names);
    g_free(topology);
}

const NetPoint *topology_find(const Topology *topology, const char *name)
{
    return g_hash_table_lookup(topology->points, name);
}

const Route *topology_route(const Topology *topology, const NetPoint *source,
                            const NetPoint *target)
{
    return g_hash_table_lookup(topology->routes, &(Route){.source = source, .target = target});
}

uint32_t topology_held_line(const Topology *topology, const NetPoint *source,
                            const NetPoint *target)
{
    const HeldRoute *route = source->kind == POINT_HOST && target->kind == POINT_HOST
                                 ? held_route(topology->held, source->number, target->number)
                                 : NULL;
    return route != NULL ? route->line : 0;
}

bool topology_has_undirected_link(const Topology *topology, const char *name)
{
    void *split = NULL;
    return g_hash_table_lookup_extended(topology->links, name, NULL, &split) && split == NULL;
}

bool topology_has_bypass(const Topology *topology, const NetPoint *source, const NetPoint *target)
{
    return g_hash_table_contains(topology->bypasses, &(Route){.source = source, .target = target});
}

const NetPoint *topology_child_towards(const NetPoint *zone, const NetPoint *point)
{
    while (point != NULL && point->zone != zone) {
        point = point->zone;
    }
    return point;
}

static bool check_new_name(const Topology *topology, const char *name, GError **error)
{
    const NetPoint *earlier = topology_find(topology, name);
    if (earlier != NULL) {
        return fail(error, "the name '%s' is used twice, first on line %u; rename one of the two",
                    name, earlier->line);
    }
    return (*name != '\0' && strlen(name) <= MOST_NAME_BYTES) ||
           fail(error, "the name '%s' is empty or beyond the limit of %d bytes; choose another",
                name, MOST_NAME_BYTES);
}

static NetPoint *add_point(Topology *topology, NetPoint *zone, const char *name, PointKind kind,
                           uint32_t line, GError **error)
{
    if (name == NULL || !check_new_name(topology, name, error)) {
        return NULL;
    }
    if (kind == POINT_HOST && topology->hosts->len == MOST_HOSTS) {
        fail(error, "the host '%s' is beyond the limit of %d hosts; use fewer", name, MOST_HOSTS);
        return NULL;
    }
    if (zone == &topology->root && (kind != POINT_ZONE || zone->child_count > 0)) {
        fail(error,
             "'%s' lies outside the top zone, so there is no route to it; put all hosts and "
             "clusters in one <zone>, with routes between them",
             name);
        return NULL;
    }
    char *kept_name = g_string_chunk_insert(topology->names, name);
    NetPoint *point = g_new(NetPoint, 1);
    *point = (NetPoint){.name = kept_name, .kind = kind, .line = line, .zone = zone};
    zone->child_count++;
    g_hash_table_insert(topology->points, kept_name, point);
    if (kind == POINT_HOST) {
        point->number = topology->hosts->len;
        g_ptr_array_add(topology->hosts, point);
    }
    if (kind == POINT_HOST && !zone->is_site) {
        zone->is_site = true;
        zone->site = topology->sites->len;
        g_ptr_array_add(topology->sites, zone);
    }
    return point;
}

static uint32_t count_words(const char *text)
{
    g_autofree char *words = g_strdup(text);
    uint32_t count = 0;
    for (char *rest = words; text_next_word(&rest) != NULL;) {
        count++;
    }
    return count;
}

static NetPoint *add_element(Topology *topology, const XmlElement *element, PointKind kind,
                             GError **error)
{
    NetPoint *point = add_point(topology, topology->open_zone, xml_require(element, "id", error),
                                kind, element->line, error);
    const char *coordinates = xml_find(element, "coordinates");
    if (point == NULL || kind == POINT_ZONE || coordinates == NULL || *coordinates == '\0') {
        return point;
    }
    point->has_coordinates = true;
    if (count_words(coordinates) != 3) {
        fail(error, "the coordinates '%s' are not three numbers; write \"X Y HEIGHT\", in ms",
             coordinates);
        return NULL;
    }
    return point;
}

static bool open_zone(Topology *topology, const XmlElement *element, GError **error)
{
    static const char *const names[] = {
        "Full", "Floyd", "Dijkstra", "DijkstraCache", "None", "Cluster", "Vivaldi", "Wifi", NULL};
    static const struct {
        Routing routing;
        uint32_t table_entry_bytes;
    } models[] = {{ROUTING_DIRECT, 8},   {ROUTING_CHAINED, 24}, {ROUTING_DIJKSTRA, 0},
                  {ROUTING_DIJKSTRA, 0}, {ROUTING_NONE, 0},     {ROUTING_IMPLICIT, 0},
                  {ROUTING_IMPLICIT, 0}, {ROUTING_IMPLICIT, 0}};
    const char *routing = xml_require(element, "routing", error);
    uint32_t model = 0;
    if (routing == NULL || !parse_choice("the routing", routing, names, &model, error)) {
        return false;
    }
    NetPoint *zone = add_element(topology, element, POINT_ZONE, error);
    if (zone == NULL) {
        return false;
    }
    zone->routing = models[model].routing;
    zone->needs_coordinates = g_str_equal(names[model], "Vivaldi");
    zone->table_entry_bytes = models[model].table_entry_bytes;
    topology->open_zone = zone;
    return true;
}

static bool add_numbered_hosts(Topology *topology, NetPoint *zone, const XmlElement *element,
                               GError **error)
{
    const char *prefix = xml_require(element, "prefix", error);
    const char *suffix = prefix != NULL ? xml_require(element, "suffix", error) : NULL;
    g_autoptr(GArray) numbers =
        suffix != NULL ? cluster_numbers(element, MOST_HOSTS - topology->hosts->len, error) : NULL;
    if (numbers == NULL) {
        return false;
    }
    for (uint32_t i = 0; i < numbers->len; i++) {
        g_autofree char *name =
            g_strdup_printf("%s%u%s", prefix, g_array_index(numbers, uint32_t, i), suffix);
        if (add_point(topology, zone, name, POINT_HOST, element->line, error) == NULL) {
            return false;
        }
    }
    return true;
}

static bool add_cluster(Topology *topology, const XmlElement *element, GError **error)
{
    NetPoint *zone = add_element(topology, element, POINT_ZONE, error);
    if (zone == NULL || !add_numbered_hosts(topology, zone, element, error)) {
        return false;
    }
    zone->routing = ROUTING_IMPLICIT;
    if (!cluster_is_flat(element)) {
        return true;
    }
    const char *chosen = xml_find(element, "router_id");
    g_autofree char *usual = g_strconcat(xml_find(element, "prefix"), zone->name, "_router",
                                         xml_find(element, "suffix"), NULL);
    return add_point(topology, zone, chosen != NULL && *chosen != '\0' ? chosen : usual,
                     POINT_ROUTER, element->line, error) != NULL;
}

static NetPoint *find_named(const Topology *topology, const XmlElement *element,
                            const char *attribute, GError **error)
{
    const char *name = xml_require(element, attribute, error);
    NetPoint *point = name != NULL ? g_hash_table_lookup(topology->points, name) : NULL;
    if (name != NULL && point == NULL) {
        fail(error,
             "%s '%s' is an unknown host, router or zone; declare it before the route, or mend "
             "its name",
             attribute, name);
    }
    return point;
}

static NetPoint *find_end(const Topology *topology, const XmlElement *element,
                          const char *attribute, GError **error)
{
    NetPoint *end = find_named(topology, element, attribute, error);
    if (end == NULL) {
        return NULL;
    }
    if (end->zone != topology->open_zone) {
        fail(error, "%s '%s' is not directly in the zone '%s'; declare the route in '%s'",
             attribute, end->name, topology->open_zone->name, end->zone->name);
        return NULL;
    }
    if ((end->kind == POINT_ZONE) == xml_is(element, "route")) {
        fail(error,
             "%s '%s' does not suit a <%s>; join hosts and routers by <route>, and zones by "
             "<zoneRoute>",
             attribute, end->name, element->name);
        return NULL;
    }
    return end;
}

static bool is_gateway_of(const NetPoint *zone, const NetPoint *gateway)
{
    return gateway->kind != POINT_ZONE && topology_child_towards(zone, gateway) != NULL;
}

static bool find_gateways(const Topology *topology, const XmlElement *element, Route *route,
                          GError **error)
{
    const NetPoint *first = find_named(topology, element, "gw_src", error);
    const NetPoint *second = first != NULL ? find_named(topology, element, "gw_dst", error) : NULL;
    if (second == NULL) {
        return false;
    }
    route->source_gateway = first;
    route->target_gateway = second;
    const bool first_fits = is_gateway_of(route->source, first);
    if (first_fits && is_gateway_of(route->target, second)) {
        return true;
    }
    if (is_gateway_of(route->target, first) && is_gateway_of(route->source, second)) {
        return fail(error,
                    "swapped gateways: gw_src '%s' is in '%s' and gw_dst '%s' is in '%s'; "
                    "exchange gw_src and gw_dst",
                    first->name, route->target->name, second->name, route->source->name);
    }
    return fail(error, "the gateway '%s' is no host or router of the zone '%s'; name one that is",
                first_fits ? second->name : first->name,
                first_fits ? route->target->name : route->source->name);
}

static void append_route(GPtrArray **list, Route *route)
{
    if (*list == NULL) {
        *list = g_ptr_array_new();
    }
    g_ptr_array_add(*list, route);
}

static bool add_direction(Topology *topology, NetPoint *source, NetPoint *target,
                          const Route *route, GError **error)
{
    const Route *earlier = topology_route(topology, source, target);
    const uint32_t line =
        earlier != NULL ? earlier->line : topology_held_line(topology, source, target);
    if (line != 0) {
        return fail(error,
                    "the route from '%s' to '%s' is declared twice, first on line %u; remove one, "
                    "or mark both symmetrical=\"NO\" if they are the two directions",
                    source->name, target->name, line);
    }
    Route *kept = g_memdup2(route, sizeof *route);
    g_hash_table_add(topology->routes, kept);
    append_route(&source->outgoing, kept);
    append_route(&target->incoming, kept);
    return true;
}

static bool add_route(Topology *topology, const XmlElement *element, GError **error)
{
    NetPoint *source = find_end(topology, element, "src", error);
    NetPoint *target = source != NULL ? find_end(topology, element, "dst", error) : NULL;
    Route route = {.source = source, .target = target, .line = element->line};
    if (target == NULL ||
        (source->kind == POINT_ZONE && !find_gateways(topology, element, &route, error)) ||
        !add_direction(topology, source, target, &route, error)) {
        return false;
    }
    const char *symmetrical = xml_find(element, "symmetrical");
    if (source == target || (symmetrical != NULL && g_ascii_strcasecmp(symmetrical, "NO") == 0)) {
        return true;
    }
    const Route back = {target, source, route.target_gateway, route.source_gateway, route.line};
    return add_direction(topology, target, source, &back, error);
}

static bool add_bypass(Topology *topology, const XmlElement *element, GError **error)
{
    const NetPoint *source = find_named(topology, element, "src", error);
    const NetPoint *target = source != NULL ? find_named(topology, element, "dst", error) : NULL;
    if (target != NULL) {
        const Route bypass = {.source = topology_child_towards(topology->open_zone, source),
                              .target = topology_child_towards(topology->open_zone, target)};
        g_hash_table_add(topology->bypasses, g_memdup2(&bypass, sizeof bypass));
    }
    return target != NULL;
}

static bool add_link(Topology *topology, const XmlElement *element, GError **error)
{
    const char *name = xml_require(element, "id", error);
    const char *policy = xml_find(element, "sharing_policy");
    const bool is_split = policy != NULL && (g_ascii_strcasecmp(policy, "SPLITDUPLEX") == 0 ||
                                             g_ascii_strcasecmp(policy, "FULLDUPLEX") == 0);
    return name != NULL &&
           (g_hash_table_insert(topology->links, g_strdup(name), is_split ? topology : NULL) ||
            fail(error, "the link name '%s' is used twice; rename one of the two", name));
}

/* The names that SimGrid makes up all hold an underscore, and are left for it to check. */
static bool check_link(const Topology *topology, const XmlElement *element, GError **error)
{
    const char *name = xml_require(element, "id", error);
    void *split = NULL;
    if (name == NULL || !g_hash_table_lookup_extended(topology->links, name, NULL, &split)) {
        return name != NULL &&
               (strchr(name, '_') != NULL ||
                fail(error, "unknown link '%s'; declare it before the route, or mend its name",
                     name));
    }
    const char *direction = xml_find(element, "direction");
    const bool is_directed = direction != NULL && g_ascii_strcasecmp(direction, "NONE") != 0;
    return is_directed == (split != NULL) ||
           fail(error, "the link '%s' %s", name,
                is_directed ? "is not SPLITDUPLEX, so it has no direction; remove that"
                            : "is SPLITDUPLEX; add direction=\"UP\" or \"DOWN\"");
}

bool topology_open(Topology *topology, const XmlElement *element, GError **error)
{
    if (xml_is_zone(element)) {
        return open_zone(topology, element, error);
    }
    if (xml_is(element, "host") || xml_is(element, "peer")) {
        return add_element(topology, element, POINT_HOST, error) != NULL;
    }
    if (xml_is(element, "router")) {
        return add_element(topology, element, POINT_ROUTER, error) != NULL;
    }
    if (xml_is(element, "cluster")) {
        return add_cluster(topology, element, error);
    }
    if (xml_is(element, "cabinet")) {
        return add_numbered_hosts(topology, topology->open_zone, element, error);
    }
    if (xml_is(element, "route") || xml_is(element, "zoneRoute") || xml_is(element, "ASroute")) {
        return add_route(topology, element, error);
    }
    if (xml_is(element, "link") || xml_is(element, "backbone")) {
        return add_link(topology, element, error);
    }
    if (xml_is(element, "link_ctn")) {
        return check_link(topology, element, error);
    }
    if (g_str_has_prefix(element->name, "bypass")) {
        return add_bypass(topology, element, error);
    }
    return true;
}

void topology_close(Topology *topology, const XmlElement *element)
{
    if (xml_is_zone(element)) {
        const NetPoint *zone = topology->open_zone;
        topology->table_bytes +=
            (uint64_t)zone->child_count * zone->child_count * zone->table_entry_bytes;
        topology->open_zone = zone->zone;
    }
}
