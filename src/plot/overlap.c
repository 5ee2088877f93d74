#include "plot/overlap.h"

#include <math.h>

/* As a share of the axis: about a marker's radius. */
#define NEAR 0.012

/* On the series' line, or NAN beyond its ends. */
static double height_at(const Series *series, double x, bool is_log)
{
    const Datum *data = (const Datum *)series->data->data;
    guint low = 0;
    for (guint high = series->data->len; low < high;) {
        const guint middle = (low + high) / 2;
        *(data[middle].x < x ? &low : &high) = middle + (data[middle].x < x);
    }
    if (low == series->data->len || (low == 0 && data[0].x > x)) {
        return NAN;
    }
    const Datum *after = &data[low];
    const Datum *before = after->x == x ? after : after - 1;
    const double y = after == before ? after->y
                                     : before->y + (after->y - before->y) * (x - before->x) /
                                                       (after->x - before->x);
    return is_log ? log(y) : y;
}

static bool is_drawn_as_line(const Plot *plot, const Series *series)
{
    return (plot->style == PLOT_POINTS || plot->style == PLOT_CURVES) &&
           (series->kind == SERIES_MEASURED || series->kind == SERIES_PUBLISHED) &&
           series->data->len > 0;
}

/* The share of the points of one series that lie on the other. */
static double share_covered(const Plot *plot, const Extent *extent, guint lower, guint upper)
{
    const Series *under = plot->series->pdata[lower];
    const Series *over = plot->series->pdata[upper];
    if (!is_drawn_as_line(plot, under) || !is_drawn_as_line(plot, over)) {
        return 0;
    }
    const bool is_log = plot_has_log_y(plot, extent);
    const double span =
        is_log ? log(extent->most.y / extent->least.y) : extent->most.y - fmin(extent->least.y, 0);
    double covered = 0;
    for (guint i = 0; i < under->data->len; i++) {
        const double x = g_array_index(under->data, Datum, i).x;
        covered += fabs(height_at(under, x, is_log) - height_at(over, x, is_log)) <= NEAR * span;
    }
    return covered / under->data->len;
}

Overlap overlap_of(const Plot *plot, guint index)
{
    const Extent extent = plot_extent(plot);
    Overlap overlap = {0};
    for (guint later = index + 1; later < plot->series->len; later++) {
        const double share = share_covered(plot, &extent, index, later);
        overlap.markers += share > 0;
        overlap.line += share >= 0.5;
    }
    return overlap;
}

void overlap_describe(const Plot *plot, GString *caption)
{
    const Extent extent = plot_extent(plot);
    for (guint lower = 0; lower < plot->series->len; lower++) {
        for (guint upper = lower + 1; upper < plot->series->len; upper++) {
            if (share_covered(plot, &extent, lower, upper) == 1) {
                g_string_append_printf(caption, "%s“%s” lies under “%s”.",
                                       caption->len > 0 ? " " : "",
                                       ((const Series *)plot->series->pdata[lower])->label,
                                       ((const Series *)plot->series->pdata[upper])->label);
                break;
            }
        }
    }
}
