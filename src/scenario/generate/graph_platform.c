/* SimGrid's own shortest paths count links and not time, so every route is spelled out. */
#include "scenario/generate/graph_platform.h"

#include "base/text.h"
#include "scenario/generate/graph_rules.h"
#include "scenario/generate/uplinks.h"
#include "scenario/platform/quantity.h"
#include "scenario/xml.h"

#include <inttypes.h>
#include <math.h>

/* The plan's quantities, in seconds and bits a second. */
typedef struct {
    char *speed;
    Uplinks *uplinks; /* NULL unless asked for. They replace the graph's own. */
    double host_rate;
    double host_seconds;
    double wan_rate;
    double wan_seconds;
} Defaults;

typedef struct {
    const char *path;
    const Graph *graph;
    size_t count; /* Of nodes. */
    uint64_t hosts;
    Defaults defaults;
    /* As in Shadow, edges are only distances from host to host, and nothing queues on them. */
    bool has_paths_only;
    double *access_seconds; /* By node: the latency of its hosts' links. */
    /* By origin, then by destination. */
    double *seconds;
    uint32_t *last_edges;
} Layout;

static void layout_clear(Layout *layout)
{
    g_free(layout->defaults.speed);
    uplinks_free(layout->defaults.uplinks);
    g_free(layout->access_seconds);
    g_free(layout->seconds);
    g_free(layout->last_edges);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Layout, layout_clear)

static bool read_defaults(const ClusterPlan *plan, Defaults *defaults, GError **error)
{
    defaults->speed = quantity_normalize("--speed", plan->speed, QUANTITY_SPEED, false, error);
    defaults->wan_seconds = NAN;
    return defaults->speed != NULL &&
           (plan->uplinks == NULL ||
            (defaults->uplinks = uplinks_parse(plan->uplinks, error)) != NULL) &&
           quantity_bits("--bandwidth", plan->bandwidth, &defaults->host_rate, error) &&
           quantity_seconds("--latency", plan->latency, &defaults->host_seconds, error) &&
           quantity_bits("--wan-bandwidth", plan->wan_bandwidth, &defaults->wan_rate, error) &&
           (!plan->gives_wan_latency ||
            quantity_seconds("--wan-latency", plan->wan_latency, &defaults->wan_seconds, error));
}

/* Hosts are spread evenly, in order. With too few, some nodes get none. */
static uint64_t first_host(const Layout *layout, uint32_t node)
{
    return layout->hosts * node / layout->count;
}

static bool has_hosts(const Layout *layout, uint32_t node)
{
    return first_host(layout, node + 1) > first_host(layout, node);
}

/* Dijkstra's algorithm, in its form for dense graphs. `lengths` and `edges` are by pair of ends. */
static void find_paths_from(const Layout *layout, uint32_t origin, const double *lengths,
                            const uint32_t *edges)
{
    const size_t count = layout->count;
    double *seconds = layout->seconds + origin * count;
    uint32_t *last_edges = layout->last_edges + origin * count;
    g_autofree bool *is_settled = g_new0(bool, count);
    for (size_t node = 0; node < count; node++) {
        seconds[node] = node == origin ? 0 : INFINITY;
    }
    for (size_t nearest = origin; nearest < count;) {
        const size_t from = nearest;
        double least = INFINITY;
        is_settled[from] = true;
        nearest = count;
        for (size_t to = 0; to < count; to++) {
            if (is_settled[to]) {
                continue;
            }
            if (seconds[from] + lengths[from * count + to] < seconds[to]) {
                seconds[to] = seconds[from] + lengths[from * count + to];
                last_edges[to] = edges[from * count + to];
            }
            if (seconds[to] < least) {
                least = seconds[to];
                nearest = to;
            }
        }
    }
}

static bool find_paths(Layout *layout, GError **error)
{
    const Graph *graph = layout->graph;
    const size_t count = layout->count;
    g_autofree double *lengths = g_new(double, count *count);
    g_autofree uint32_t *edges = g_new0(uint32_t, count * count);
    for (size_t pair = 0; pair < count * count; pair++) {
        lengths[pair] = INFINITY;
    }
    for (uint32_t i = 0; i < graph->edges->len; i++) {
        const GraphEdge *edge = graph_edge(graph, i);
        const size_t there = edge->source * count + edge->target;
        const size_t back = graph->is_directed ? there : edge->target * count + edge->source;
        lengths[there] = lengths[back] = edge->seconds;
        edges[there] = edges[back] = i;
    }
    layout->seconds = g_new(double, count *count);
    layout->last_edges = g_new0(uint32_t, count * count);
    for (uint32_t from = 0; from < count; from++) {
        find_paths_from(layout, from, lengths, edges);
        for (uint32_t to = 0; to < count; to++) {
            if (isinf(layout->seconds[from * count + to])) {
                return fail_at(error, layout->path, graph_node(graph, from)->line,
                               "the graph is directed, and no path leads from '%s' to '%s'; add "
                               "edges for the way back, or make it undirected",
                               graph_node(graph, from)->label, graph_node(graph, to)->label);
            }
        }
    }
    return true;
}

