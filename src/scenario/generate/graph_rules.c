#include "scenario/generate/graph_rules.h"

#include "base/text.h"
#include "scenario/input_limits.h"

#include <math.h>
#include <string.h>

#define EARTH_RADIUS_KM 6371.0
#define KM_A_SECOND 200000.0
#define RADIANS_A_DEGREE (G_PI / 180)

enum {
    ROOM_FOR_A_NUMBER = 8
};

/* The cases that one rule applied to. Its warning points to the first. */
typedef struct {
    uint32_t count;
    uint32_t line;
} Cases;

static void count_case(Cases *cases, uint32_t line)
{
    cases->line = cases->count++ == 0 ? line : cases->line;
}

static uint32_t find_root(uint32_t *parents, uint32_t node)
{
    while (parents[node] != node) {
        node = parents[node] = parents[parents[node]];
    }
    return node;
}

/* Of two that are as large, the one whose first node comes first. */
static uint32_t find_largest_component(const Graph *graph, uint32_t *parents)
{
    for (uint32_t node = 0; node < graph->nodes->len; node++) {
        parents[node] = node;
    }
    for (uint32_t i = 0; i < graph->edges->len; i++) {
        const uint32_t first = find_root(parents, graph_edge(graph, i)->source);
        const uint32_t second = find_root(parents, graph_edge(graph, i)->target);
        parents[MAX(first, second)] = MIN(first, second);
    }
    g_autofree uint32_t *sizes = g_new0(uint32_t, graph->nodes->len);
    for (uint32_t node = 0; node < graph->nodes->len; node++) {
        sizes[find_root(parents, node)]++;
    }
    uint32_t largest = 0;
    for (uint32_t node = 0; node < graph->nodes->len; node++) {
        largest = sizes[node] > sizes[largest] ? node : largest;
    }
    return largest;
}

static bool keep_largest_component(const Graph *graph, const char *path, GError **error)
{
    const uint32_t total = graph->nodes->len;
    g_autofree uint32_t *parents = g_new(uint32_t, total);
    g_autofree uint32_t *numbers = g_new(uint32_t, total);
    const uint32_t largest = find_largest_component(graph, parents);
    Cases dropped = {0};
    for (uint32_t node = 0; node < total; node++) {
        numbers[node] = node - dropped.count;
        if (find_root(parents, node) == largest) {
            *graph_node(graph, numbers[node]) = *graph_node(graph, node);
        } else {
            count_case(&dropped, graph_node(graph, node)->line);
        }
    }
    g_array_set_size(graph->nodes, total - dropped.count);
    if (total > 1 && graph->nodes->len == 1) {
        return fail_at(error, path, dropped.line,
                       "no edge joins any two of the %u nodes; add edges", total);
    }
    uint32_t kept = 0;
    for (uint32_t i = 0; i < graph->edges->len; i++) {
        GraphEdge edge = *graph_edge(graph, i);
        if (find_root(parents, edge.source) == largest) {
            edge.source = numbers[edge.source];
            edge.target = numbers[edge.target];
            *graph_edge(graph, kept++) = edge;
        }
    }
    g_array_set_size(graph->edges, kept);
    if (dropped.count > 0) {
        warn_user("%s:%u: the graph has separate components, and only the largest is kept; that "
                  "leaves out %u of its %u nodes",
                  path, dropped.line, dropped.count, total);
    }
    return true;
}

/* A direction from the Earth's centre. Sums of these suit the poles and the date line. */
typedef struct {
    double x;
    double y;
    double z;
} Place;

static bool has_position(const GraphNode *node)
{
    return !isnan(node->latitude) && !isnan(node->longitude);
}

static Place place_of(const GraphNode *node)
{
    const double latitude = node->latitude * RADIANS_A_DEGREE;
    const double longitude = node->longitude * RADIANS_A_DEGREE;
    return (Place){cos(latitude) * cos(longitude), cos(latitude) * sin(longitude), sin(latitude)};
}

