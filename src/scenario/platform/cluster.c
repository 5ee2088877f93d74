#include "scenario/platform/cluster.h"

#include "base/parse.h"
#include "base/text.h"
#include "scenario/input_limits.h"

#include <string.h>

enum {
    LISTS_OF_A_HIERARCHY = 4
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

/* The lists of topo_parameters, each a GArray of uint32_t. */
static GPtrArray *read_lists(const char *parameters, GError **error)
{
    g_autoptr(GPtrArray) lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    g_autofree char *text = g_strdup(parameters);
    for (char *rest = text; rest != NULL;) {
        GArray *list = g_array_new(FALSE, FALSE, sizeof(uint32_t));
        g_ptr_array_add(lists, list);
        for (char *items = strsep(&rest, ";"); items != NULL;) {
            uint64_t number = 0;
            if (!parse_integer("the topo_parameters value", g_strstrip(strsep(&items, ",")), 1,
                               MOST_HOSTS, &number, error)) {
                return NULL;
            }
            const uint32_t size = (uint32_t)number;
            g_array_append_val(list, size);
        }
    }
    return g_steal_pointer(&lists);
}

static guint length_of(const GPtrArray *lists, guint list)
{
    return ((const GArray *)lists->pdata[list])->len;
}

static uint32_t item_of(const GPtrArray *lists, guint list, guint place)
{
    return g_array_index((const GArray *)lists->pdata[list], uint32_t, place);
}

static double product_of(const GPtrArray *lists, guint list)
{
    double product = 1;
    for (guint i = 0; i < length_of(lists, list); i++) {
        product *= item_of(lists, list, i);
    }
    return product;
}

static bool count_fat_tree(const GPtrArray *lists, double *places, GError **error)
{
    const uint32_t levels = item_of(lists, 0, 0);
    *places = product_of(lists, 1);
    return (length_of(lists, 0) == 1 && length_of(lists, 1) == levels &&
            length_of(lists, 2) == levels && length_of(lists, 3) == levels) ||
           fail(error, "do not suit a fat tree; write the number of levels, then three lists with "
                       "one number for each level, as in \"2;4,4;1,2;1,2\"");
}

static bool count_dragonfly(const GPtrArray *lists, double *places, GError **error)
{
    if (length_of(lists, 0) != 2 || length_of(lists, 1) != 2 || length_of(lists, 2) != 2 ||
        length_of(lists, 3) != 1) {
        return fail(error, "do not suit a dragonfly; write GROUPS,LINKS;CHASSIS,LINKS;"
                           "ROUTERS,LINKS;HOSTS, as in \"3,4;4,3;5,1;2\"");
    }
    const uint32_t groups = item_of(lists, 0, 0);
    const uint32_t routers = item_of(lists, 2, 0);
    *places = (double)groups * item_of(lists, 1, 0) * routers * item_of(lists, 3, 0);
    return groups <= routers ||
           fail(error,
                "give %u groups and %u router%s to a chassis, but SimGrid reaches each group "
                "through a router of its own; use at least as many routers as groups",
                groups, routers, plural(routers));
}

static bool count_places(const char *topology, const char *parameters, double *places,
                         GError **error)
{
    g_autoptr(GPtrArray) lists = read_lists(parameters, error);
    if (lists == NULL) {
        return false;
    }
    if (g_ascii_strcasecmp(topology, "TORUS") == 0 && lists->len == 1) {
        *places = product_of(lists, 0);
        return true;
    }
    const bool is_fat_tree = g_ascii_strcasecmp(topology, "FAT_TREE") == 0;
    if ((!is_fat_tree && g_ascii_strcasecmp(topology, "DRAGONFLY") != 0) ||
        lists->len != LISTS_OF_A_HIERARCHY) {
        return fail(error,
                    "the topology '%s' with topo_parameters '%s' is unknown; write FLAT, TORUS "
                    "with \"3,2,2\", FAT_TREE with \"2;4,4;1,2;1,2\" or DRAGONFLY with "
                    "\"3,4;4,3;5,1;2\", in your own sizes",
                    topology, parameters);
    }
    if (!(is_fat_tree ? count_fat_tree : count_dragonfly)(lists, places, error)) {
        g_prefix_error(error, "topo_parameters '%s' ", parameters);
        return false;
    }
    return true;
}

/* A torus's dimensions of size 1 carry nothing, and SimGrid would give their links one name. */
char *cluster_parameters(const XmlElement *element)
{
    const char *parameters = xml_find(element, "topo_parameters");
    const char *topology = xml_find(element, "topology");
    const bool is_torus = topology != NULL && g_ascii_strcasecmp(topology, "TORUS") == 0;
    g_autoptr(GPtrArray) lists = is_torus ? read_lists(parameters, NULL) : NULL;
    if (lists == NULL) {
        return g_strdup(parameters);
    }
    GString *kept = g_string_new(NULL);
    for (guint i = 0; i < length_of(lists, 0); i++) {
        if (item_of(lists, 0, i) > 1) {
            g_string_append_printf(kept, "%s%u", kept->len > 0 ? "," : "", item_of(lists, 0, i));
        }
    }
    return g_string_free(kept->len > 0 ? kept : g_string_append_c(kept, '1'), FALSE);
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