static bool gives_paths_only(const Graph *graph)
{
    bool is_like_shadow = false;
    for (uint32_t node = 0; node < graph->nodes->len; node++) {
        is_like_shadow |= !isnan(graph_node(graph, node)->up_rate);
    }
    for (uint32_t i = 0; i < graph->edges->len; i++) {
        const GraphEdge *edge = graph_edge(graph, i);
        if (!isnan(edge->rate)) {
            return false;
        }
        is_like_shadow |= edge->source == edge->target;
    }
    return is_like_shadow;
}

/* A path includes the links of both its hosts, so together those cannot be longer. */
static void fit_access_in_paths(const Layout *layout, const uint32_t *loop_lines)
{
    double *access = layout->access_seconds;
    uint32_t line = 0;
    for (size_t pair = 0; pair < layout->count * layout->count; pair++) {
        const size_t from = pair / layout->count;
        const size_t to = pair % layout->count;
        const double both = access[from] + access[to];
        if (from != to && both > layout->seconds[pair] * (1 + 1e-9)) {
            access[from] *= layout->seconds[pair] / both;
            access[to] *= layout->seconds[pair] / both;
            line = line != 0 ? line : MAX(loop_lines[from], loop_lines[to]);
        }
    }
    if (line != 0) {
        warn_user("%s:%u: the loops of two nodes are on average longer than the path between "
                  "them; such loops are shortened to fit",
                  layout->path, line);
    }
}

/* A loop is the way between two hosts of its node. */
static void find_access(Layout *layout)
{
    g_autofree uint32_t *loop_lines = g_new0(uint32_t, layout->count);
    layout->access_seconds = g_new(double, layout->count);
    for (size_t node = 0; node < layout->count; node++) {
        layout->access_seconds[node] = layout->defaults.host_seconds;
    }
    for (uint32_t i = 0; i < layout->graph->edges->len; i++) {
        const GraphEdge *edge = graph_edge(layout->graph, i);
        if (edge->source == edge->target) {
            layout->access_seconds[edge->source] = edge->seconds / 2;
            loop_lines[edge->source] = edge->line;
        }
    }
    if (layout->has_paths_only) {
        fit_access_in_paths(layout, loop_lines);
    }
}

static void append_link(GString *xml, const char *name, double rate, double seconds,
                        const char *policy)
{
    g_string_append_printf(
        xml,
        "  <link id=\"%s\" bandwidth=\"%.12gbps\" latency=\"%.9gms\" sharing_policy=\"%s\"/>\n",
        name, rate, seconds * 1e3, policy);
}

static void append_uneven_site(GString *xml, const Layout *layout, uint32_t node, double up_rate,
                               double down_rate)
{
    g_string_append(xml, "  <zone");
    xml_append_attribute(xml, "id", graph_node(layout->graph, node)->label);
    g_string_append(xml, " routing=\"Cluster\">\n");
    const UnevenHosts hosts = {GENERATED_HOST_PREFIX,
                               layout->defaults.speed,
                               layout->defaults.uplinks,
                               up_rate,
                               down_rate,
                               layout->access_seconds[node]};
    uplinks_append_hosts(xml, &hosts, first_host(layout, node), first_host(layout, node + 1));
    g_string_append_printf(xml, "  <router id=\"gateway-%u\"/>\n  </zone>\n", node);
}

static void append_site(GString *xml, const Layout *layout, uint32_t node)
{
    const GraphNode *site = graph_node(layout->graph, node);
    const double up_rate = isnan(site->up_rate) ? layout->defaults.host_rate : site->up_rate;
    const double down_rate = isnan(site->down_rate) ? layout->defaults.host_rate : site->down_rate;
    if (up_rate != down_rate || layout->defaults.uplinks != NULL) {
        append_uneven_site(xml, layout, node, up_rate, down_rate);
        return;
    }
    g_string_append(xml, "  <cluster");
    xml_append_attribute(xml, "id", site->label);
    g_string_append_printf(xml,
                           " router_id=\"gateway-%u\" prefix=\"" GENERATED_HOST_PREFIX
                           "\" suffix=\"\" radical=\"%" PRIu64 "-%" PRIu64
                           "\" speed=\"%s\" bw=\"%.12gbps\" lat=\"%.9gms\"/>\n",
                           node, first_host(layout, node), first_host(layout, node + 1) - 1,
                           layout->defaults.speed, up_rate, layout->access_seconds[node] * 1e3);
}

static void append_edges(GString *xml, const Layout *layout)
{
    uint32_t links = 0;
    uint32_t guessed = 0;
    uint32_t line = 0;
    for (uint32_t i = 0; i < layout->graph->edges->len; i++) {
        const GraphEdge *edge = graph_edge(layout->graph, i);
        if (edge->source == edge->target) {
            continue;
        }
        links++;
        if (isnan(edge->rate) && guessed++ == 0) {
            line = edge->line;
        }
        g_autofree char *name = g_strdup_printf("l%u", i);
        append_link(xml, name, isnan(edge->rate) ? layout->defaults.wan_rate : edge->rate,
                    edge->seconds, layout->graph->is_directed ? "SHARED" : "SPLITDUPLEX");
    }
    if (guessed > 0) {
        warn_user("%s:%u: there is no speed for %u of %u link%s; --wan-bandwidth stands for it",
                  layout->path, line, guessed, links, plural(links));
    }
}

