#include "plot/plot.h"

#include <math.h>
#include <string.h>

static void free_series(void *data)
{
    g_array_unref(((Series *)data)->data);
    g_free(data);
}

Plot *plot_new(const char *name, PlotStyle style, const char *title)
{
    Plot *plot = g_new(Plot, 1);
    *plot = (Plot){.name = name,
                   .title = title,
                   .style = style,
                   .caption = g_string_new(NULL),
                   .categories = g_ptr_array_new_with_free_func(g_free),
                   .series = g_ptr_array_new_with_free_func(free_series),
                   .texts = g_string_chunk_new(0)};
    return plot;
}

void plot_free(Plot *plot)
{
    g_string_free(plot->caption, true);
    g_ptr_array_unref(plot->categories);
    g_ptr_array_unref(plot->series);
    g_string_chunk_free(plot->texts);
    g_free(plot);
}

const char *plot_text(Plot *plot, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return g_string_chunk_insert_const(plot->texts, text);
}

void plot_note(Plot *plot, const char *sentence)
{
    if (sentence != NULL && strstr(plot->caption->str, sentence) == NULL) {
        g_string_append_printf(plot->caption, "%s%s", plot->caption->len > 0 ? " " : "", sentence);
    }
}

double plot_category(Plot *plot, const char *name)
{
    guint position = plot->categories->len;
    if (!g_ptr_array_find_with_equal_func(plot->categories, name, g_str_equal, &position)) {
        g_ptr_array_add(plot->categories, g_strdup(name));
    }
    return position;
}

Series *plot_series(Plot *plot, SeriesKind kind, const char *label)
{
    uint32_t colour = 0;
    for (guint i = 0; i < plot->series->len; i++) {
        Series *series = plot->series->pdata[i];
        if (kind != SERIES_FITTED && series->kind == kind && g_str_equal(series->label, label)) {
            return series;
        }
        colour = MAX(colour, series->colour + 1);
    }
    Series *series = g_new(Series, 1);
    *series = (Series){plot_text(plot, "%s", label), kind, colour,
                       g_array_new(false, false, sizeof(Datum))};
    g_ptr_array_add(plot->series, series);
    return series;
}

void series_add(Series *series, double x, double y, double ci95)
{
    guint position = series->data->len;
    while (position > 0 && g_array_index(series->data, Datum, position - 1).x > x) {
        position--;
    }
    const Datum datum = {x, y, ci95};
    g_array_insert_val(series->data, position, datum);
}

Extent plot_extent(const Plot *plot)
{
    Extent extent = {{INFINITY, INFINITY, NAN}, {-INFINITY, -INFINITY, NAN}};
    for (guint i = 0; i < plot->series->len; i++) {
        const Series *series = plot->series->pdata[i];
        for (guint j = 0; series->kind != SERIES_FITTED && j < series->data->len; j++) {
            const Datum *datum = &g_array_index(series->data, Datum, j);
            const double reach = fmax(datum->ci95, 0);
            const double low = datum->y - fmin(reach, fabs(datum->y) / 2);
            extent.least = (Datum){fmin(extent.least.x, datum->x), fmin(extent.least.y, low), NAN};
            extent.most =
                (Datum){fmax(extent.most.x, datum->x), fmax(extent.most.y, datum->y + reach), NAN};
        }
    }
    return extent;
}

static bool is_of_lines(const Plot *plot)
{
    return plot->style == PLOT_POINTS || plot->style == PLOT_CURVES;
}

bool plot_has_log_x(const Plot *plot, const Extent *extent)
{
    return is_of_lines(plot) && (plot->scale == SCALE_LOG || plot->scale == SCALE_LOG_X) &&
           extent->least.x > 0;
}

bool plot_has_log_y(const Plot *plot, const Extent *extent)
{
    return is_of_lines(plot) && (plot->scale == SCALE_LOG || plot->scale == SCALE_LOG_Y) &&
           extent->least.y > 0;
}
