#include "report/sections.h"

Series *report_series(const Report *report, Plot *plot, uint32_t run, const char *alone)
{
    Series *series =
        plot_series(plot, SERIES_MEASURED, report->count > 1 ? report->labels[run] : alone);
    series->colour = run;
    return series;
}

const json_t *report_window(const Report *report, uint32_t run)
{
    return json_object_get(report->results[run]->data.summary, "window");
}

static const char *describe_window(const json_t *window, Plot *plot)
{
    return window == NULL ? "over the whole run"
                          : plot_text(plot, "in the window from %.15g to %.15g s",
                                      summary_number(window, "from"), summary_number(window, "to"));
}

void report_note_window(const Report *report, Plot *plot)
{
    const char *first = describe_window(report_window(report, 0), plot);
    bool is_shared = true;
    for (uint32_t run = 1; run < report->count; run++) {
        is_shared &= g_str_equal(describe_window(report_window(report, run), plot), first);
    }
    for (uint32_t run = 0; run < (is_shared ? 1 : report->count); run++) {
        plot_footnote(plot,
                      plot_text(plot, "Counted %s%s%s.",
                                describe_window(report_window(report, run), plot),
                                is_shared ? "" : " for ", is_shared ? "" : report->labels[run]));
    }
}
