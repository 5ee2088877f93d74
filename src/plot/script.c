#include "plot/script.h"

#include "plot/axis.h"

#include <math.h>
#include <string.h>

/* Of the width, what the names of categories may take. */
#define CATEGORY_SHARE 0.66
#define HEAT_CATEGORY_SHARE 0.22
#define BAR_LINES 0.85

enum {
    LEGEND_SAMPLE_CHARACTERS = 9,
    RIGHT_CHARACTERS = 4,
    COLOUR_BOX_CHARACTERS = 13,
};

/* The margins around the axes, and what they hold. */
typedef struct {
    GString *script;
    const Plot *plot;
    const Canvas *canvas;
    double left;
    double right;
    double bottom;
    double top;
    double axes_height;
    double height;
    guint legend_rows;
    GStrv title;
    GStrv across; /* The titles of the horizontal and the upright axis. */
    GStrv upright;
    size_t category_columns;
    Axis x;
    Axis y;
} Frame;

/*
 * gnuplot runs what stands between backquotes and expands @, even inside
 * quotes, but does so before it reads octal escapes. It would take a following digit as part of
 * one.
 */
void script_literal(GString *script, const char *text)
{
    g_autofree char *printable = format_printable(text);
    g_autoptr(GString) shown = g_string_new(printable);
    g_string_replace(shown, "&#x", "&#x26;#x", 0); /* The SVG terminal lets this through. */
    bool is_escaped = false;
    g_string_append_c(script, '"');
    for (const char *c = shown->str; *c != '\0'; c++) {
        is_escaped = strchr("\"'`\\@$#", *c) != NULL || (is_escaped && g_ascii_isdigit(*c));
        g_string_append_printf(script, is_escaped ? "\\%03o" : "%c", *c);
    }
    g_string_append_c(script, '"');
}

static size_t columns_in(const Canvas *canvas, double length)
{
    return (size_t)(length / canvas->character);
}

GStrv script_legend_lines(const Series *series, const Canvas *canvas)
{
    return format_wrap(series->label,
                       columns_in(canvas, canvas->width) - LEGEND_SAMPLE_CHARACTERS + 2);
}

static guint count_legend_rows(const Plot *plot, const Canvas *canvas)
{
    size_t longest = 0;
    guint lines = 0;
    for (guint i = 0; i < plot->series->len; i++) {
        const Series *series = plot->series->pdata[i];
        g_auto(GStrv) wrapped = script_legend_lines(series, canvas);
        lines += g_strv_length(wrapped);
        longest = MAX(longest, (size_t)g_utf8_strlen(series->label, -1));
    }
    const size_t columns = columns_in(canvas, canvas->width) / (longest + LEGEND_SAMPLE_CHARACTERS);
    return plot->series->len < 2 || plot->style == PLOT_HEAT
               ? 0
               : (lines - 1) / (guint)MAX(columns, 1) + 1;
}

static bool has_categories(const Plot *plot)
{
    return plot->style == PLOT_BARS || plot->style == PLOT_HEAT;
}

static size_t widest_category(const Plot *plot, const Canvas *canvas)
{
    size_t widest = 1;
    for (guint i = 0; i < plot->categories->len; i++) {
        g_autofree char *name = format_printable(plot->categories->pdata[i]);
        widest = MAX(widest, (size_t)g_utf8_strlen(name, -1));
    }
    const double share = plot->style == PLOT_HEAT ? HEAT_CATEGORY_SHARE : CATEGORY_SHARE;
    return MIN(widest, columns_in(canvas, share * canvas->width));
}

static double axes_height_of(const Plot *plot, const Canvas *canvas)
{
    if (plot->style == PLOT_BARS) {
        return fmax(4, plot->categories->len * (plot->series->len * BAR_LINES + 0.3)) *
               canvas->line;
    }
    return fmax(canvas->axes_height, plot->categories->len * canvas->line);
}

