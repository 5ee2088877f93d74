#include "scenario/generate/platform.h"

#include "base/random.h"
#include "base/text.h"
#include "scenario/generate/uplinks.h"
#include "scenario/platform/quantity.h"
#include "scenario/xml.h"

#include <inttypes.h>
#include <math.h>

static bool append_quantity(GString *xml, const char *attribute, const char *option,
                            const char *text, Quantity quantity, GError **error)
{
    g_autofree char *value =
        quantity_normalize(option, text, quantity, quantity == QUANTITY_LATENCY, error);
    if (value != NULL) {
        xml_append_attribute(xml, attribute, value);
    }
    return value != NULL;
}

static bool append_backbone(GString *xml, const ClusterPlan *plan, const char *bandwidth_name,
                            const char *latency_name, GError **error)
{
    return append_quantity(xml, bandwidth_name, "--backbone-bandwidth", plan->backbone_bandwidth,
                           QUANTITY_BANDWIDTH, error) &&
           append_quantity(xml, latency_name, "--backbone-latency", plan->backbone_latency,
                           QUANTITY_LATENCY, error);
}

/* Ends a <cluster> of the hosts from `first` up to, and without, `end`. */
static bool append_hosts(GString *xml, const ClusterPlan *plan, uint64_t first, uint64_t end,
                         GError **error)
{
    g_string_append_printf(xml,
                           " prefix=\"" GENERATED_HOST_PREFIX "\" suffix=\"\" radical=\"%" PRIu64
                           "-%" PRIu64 "\"\n          ",
                           first, end - 1);
    if (!append_quantity(xml, "speed", "--speed", plan->speed, QUANTITY_SPEED, error) ||
        !append_quantity(xml, "bw", "--bandwidth", plan->bandwidth, QUANTITY_BANDWIDTH, error) ||
        !append_quantity(xml, "lat", "--latency", plan->latency, QUANTITY_LATENCY, error) ||
        (plan->has_backbone && !append_backbone(xml, plan, "bb_bw", "bb_lat", error))) {
        return false;
    }
    g_string_append(xml, "/>\n");
    return true;
}

/* Fills a zone that routes as a <cluster> does. */
static bool append_uneven_hosts(GString *xml, const ClusterPlan *plan, Uplinks *uplinks,
                                const char *zone, uint64_t first, uint64_t end, GError **error)
{
    g_autofree char *speed =
        quantity_normalize("--speed", plan->speed, QUANTITY_SPEED, false, error);
    UnevenHosts hosts = {.prefix = GENERATED_HOST_PREFIX, .speed = speed, .uplinks = uplinks};
    if (speed == NULL || !quantity_bits("--bandwidth", plan->bandwidth, &hosts.down_rate, error) ||
        !quantity_seconds("--latency", plan->latency, &hosts.seconds, error)) {
        return false;
    }
    uplinks_append_hosts(xml, &hosts, first, end);
    if (plan->has_backbone) {
        g_string_append_printf(xml, "  <backbone id=\"%s-backbone\"", zone);
        if (!append_backbone(xml, plan, "bandwidth", "latency", error)) {
            return false;
        }
        g_string_append(xml, "/>\n");
    }
    return xml->len < TEXT_MOST_BYTES ||
           fail(error, "with --uplinks each host is written out, and so many are beyond the limit "
                       "of a file's size; lower --hosts");
}

/* One of the sites, or all hosts if there are none. */
static bool append_cluster(GString *xml, const ClusterPlan *plan, Uplinks *uplinks, uint32_t site,
                           GError **error)
{
    const bool is_site = plan->sites > 0;
    const uint64_t first = is_site ? plan->hosts * site / plan->sites : 0;
    const uint64_t end = is_site ? plan->hosts * (site + 1) / plan->sites : plan->hosts;
    g_autofree char *name = is_site ? g_strdup_printf("site-%u", site) : g_strdup("cluster");
    if (uplinks == NULL) {
        g_string_append_printf(xml, "  <cluster id=\"%s\"", name);
        if (is_site) {
            g_string_append_printf(xml, " router_id=\"gateway-%u\"", site);
        }
        return append_hosts(xml, plan, first, end, error);
    }
    g_string_append_printf(xml, "  <zone id=\"%s\" routing=\"Cluster\">\n", name);
    if (is_site) {
        g_string_append_printf(xml, "  <router id=\"gateway-%u\"/>\n", site);
    }
    const bool is_made = append_uneven_hosts(xml, plan, uplinks, name, first, end, error);
    g_string_append(xml, "  </zone>\n");
    return is_made;
}

static void append_wan_routes(GString *xml, uint64_t sites)
{
    for (uint32_t site = 0; site < sites; site++) {
        for (uint32_t other = 0; other < site; other++) {
            g_string_append_printf(
                xml,
                "  <zoneRoute src=\"site-%u\" dst=\"site-%u\" gw_src=\"gateway-%u\" "
                "gw_dst=\"gateway-%u\"><link_ctn id=\"wan-%u-%u\"/></zoneRoute>\n",
                other, site, other, site, other, site);
        }
    }
}

