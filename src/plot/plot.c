#include "plot/plot.h"

#include <math.h>
#include <string.h>

/* Okabe and Ito's palette, which survives colour blindness. Markers and dashes differ too. */
static const uint32_t COLOURS[] = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0};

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
                   .footnotes = g_ptr_array_new(),
                   .marks = g_array_new(false, false, sizeof(Mark)),
                   .categories = g_ptr_array_new_with_free_func(g_free),
                   .series = g_ptr_array_new_with_free_func(free_series),
                   .texts = g_string_chunk_new(0)};
    return plot;
}

void plot_free(Plot *plot)
{
    g_string_free(plot->caption, true);
    g_ptr_array_unref(plot->footnotes);
    g_array_unref(plot->marks);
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

void plot_footnote(Plot *plot, const char *sentence)
{
    const char *own = plot_text(plot, "%s", sentence); /* Equal texts are one. */
    if (!g_ptr_array_find(plot->footnotes, own, NULL)) {
        g_ptr_array_add(plot->footnotes, (void *)own);
    }
}

void plot_mark(Plot *plot, const Series *series, Datum place, const char *text)
{
    const Mark mark = {series, place, plot_text(plot, "%s", text)};
    g_array_append_val(plot->marks, mark);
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
    series_add_datum(series, (Datum){x, y, .ci95 = ci95});
}

void series_add_datum(Series *series, Datum datum)
{
    guint position = series->data->len;
    while (position > 0 && g_array_index(series->data, Datum, position - 1).x > datum.x) {
        position--;
    }
    g_array_insert_val(series->data, position, datum);
}

/* A value of NAN changes nothing. */
static void widen(double *least, double *most, double value, double ci95)
{
    const double reach = fmax(ci95, 0);
    *least = fmin(*least, value - fmin(reach, fabs(value) / 2));
    *most = fmax(*most, value + reach);
}

Extent plot_extent(const Plot *plot)
{
    Extent extent = {{INFINITY, .y = INFINITY}, {-INFINITY, .y = -INFINITY}};
    for (guint i = 0; i < plot->series->len; i++) {
        const Series *series = plot->series->pdata[i];
        const bool counts = series->kind == SERIES_MEASURED || series->kind == SERIES_PUBLISHED;
        for (guint j = 0; counts && j < series->data->len; j++) {
            const Datum *datum = &g_array_index(series->data, Datum, j);
            widen(&extent.least.x, &extent.most.x, datum->x, datum->x_ci95);
            widen(&extent.least.y, &extent.most.y, datum->y, datum->ci95);
        }
    }
    for (guint i = 0; i < plot->marks->len; i++) {
        widen(&extent.least.x, &extent.most.x, g_array_index(plot->marks, Mark, i).place.x, 0);
    }
    if (isinf(extent.least.y)) {
        extent.least.y = extent.most.y = 0;
    }
    return extent;
}

/* Bars have no markers to tell them apart, so each further round of the palette is a new shade. */
uint32_t plot_colour(const Plot *plot, const Series *series)
{
    const uint32_t base = COLOURS[series->colour % G_N_ELEMENTS(COLOURS)];
    const uint32_t lap = series->colour / G_N_ELEMENTS(COLOURS);
    if (lap == 0 || (plot->style != PLOT_BARS && plot->style != PLOT_HISTOGRAM)) {
        return base;
    }
    const double towards = lap % 2 == 1 ? 255 : 64;
    const double share = 1.8 / (lap + 2 - (lap + 1) % 2);
    uint32_t shade = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        shade |= (uint32_t)lround((1 - share) * (base >> shift & 255) + share * towards) << shift;
    }
    return shade;
}

double plot_bar_offset(const Plot *plot, const Series *series)
{
    guint index = 0;
    g_ptr_array_find(plot->series, series, &index);
    const bool has_bars = plot->style == PLOT_BARS || plot->style == PLOT_HISTOGRAM;
    return has_bars ? BAR_GROUP_WIDTH * ((index + 0.5) / plot->series->len - 0.5) : 0;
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
