#include "scenario/platform/copy.h"

#include "base/output.h"
#include "base/parse.h"
#include "base/text.h"
#include "scenario/platform/cluster.h"
#include "scenario/platform/profile.h"
#include "scenario/platform/quantity.h"

#include <string.h>

#define COPY_NAME "platform.xml"
#define PROFILE_NAME "ringtree-profile-%u"

static const struct {
    const char *attribute;
    Quantity quantity;
    bool may_be_zero;
} QUANTITY_ATTRIBUTES[] = {
    {"speed", QUANTITY_SPEED, true},          {"power", QUANTITY_SPEED, true},
    {"bandwidth", QUANTITY_BANDWIDTH, false}, {"bw", QUANTITY_BANDWIDTH, false},
    {"bw_in", QUANTITY_BANDWIDTH, false},     {"bw_out", QUANTITY_BANDWIDTH, false},
    {"bb_bw", QUANTITY_BANDWIDTH, true},      {"loopback_bw", QUANTITY_BANDWIDTH, true},
    {"read_bw", QUANTITY_BANDWIDTH, true},    {"limiter_link", QUANTITY_BANDWIDTH, true},
    {"write_bw", QUANTITY_BANDWIDTH, true},   {"latency", QUANTITY_LATENCY, true},
    {"lat", QUANTITY_LATENCY, true},          {"bb_lat", QUANTITY_LATENCY, true},
    {"loopback_lat", QUANTITY_LATENCY, true},
};

static const char *const KEYWORD_ATTRIBUTES[] = {
    "sharing_policy", "bb_sharing_policy", "topology", "symmetrical", "direction", "kind", NULL};

PlatformCopy platform_copy_new(PlatformNotes *notes)
{
    return (PlatformCopy){.folder = g_path_get_dirname(notes->path),
                          .xml = g_string_new(XML_HEADER XML_DOCTYPE),
                          .line = 1,
                          .notes = notes,
                          .profiles = g_ptr_array_new_with_free_func(g_free)};
}

void platform_copy_clear(PlatformCopy *copy)
{
    g_free(copy->folder);
    g_string_free(copy->xml, TRUE);
    g_ptr_array_unref(copy->profiles);
}

/* The present spelling of an attribute's name or of a keyword. */
static const char *upgrade(const char *word)
{
    static const char *const renamed[][2] = {
        {"power", "speed"},      {"availability_file", "speed_file"},
        {"state", "state_file"}, {"availability", "speed_file"},
        {"POWER", "SPEED"},      {"FULLDUPLEX", "SPLITDUPLEX"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(renamed); i++) {
        if (strcmp(word, renamed[i][0]) == 0) {
            return renamed[i][1];
        }
    }
    return word;
}

/* Each use gets a file of its own: SimGrid refuses to load one profile twice. */
static char *add_profile(PlatformCopy *copy, const char *name, char *text, double least_value,
                         GError **error)
{
    char *profile = text != NULL ? profile_normalize(name, text, least_value, error) : NULL;
    if (profile == NULL) {
        return NULL;
    }
    if (*profile == '\0') {
        g_free(profile);
        fail(error, "the profile file '%s' is empty; write one TIME VALUE a line", name);
        return NULL;
    }
    g_ptr_array_add(copy->profiles, profile);
    return g_strdup_printf(PROFILE_NAME, copy->profiles->len - 1);
}

static char *copy_profile(PlatformCopy *copy, const XmlAttribute *attribute, GError **error)
{
    const char *name = attribute->value;
    g_autofree char *path =
        g_path_is_absolute(name) ? g_strdup(name) : g_build_filename(copy->folder, name, NULL);
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
        fail(error,
             "missing profile file '%s' (looked for %s); put it there, or give its path from the "
             "platform's folder",
             name, path);
        return NULL;
    }
    g_autofree char *text = text_read(path, error);
    /* SimGrid aborts on a link that has no bandwidth left. */
    const double least_value = strcmp(attribute->name, "bandwidth_file") == 0 ? 1e-9 : 0;
    return add_profile(copy, path, text, least_value, error);
}

