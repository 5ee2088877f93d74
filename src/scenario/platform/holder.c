#include "scenario/platform/holder.h"

enum {
    LEAST_HOSTS = 100,
    ROUTE_DEPTH = 2, /* In the top zone. */
};

/* Tracing draws, and ns-3 builds, the whole network as the platform is loaded. */
static bool needs_all_routes(const char *setting)
{
    return setting != NULL &&
           (strstr(setting, "tracing") != NULL || strstr(setting, "ns-3") != NULL);
}

static gboolean judge_setting(void *key, void *value, void *may_start)
{
    *(bool *)may_start &=
        !needs_all_routes(key) && !needs_all_routes(((const PlatformSetting *)value)->value);
    return FALSE;
}

Holder holder_new(Topology *topology, PlatformNotes *notes, const char *configuration)
{
    return (Holder){topology, notes, !needs_all_routes(configuration),
                    .link_numbers = g_hash_table_new(g_str_hash, g_str_equal)};
}

void holder_clear(Holder *holder)
{
    g_hash_table_unref(holder->link_numbers);
}

/* At the first route, which follows the settings and the hosts. */
static void start(Holder *holder)
{
    Topology *topology = holder->topology;
    const NetPoint *zone = topology->open_zone;
    const GPtrArray *hosts = topology->hosts;
    g_tree_foreach(holder->notes->settings, judge_setting, &holder->may_start);
    const bool suits = holder->may_start && zone->routing == ROUTING_DIRECT &&
                       hosts->len >= LEAST_HOSTS && zone->child_count == hosts->len &&
                       zone->is_site && topology->sites->len == 1;
    HeldRoutes *held = suits ? held_routes_new(hosts->len) : NULL;
    for (guint i = 0; held != NULL && i < hosts->len; i++) {
        g_ptr_array_add(held->hosts, g_strdup(((const NetPoint *)hosts->pdata[i])->name));
    }
    topology->held = holder->notes->held = held;
    holder->may_start = false;
}

static const NetPoint *find_host(const Holder *holder, const XmlElement *route, const char *end)
{
    const char *name = xml_find(route, end);
    const NetPoint *point = name != NULL ? topology_find(holder->topology, name) : NULL;
    return point != NULL && point->kind == POINT_HOST ? point : NULL;
}

static bool open_route(Holder *holder, const XmlElement *element)
{
    if (holder->may_start) {
        start(holder);
    }
    const Topology *topology = holder->topology;
    if (topology->held == NULL || element->attribute_count != 2) {
        return false;
    }
    const NetPoint *source = find_host(holder, element, "src");
    const NetPoint *target = find_host(holder, element, "dst");
    const HeldRoute *route = source != NULL && target != NULL && source->zone == topology->open_zone
                                 ? held_route(topology->held, source->number, target->number)
                                 : NULL;
    if (route == NULL || route->line != 0 ||
        (source->outgoing != NULL && topology_route(topology, source, target) != NULL) ||
        (source->incoming != NULL && topology_route(topology, target, source) != NULL)) {
        return false;
    }
    holder->source = source;
    holder->target = target;
    holder->line = element->line;
    holder->link_line = 0;
    return true;
}

static bool open_link(Holder *holder, const XmlElement *element)
{
    const char *name = element->attribute_count == 1 ? xml_find(element, "id") : NULL;
    void *number = NULL;
    if (name == NULL) {
        return false;
    }
    if (!g_hash_table_lookup_extended(holder->link_numbers, name, NULL, &number)) {
        if (!topology_has_undirected_link(holder->topology, name)) {
            return false;
        }
        GPtrArray *links = holder->notes->held->links;
        number = GUINT_TO_POINTER(links->len);
        g_ptr_array_add(links, g_strdup(name));
        g_hash_table_insert(holder->link_numbers, links->pdata[links->len - 1], number);
    }
    holder->link = GPOINTER_TO_UINT(number);
    holder->link_line = element->line;
    holder->is_in_link = true;
    return true;
}

bool holder_open(Holder *holder, const XmlElement *element)
{
    if (holder->source == NULL) {
        return element->depth == ROUTE_DEPTH && xml_is(element, "route") &&
               open_route(holder, element);
    }
    return holder->link_line == 0 && xml_is(element, "link_ctn") && open_link(holder, element);
}

bool holder_close(Holder *holder)
{
    if (holder->source == NULL || holder->link_line == 0) {
        return false;
    }
    if (!holder->is_in_link) {
        *held_route(holder->notes->held, holder->source->number, holder->target->number) =
            (HeldRoute){holder->line, holder->link};
        holder->source = NULL;
    }
    holder->is_in_link = false;
    return true;
}

bool holder_release(Holder *holder, const XmlHandlers *handlers, void *context, GError **error)
{
    if (holder->source == NULL) {
        return true;
    }
    const XmlAttribute ends[] = {{"src", holder->source->name}, {"dst", holder->target->name}};
    const bool is_in_link = holder->is_in_link;
    holder->source = NULL;
    holder->is_in_link = false;
    if (!handlers->open(context, &(XmlElement){"route", ends, 2, ROUTE_DEPTH, holder->line},
                        error)) {
        return false;
    }
    if (holder->link_line == 0) {
        return true;
    }
    const XmlAttribute id = {"id", holder->notes->held->links->pdata[holder->link]};
    const XmlElement link = {"link_ctn", &id, 1, ROUTE_DEPTH + 1, holder->link_line};
    return handlers->open(context, &link, error) &&
           (is_in_link || handlers->close(context, &link, (char[]){""}, error));
}