static double seconds_between(const GraphNode *first, const GraphNode *second)
{
    const Place a = place_of(first);
    const Place b = place_of(second);
    const double chord = hypot(hypot(a.x - b.x, a.y - b.y), a.z - b.z);
    return 2 * asin(MIN(chord / 2, 1)) * EARTH_RADIUS_KM / KM_A_SECOND;
}

/* Places each node that has neighbours with a position amid those. Returns whether there was one.
 */
static bool place_neighbours(const Graph *graph)
{
    g_autofree Place *sums = g_new0(Place, graph->nodes->len);
    g_autofree bool *is_reached = g_new0(bool, graph->nodes->len);
    for (uint32_t i = 0; i < 2 * graph->edges->len; i++) {
        const GraphEdge *edge = graph_edge(graph, i / 2);
        const GraphNode *known = graph_node(graph, i % 2 == 0 ? edge->source : edge->target);
        const uint32_t other = i % 2 == 0 ? edge->target : edge->source;
        if (has_position(known) && !has_position(graph_node(graph, other))) {
            const Place place = place_of(known);
            sums[other] =
                (Place){sums[other].x + place.x, sums[other].y + place.y, sums[other].z + place.z};
            is_reached[other] = true;
        }
    }
    bool has_placed = false;
    for (uint32_t node = 0; node < graph->nodes->len; node++) {
        if (is_reached[node]) {
            const Place sum = sums[node];
            graph_node(graph, node)->latitude =
                atan2(sum.z, hypot(sum.x, sum.y)) / RADIANS_A_DEGREE;
            graph_node(graph, node)->longitude = atan2(sum.y, sum.x) / RADIANS_A_DEGREE;
            has_placed = true;
        }
    }
    return has_placed;
}

static bool place_nodes(const Graph *graph, const char *path, uint32_t edge_line, GError **error)
{
    Cases unplaced = {0};
    for (uint32_t node = 0; node < graph->nodes->len; node++) {
        if (!has_position(graph_node(graph, node))) {
            count_case(&unplaced, graph_node(graph, node)->line);
        }
    }
    const uint32_t placed = graph->nodes->len - unplaced.count;
    if (placed < 2) {
        return fail_at(error, path, edge_line,
                       "this edge has no latency, and %s node has a Latitude and a Longitude to "
                       "take one from; add either, or give all such edges one with --wan-latency",
                       placed == 0 ? "no" : "only one");
    }
    warn_user("%s:%u: there is no position for %u of the %u nodes; each is put amid its "
              "neighbours, unless --wan-latency gives their edges a latency",
              path, unplaced.line, unplaced.count, graph->nodes->len);
    while (place_neighbours(graph)) {
    }
    return true;
}

static bool give_latencies(const Graph *graph, const char *path, double fallback_seconds,
                           GError **error)
{
    Cases unknown = {0};
    for (uint32_t i = 0; i < graph->edges->len; i++) {
        GraphEdge *edge = graph_edge(graph, i);
        const GraphNode *source = graph_node(graph, edge->source);
        const GraphNode *target = graph_node(graph, edge->target);
        if (isnan(edge->seconds) && has_position(source) && has_position(target)) {
            edge->seconds = seconds_between(source, target);
        } else if (isnan(edge->seconds)) {
            edge->seconds = fallback_seconds;
            count_case(&unknown, edge->line);
        }
    }
    if (unknown.count > 0 && isnan(fallback_seconds)) {
        return place_nodes(graph, path, unknown.line, error) &&
               give_latencies(graph, path, NAN, error);
    }
    if (unknown.count > 0) {
        warn_user("%s:%u: --wan-latency stands for the unknown length of %u edge%s", path,
                  unknown.line, unknown.count, plural(unknown.count));
    }
    return true;
}

/* A loop without a latency says nothing of the way between two hosts of its node. */
static void drop_empty_loops(const Graph *graph)
{
    uint32_t kept = 0;
    for (uint32_t i = 0; i < graph->edges->len; i++) {
        const GraphEdge edge = *graph_edge(graph, i);
        if (edge.source != edge.target || !isnan(edge.seconds)) {
            *graph_edge(graph, kept++) = edge;
        }
    }
    g_array_set_size(graph->edges, kept);
}

