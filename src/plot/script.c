#include "plot/script.h"

#include "plot/axis.h"

#include <math.h>
#include <string.h>

/* Of the width, what the names of categories may take. */
#define CATEGORY_SHARE 0.66
#define HEAT_CATEGORY_SHARE 0.22
#define BAR_LINES 0.85
#define MARKED_BAR_LINES 0.95
#define MOST_MARK_SHARE 0.45
/* Of a line, what its letters take. */
#define TEXT_HEIGHT 0.75

enum {
    LEGEND_SAMPLE_CHARACTERS = 7,
    LEGEND_GAP_CHARACTERS = 2,
    MOST_BAR_LINES = 34, /* About five inches in print. Beyond that, bars get thinner. */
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
    guint legend_columns;
    GStrv footnotes; /* Their lines. */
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
static void append_literal(GString *script, const char *text, const Canvas *canvas)
{
    g_autofree char *printable = format_printable(text);
    g_autoptr(GString) shown = g_string_new(printable);
    if (canvas->format == FORMAT_SVG) {
        /* That terminal lets both through, and XML forbids the second. */
        g_string_replace(shown, "&#x", "&#x26;#x", 0);
        g_string_replace(shown, "]]>", "]]&#x3E;", 0);
    }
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

static GStrv legend_lines(const Series *series, const Canvas *canvas)
{
    return format_wrap(series->label, columns_in(canvas, canvas->width) - LEGEND_SAMPLE_CHARACTERS);
}

/* The legend and the footnotes have a band of their own under the axes, where they hide nothing. */
static void lay_out_band(Frame *frame)
{
    const Plot *plot = frame->plot;
    const size_t width = columns_in(frame->canvas, frame->canvas->width);
    size_t longest = 0;
    guint lines = 0;
    for (guint i = 0; i < plot->series->len; i++) {
        const Series *series = plot->series->pdata[i];
        g_auto(GStrv) wrapped = legend_lines(series, frame->canvas);
        lines += g_strv_length(wrapped);
        longest = MAX(longest, (size_t)g_utf8_strlen(series->label, -1));
    }
    frame->legend_columns =
        (guint)MAX(width / (longest + LEGEND_SAMPLE_CHARACTERS + LEGEND_GAP_CHARACTERS), 1);
    frame->legend_rows = plot->series->len < 2 || plot->style == PLOT_HEAT
                             ? 0
                             : (lines - 1) / frame->legend_columns + 1;
    g_autoptr(GStrvBuilder) footnotes = g_strv_builder_new();
    for (guint i = 0; i < plot->footnotes->len; i++) {
        g_auto(GStrv) wrapped = format_wrap(plot->footnotes->pdata[i], width - 1);
        g_strv_builder_addv(footnotes, (const char **)wrapped);
    }
    frame->footnotes = g_strv_builder_end(footnotes);
}

static guint band_rows(const Frame *frame)
{
    return frame->legend_rows + g_strv_length(frame->footnotes);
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
        const double rows = plot->categories->len;
        const double bar = plot->marks->len > 0 ? MARKED_BAR_LINES : BAR_LINES;
        const double lines = fmin(rows * (plot->series->len * bar + 0.3), MOST_BAR_LINES);
        return fmax(fmax(4, rows), lines) * canvas->line;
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

static double mark_width(const Mark *mark, const Canvas *canvas)
{
    return ((double)g_utf8_strlen(mark->text, -1) + 1) * canvas->character;
}

/* The value at which an axis of bars must end, for their marks to fit beyond them. */
static double end_of_bars(const Frame *frame, const Extent *extent, double length)
{
    double end = extent->most.y;
    for (guint i = 0; i < frame->plot->marks->len; i++) {
        const Mark *mark = &g_array_index(frame->plot->marks, Mark, i);
        const double share = fmax(mark_width(mark, frame->canvas) - frame->right, 0) / length;
        end = fmax(end, (mark->place.y + fmax(mark->place.ci95, 0)) /
                            (1 - fmin(share, MOST_MARK_SHARE)));
    }
    return end;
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
        frame->x = axis_linear(extent->least.y, end_of_bars(frame, extent, room.length), room);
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
    lay_out_band(frame);
    const double labels = plot->style == PLOT_HEAT
                              ? ((double)frame->category_columns + 2) * canvas->character
                              : 1.5 * canvas->line;
    frame->top = (g_strv_length(frame->title) + 1) * canvas->line;
    frame->bottom = labels + (g_strv_length(frame->across) + band_rows(frame) + 0.7) * canvas->line;
    frame->height = ceil(frame->bottom + frame->axes_height + frame->top);
}

/* As labels, because gnuplot reads a tick's text as a format and cuts it short in silence. */
static G_GNUC_PRINTF(3, 4) void set_label(const Frame *frame, const char *text, const char *place,
                                          ...)
{
    GString *script = frame->script;
    g_string_append(script, "set label ");
    append_literal(script, text, frame->canvas);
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
        set_label(frame, frame->title[i], "screen 0.5, screen %.4f center",
                  1 - (i + 0.8) * line / frame->height);
    }
    for (guint i = 0; frame->across[i] != NULL; i++) {
        const double lines = band_rows(frame) + g_strv_length(frame->across) - i + 0.1;
        set_label(frame, frame->across[i], "graph 0.5, screen %.4f center",
                  lines * line / frame->height);
    }
    for (guint i = 0; frame->upright[i] != NULL; i++) {
        set_label(frame, frame->upright[i], "screen %.4f, graph 0.5 center rotate by 90",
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
        set_label(frame, name, "graph 0, first %u right offset -1,0", i);
        if (frame->plot->style == PLOT_HEAT) {
            set_label(frame, name, "first %u, graph 0 right rotate by 90 offset 0,-0.4", i);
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

static void set_page(const Frame *frame)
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
        frame->plot->name, canvas->suffix, frame->left / canvas->width,
        1 - frame->right / canvas->width, frame->bottom / frame->height,
        1 - frame->top / frame->height, has_categories(frame->plot) ? "xtics" : "xtics ytics");
    g_string_append(frame->script,
                    frame->legend_rows == 0 ? "unset key\n" : "set key Left reverse samplen 3\n");
}

/* Rows count from the top of the band. */
static double band_height(const Frame *frame, guint row)
{
    return (band_rows(frame) - row - 0.2) * frame->canvas->line / frame->height;
}

/* Each entry has a place of its own: gnuplot's layout runs off the page when there are many. */
static GStrv set_band(const Frame *frame)
{
    const Canvas *canvas = frame->canvas;
    const GPtrArray *series = frame->plot->series;
    GStrv clauses = g_new0(char *, series->len + 1);
    for (guint i = 0, cell = 0; i < series->len; i++) {
        if (frame->legend_rows == 0) {
            clauses[i] = g_strdup("notitle");
            continue;
        }
        const guint column = cell / frame->legend_rows;
        const double x = (double)column / frame->legend_columns +
                         LEGEND_SAMPLE_CHARACTERS * canvas->character / canvas->width;
        g_auto(GStrv) lines = legend_lines(series->pdata[i], canvas);
        GString *clause = g_string_new("title ");
        append_literal(clause, lines[0], canvas);
        g_string_append_printf(clause, " at screen %.4f, screen %.4f", x,
                               band_height(frame, cell++ % frame->legend_rows));
        clauses[i] = g_string_free(clause, false);
        for (char **line = lines + 1; *line != NULL; line++) {
            set_label(frame, *line, "screen %.4f, screen %.4f left", x, band_height(frame, cell++));
        }
    }
    for (guint i = 0; frame->footnotes[i] != NULL; i++) {
        set_label(frame, frame->footnotes[i], "screen 0.01, screen %.4f left textcolor \"#444444\"",
                  band_height(frame, frame->legend_rows + i));
    }
    return clauses;
}

static void set_window(const Frame *frame)
{
    const Plot *plot = frame->plot;
    const double ends[][2] = {{0, axis_place(&frame->x, plot->window_from)},
                              {axis_place(&frame->x, plot->window_to), 1}};
    for (size_t i = 0; plot->window_from < plot->window_to && i < G_N_ELEMENTS(ends); i++) {
        if (ends[i][0] < ends[i][1]) {
            g_string_append_printf(frame->script,
                                   "set object rectangle from graph %.4f,0 to graph %.4f,1 behind "
                                   "fillcolor \"#ececec\" fillstyle solid noborder\n",
                                   ends[i][0], ends[i][1]);
        }
    }
}

/* From the lower left corner of the axes. */
typedef struct {
    double x;
    double y;
    double half_width;
} TextBox;

static bool is_free(const Frame *frame, const GArray *taken, TextBox box)
{
    const double height = TEXT_HEIGHT * frame->canvas->line;
    bool is_clear = box.y >= height / 2 && box.y <= frame->axes_height + height / 4;
    for (guint i = 0; is_clear && i < taken->len; i++) {
        const TextBox *other = &g_array_index(taken, TextBox, i);
        is_clear = fabs(other->x - box.x) >= other->half_width + box.half_width ||
                   fabs(other->y - box.y) >= height;
    }
    return is_clear;
}

/* Past the end of a bar; above or below a point; or at the top, for a point without a value. */
static void set_mark(const Frame *frame, const Mark *mark, GArray *taken)
{
    const Plot *plot = frame->plot;
    const Canvas *canvas = frame->canvas;
    const double width = canvas->width - frame->left - frame->right;
    const double top = mark->place.y + fmax(mark->place.ci95, 0);
    TextBox box = {.half_width = mark_width(mark, canvas) / 2};
    double steps[] = {0.65, -0.85, 1.5, -1.7};
    if (plot->style == PLOT_BARS) {
        const double row = mark->place.x + plot_bar_offset(plot, mark->series) + 0.5;
        box.x = (isnan(top) ? 0 : axis_place(&frame->x, top) * width) + box.half_width;
        box.y = (1 - row / plot->categories->len) * frame->axes_height;
        memset(steps, 0, sizeof steps);
    } else {
        box.x = axis_place(&frame->x, mark->place.x) * width;
        box.y = isnan(top) ? frame->axes_height - 0.9 * canvas->line
                           : axis_place(&frame->y, mark->place.y) * frame->axes_height;
    }
    const double last = width + frame->right - box.half_width;
    if (plot->style == PLOT_BARS && box.x > last) {
        return;
    }
    box.x = MIN(MAX(box.x, box.half_width), last);
    for (size_t i = 0; box.x >= box.half_width && i < G_N_ELEMENTS(steps); i++) {
        const TextBox moved = {box.x, box.y + steps[i] * canvas->line, box.half_width};
        if (is_free(frame, taken, moved)) {
            g_array_append_val(taken, moved);
            const bool is_coloured = plot->series->len > 1 && plot->style != PLOT_BARS;
            set_label(frame, mark->text, "graph %.4f, graph %.4f center front textcolor \"#%06X\"",
                      moved.x / width, moved.y / frame->axes_height,
                      is_coloured ? plot_colour(plot, mark->series) : 0);
            return;
        }
    }
}

GStrv script_frame(GString *script, const Plot *plot, const Canvas *canvas)
{
    const Extent extent = plot_extent(plot);
    Frame frame = {.script = script, .plot = plot, .canvas = canvas};
    lay_out_upright(&frame, &extent);
    lay_out_across(&frame, &extent);
    set_page(&frame);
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
        set_window(&frame);
    }
    g_autoptr(GArray) taken = g_array_new(false, false, sizeof(TextBox));
    for (guint i = 0; i < plot->marks->len; i++) {
        set_mark(&frame, &g_array_index(plot->marks, Mark, i), taken);
    }
    GStrv legend = set_band(&frame);
    g_strfreev(frame.title);
    g_strfreev(frame.across);
    g_strfreev(frame.upright);
    g_strfreev(frame.footnotes);
    return legend;
}
