#include "base/text.h"
#include "cli/generate.h"
#include "scenario/generate/measured.h"
#include "scenario/generate/platform.h"
#include "scenario/input_limits.h"

#define FIELD(name) offsetof(ClusterPlan, name)

static const Option OPTIONS[] = {
    {"hosts", "N", "100", "Number of hosts", OPTION_INTEGER, FIELD(hosts), 1, MOST_HOSTS},
    {"speed", "SPEED", "1Gf", "Of each host", OPTION_TEXT, FIELD(speed), 0, 0},
    {"bandwidth", "RATE", "125MBps", "Of each host's link", OPTION_TEXT, FIELD(bandwidth), 0, 0},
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
    {"wan-latency", "TIME", "20ms", "Along a side of the square in which the sites lie",
     OPTION_TEXT, FIELD(wan_latency), 0, 0},
    {"wan-bandwidth", "RATE", "1.25GBps", "Of each link beyond a site", OPTION_TEXT,
     FIELD(wan_bandwidth), 0, 0},
    {"transit", "N", NULL, "Make the sites the stubs of a random network of N transit routers",
     OPTION_INTEGER, FIELD(transit_routers), 1, MOST_SITES},
    {"transit-latency", "TIME", "50ms", "Of a link between two of those routers", OPTION_TEXT,
     FIELD(transit_latency), 0, 0},
    {"stub-latency", "TIME", "20ms", "Of the link from a site to its router", OPTION_TEXT,
     FIELD(stub_latency), 0, 0},
    {"latencies", "FILE", NULL, "A host for each row of this matrix of round trips, in ms",
     OPTION_TEXT, FIELD(latencies), 0, 0},
    {0},
};

static bool check(const void *plan, GHashTable *given, GError **error)
{
    static const char *const OF_CLUSTERS[] = {"hosts", "latency", "backbone", "sites", NULL};
    g_autoptr(GString) trial = g_string_new(NULL);
    return options_exclude_all(given, "latencies", OF_CLUSTERS, error) &&
           options_need(given, "seed", "sites", error) &&
           options_need(given, "wan-latency", "sites", error) &&
           options_need(given, "wan-bandwidth", "sites", error) &&
           options_need(given, "transit", "sites", error) &&
           options_need(given, "transit-latency", "transit", error) &&
           options_need(given, "stub-latency", "transit", error) &&
           options_exclude(given, "wan-latency", "transit", error) &&
           options_need(given, "backbone-bandwidth", "backbone", error) &&
           options_need(given, "backbone-latency", "backbone", error) &&
           generate_platform(plan, trial, error);
}

static bool write_text(const void *plan, G_GNUC_UNUSED char *const *operands, GString *text,
                       GError **error)
{
    const char *path = ((const ClusterPlan *)plan)->latencies;
    if (path == NULL) {
        return generate_platform(plan, text, error);
    }
    g_autofree char *table = text_read(path, error);
    g_autoptr(RoundTrips) matrix = table == NULL ? NULL : round_trips_parse(path, table, error);
    return matrix != NULL && generate_measured(plan, path, matrix, text, error);
}

const Generator platform_generator = {
    "platform",
    {"generate platform", "A cluster, several sites, or hosts at measured distances.", OPTIONS, 0},
    sizeof(ClusterPlan),
    check,
    write_text,
};
