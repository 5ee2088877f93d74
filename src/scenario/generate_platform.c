#include "scenario/generate_platform.h"

#include "scenario/quantity.h"
#include "scenario/xml.h"

#include <inttypes.h>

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

bool generate_platform(const ClusterPlan *plan, GString *xml, GError **error)
{
    g_string_append_printf(xml,
                           XML_OPENING "  <cluster id=\"cluster\" prefix=\"" GENERATED_HOST_PREFIX
                                       "\" suffix=\"\" radical=\"0-%" PRIu64 "\"\n          ",
                           plan->hosts - 1);
    if (!append_quantity(xml, "speed", "--speed", plan->speed, QUANTITY_SPEED, error) ||
        !append_quantity(xml, "bw", "--bandwidth", plan->bandwidth, QUANTITY_BANDWIDTH, error) ||
        !append_quantity(xml, "lat", "--latency", plan->latency, QUANTITY_LATENCY, error) ||
        (plan->has_backbone && !append_backbone(xml, plan, error))) {
        return false;
    }
    g_string_append(xml, "/>\n</platform>\n");
    return true;
}
