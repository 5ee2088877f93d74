#include "scenario/generate/measured.h"

#include "base/statistics.h"
#include "base/text.h"
#include "ringtree/extended/ids.h"
#include "scenario/platform/quantity.h"
#include "scenario/xml.h"

#include <math.h>

/* Of a matrix's median, across a wide-area network. */
#define LEAST_USUAL_MILLISECONDS 1
#define MOST_USUAL_MILLISECONDS 2000

/* A round trip takes the same time from either end. Returns the holes that the file had. */
static uint32_t make_symmetric(const RoundTrips *matrix)
{
    uint32_t holes = 0;
    for (uint32_t from = 0; from < matrix->count; from++) {
        for (uint32_t to = 0; to < from; to++) {
            double *there = round_trips_at(matrix, from, to);
            double *back = round_trips_at(matrix, to, from);
            holes += (isinf(*there) ? 1U : 0U) + (isinf(*back) ? 1U : 0U);
            *there = *back = isfinite(*there + *back) ? (*there + *back) / 2 : fmin(*there, *back);
        }
    }
    return holes;
}

static double median_of(const RoundTrips *matrix)
{
    g_autoptr(GArray) known = g_array_new(false, false, sizeof(double));
    for (size_t i = 0; i < (size_t)matrix->count * matrix->count; i++) {
        if (isfinite(matrix->values[i])) {
            g_array_append_val(known, matrix->values[i]);
        }
    }
    return percentiles_of((double *)known->data, known->len).median;
}

static void convert_unit(const ClusterPlan *plan, const char *path, const RoundTrips *matrix)
{
    const size_t cells = (size_t)matrix->count * matrix->count;
    size_t usual = 0;
    for (size_t i = 0; i < cells; i++) {
        const double value = matrix->values[i] *= time_unit_milliseconds(plan->unit);
        usual += value >= LEAST_USUAL_MILLISECONDS && value <= MOST_USUAL_MILLISECONDS;
    }
    /* Where most are usual, so is the median, which is slow to find. */
    const double median =
        plan->gives_unit || matrix->count < 2 || 2 * usual > cells ? NAN : median_of(matrix);
    if (median < LEAST_USUAL_MILLISECONDS || median > MOST_USUAL_MILLISECONDS) {
        warn_user("%s is read in milliseconds, which makes its median round trip %g ms; if it is "
                  "in %s, give --unit %s, and otherwise --unit ms",
                  path, median, median < 1 ? "seconds" : "microseconds", median < 1 ? "s" : "us");
    }
}

static double shortest_detour(const double *first, const double *second, uint32_t count)
{
    double least = INFINITY;
    for (uint32_t via = 0; via < count; via++) {
        least = MIN(least, first[via] + second[via]);
    }
    return least;
}

/* Only measured values make a detour, so the order of the hosts plays no part. */
static void fill_holes(const RoundTrips *matrix)
{
    const size_t count = matrix->count;
    const double median = median_of(matrix);
    g_autofree double *measured = g_memdup2(matrix->values, count * count * sizeof(double));
    for (uint32_t from = 0; from < count; from++) {
        for (uint32_t to = 0; to < from; to++) {
            if (isinf(*round_trips_at(matrix, from, to))) {
                const double detour =
                    shortest_detour(measured + from * count, measured + to * count, matrix->count);
                *round_trips_at(matrix, from, to) = *round_trips_at(matrix, to, from) =
                    isfinite(detour) ? detour : median;
            }
        }
    }
}

/* Fat pipes share nothing, so pairs at one distance can have one link, which saves memory. */
static GHashTable *append_links(GString *xml, const RoundTrips *matrix, const char *bandwidth)
{
    GHashTable *links = g_hash_table_new(ids_hash, g_int64_equal);
    for (uint32_t from = 0; from < matrix->count; from++) {
        for (uint32_t to = from + 1; to < matrix->count; to++) {
            double *round_trip = round_trips_at(matrix, from, to);
            const guint number = g_hash_table_size(links);
            if (!g_hash_table_contains(links, round_trip)) {
                g_hash_table_insert(links, round_trip, GUINT_TO_POINTER(number));
                g_string_append_printf(xml,
                                       "<link id=\"l%u\" bandwidth=\"%s\" latency=\"%.12gms\" "
                                       "sharing_policy=\"FATPIPE\"/>\n",
                                       number, bandwidth, *round_trip / 2);
            }
        }
    }
    return links;
}

static void append_host(GString *xml, const char *attribute, const RoundTrips *matrix,
                        uint32_t host)
{
    if (matrix->names != NULL) {
        xml_append_attribute(xml, attribute, matrix->names[host]);
    } else {
        g_string_append_printf(xml, " %s=\"" GENERATED_HOST_PREFIX "%u\"", attribute, host);
    }
}

static void append_routes(GString *xml, const RoundTrips *matrix, GHashTable *links)
{
    g_autoptr(GPtrArray) targets = g_ptr_array_new_with_free_func(g_free);
    for (uint32_t to = 0; to < matrix->count; to++) {
        GString *target = g_string_new(NULL);
        append_host(target, "dst", matrix, to);
        g_ptr_array_add(targets,
                        g_string_free(g_string_append(target, "><link_ctn id=\"l"), FALSE));
    }
    for (uint32_t from = 0; from < matrix->count && xml->len < TEXT_MOST_BYTES; from++) {
        g_autoptr(GString) source = g_string_new("<route");
        append_host(source, "src", matrix, from);
        for (uint32_t to = from + 1; to < matrix->count; to++) {
            g_string_append(xml, source->str);
            g_string_append(xml, targets->pdata[to]);
            text_append_number(xml, GPOINTER_TO_UINT(g_hash_table_lookup(
                                        links, round_trips_at(matrix, from, to))));
            g_string_append(xml, "\"/></route>\n");
        }
    }
}

bool generate_measured(const ClusterPlan *plan, const char *path, RoundTrips *matrix, GString *xml,
                       GError **error)
{
    g_autofree char *speed =
        quantity_normalize("--speed", plan->speed, QUANTITY_SPEED, false, error);
    g_autofree char *bandwidth =
        speed == NULL
            ? NULL
            : quantity_normalize("--bandwidth", plan->bandwidth, QUANTITY_BANDWIDTH, false, error);
    if (bandwidth == NULL) {
        return false;
    }
    const uint32_t holes = make_symmetric(matrix);
    convert_unit(plan, path, matrix);
    if (holes > 0) {
        warn_user(
            "%s has %u hole%s among its %u round trips; each is filled from the other direction, "
            "else by the shortest detour through one host, else with the median",
            path, holes, plural(holes), matrix->count * (matrix->count - 1));
        fill_holes(matrix);
    }
    g_string_append(xml, XML_OPENING PLAIN_LATENCIES
                    "<zone id=\"measured-round-trips\" routing=\"Full\">\n");
    for (uint32_t host = 0; host < matrix->count; host++) {
        g_string_append(xml, "<host");
        append_host(xml, "id", matrix, host);
        g_string_append_printf(xml, " speed=\"%s\"/>\n", speed);
    }
    g_autoptr(GHashTable) links = append_links(xml, matrix, bandwidth);
    append_routes(xml, matrix, links);
    g_string_append(xml, "</zone>\n</platform>\n");
    return xml->len < TEXT_MOST_BYTES || fail_at(error, path, 0,
                                                 "the platform would be beyond the limit of 1 GiB; "
                                                 "shorten the hosts' names, or leave them out");
}