static void lay_out_upright(Frame *frame, const Extent *extent)
{
    const Plot *plot = frame->plot;
    const Canvas *canvas = frame->canvas;
    frame->axes_height = axes_height_of(plot, canvas);
    frame->upright = format_wrap(plot->style == PLOT_BARS ? plot->x_label : plot->y_label,
                                 columns_in(canvas, frame->axes_height + 3 * canvas->line));
    const Room room = {frame->axes_height, 1.6 * canvas->line, 0};
    frame->y = plot_has_log_y(plot, extent) ? axis_log(extent->least.y, extent->most.y, room)
                                            : axis_linear(extent->least.y, extent->most.y, room);
    frame->category_columns = widest_category(plot, canvas);
    const size_t labels = has_categories(plot) ? frame->category_columns : frame->y.widest;
    frame->left = (g_strv_length(frame->upright) + 0.4) * canvas->line +
                  ((double)labels + 2) * canvas->character;
}

static void lay_out_across(Frame *frame, const Extent *extent)
{
    const Plot *plot = frame->plot;
    const Canvas *canvas = frame->canvas;
    frame->right =
        canvas->character * (plot->style == PLOT_HEAT ? COLOUR_BOX_CHARACTERS : RIGHT_CHARACTERS);
    const Room room = {canvas->width - frame->left - frame->right, 1.5 * canvas->character,
                       canvas->character};
    if (plot->style == PLOT_BARS) {
        frame->x = axis_linear(extent->least.y, extent->most.y, room);
    } else if (plot->style == PLOT_HISTOGRAM) {
        frame->x = axis_whole(extent->least.x, extent->most.x, room);
    } else {
        frame->x = plot_has_log_x(plot, extent)
                       ? axis_log(extent->least.x, extent->most.x, room)
                       : axis_linear(extent->least.x, extent->most.x, room);
    }
    frame->across = format_wrap(plot->style == PLOT_BARS ? plot->y_label : plot->x_label,
                                columns_in(canvas, room.length + 2 * frame->right));
    frame->title = format_wrap(plot->title, columns_in(canvas, canvas->width));
    frame->legend_rows = count_legend_rows(plot, canvas);
    const double labels = plot->style == PLOT_HEAT
                              ? ((double)frame->category_columns + 2) * canvas->character
                              : 1.5 * canvas->line;
    frame->top = (g_strv_length(frame->title) + 1) * canvas->line;
    frame->bottom =
        labels + (g_strv_length(frame->across) + frame->legend_rows + 0.7) * canvas->line;
    frame->height = ceil(frame->bottom + frame->axes_height + frame->top);
}

/* As labels, because gnuplot reads a tick's text as a format and cuts it short in silence. */
static G_GNUC_PRINTF(3, 4) void set_label(GString *script, const char *text, const char *place, ...)
{
    g_string_append(script, "set label ");
    script_literal(script, text);
    g_string_append(script, " at ");
    va_list arguments;
    va_start(arguments, place);
    g_string_append_vprintf(script, place, arguments);
    va_end(arguments);
    g_string_append_c(script, '\n');
}

static void set_titles(const Frame *frame)
{
    const double line = frame->canvas->line;
    for (guint i = 0; frame->title[i] != NULL; i++) {
        set_label(frame->script, frame->title[i], "screen 0.5, screen %.4f center",
                  1 - (i + 0.8) * line / frame->height);
    }
    for (guint i = 0; frame->across[i] != NULL; i++) {
        const double lines = frame->legend_rows + g_strv_length(frame->across) - i + 0.1;
        set_label(frame->script, frame->across[i], "graph 0.5, screen %.4f center",
                  lines * line / frame->height);
    }
    for (guint i = 0; frame->upright[i] != NULL; i++) {
        set_label(frame->script, frame->upright[i], "screen %.4f, graph 0.5 center rotate by 90",
                  (i + 0.65) * line / frame->canvas->width);
    }
}

static void set_axis(GString *script, const char *name, const Axis *axis)
{
    if (axis->is_log) {
        g_string_append_printf(script, "set logscale %s\n", name);
    }
    g_string_append_printf(script, "set %srange [%.10g:%.10g]\nset %stics (", name, axis->low,
                           axis->high, name);
    for (uint32_t i = 0; i < axis->count; i++) {
        const Tick *tick = &axis->ticks[i];
        g_string_append_printf(script, "%s\"%s\" %.10g %d", i == 0 ? "" : ", ", tick->label.text,
                               tick->value, tick->label.text[0] == '\0');
    }
    g_string_append(script, ")\n");
}

