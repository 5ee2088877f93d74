#include "scenario/cluster.h"

#include "base/parse.h"
#include "scenario/input_limits.h"

#include <string.h>

enum {
    DRAGONFLY_LEVELS = 4
};

bool cluster_is_flat(const XmlElement *element)
{
    const char *topology = xml_find(element, "topology");
    return topology == NULL || g_ascii_strcasecmp(topology, "FLAT") == 0;
}

static bool append_range(GArray *numbers, char *range, uint32_t most, GError **error)
{
    char *dash = range[0] != '\0' ? strchr(range + 1, '-') : NULL;
    if (dash != NULL) {
        *dash = '\0';
    }
    uint64_t first = 0;
    uint64_t last = 0;
    if (!parse_integer("the radical", range, 0, INT32_MAX - 1, &first, error) ||
        !parse_integer("the end of the radical", dash != NULL ? dash + 1 : range, first,
                       INT32_MAX - 1, &last, error)) {
        return false;
    }
    if (last - first >= most - numbers->len) {
        return fail(error, "the radical that ends at %u is beyond the limit of %d hosts; use fewer",
                    (uint32_t)last, MOST_HOSTS);
    }
    for (uint32_t number = (uint32_t)first; number <= last; number++) {
        g_array_append_val(numbers, number);
    }
    return true;
}

/* Multiplies by the first `most` numbers of a list. */
static bool multiply(double *product, const char *list, uint32_t most, GError **error)
{
    g_auto(GStrv) factors = g_strsplit(list, ",", -1);
    for (uint32_t i = 0; i < most && factors[i] != NULL; i++) {
        uint64_t factor = 0;
        if (!parse_integer("the topo_parameters value", factors[i], 1, MOST_HOSTS, &factor,
                           error)) {
            return false;
        }
        *product *= (double)factor;
    }
    return true;
}

static bool count_places(const char *topology, const char *parameters, double *places,
                         GError **error)
{
    g_auto(GStrv) parts = g_strsplit(parameters, ";", -1);
    const uint32_t count = g_strv_length(parts);
    *places = 1;
    if (g_ascii_strcasecmp(topology, "TORUS") == 0 && count == 1) {
        return multiply(places, parts[0], UINT32_MAX, error);
    }
    if (g_ascii_strcasecmp(topology, "FAT_TREE") == 0 && count == 4) {
        return multiply(places, parts[1], UINT32_MAX, error);
    }
    if (g_ascii_strcasecmp(topology, "DRAGONFLY") != 0 || count != DRAGONFLY_LEVELS) {
        return fail(error,
                    "the topology '%s' with topo_parameters '%s' is unknown; write FLAT, TORUS "
                    "with \"3,2,2\", FAT_TREE with \"2;4,4;1,2;1,2\" or DRAGONFLY with "
                    "\"3,4;4,3;5,1;2\", in your own sizes",
                    topology, parameters);
    }
    for (uint32_t level = 0; level < DRAGONFLY_LEVELS; level++) {
        if (!multiply(places, parts[level], 1, error)) {
            return false;
        }
    }
    return true;
}

/* SimGrid makes as many hosts as the topology has places, and drops the other numbers. */
static bool fit_to_topology(const XmlElement *element, GArray *numbers, GError **error)
{
    const char *parameters = xml_require(element, "topo_parameters", error);
    double places = 0;
    if (parameters == NULL ||
        !count_places(xml_find(element, "topology"), parameters, &places, error)) {
        return false;
    }
    if (places > numbers->len) {
        return fail(error,
                    "topo_parameters '%s' need %.15g hosts, but the radical has %u; widen it",
                    parameters, places, numbers->len);
    }
    g_array_set_size(numbers, (uint32_t)places);
    return true;
}

GArray *cluster_numbers(const XmlElement *element, uint32_t most, GError **error)
{
    g_autofree char *radical = g_strdup(xml_require(element, "radical", error));
    if (radical == NULL) {
        return NULL;
    }
    g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (char *rest = radical; rest != NULL;) {
        if (!append_range(numbers, g_strstrip(strsep(&rest, ",")), most, error)) {
            return NULL;
        }
    }
    if (!cluster_is_flat(element) && !fit_to_topology(element, numbers, error)) {
        return NULL;
    }
    return g_steal_pointer(&numbers);
}
