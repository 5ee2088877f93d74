#include "scenario/generate/platform.h"

#include "base/random.h"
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

static bool append_backbone(GString *xml, const ClusterPlan *plan, GError **error)
{
    return append_quantity(xml, "bb_bw", "--backbone-bandwidth", plan->backbone_bandwidth,
                           QUANTITY_BANDWIDTH, error) &&
           append_quantity(xml, "bb_lat", "--backbone-latency", plan->backbone_latency,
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
        (plan->has_backbone && !append_backbone(xml, plan, error))) {
        return false;
    }
    g_string_append(xml, "/>\n");
    return true;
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

static bool append_sites(GString *xml, const ClusterPlan *plan, GError **error)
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
        g_string_append_printf(xml, "  <cluster id=\"site-%u\" router_id=\"gateway-%u\"", site,
                               site);
        if (!append_hosts(xml, plan, plan->hosts * site / plan->sites,
                          plan->hosts * (site + 1) / plan->sites, error)) {
            return false;
        }
    }
    const bool is_made = (has_transit ? append_transit : append_mesh)(xml, plan, error);
    g_string_append(xml, "</zone>\n");
    return is_made;
}

bool generate_platform(const ClusterPlan *plan, GString *xml, GError **error)
{
    g_string_append(xml, plan->sites > 0 ? XML_OPENING : XML_OPENING "  <cluster id=\"cluster\"");
    const bool is_made = plan->sites > 0 ? append_sites(xml, plan, error)
                                         : append_hosts(xml, plan, 0, plan->hosts, error);
    g_string_append(xml, "</platform>\n");
    return is_made;
}
