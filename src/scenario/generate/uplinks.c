#include "scenario/generate/uplinks.h"

#include "base/parse.h"
#include "base/text.h"
#include "scenario/platform/quantity.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

typedef struct {
    double share;
    double rate;
    uint64_t hosts; /* So far. */
} RateClass;

struct Uplinks {
    uint64_t hosts;
    uint32_t count;
    RateClass classes[];
};

static bool parse_class(char *item, RateClass *class, GError **error)
{
    char *colon = strchr(item, ':');
    if (colon == NULL) {
        return fail(error,
                    "--uplinks has the item '%s'; write SHARE:RATE with decimal points, and commas "
                    "between the items, as in 0.8:20Mbps,0.2:1Gbps",
                    item);
    }
    *colon = '\0';
    return parse_real("--uplinks: the share", item, 0, 1, &class->share, error) &&
           quantity_bits("--uplinks: the rate", colon + 1, &class->rate, error);
}

Uplinks *uplinks_parse(const char *list, GError **error)
{
    g_auto(GStrv) items = g_strsplit(list, ",", -1);
    const uint32_t count = g_strv_length(items);
    g_autoptr(Uplinks) uplinks = g_malloc0(sizeof(Uplinks) + count * sizeof(RateClass));
    uplinks->count = count;
    double sum = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (!parse_class(items[i], &uplinks->classes[i], error)) {
            return NULL;
        }
        sum += uplinks->classes[i].share;
    }
    if (fabs(sum - 1) > 1e-9) {
        fail(error, "the shares of --uplinks '%s' sum to %.10g; make them sum to 1", list, sum);
        return NULL;
    }
    return g_steal_pointer(&uplinks);
}

void uplinks_free(Uplinks *uplinks)
{
    g_free(uplinks);
}

static double shortfall(const Uplinks *uplinks, const RateClass *class)
{
    return class->share * (double)uplinks->hosts - (double)class->hosts;
}

double uplinks_deal(Uplinks *uplinks)
{
    uplinks->hosts++;
    RateClass *neediest = &uplinks->classes[0];
    for (uint32_t i = 1; i < uplinks->count; i++) {
        /* The margin keeps rounding from breaking ties. */
        if (shortfall(uplinks, &uplinks->classes[i]) > shortfall(uplinks, neediest) + 1e-7) {
            neediest = &uplinks->classes[i];
        }
    }
    neediest->hosts++;
    return neediest->rate;
}

double uplinks_highest(const Uplinks *uplinks)
{
    double highest = 0;
    for (uint32_t i = 0; i < uplinks->count; i++) {
        highest = fmax(highest, uplinks->classes[i].rate);
    }
    return highest;
}

static void append_link(GString *xml, const char *host, const char *way, double rate,
                        double seconds)
{
    g_string_append_printf(xml,
                           "  <link id=\"%s-%s\" bandwidth=\"%.12gbps\" latency=\"%.9gms\" "
                           "sharing_policy=\"SHARED\"/>\n",
                           host, way, rate, seconds * 1e3);
}

void uplinks_append_hosts(GString *xml, const UnevenHosts *hosts, uint64_t first, uint64_t end)
{
    for (uint64_t host = first; host < end && xml->len < TEXT_MOST_BYTES; host++) {
        g_autofree char *name = g_strdup_printf("%s%" PRIu64, hosts->prefix, host);
        g_string_append_printf(xml, "  <host id=\"%s\" speed=\"%s\"/>\n", name, hosts->speed);
        append_link(xml, name, "up",
                    hosts->uplinks != NULL ? uplinks_deal(hosts->uplinks) : hosts->up_rate,
                    hosts->seconds);
        append_link(xml, name, "down", hosts->down_rate, hosts->seconds);
        g_string_append_printf(xml, "  <host_link id=\"%s\" up=\"%s-up\" down=\"%s-down\"/>\n",
                               name, name, name);
    }
}
