#include "base/text.h"
#include "cli/generate.h"
#include "scenario/generate/coordinates.h"
#include "scenario/generate/graph_platform.h"
#include "scenario/generate/measured.h"
#include "scenario/generate/platform.h"
#include "scenario/input_limits.h"

#include <math.h>

#define FIELD(name) offsetof(ClusterPlan, name)

static const Option OPTIONS[] = {
    {"hosts", "N", "100", "Number of hosts; for a graph, at least one a site unless given",
     OPTION_INTEGER, FIELD(hosts), 1, MOST_HOSTS},
    {"speed", "SPEED", "1Gf", "Of each host", OPTION_TEXT, FIELD(speed), 0, 0},
    {"bandwidth", "RATE", "125MBps", "Of each host's link", OPTION_TEXT, FIELD(bandwidth), 0, 0},
    {"uplinks", "LIST", NULL, "Shares of the hosts by sending rate, as in 0.8:20Mbps,0.2:1Gbps",
     OPTION_TEXT, FIELD(uplinks), 0, 0},
    {"latency", "TIME", "50us", "Of each host's link", OPTION_TEXT, FIELD(latency), 0, 0},
    {"backbone", NULL, NULL, "All messages also cross one shared link", OPTION_FLAG,
     FIELD(has_backbone), 0, 0},
    {"backbone-bandwidth", "RATE", "2.25GBps", "Of that link", OPTION_TEXT,
     FIELD(backbone_bandwidth), 0, 0},
    {"backbone-latency", "TIME", "50us", "Of that link", OPTION_TEXT, FIELD(backbone_latency), 0,
     0},
    {"sites", "N", NULL, "Share the hosts among N clusters on a random wide-area network",
     OPTION_INTEGER, FIELD(sites), 1, MOST_SITES},
    {"seed", "N", "1", "Seed of that network", OPTION_INTEGER, FIELD(seed), 0, MOST_SEED},
    {"wan-latency", "TIME", "20ms",
     "Along a side of the square in which the sites lie; or of a graph's edges of unknown length",
     OPTION_TEXT, FIELD(wan_latency), 0, 0},
    {"wan-bandwidth", "RATE", "1.25GBps", "Of each link beyond a site", OPTION_TEXT,
     FIELD(wan_bandwidth), 0, 0},
    {"transit", "N", NULL, "Make the sites the stubs of a random network of N transit routers",
     OPTION_INTEGER, FIELD(transit_routers), 1, MOST_SITES},
    {"transit-latency", "TIME", "50ms", "Of a link between two of those routers", OPTION_TEXT,
     FIELD(transit_latency), 0, 0},
    {"stub-latency", "TIME", "20ms", "Of the link from a site to its router", OPTION_TEXT,
     FIELD(stub_latency), 0, 0},
    {"latencies", "FILE", NULL, "A host for each row of this matrix of round trips", OPTION_TEXT,
     FIELD(latencies), 0, 0},
    {"graph", "FILE", NULL, "A site at each node of this GraphML or GML graph", OPTION_TEXT,
     FIELD(graph), 0, 0},
    {"coordinates", "FILE", NULL, "A host for each line of these Vivaldi coordinates", OPTION_TEXT,
     FIELD(coordinates), 0, 0},
    {"unit", "s|ms|us", "ms", "Of the times in such a file that name none", OPTION_CHOICE,
     FIELD(unit), 0, 0},
    {0},
};

static bool check(const void *plan, GHashTable *given, GError **error)
{
    static const char *const OF_CLUSTERS[] = {"hosts", "latency", "backbone",
                                              "sites", "graph",   NULL};
    static const char *const OF_DRAWN_SITES[] = {"backbone", "sites", NULL};
    const ClusterPlan *cluster = plan;
    const bool has_file =
        cluster->latencies != NULL || cluster->graph != NULL || cluster->coordinates != NULL;
    /* More hosts would show no more mistakes. */
    ClusterPlan small = *cluster;
    small.hosts = MIN(small.hosts, MAX(small.sites, 1));
    g_autoptr(GString) trial = g_string_new(NULL);
    return options_exclude_all(given, "latencies", OF_CLUSTERS, error) &&
           options_exclude_all(given, "coordinates", OF_CLUSTERS, error) &&
           options_exclude(given, "latencies", "coordinates", error) &&
           options_exclude(given, "latencies", "uplinks", error) &&
           options_exclude_all(given, "graph", OF_DRAWN_SITES, error) &&
           (has_file || !g_hash_table_contains(given, "unit") ||
            fail(error, "--unit needs --latencies, --graph or --coordinates; give one")) &&
           options_need(given, "seed", "sites", error) &&
           (cluster->graph != NULL || (options_need(given, "wan-latency", "sites", error) &&
                                       options_need(given, "wan-bandwidth", "sites", error))) &&
           options_need(given, "transit", "sites", error) &&
           options_need(given, "transit-latency", "transit", error) &&
           options_need(given, "stub-latency", "transit", error) &&
           options_exclude(given, "wan-latency", "transit", error) &&
           options_need(given, "backbone-bandwidth", "backbone", error) &&
           options_need(given, "backbone-latency", "backbone", error) &&
           generate_platform(&small, trial, error);
}

static bool convert_file(const ClusterPlan *plan, const char *path, GString *xml, GError **error)
{
    g_autofree char *text = text_read(path, error);
    if (text == NULL) {
        return false;
    }
    if (plan->coordinates != NULL) {
        return generate_from_coordinates(plan, text, xml, error);
    }
    if (plan->graph != NULL) {
        const double unit_seconds =
            plan->gives_unit ? time_unit_milliseconds(plan->unit) / 1e3 : NAN;
        g_autoptr(Graph) graph = graph_parse(path, text, unit_seconds, error);
        return graph != NULL && generate_from_graph(plan, graph, xml, error);
    }
    g_autoptr(RoundTrips) matrix = round_trips_parse(path, text, error);
    return matrix != NULL && generate_measured(plan, path, matrix, xml, error);
}

static bool write_text(const void *options, GHashTable *given, G_GNUC_UNUSED char *const *operands,
                       GString *text, GError **error)
{
    ClusterPlan plan = *(const ClusterPlan *)options;
    plan.gives_unit = g_hash_table_contains(given, "unit");
    plan.gives_hosts = g_hash_table_contains(given, "hosts");
    plan.gives_wan_latency = g_hash_table_contains(given, "wan-latency");
    const char *path = plan.latencies != NULL ? plan.latencies
                       : plan.graph != NULL   ? plan.graph
                                              : plan.coordinates;
    return path != NULL ? convert_file(&plan, path, text, error)
                        : generate_platform(&plan, text, error);
}

const Generator platform_generator = {
    "platform",
    {"generate platform",
     "A cluster, several sites, a real network, or hosts at measured distances.", OPTIONS, 0},
    sizeof(ClusterPlan),
    check,
    write_text,
};
