#include "plot/gnuplot.h"

#include "base/files.h"
#include "base/process.h"
#include "plot/format.h"
#include "plot/overlap.h"
#include "plot/script.h"

#include <math.h>
#include <string.h>

/* Okabe and Ito's palette, which survives colour blindness. Markers and dashes differ too. */
static const char *const COLOURS[] = {"#0072B2", "#D55E00", "#009E73", "#CC79A7",
                                      "#E69F00", "#56B4E9", "#000000"};
/* gnuplot's filled markers. The one before each is the same shape, hollow. */
static const int MARKERS[] = {7, 5, 9, 13, 11, 15};

#define BAR_GROUP_WIDTH 0.8

enum {
    MOST_NESTED = 3, /* Series that can be told apart on one line, under the top one. */
    LABELLED_CELL_CHARACTERS = 9,
};

/* Where a series' bar sits within its group. */
static double bar_offset(const Plot *plot, guint index)
{
    const bool has_bars = plot->style == PLOT_BARS || plot->style == PLOT_HISTOGRAM;
    return has_bars ? BAR_GROUP_WIDTH * ((index + 0.5) / plot->series->len - 0.5) : 0;
}

static void append_bars(GString *script, const Plot *plot, guint index)
{
    const Series *series = plot->series->pdata[index];
    const double bar = BAR_GROUP_WIDTH / plot->series->len;
    if (plot->style == PLOT_BARS) {
        g_string_append_printf(script, "using ($2/2):($1%+g):($2/2):(%g) with boxxyerror%s",
                               bar_offset(plot, index), bar * 0.45,
                               series->kind == SERIES_PUBLISHED ? " fill empty" : "");
    } else {
        g_string_append_printf(script, "using ($1%+g):2:(%g) with boxes", bar_offset(plot, index),
                               bar * 0.9);
    }
}

/* A series that others lie on is wider, and shows around them. */
static void append_line(GString *script, const Plot *plot, guint index, const Canvas *canvas)
{
    const Series *series = plot->series->pdata[index];
    const Overlap overlap = overlap_of(plot, index);
    const double width = 1.5 + 2.5 * MIN(overlap.line, MOST_NESTED);
    const double size = canvas->marker * (1 + 0.7 * MIN(overlap.markers, MOST_NESTED));
    const int marker = MARKERS[series->colour % G_N_ELEMENTS(MARKERS)];
    if (series->kind == SERIES_FITTED) {
        g_string_append(script, "using 1:2 with lines dashtype 3 linewidth 1.5");
    } else if (series->kind == SERIES_PUBLISHED) {
        g_string_append_printf(
            script, "using 1:2 with linespoints dashtype 2 linewidth %g pointsize %g pointtype %d",
            width - 0.5, 1.5 * size, marker - 1);
    } else if (plot->style == PLOT_POINTS) {
        g_string_append_printf(script,
                               "using 1:2 with linespoints linewidth %g pointsize %g pointtype %d",
                               width, size, marker);
    } else {
        g_string_append_printf(script, "using 1:2 with lines linewidth %g dashtype %u", width + 0.5,
                               series->colour % 5 + 1);
    }
}

static bool has_intervals(const Series *series)
{
    for (guint i = 0; i < series->data->len; i++) {
        if (g_array_index(series->data, Datum, i).ci95 > 0) {
            return true;
        }
    }
    return false;
}

/* As arrows with flat heads: gnuplot's error bars blank out a disc around each marker. */
static void append_intervals(GString *script, const Plot *plot, guint index, const char *colour)
{
    g_string_append_printf(script, ", \\\n  \"\" index %u ", index);
    if (plot->style == PLOT_BARS) {
        g_string_append_printf(script, "using ($2-$3):($1%+g):($3>0 ? 2*$3 : NaN):(0)",
                               bar_offset(plot, index));
    } else {
        /* An interval that reaches below zero runs off the axis, even a logarithmic one. */
        g_string_append(script,
                        "using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN)");
    }
    g_string_append_printf(
        script, " with vectors heads size screen 0.005,90 fixed linecolor \"%s\" notitle",
        plot->style == PLOT_BARS ? "black" : colour);
}

static void append_series(GString *script, const Plot *plot, guint index, const Canvas *canvas)
{
    const Series *series = plot->series->pdata[index];
    const char *colour = COLOURS[series->colour % G_N_ELEMENTS(COLOURS)];
    g_string_append_printf(script, "%s \\\n  \"plot-%s.dat\" index %u ", index == 0 ? "plot" : ",",
                           plot->name, index);
    if (plot->style == PLOT_BARS || plot->style == PLOT_HISTOGRAM) {
        append_bars(script, plot, index);
    } else {
        append_line(script, plot, index, canvas);
    }
    g_string_append_printf(script, " linecolor \"%s\" title ", colour);
    g_auto(GStrv) lines = script_legend_lines(series, canvas);
    script_literal(script, lines[0]);
    if (has_intervals(series)) {
        append_intervals(script, plot, index, colour);
    }
    for (char **line = lines + 1; *line != NULL; line++) {
        g_string_append(script, ", \\\n  keyentry with lines linetype nodraw title ");
        script_literal(script, *line);
    }
}