static void merge_parallel_edges(const Graph *graph, const char *path)
{
    const size_t count = graph->nodes->len;
    g_autofree uint32_t *firsts = g_new0(uint32_t, count * count); /* An edge, plus 1. */
    Cases merged = {0};
    for (uint32_t i = 0; i < graph->edges->len; i++) {
        const GraphEdge edge = *graph_edge(graph, i);
        const bool is_turned = !graph->is_directed && edge.source > edge.target;
        uint32_t *first = &firsts[is_turned ? edge.target * count + edge.source
                                            : edge.source * count + edge.target];
        if (*first == 0) {
            *graph_edge(graph, i - merged.count) = edge;
            *first = i - merged.count + 1;
            continue;
        }
        count_case(&merged, edge.line);
        GraphEdge *bundle = graph_edge(graph, *first - 1);
        if (edge.seconds < bundle->seconds) {
            *bundle = edge;
        } else if (edge.seconds == bundle->seconds && !isnan(edge.rate)) {
            bundle->rate = edge.rate + (isnan(bundle->rate) ? 0 : bundle->rate);
        }
    }
    g_array_set_size(graph->edges, graph->edges->len - merged.count);
    if (merged.count > 0) {
        warn_user("%s:%u: %u parallel edge%s merged into others; those of least latency make one "
                  "link, with the sum of their known speeds",
                  path, merged.line, merged.count, merged.count == 1 ? " is" : "s are");
    }
}

/* The label, or else the id, on one line and in characters that XML can hold. */
static char *plain_name(const GraphNode *node)
{
    g_autoptr(GString) name = g_string_new(NULL);
    for (const char *c = node->label != NULL ? node->label : node->id; *c != '\0';
         c = g_utf8_next_char(c)) {
        const gunichar code = g_utf8_get_char(c);
        g_string_append_unichar(name, g_unichar_iscntrl(code) || (code | 1) == 0xFFFF ? ' ' : code);
    }
    const char *trimmed = text_trim(name->str);
    return g_strdup(*trimmed != '\0' ? trimmed : "site");
}

/* Hosts, routers and zones share their names with the sites. */
static bool is_reserved(const char *name)
{
    static GRegex *pattern;
    if (pattern == NULL) {
        pattern = g_regex_new("^((host|gateway)-\\d+|whole-graph|_world_)$", G_REGEX_RAW, 0, NULL);
    }
    return g_regex_match(pattern, name, 0, NULL);
}

static bool name_sites(const Graph *graph, const char *path, GError **error)
{
    g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
    Cases renamed = {0};
    for (uint32_t i = 0; i < graph->nodes->len; i++) {
        GraphNode *node = graph_node(graph, i);
        g_autofree char *plain = plain_name(node);
        if (strlen(plain) > MOST_NAME_BYTES - ROOM_FOR_A_NUMBER) {
            return fail_at(error, path, node->line,
                           "the label is beyond the limit of %d bytes; shorten it",
                           MOST_NAME_BYTES - ROOM_FOR_A_NUMBER);
        }
        char name[MOST_NAME_BYTES + 1];
        g_strlcpy(name, plain, sizeof name);
        for (uint32_t copy = 2; is_reserved(name) || g_hash_table_contains(taken, name); copy++) {
            g_snprintf(name, sizeof name, "%s (%u)", plain, copy);
        }
        if (!g_str_equal(name, plain)) {
            count_case(&renamed, node->line);
        }
        node->label = g_string_chunk_insert(graph->texts, name);
        g_hash_table_add(taken, (void *)node->label);
    }
    if (renamed.count > 0) {
        warn_user("%s:%u: the label of %u node%s is already taken; such a site gets a number after "
                  "its name, as in 'Paris (2)'",
                  path, renamed.line, renamed.count, plural(renamed.count));
    }
    return true;
}

bool graph_settle(Graph *graph, const char *path, double fallback_seconds, GError **error)
{
    drop_empty_loops(graph);
    if (!keep_largest_component(graph, path, error) ||
        !give_latencies(graph, path, fallback_seconds, error)) {
        return false;
    }
    merge_parallel_edges(graph, path);
    return name_sites(graph, path, error);
}