static void set_categories(const Frame *frame)
{
    const GPtrArray *categories = frame->plot->categories;
    for (guint i = 0; i < categories->len; i++) {
        g_autofree char *name = format_shorten(categories->pdata[i], frame->category_columns);
        set_label(frame->script, name, "graph 0, first %u right offset -1,0", i);
        if (frame->plot->style == PLOT_HEAT) {
            set_label(frame->script, name, "first %u, graph 0 right rotate by 90 offset 0,-0.4", i);
        }
    }
    g_string_append_printf(frame->script, "unset ytics\nset yrange [%g:-0.5]\n",
                           categories->len - 0.5);
}

/* Cells differ by orders of magnitude, so their colours are on a logarithmic scale. */
static void set_colours(const Frame *frame, const Extent *extent)
{
    const Canvas *canvas = frame->canvas;
    const Axis colours = axis_log(extent->least.y, extent->most.y,
                                  (Room){frame->axes_height, 1.6 * canvas->line, 0});
    g_string_append_printf(frame->script,
                           "unset xtics\nunset grid\nset border 15\nset xrange [-0.5:%g]\n"
                           "set palette defined (0 \"#f2f8fc\", 1 \"#3d9fd6\")\n"
                           "set colorbox user origin screen %.4f,%.4f size screen %.4f,%.4f\n",
                           frame->plot->categories->len - 0.5,
                           1 - (frame->right - canvas->character) / canvas->width,
                           frame->bottom / frame->height, 2 * canvas->character / canvas->width,
                           frame->axes_height / frame->height);
    set_axis(frame->script, "cb", &colours);
}

/* The legend has a band of its own under the axes, where it can hide nothing. */
static void set_page(const Frame *frame, ImageFormat format)
{
    const Canvas *canvas = frame->canvas;
    g_string_append_printf(
        frame->script,
        "set encoding utf8\nset terminal %s noenhanced background \"white\" size %.5g,%.5g\n"
        "set output \"plot-%s.%s\"\n"
        "set lmargin at screen %.4f\nset rmargin at screen %.4f\n"
        "set bmargin at screen %.4f\nset tmargin at screen %.4f\n"
        "set border 3\nset tics nomirror out scale 0.6,0.3\nset style fill solid\n"
        "set grid %s linetype 1 linecolor \"#e4e4e4\"\n",
        canvas->terminal, canvas->width * canvas->scale, frame->height * canvas->scale,
        frame->plot->name, FORMAT_NAMES[format], frame->left / canvas->width,
        1 - frame->right / canvas->width, frame->bottom / frame->height,
        1 - frame->top / frame->height, has_categories(frame->plot) ? "xtics" : "xtics ytics");
    if (frame->legend_rows == 0) {
        g_string_append(frame->script, "unset key\n");
    } else {
        g_string_append_printf(frame->script,
                               "set key at screen 0.01, screen %.4f top left vertical Left reverse "
                               "samplen 3 maxrows %u\n",
                               (frame->legend_rows + 0.3) * canvas->line / frame->height,
                               frame->legend_rows);
    }
}

void script_frame(GString *script, const Plot *plot, ImageFormat format)
{
    const Extent extent = plot_extent(plot);
    Frame frame = {.script = script, .plot = plot, .canvas = canvas_of(format)};
    lay_out_upright(&frame, &extent);
    lay_out_across(&frame, &extent);
    set_page(&frame, format);
    set_titles(&frame);
    if (plot->style == PLOT_HEAT) {
        set_colours(&frame, &extent);
    } else {
        set_axis(script, "x", &frame.x);
    }
    if (has_categories(plot)) {
        set_categories(&frame);
    } else {
        set_axis(script, "y", &frame.y);
    }
    g_strfreev(frame.title);
    g_strfreev(frame.across);
    g_strfreev(frame.upright);
}
