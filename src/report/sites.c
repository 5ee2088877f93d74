/* The messages from each site to each other, as a heat map. */
#include "plot/format.h"
#include "report/sections.h"
#include "results/read/traffic.h"

#include <math.h>

#define OTHERS "(all others)"

enum {
    MOST_SHOWN = 20
};

typedef struct {
    const char *name;
    double messages;
} Site;

static int compare_sites(const void *left, const void *right)
{
    const double first = ((const Site *)left)->messages;
    const double second = ((const Site *)right)->messages;
    return (first < second) - (first > second);
}

/* In the order of the file. */
static GArray *list_sites(const GArray *flows)
{
    GArray *sites = g_array_new(false, false, sizeof(Site));
    g_autoptr(GHashTable) places = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < 2 * flows->len; i++) {
        const Flow *flow = &g_array_index(flows, Flow, i < flows->len ? i : i - flows->len);
        const Site site = {i < flows->len ? flow->from : flow->to, 0};
        if (!g_hash_table_contains(places, site.name)) {
            g_hash_table_insert(places, (void *)site.name, GUINT_TO_POINTER(sites->len));
            g_array_append_val(sites, site);
        }
        const guint place = GPOINTER_TO_UINT(g_hash_table_lookup(places, site.name));
        g_array_index(sites, Site, place).messages += flow->count;
    }
    return sites;
}

static void choose_categories(Plot *plot, GArray *sites)
{
    const bool is_folded = sites->len > MOST_SHOWN;
    if (is_folded) {
        g_array_sort(sites, compare_sites);
        plot_note(plot, plot_text(plot, "Of the %s sites, the %d busiest are shown apart.",
                                  format_number(sites->len).text, MOST_SHOWN - 1));
    }
    for (guint i = 0; i < MIN(sites->len, MOST_SHOWN); i++) {
        plot_category(plot, is_folded && i == MOST_SHOWN - 1 ? OTHERS
                                                             : g_array_index(sites, Site, i).name);
    }
}

static guint place_of(const Plot *plot, const char *site)
{
    guint place = MOST_SHOWN - 1;
    g_ptr_array_find_with_equal_func(plot->categories, site, g_str_equal, &place);
    return place;
}

static void add_cells(Plot *plot, const GArray *flows)
{
    double cells[MOST_SHOWN][MOST_SHOWN] = {0};
    for (guint i = 0; i < flows->len; i++) {
        const Flow *flow = &g_array_index(flows, Flow, i);
        cells[place_of(plot, flow->from)][place_of(plot, flow->to)] += flow->count;
    }
    for (guint from = 0; from < plot->categories->len; from++) {
        for (guint to = 0; to < plot->categories->len; to++) {
            if (cells[from][to] > 0) {
                series_add(plot_series(plot, SERIES_MEASURED, plot->categories->pdata[from]), to,
                           cells[from][to], NAN);
            }
        }
    }
}

static void add_map(const Report *report, uint32_t run, const GArray *flows, GArray *sites)
{
    g_autofree char *name =
        report->count > 1 ? g_strdup_printf("sites-%u", run + 1) : g_strdup("sites");
    g_autoptr(Plot) plot = plot_new(name, PLOT_HEAT, NULL);
    plot->title = plot_text(plot, "Messages between sites%s%s", report->count > 1 ? ": " : "",
                            report->labels[run]);
    plot->x_label = "To";
    plot->y_label = "From";
    plot_note(plot,
              plot_text(plot,
                        "%.1f%% of all messages crossed between sites. A white cell had none.",
                        traffic_remote_percent(flows)));
    report_note_window(report, plot);
    choose_categories(plot, sites);
    add_cells(plot, flows);
    page_heading(report->page, plot->title);
    page_plot(report->page, plot);
}

bool section_sites(const Report *report, GError **error)
{
    for (uint32_t run = 0; run < report->count; run++) {
        g_autoptr(GArray) flows = traffic_flows(report->results[run]->data.folder, true, error);
        if (flows == NULL) {
            return false;
        }
        g_autoptr(GArray) sites = list_sites(flows);
        if (sites->len > 1) {
            add_map(report, run, flows, sites);
        }
    }
    return true;
}