/* The first sites are at the same places whatever their number. */
static bool append_mesh(GString *xml, const ClusterPlan *plan, GError **error)
{
    g_autofree char *side =
        quantity_normalize("--wan-latency", plan->wan_latency, QUANTITY_LATENCY, true, error);
    if (side == NULL) {
        return false;
    }
    char *unit = NULL;
    const double scale = g_ascii_strtod(side, &unit);
    g_autoptr(GRand) random = random_stream(plan->seed, "sites");
    g_autofree double *x = g_new(double, plan->sites);
    g_autofree double *y = g_new(double, plan->sites);
    for (uint32_t site = 0; site < plan->sites; site++) {
        x[site] = g_rand_double(random);
        y[site] = g_rand_double(random);
        for (uint32_t other = 0; other < site; other++) {
            g_string_append_printf(xml, "  <link id=\"wan-%u-%u\" latency=\"%.6g%s\"", other, site,
                                   scale * hypot(x[site] - x[other], y[site] - y[other]), unit);
            if (!append_quantity(xml, "bandwidth", "--wan-bandwidth", plan->wan_bandwidth,
                                 QUANTITY_BANDWIDTH, error)) {
                return false;
            }
            g_string_append(xml, "/>\n");
        }
    }
    append_wan_routes(xml, plan->sites);
    return true;
}

/* A link, and the route that it gives from a zone's gateway to a transit router. */
static bool append_transit_link(GString *xml, const ClusterPlan *plan, bool is_stub, uint32_t from,
                                uint32_t router, GString *routes, GError **error)
{
    const char *zone = is_stub ? "site" : "transit";
    g_string_append_printf(routes,
                           "  <zoneRoute src=\"%s-%u\" dst=\"transit-%u\" gw_src=\"%s-%u\" "
                           "gw_dst=\"router-%u\"><link_ctn id=\"%s-%u-to-%u\"/></zoneRoute>\n",
                           zone, from, router, is_stub ? "gateway" : "router", from, router, zone,
                           from, router);
    g_string_append_printf(xml, "  <link id=\"%s-%u-to-%u\"", zone, from, router);
    const bool is_made =
        append_quantity(xml, "latency", is_stub ? "--stub-latency" : "--transit-latency",
                        is_stub ? plan->stub_latency : plan->transit_latency, QUANTITY_LATENCY,
                        error) &&
        append_quantity(xml, "bandwidth", "--wan-bandwidth", plan->wan_bandwidth,
                        QUANTITY_BANDWIDTH, error);
    g_string_append(xml, "/>\n");
    return is_made;
}

/* Each router is linked to two earlier ones, which keeps the network in one piece. */
static bool append_transit(GString *xml, const ClusterPlan *plan, GError **error)
{
    /* SimGrid routes between zones or between routers, never both, so each router gets a zone. */
    for (uint32_t router = 0; router < plan->transit_routers; router++) {
        g_string_append_printf(
            xml, "  <zone id=\"transit-%u\" routing=\"Full\"><router id=\"router-%u\"/></zone>\n",
            router, router);
    }
    g_autoptr(GRand) random = random_stream(plan->seed, "transit");
    g_autoptr(GString) routes = g_string_new(NULL);
    bool is_made = true;
    for (uint32_t router = 1; is_made && router < plan->transit_routers; router++) {
        const uint32_t first = random_below(random, router);
        is_made = append_transit_link(xml, plan, false, router, first, routes, error);
        if (is_made && router > 1) {
            const uint32_t second = (first + 1 + random_below(random, router - 1)) % router;
            is_made = append_transit_link(xml, plan, false, router, second, routes, error);
        }
    }
    for (uint32_t site = 0; is_made && site < plan->sites; site++) {
        is_made = append_transit_link(xml, plan, true, site,
                                      (uint32_t)(site % plan->transit_routers), routes, error);
    }
    g_string_append(xml, routes->str);
    return is_made;
}

static bool append_sites(GString *xml, const ClusterPlan *plan, Uplinks *uplinks, GError **error)
{
    if (plan->sites > plan->hosts) {
        return fail(error,
                    "--sites %" PRIu64 " exceeds --hosts %" PRIu64
                    ", which they share; raise --hosts",
                    plan->sites, plan->hosts);
    }
    const bool has_transit = plan->transit_routers > 0;
    g_string_append_printf(xml, "<zone id=\"grid\" routing=\"%s\">\n",
                           has_transit ? "Floyd" : "Full");
    for (uint32_t site = 0; site < plan->sites; site++) {
        if (!append_cluster(xml, plan, uplinks, site, error)) {
            return false;
        }
    }
    const bool is_made = (has_transit ? append_transit : append_mesh)(xml, plan, error);
    g_string_append(xml, "</zone>\n");
    return is_made;
}

bool generate_platform(const ClusterPlan *plan, GString *xml, GError **error)
{
    g_autoptr(Uplinks) uplinks = NULL;
    if (plan->uplinks != NULL && (uplinks = uplinks_parse(plan->uplinks, error)) == NULL) {
        return false;
    }
    g_string_append(xml, uplinks != NULL ? XML_OPENING PLAIN_LATENCIES : XML_OPENING);
    const bool is_made = plan->sites > 0 ? append_sites(xml, plan, uplinks, error)
                                         : append_cluster(xml, plan, uplinks, 0, error);
    g_string_append(xml, "</platform>\n");
    return is_made;
}
