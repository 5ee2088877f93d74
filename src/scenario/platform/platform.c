#include "scenario/platform/platform.h"

#include "base/text.h"
#include "scenario/platform/holder.h"
#include "scenario/platform/routes.h"

typedef struct {
    Platform *platform;
    Holder *holder;
    uint32_t skipped_depth; /* Above 0 inside an element that SimGrid is not to see. */
    bool has_actors;
} Reader;

/* Coordinates are now always on, and the two viewers that took the other keys are gone. */
static bool is_retired_setting(const XmlElement *element)
{
    const char *key = xml_is(element, "prop") ? xml_find(element, "id") : NULL;
    return key != NULL && (g_str_equal(key, "network/coordinates") ||
                           g_str_has_prefix(key, "viva/") || g_str_has_prefix(key, "triva/"));
}

static bool read_opening(void *context, const XmlElement *element, GError **error)
{
    Reader *reader = context;
    /* Actors are left to the deployment's reader. */
    reader->has_actors |= xml_is_actor(element);
    if (reader->skipped_depth > 0 || xml_is_actor(element) ||
        (reader->platform->notes->is_in_config && is_retired_setting(element))) {
        reader->skipped_depth++;
        return true;
    }
    platform_notes_open(reader->platform->notes, element);
    return topology_open(reader->platform->topology, element, error) &&
           platform_copy_open(&reader->platform->copy, element, error);
}

/* A lone host is often wrapped in a zone without routing, where it could not reach itself. */
static void route_lone_host(Platform *platform)
{
    NetPoint *zone = platform->topology->open_zone;
    const GPtrArray *hosts = platform->topology->hosts;
    if (zone->routing == ROUTING_NONE && zone->child_count == 1 && hosts->len > 0 &&
        ((const NetPoint *)hosts->pdata[hosts->len - 1])->zone == zone) {
        zone->routing = ROUTING_DIRECT;
        platform_copy_route_last_zone(&platform->copy);
    }
}

static bool read_closing(void *context, const XmlElement *element, char *text, GError **error)
{
    Reader *reader = context;
    if (reader->skipped_depth > 0) {
        reader->skipped_depth--;
        return true;
    }
    if (xml_is_zone(element)) {
        route_lone_host(reader->platform);
    }
    platform_notes_close(reader->platform->notes, element);
    topology_close(reader->platform->topology, element);
    return platform_copy_close(&reader->platform->copy, element, text, error);
}

static const XmlHandlers PAST_HOLDER = {read_opening, read_closing};

static bool on_open(void *context, const XmlElement *element, GError **error)
{
    Reader *reader = context;
    return (reader->skipped_depth == 0 && holder_open(reader->holder, element)) ||
           (holder_release(reader->holder, &PAST_HOLDER, reader, error) &&
            read_opening(reader, element, error));
}

static bool on_close(void *context, const XmlElement *element, char *text, GError **error)
{
    Reader *reader = context;
    return holder_close(reader->holder) ||
           (holder_release(reader->holder, &PAST_HOLDER, reader, error) &&
            read_closing(reader, element, text, error));
}

Platform *platform_parse(const char *path, const char *text, const char *configuration,
                         GError **error)
{
    static const XmlHandlers handlers = {on_open, on_close};
    g_autoptr(Platform) platform = g_new(Platform, 1);
    PlatformNotes *notes = platform_notes_new(path);
    *platform = (Platform){g_strdup(path), topology_new(), platform_copy_new(notes), notes};
    g_auto(Holder) holder = holder_new(platform->topology, notes, configuration);
    Reader reader = {.platform = platform, .holder = &holder};
    if (!xml_parse(path, text, &handlers, &reader, error)) {
        return NULL;
    }
    if (platform->topology->hosts->len == 0) {
        fail_at(error, path, 0, "%s",
                reader.has_actors
                    ? "this is a deployment, not a platform: are the two swapped? Give the "
                      "platform first and the deployment second"
                    : "the platform is empty, with no host; add a <cluster>, or a <zone> of hosts");
        return NULL;
    }
    if (notes->held != NULL) {
        notes->held->has_bypasses = g_hash_table_size(platform->topology->bypasses) > 0;
    }
    return g_steal_pointer(&platform);
}

Platform *platform_read(const char *path, const char *configuration, GError **error)
{
    g_autofree char *text = text_read(path, error);
    return text != NULL ? platform_parse(path, text, configuration, error) : NULL;
}

void platform_free(Platform *platform)
{
    g_free(platform->path);
    topology_free(platform->topology);
    platform_copy_clear(&platform->copy);
    g_clear_pointer(&platform->notes, platform_notes_free);
    g_free(platform);
}

static const char *nearest_host(const GPtrArray *hosts, const char *name)
{
    const char *nearest = NULL;
    uint32_t least = UINT32_MAX;
    for (uint32_t i = 0; i < hosts->len; i++) {
        const NetPoint *host = hosts->pdata[i];
        const uint32_t distance = text_distance(name, host->name);
        if (distance < least) {
            least = distance;
            nearest = host->name;
        }
    }
    return nearest;
}

static void name_sites(const Topology *topology, Scenario *scenario)
{
    g_ptr_array_set_size(scenario->sites, 0);
    for (guint i = 0; i < topology->sites->len; i++) {
        const NetPoint *zone = topology->sites->pdata[i];
        g_ptr_array_add(scenario->sites, g_string_chunk_insert(scenario->names, zone->name));
    }
}

bool platform_check_placement(const Platform *platform, const char *deployment_path,
                              Scenario *scenario, GError **error)
{
    const Topology *topology = platform->topology;
    g_autofree uint32_t *node_counts = g_new0(uint32_t, topology->hosts->len);
    g_autoptr(GPtrArray) used = g_ptr_array_new();
    g_autoptr(GPtrArray) shared = g_ptr_array_new();
    for (uint32_t i = 0; i < scenario->nodes->len; i++) {
        NodeSpec *node = &g_array_index(scenario->nodes, NodeSpec, i);
        const NetPoint *host = topology_find(topology, node->host);
        if (host == NULL || host->kind != POINT_HOST) {
            return fail_at(error, deployment_path, node->line,
                           "unknown host '%s': the nearest name among the %u host%s of %s is '%s'; "
                           "mend the name, or place the nodes with 'ringtree generate deployment "
                           "--platform'",
                           node->host, topology->hosts->len, plural(topology->hosts->len),
                           platform->path, nearest_host(topology->hosts, node->host));
        }
        node->site = host->zone->site;
        const uint32_t count = ++node_counts[host->number];
        if (count <= 2) {
            g_ptr_array_add(count == 1 ? used : shared, (void *)host);
        }
    }
    name_sites(topology, scenario);
    platform->notes->deep_gateway_line = routes_find_deep_gateway(topology, used);
    bool is_routed = routes_check(platform->path, topology, used, error);
    for (uint32_t i = 0; is_routed && i < shared->len; i++) {
        is_routed = routes_check_loopback(platform->path, shared->pdata[i], error);
    }
    return is_routed;
}
