#include "scenario/platform/notes.h"

#include "scenario/platform/cluster.h"

#include <string.h>

static gint compare_keys(gconstpointer left, gconstpointer right, G_GNUC_UNUSED gpointer unused)
{
    return strcmp(left, right);
}

static void free_setting(void *data)
{
    PlatformSetting *setting = data;
    g_free(setting->key);
    g_free(setting->value);
    g_free(setting);
}

static void free_dates(void *dates)
{
    profile_dates_free(dates);
}

PlatformNotes *platform_notes_new(const char *path)
{
    PlatformNotes *notes = g_new(PlatformNotes, 1);
    *notes = (PlatformNotes){
        .path = g_strdup(path),
        .settings = g_tree_new_full(compare_keys, NULL, NULL, free_setting),
        .power_dates = g_ptr_array_new_with_free_func(free_dates),
        .even_clusters = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        .route_ends = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        .vivaldi_zones = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        .likeness = likeness_new(),
        .traces = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_dates)};
    return notes;
}

void platform_notes_free(PlatformNotes *notes)
{
    g_free(notes->path);
    g_tree_unref(notes->settings);
    g_ptr_array_unref(notes->power_dates);
    g_hash_table_unref(notes->even_clusters);
    g_hash_table_unref(notes->route_ends);
    g_hash_table_unref(notes->vivaldi_zones);
    g_hash_table_unref(notes->traces);
    g_clear_pointer(&notes->held, held_routes_free);
    likeness_free(notes->likeness);
    g_free(notes);
}

static bool has_value(const XmlElement *element, const char *attribute, const char *value)
{
    const char *found = xml_find(element, attribute);
    return found != NULL && g_ascii_strcasecmp(found, value) == 0;
}

/* Of two with the same key, SimGrid keeps the first. */
static void note_setting(PlatformNotes *notes, const XmlElement *element)
{
    const char *key = xml_find(element, "id");
    const char *value = xml_find(element, "value");
    if (key != NULL && value != NULL && g_tree_lookup(notes->settings, key) == NULL) {
        PlatformSetting *setting = g_new(PlatformSetting, 1);
        *setting = (PlatformSetting){g_strdup(key), g_strdup(value), element->line};
        g_tree_insert(notes->settings, setting->key, setting);
    }
}

static void open_trace(PlatformNotes *notes, const XmlElement *element)
{
    const char *name = xml_find(element, "id");
    const char *period = xml_find(element, "periodicity");
    notes->open_trace = profile_dates_new(period != NULL ? g_ascii_strtod(period, NULL) : 0);
    g_hash_table_insert(notes->traces, g_strdup(name != NULL ? name : ""), notes->open_trace);
}

static void connect_trace(PlatformNotes *notes, const XmlElement *element)
{
    const bool varies =
        has_value(element, "kind", "LATENCY") || has_value(element, "kind", "BANDWIDTH");
    notes->has_varying_links |= varies;
    if (notes->link_trace_line == 0 && (varies || has_value(element, "kind", "LINK_AVAIL"))) {
        notes->link_trace_line = element->line;
    }
    const char *name = xml_find(element, "trace");
    void *key = NULL;
    void *dates = NULL;
    if ((xml_find(element, "kind") == NULL || has_value(element, "kind", "HOST_AVAIL")) &&
        name != NULL && g_hash_table_steal_extended(notes->traces, name, &key, &dates)) {
        g_free(key);
        g_ptr_array_add(notes->power_dates, dates);
    }
}

/* SimGrid names a cluster's links CLUSTER_link_NUMBER. */
static void note_use_of_link(PlatformNotes *notes, const char *link)
{
    const char *mark = g_strrstr(link, "_link_");
    if (mark != NULL) {
        g_autofree char *cluster = g_strndup(link, (gsize)(mark - link));
        g_hash_table_remove(notes->even_clusters, cluster);
    }
}

static void note_names(PlatformNotes *notes, const XmlElement *element)
{
    static const char *const ENDS[] = {"src", "dst", "gw_src", "gw_dst"};
    static const char *const LINKS[] = {"id", "up", "down"};
    for (size_t i = 0; i < G_N_ELEMENTS(ENDS); i++) {
        const char *name = xml_find(element, ENDS[i]);
        if (name != NULL && !g_hash_table_contains(notes->route_ends, name)) {
            g_hash_table_add(notes->route_ends, g_strdup(name));
        }
    }
    for (size_t i = 0; i < G_N_ELEMENTS(LINKS); i++) {
        const char *name = xml_find(element, LINKS[i]);
        if (name != NULL) {
            note_use_of_link(notes, name);
        }
    }
    if (has_value(element, "routing", "Vivaldi") && xml_find(element, "id") != NULL) {
        g_hash_table_add(notes->vivaldi_zones, g_strdup(xml_find(element, "id")));
    }
    if (xml_is(element, "cluster") && cluster_is_flat(element) && xml_find(element, "id") != NULL) {
        g_hash_table_add(notes->even_clusters, g_strdup(xml_find(element, "id")));
    }
}

void platform_notes_open(PlatformNotes *notes, const XmlElement *element)
{
    const bool is_wifi =
        has_value(element, "sharing_policy", "WIFI") || has_value(element, "routing", "Wifi");
    if (is_wifi && notes->wifi_line == 0) {
        notes->wifi_line = element->line;
    }
    notes->has_implicit_routes |= xml_is(element, "cluster") || xml_is(element, "router") ||
                                  (xml_is_zone(element) && !has_value(element, "routing", "Full"));
    note_names(notes, element);
    likeness_open(notes->likeness, element);
    notes->open_trace = NULL;
    if (xml_is(element, "config")) {
        notes->is_in_config = true;
    } else if (xml_is(element, "prop") && notes->is_in_config) {
        note_setting(notes, element);
    } else if (xml_is(element, "trace")) {
        open_trace(notes, element);
    } else if (xml_is(element, "trace_connect")) {
        connect_trace(notes, element);
    }
}

void platform_notes_close(PlatformNotes *notes, const XmlElement *element)
{
    notes->is_in_config &= !xml_is(element, "config");
}

void platform_notes_profile(PlatformNotes *notes, const XmlElement *element, const char *attribute,
                            const char *profile)
{
    notes->has_profiles = true;
    if (notes->open_trace != NULL) {
        profile_dates_read(notes->open_trace, profile);
    } else if (g_strcmp0(attribute, "state_file") == 0 && !xml_is(element, "link")) {
        ProfileDates *dates = profile_dates_new(0);
        profile_dates_read(dates, profile);
        g_ptr_array_add(notes->power_dates, dates);
    }
    notes->has_varying_links |=
        g_strcmp0(attribute, "latency_file") == 0 || g_strcmp0(attribute, "bandwidth_file") == 0;
}

uint32_t platform_notes_likeness(const PlatformNotes *notes, const char *zone, const char *host)
{
    if (g_hash_table_contains(notes->route_ends, host)) {
        return 0;
    }
    return g_hash_table_contains(notes->even_clusters, zone) ? 1
                                                             : likeness_of(notes->likeness, host);
}