static bool has_route(const Layout *layout, uint32_t from, uint32_t to)
{
    return (layout->graph->is_directed ? from != to : from < to) && has_hosts(layout, from) &&
           has_hosts(layout, to);
}

static void append_path(GString *xml, const Layout *layout, uint32_t from, uint32_t to)
{
    const size_t count = layout->count;
    const double between = layout->seconds[from * count + to] - layout->access_seconds[from] -
                           layout->access_seconds[to];
    g_autofree char *name = g_strdup_printf("l%u-%u", from, to);
    /* Only the hosts' own links are to hold a message back. */
    const double up_rate = layout->defaults.uplinks != NULL
                               ? uplinks_highest(layout->defaults.uplinks)
                               : fmax(graph_node(layout->graph, from)->up_rate,
                                      graph_node(layout->graph, to)->up_rate);
    append_link(xml, name, fmax(layout->defaults.wan_rate, up_rate), MAX(between, 0), "FATPIPE");
}

static void append_steps(GString *xml, const Layout *layout, uint32_t from, uint32_t to)
{
    if (from != to) {
        const uint32_t number = layout->last_edges[from * layout->count + to];
        const GraphEdge *edge = graph_edge(layout->graph, number);
        append_steps(xml, layout, from, edge->target == to ? edge->source : edge->target);
        g_string_append_printf(xml, "<link_ctn id=\"l%u\"%s/>", number,
                               layout->graph->is_directed ? ""
                               : edge->target == to       ? " direction=\"UP\""
                                                          : " direction=\"DOWN\"");
    }
}

static void append_route(GString *xml, const Layout *layout, uint32_t from, uint32_t to)
{
    g_string_append(xml, "  <zoneRoute");
    xml_append_attribute(xml, "src", graph_node(layout->graph, from)->label);
    xml_append_attribute(xml, "dst", graph_node(layout->graph, to)->label);
    g_string_append_printf(xml, " gw_src=\"gateway-%u\" gw_dst=\"gateway-%u\"%s>", from, to,
                           layout->graph->is_directed ? " symmetrical=\"NO\"" : "");
    if (layout->has_paths_only) {
        g_string_append_printf(xml, "<link_ctn id=\"l%u-%u\"/>", from, to);
    } else {
        append_steps(xml, layout, from, to);
    }
    g_string_append(xml, "</zoneRoute>\n");
}

static void for_each_route(GString *xml, const Layout *layout,
                           void (*append)(GString *, const Layout *, uint32_t, uint32_t))
{
    for (uint32_t from = 0; from < layout->count; from++) {
        for (uint32_t to = 0; to < layout->count && xml->len < TEXT_MOST_BYTES; to++) {
            if (has_route(layout, from, to)) {
                append(xml, layout, from, to);
            }
        }
    }
}

static void warn_of_omissions(const Layout *layout)
{
    if (layout->graph->loss_line != 0) {
        warn_user("%s:%u: the packet loss of edges is ignored; 'ringtree run --loss' sets one for "
                  "all messages",
                  layout->path, layout->graph->loss_line);
    }
    if (layout->hosts < layout->count) {
        warn_user("--hosts %" PRIu64 " is less than the %zu nodes of %s; those that get no host "
                  "only pass messages on",
                  layout->hosts, layout->count, layout->path);
    }
}

bool generate_from_graph(const ClusterPlan *plan, Graph *graph, GString *xml, GError **error)
{
    g_auto(Layout) layout = {.path = plan->graph, .graph = graph};
    if (!read_defaults(plan, &layout.defaults, error) ||
        !graph_settle(graph, plan->graph, layout.defaults.wan_seconds, error)) {
        return false;
    }
    layout.count = graph->nodes->len;
    layout.hosts = plan->gives_hosts ? plan->hosts : MAX(plan->hosts, layout.count);
    layout.has_paths_only = gives_paths_only(graph);
    if (!find_paths(&layout, error)) {
        return false;
    }
    find_access(&layout);
    warn_of_omissions(&layout);
    g_string_append(xml,
                    XML_OPENING PLAIN_LATENCIES "<zone id=\"whole-graph\" routing=\"Full\">\n");
    for (uint32_t node = 0; node < layout.count; node++) {
        if (has_hosts(&layout, node)) {
            append_site(xml, &layout, node);
        }
    }
    if (layout.has_paths_only) {
        for_each_route(xml, &layout, append_path);
    } else {
        append_edges(xml, &layout);
    }
    for_each_route(xml, &layout, append_route);
    g_string_append(xml, "</zone>\n</platform>\n");
    return xml->len < TEXT_MOST_BYTES ||
           fail_at(
               error, plan->graph, 0,
               "the platform would be beyond the limit of 1 GiB, since each pair of sites has a "
               "route; lower --hosts, so that fewer nodes are sites");
}