/* Version 3 could fix a state or an availability. A profile of one line says the same. */
static char *convert_constant(PlatformCopy *copy, const XmlAttribute *attribute, GError **error)
{
    static const char *const states[] = {"OFF", "ON", NULL};
    uint32_t state = 1;
    double availability = 1;
    if (strcmp(attribute->name, "state") == 0
            ? !parse_choice("the state", attribute->value, states, &state, error)
            : !parse_real("the availability", attribute->value, 0, 1, &availability, error)) {
        return NULL;
    }
    if (state == 1 && availability == 1) {
        return g_strdup("");
    }
    g_autofree char *text = g_strdup_printf("0 %.17g", state * availability);
    return add_profile(copy, attribute->name, text, 0, error);
}

static char *convert_numbers(const XmlAttribute *attribute, GError **error)
{
    g_autofree char *words = g_strdup(attribute->value);
    g_autoptr(GString) result = g_string_new(NULL);
    char *rest = words;
    for (const char *word = text_next_word(&rest); word != NULL; word = text_next_word(&rest)) {
        double number = 0;
        if (!parse_real(attribute->name, word, -1e30, 1e30, &number, error)) {
            return NULL;
        }
        g_string_append_printf(result, "%s%s", result->len > 0 ? " " : "", word);
    }
    return g_strdup(result->str);
}

/* The value as SimGrid wants it; "" for an attribute to leave out; NULL on error. */
static char *convert_value(PlatformCopy *copy, const XmlAttribute *attribute, GError **error)
{
    static const char *const numeric[] = {"coordinates", "periodicity", "core", "pstate", NULL};
    const char *name = attribute->name;
    static const char *const optional[] = {"bb_bw", "limiter_link", "loopback_bw", "loopback_lat",
                                           NULL};
    const bool is_empty = *attribute->value == '\0';
    if (strcmp(name, "id") == 0 || (is_empty && g_strv_contains(optional, name))) {
        return g_strdup(attribute->value);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(QUANTITY_ATTRIBUTES); i++) {
        if (strcmp(name, QUANTITY_ATTRIBUTES[i].attribute) == 0) {
            return quantity_normalize(name, attribute->value, QUANTITY_ATTRIBUTES[i].quantity,
                                      QUANTITY_ATTRIBUTES[i].may_be_zero, error);
        }
    }
    if (is_empty) {
        return g_strdup("");
    }
    if (g_str_has_suffix(name, "_file") || strcmp(name, "file") == 0) {
        return copy_profile(copy, attribute, error);
    }
    if (strcmp(name, "state") == 0 || strcmp(name, "availability") == 0) {
        return convert_constant(copy, attribute, error);
    }
    if (g_strv_contains(numeric, name)) {
        return convert_numbers(attribute, error);
    }
    if (g_strv_contains(KEYWORD_ATTRIBUTES, name)) {
        g_autofree char *keyword = g_ascii_strup(attribute->value, -1);
        return g_strdup(upgrade(keyword));
    }
    return g_strdup(strcmp(name, "version") == 0 ? "4.1" : attribute->value);
}

static bool copy_attribute(PlatformCopy *copy, const XmlElement *element,
                           const XmlAttribute *attribute, GError **error)
{
    const guint profile_count = copy->profiles->len;
    g_autofree char *value = strcmp(attribute->name, "topo_parameters") == 0
                                 ? cluster_parameters(element)
                                 : convert_value(copy, attribute, error);
    if (value == NULL) {
        return false;
    }
    const char *name = upgrade(attribute->name);
    if (copy->profiles->len > profile_count) {
        platform_notes_profile(copy->notes, element, name, copy->profiles->pdata[profile_count]);
    }
    if (*value == '\0' && g_str_has_suffix(name, "_file")) {
        return true;
    }
    if (name != attribute->name && xml_find(element, name) != NULL) {
        return fail(error, "<%s> has both '%s' and '%s'; keep only the second", element->name,
                    attribute->name, name);
    }
    xml_append_attribute(copy->xml, name, value);
    return true;
}