static void append_cells(GString *script, const Plot *plot, guint index, const Canvas *canvas)
{
    const Series *series = plot->series->pdata[index];
    guint row = 0;
    g_ptr_array_find_with_equal_func(plot->categories, series->label, g_str_equal, &row);
    g_string_append_printf(script,
                           "%s \\\n  \"plot-%s.dat\" index %u using 1:(%u):(0.5):(0.5):2 with "
                           "boxxyerror linecolor palette",
                           index == 0 ? "plot" : ",", plot->name, index, row);
    /* About half of the width is left for the cells. */
    if (2 * plot->categories->len * LABELLED_CELL_CHARACTERS * canvas->character <
        1.5 * canvas->width) {
        g_string_append_printf(script,
                               ", \\\n  \"\" index %u using 1:(%u):($2<1e5 ? sprintf(\"%%d\",$2) : "
                               "gprintf(\"%%.1s %%c\",$2)) with labels",
                               index, row);
    }
}

static char *script_of(const Plot *plot, ImageFormat format, const char *name)
{
    GString *script = g_string_new(NULL);
    g_string_printf(script, "# Redraw with: gnuplot %s\n", name);
    script_frame(script, plot, format);
    for (guint i = 0; i < plot->series->len; i++) {
        (plot->style == PLOT_HEAT ? append_cells : append_series)(script, plot, i,
                                                                  canvas_of(format));
    }
    g_string_append_c(script, '\n');
    return g_string_free(script, false);
}

static char *data_of(const Plot *plot)
{
    GString *data =
        g_string_new(plot->style == PLOT_HEAT
                         ? "# A block for each row. Columns: the column, from 0, and the value\n"
                         : "# Columns: x, y, half-width of the 95% confidence interval\n");
    for (guint i = 0; i < plot->series->len; i++) {
        const Series *series = plot->series->pdata[i];
        g_autofree char *label = format_printable(series->label);
        g_string_append_printf(data, "%s# %s\n", i == 0 ? "" : "\n\n", label);
        for (guint j = 0; j < series->data->len; j++) {
            const Datum *datum = &g_array_index(series->data, Datum, j);
            g_string_append_printf(data, "%.10g %.10g %.6g\n", datum->x, datum->y, datum->ci95);
        }
    }
    return g_string_free(data, false);
}

static bool run_gnuplot(const char *folder, const char *script, GError **error)
{
    /* In a locale that is not UTF-8, gnuplot warns of each script. */
    g_setenv("LC_ALL", "C.UTF-8", TRUE);
    /* The user's own start-up file would make the plots differ from one machine to the next. */
    const char *const arguments[] = {"--default-settings", script, NULL};
    const Launch launch = {.program = "gnuplot", .arguments = arguments, .folder = folder};
    int status = 0;
    if (!process_run(&launch, &status, NULL)) {
        return fail(error, "gnuplot cannot be started; install it (gnuplot-nox on Debian)");
    }
    return status == 0 || fail(error, "gnuplot could not draw %s", script);
}

/* gnuplot ignores a write that fails, so only the end of a file tells that it is whole. */
static bool check_whole(const char *folder, const char *name, ImageFormat format, GError **error)
{
    static const char *const ENDS[] = {
        [FORMAT_SVG] = "</svg>", [FORMAT_PDF] = "%%EOF", [FORMAT_PNG] = "IEND"};
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autofree char *image = NULL;
    gsize size = 0;
    return (g_file_get_contents(path, &image, &size, NULL) &&
            memmem(image, size, ENDS[format], strlen(ENDS[format])) != NULL) ||
           fail(error, "%s cannot be written; free some space", name);
}

static bool draw_format(const Plot *plot, ImageFormat format, const char *folder, GError **error)
{
    g_autofree char *image = g_strdup_printf("plot-%s.%s", plot->name, FORMAT_NAMES[format]);
    g_autofree char *name = format == FORMAT_SVG ? g_strdup_printf("plot-%s.gp", plot->name)
                                                 : g_strconcat(image, ".gp", NULL);
    g_autofree char *script = script_of(plot, format, name);
    return files_write(folder, name, script, error) && run_gnuplot(folder, name, error) &&
           check_whole(folder, image, format, error);
}

char *gnuplot_draw(const Plot *plot, FormatSet formats, const char *folder, GError **error)
{
    g_autofree char *data = data_of(plot);
    g_autofree char *data_name = g_strdup_printf("plot-%s.dat", plot->name);
    g_autofree char *image_name = g_strdup_printf("plot-%s.svg", plot->name);
    bool is_drawn = files_write(folder, data_name, data, error);
    for (ImageFormat format = 0; is_drawn && format < FORMAT_COUNT; format++) {
        if (format == FORMAT_SVG || (formats >> format & 1) != 0) {
            is_drawn = draw_format(plot, format, folder, error);
        }
    }
    return is_drawn ? files_read(folder, image_name, error) : NULL;
}
