/* How long broadcasts took to reach each node, from the figures in summary.json. */
#include "plot/format.h"
#include "report/sections.h"

#include <math.h>

static const json_t *deliveries_of(const Report *report, uint32_t run)
{
    return json_object_get(report->results[run]->data.summary, "deliveries");
}

static double figure(const json_t *deliveries, const char *name)
{
    const json_t *value = json_object_get(deliveries, name);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

/* The curve ends at the share reached, so the members that were missed show too. */
static void add_curve(const Report *report, uint32_t run, Plot *plot)
{
    const json_t *deliveries = deliveries_of(report, run);
    const json_t *percentiles = json_object_get(deliveries, "percentiles");
    const size_t count = json_array_size(percentiles);
    const double reach = summary_number(deliveries, "reach_percent");
    if (count > 0) {
        Series *series = report_series(report, plot, run, "receivers");
        series_add(series, summary_number(deliveries, "seconds_min"), 0, NAN);
        for (size_t i = 0; i < count; i++) {
            series_add(series, json_number_value(json_array_get(percentiles, i)),
                       reach * (double)(i + 1) / (double)count, NAN);
        }
    }
    const char *name = report->count > 1 ? plot_text(plot, " (%s)", report->labels[run]) : "";
    if (summary_number(deliveries, "missed") > 0) {
        plot_footnote(plot, plot_text(plot, "Members missed%s: %s%%.", name,
                                      format_number(100 - reach).text));
    }
    if (summary_number(deliveries, "newcomers") > 0) {
        plot_footnote(plot,
                      plot_text(plot,
                                "Left out%s, deliveries to nodes that joined after the start: %s.",
                                name, format_number(summary_number(deliveries, "newcomers")).text));
    }
    if (summary_number(deliveries, "unfinished") > 0) {
        plot_footnote(
            plot, plot_text(plot, "Left out%s, broadcasts that the end of the run cut short: %s.",
                            name, format_number(summary_number(deliveries, "unfinished")).text));
    }
}

static void add_table(const Report *report, const char *heading, const char *const *columns,
                      const char *const *names, bool is_uniform)
{
    g_autoptr(Sheet) sheet = sheet_new(is_uniform);
    sheet_row(sheet, heading);
    sheet_texts(sheet, columns);
    for (uint32_t run = 0; run < report->count; run++) {
        const json_t *deliveries = deliveries_of(report, run);
        if (deliveries != NULL) {
            sheet_row(sheet, report->count > 1 ? report->labels[run] : "all");
            for (const char *const *name = names; *name != NULL; name++) {
                sheet_number(sheet, figure(deliveries, *name));
            }
        }
    }
    sheet_print(sheet, report->page);
}

#define TEXTS(...) ((const char *const[]){__VA_ARGS__, NULL})

bool section_deliveries(const Report *report, G_GNUC_UNUSED GError **error)
{
    g_autoptr(Plot) plot = plot_new("delays", PLOT_CURVES, "Delays of broadcasts");
    plot->x_label = "Delay (simulated s)";
    plot->y_label = "Members reached (%)";
    plot_note(plot, "From the start of a broadcast to the first copy at each member but its "
                    "author. The curve joins the percentiles.");
    report_note_window(report, plot);
    for (uint32_t run = 0; run < report->count; run++) {
        add_curve(report, run, plot);
    }
    if (plot->series->len == 0) {
        return true;
    }
    page_heading(report->page, "Deliveries");
    page_plot(report->page, plot);
    add_table(report, "Delay to those reached (s)",
              TEXTS("Least", "Mean", "Median", "90th percentile", "95th", "99th", "Most"),
              TEXTS("seconds_min", "seconds_mean", "seconds_median", "seconds_p90", "seconds_p95",
                    "seconds_p99", "seconds_max"),
              true);
    add_table(report, "Broadcasts",
              TEXTS("Count", "Members missed", "Redundancy", "Mean hops to the last",
                    "Bytes per receiver"),
              TEXTS("broadcasts", "missed", "redundancy", "last_hops_mean", "bytes_per_receiver"),
              false);
    page_paragraph(report->page, "The redundancy is the copies of a payload for each receiver, "
                                 "less 1. The bytes leave out maintenance, such as gossip.");
    return true;
}
