#include "plot/gnuplot.h"

#include "base/files.h"
#include "base/process.h"
#include "plot/format.h"
#include "plot/overlap.h"
#include "plot/script.h"

#include <math.h>
#include <string.h>

/* gnuplot's filled markers. The one before each is the same shape, hollow. */
static const int MARKERS[] = {7, 5, 9, 13, 11, 15};

enum {
    MOST_NESTED = 3, /* Series that can be told apart on one line, under the top one. */
    LABELLED_CELL_CHARACTERS = 9,
    MOST_TALL_EVENTS = 12, /* More would hide the curves, so they stay along the top. */
};

static void append_bars(GString *script, const Plot *plot, guint index)
{
    const Series *series = plot->series->pdata[index];
    const double bar = BAR_GROUP_WIDTH / plot->series->len;
    if (plot->style == PLOT_BARS) {
        g_string_append_printf(script, "using ($2/2):($1%+g):($2/2):(%g) with boxxyerror%s",
                               plot_bar_offset(plot, series), bar * 0.45,
                               series->kind == SERIES_PUBLISHED ? " fill empty" : "");
    } else {
        g_string_append_printf(script, "using ($1%+g):2:(%g) with boxes",
                               plot_bar_offset(plot, series), bar * 0.9);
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
    if (series->kind == SERIES_EVENTS) {
        const double length = series->data->len > MOST_TALL_EVENTS ? 0.04 : 1;
        g_string_append_printf(script,
                               "using 1:(%g):(0):(%g) axes x1y2 with vectors nohead dashtype %u",
                               1 - length - (length < 1) * length * (series->colour % 4), length,
                               length < 1 ? 1 : series->colour % 3 + 2);
    } else if (series->kind == SERIES_FITTED) {
        g_string_append(script, "using 1:2 with lines dashtype 3 linewidth 1.5");
    } else if (series->kind == SERIES_PUBLISHED) {
        g_string_append_printf(
            script, "using 1:2 with linespoints dashtype 2 linewidth %g pointsize %g pointtype %d",
            width - 0.5, 1.5 * size, marker - 1);
    } else if (plot->style == PLOT_POINTS) {
        g_string_append_printf(script,
                               "using 1:2 with linespoints linewidth %g pointsize %g pointtype %d",
                               width, size, marker);
    } else if (plot->is_jagged) {
        g_string_append_printf(script, "using 1:2 with lines linewidth %g",
                               1.2 + MIN(overlap.line, MOST_NESTED));
    } else {
        g_string_append_printf(script, "using 1:2 with lines linewidth %g dashtype %u", width + 0.5,
                               series->colour % 5 + 1);
    }
}

static bool has_intervals(const Series *series, bool of_x)
{
    for (guint i = 0; i < series->data->len; i++) {
        const Datum *datum = &g_array_index(series->data, Datum, i);
        if ((of_x ? datum->x_ci95 : datum->ci95) > 0) {
            return true;
        }
    }
    return false;
}

/* As arrows with flat heads: gnuplot's error bars blank out a disc around each marker. */
static void append_intervals(GString *script, const Plot *plot, const Series *series, guint block,
                             bool of_x)
{
    g_string_append_printf(script, ", \\\n  \"\" index %u ", block);
    if (plot->style == PLOT_BARS) {
        g_string_append_printf(script, "using ($2-$3):($1%+g):($3>0 ? 2*$3 : NaN):(0)",
                               plot_bar_offset(plot, series));
    } else {
        /* An interval that reaches below zero runs off the axis, even a logarithmic one. */
        g_string_append(
            script, of_x ? "using (low=($1>$4 ? $1-$4 : $1/1e9)):2:($4>0 ? $1+$4-low : NaN):(0)"
                         : "using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN)");
    }
    g_string_append_printf(
        script, " with vectors heads size screen 0.005,90 fixed linecolor \"#%06X\" notitle",
        plot->style == PLOT_BARS ? 0 : plot_colour(plot, series));
}

/* A series whose points all lack a value has no block of data, and nothing to draw. */
static void append_series(GString *script, const Plot *plot, guint index, guint block,
                          const Canvas *canvas, const char *legend)
{
    const Series *series = plot->series->pdata[index];
    g_string_append_printf(script, "%s \\\n  ", index == 0 ? "plot" : ",");
    if (series->data->len == 0) {
        g_string_append_printf(script, "NaN with lines linetype nodraw %s", legend);
        return;
    }
    g_string_append_printf(script, "\"plot-%s.dat\" index %u ", plot->name, block);
    if (plot->style == PLOT_BARS || plot->style == PLOT_HISTOGRAM) {
        append_bars(script, plot, index);
    } else {
        append_line(script, plot, index, canvas);
    }
    g_string_append_printf(script, " linecolor \"#%06X\" %s", plot_colour(plot, series), legend);
    for (int of_x = 0; of_x < 2; of_x++) {
        if (has_intervals(series, of_x)) {
            append_intervals(script, plot, series, block, of_x);
        }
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

static char *script_of(const Plot *plot, const Canvas *canvas, const char *name)
{
    GString *script = g_string_new(NULL);
    g_string_printf(script, "# Redraw with: gnuplot %s\n", name);
    g_auto(GStrv) legend = script_frame(script, plot, canvas);
    if (plot->style == PLOT_CURVES) {
        g_string_append(script, "set y2range [0:1]\n"); /* For events. */
    }
    for (guint i = 0, block = 0; i < plot->series->len; i++) {
        if (plot->style == PLOT_HEAT) {
            append_cells(script, plot, i, canvas);
        } else {
            append_series(script, plot, i, block, canvas, legend[i]);
        }
        block += ((const Series *)plot->series->pdata[i])->data->len > 0;
    }
    g_string_append_c(script, '\n');
    return g_string_free(script, false);
}

static char *data_of(const Plot *plot)
{
    GString *data = g_string_new(
        plot->style == PLOT_HEAT
            ? "# A block for each row. Columns: the column, from 0, and the value\n"
            : "# Columns: x, y, half-width of the 95% confidence interval of y, and of any of x\n");
    const char *separator = "";
    for (guint i = 0; i < plot->series->len; i++) {
        const Series *series = plot->series->pdata[i];
        if (series->data->len == 0) {
            continue;
        }
        g_autofree char *label = format_printable(series->label);
        g_string_append_printf(data, "%s# %s\n", separator, label);
        separator = "\n\n";
        const bool has_x_intervals = has_intervals(series, true);
        for (guint j = 0; j < series->data->len; j++) {
            const Datum *datum = &g_array_index(series->data, Datum, j);
            g_string_append_printf(data, "%.10g %.10g %.6g", datum->x, datum->y, datum->ci95);
            if (has_x_intervals) {
                g_string_append_printf(data, " %.6g", datum->x_ci95);
            }
            g_string_append_c(data, '\n');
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

/* gnuplot writes none, so a word processor would take a PNG for one of 72 or 96 pixels an inch. */
static bool state_resolution(const char *path, GString *image)
{
    enum {
        HEADER_BYTES = 33 /* The signature and the chunk IHDR. */
    };
    /* A chunk's length, its type, 11,811 pixels a metre each way, the unit, and its checksum. */
    static const char CHUNK[] = "\0\0\0\x09pHYs\0\0\x2e\x23\0\0\x2e\x23\x01\x78\xa5\x3f\x76";
    g_string_insert_len(image, HEADER_BYTES, CHUNK, sizeof CHUNK - 1);
    return g_file_set_contents_full(path, image->str, (gssize)image->len, G_FILE_SET_CONTENTS_NONE,
                                    0666, NULL);
}

/* gnuplot ignores a write that fails, so only the end of a file tells that it is whole. */
static char *finish_image(const char *folder, const char *name, ImageFormat format, GError **error)
{
    static const char *const ENDS[] = {
        [FORMAT_SVG] = "</svg>", [FORMAT_PDF] = "%%EOF", [FORMAT_PNG] = "IEND"};
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autofree char *bytes = NULL;
    gsize size = 0;
    if (g_file_get_contents(path, &bytes, &size, NULL) &&
        memmem(bytes, size, ENDS[format], strlen(ENDS[format])) != NULL) {
        g_autoptr(GString) image = g_string_new_len(bytes, (gssize)size);
        if (format != FORMAT_PNG || state_resolution(path, image)) {
            return g_steal_pointer(&bytes);
        }
    }
    fail(error, "%s cannot be written; free some space", name);
    return NULL;
}

/* Returns the image's bytes. The one for phones lives only within the page. */
static char *draw(const Plot *plot, const Canvas *canvas, const char *folder, GError **error)
{
    g_autofree char *file = g_strdup_printf("plot-%s.%s", plot->name, canvas->suffix);
    g_autofree char *name = canvas == canvas_of(FORMAT_SVG)
                                ? g_strdup_printf("plot-%s.gp", plot->name)
                                : g_strconcat(file, ".gp", NULL);
    g_autofree char *script = script_of(plot, canvas, name);
    char *image = files_write(folder, name, script, error) && run_gnuplot(folder, name, error)
                      ? finish_image(folder, file, canvas->format, error)
                      : NULL;
    if (canvas == canvas_for_phones()) {
        files_remove(folder, file);
        files_remove(folder, name);
    }
    return image;
}

char *gnuplot_draw(const Plot *plot, FormatSet formats, const char *folder, char **for_phones,
                   GError **error)
{
    g_autofree char *data = data_of(plot);
    g_autofree char *data_name = g_strdup_printf("plot-%s.dat", plot->name);
    bool is_drawn = files_write(folder, data_name, data, error);
    for (ImageFormat format = FORMAT_SVG + 1; is_drawn && format < FORMAT_COUNT; format++) {
        if ((formats >> format & 1) != 0) {
            g_autofree char *image = draw(plot, canvas_of(format), folder, error);
            is_drawn = image != NULL;
        }
    }
    *for_phones = is_drawn ? draw(plot, canvas_for_phones(), folder, error) : NULL;
    return *for_phones != NULL ? draw(plot, canvas_of(FORMAT_SVG), folder, error) : NULL;
}