/* Alone of all topologies, a torus has no path from a host to itself. This is SimGrid's usual one.
 */
static void add_missing_loopback(PlatformCopy *copy, const XmlElement *element)
{
    const char *topology = xml_find(element, "topology");
    if (topology != NULL && g_ascii_strcasecmp(topology, "TORUS") == 0 &&
        xml_find(element, "loopback_bw") == NULL) {
        xml_append_attribute(copy->xml, "loopback_bw", "10GBps");
    }
}

bool platform_copy_open(PlatformCopy *copy, const XmlElement *element, GError **error)
{
    if (xml_is(element, "include")) {
        return fail(error, "<include> is no longer read by SimGrid; paste the file in its place");
    }
    for (; copy->line < element->line; copy->line++) {
        g_string_append_c(copy->xml, '\n');
    }
    /* SimGrid 4.1 crashes on a torus, a fat tree or a dragonfly that is in no zone. */
    if (element->depth == 1 && xml_is(element, "cluster") && !cluster_is_flat(element)) {
        g_string_append(copy->xml, "<zone id=\"ringtree-top-zone\" routing=\"Full\">");
        copy->has_added_zone = true;
    }
    g_string_append_c(copy->xml, '<');
    g_string_append(copy->xml, element->name);
    for (uint32_t i = 0; i < element->attribute_count; i++) {
        if (!copy_attribute(copy, element, &element->attributes[i], error)) {
            return false;
        }
    }
    add_missing_loopback(copy, element);
    /* SimGrid documents this default, but its reader does not apply it. */
    if (xml_is(element, "link") && xml_find(element, "latency") == NULL) {
        xml_append_attribute(copy->xml, "latency", "0s");
    }
    g_string_append_c(copy->xml, '>');
    return true;
}

bool platform_copy_close(PlatformCopy *copy, const XmlElement *element, char *text, GError **error)
{
    if (xml_is(element, "trace")) {
        g_autofree char *profile = profile_normalize("line of the <trace>", text, 0, error);
        if (profile == NULL) {
            return false;
        }
        platform_notes_profile(copy->notes, element, NULL, profile);
        g_string_append(copy->xml, profile);
        for (const char *next = profile; *next != '\0'; next++) {
            copy->line += *next == '\n';
        }
    }
    g_string_append_printf(copy->xml, "</%s>", element->name);
    if (element->depth == 1 && copy->has_added_zone) {
        g_string_append(copy->xml, "</zone>");
        copy->has_added_zone = false;
    }
    return true;
}

void platform_copy_route_last_zone(PlatformCopy *copy)
{
    static const char attribute[] = " routing=\"NONE";
    char *place = copy->xml->str + copy->xml->len;
    while (g_ascii_strncasecmp(place, attribute, strlen(attribute)) != 0) {
        place--;
    }
    g_string_overwrite(copy->xml, (size_t)(place - copy->xml->str), " routing=\"Full");
}

static bool write_text(const char *folder, const char *name, const char *text, GError **error)
{
    FILE *file = output_open(folder, name, error);
    if (file == NULL) {
        return false;
    }
    fprintf(file, "%s\n", text);
    return output_close(file, name, error);
}

char *platform_copy_write(const PlatformCopy *copy, const char *folder, GError **error)
{
    bool is_written = write_text(folder, COPY_NAME, copy->xml->str, error);
    for (uint32_t i = 0; is_written && i < copy->profiles->len; i++) {
        g_autofree char *name = g_strdup_printf(PROFILE_NAME, i);
        is_written = write_text(folder, name, copy->profiles->pdata[i], error);
    }
    if (!is_written) {
        g_prefix_error(error, "the working copy of ");
        return NULL;
    }
    return g_build_filename(folder, COPY_NAME, NULL);
}
