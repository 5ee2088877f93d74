#include "scenario/generate/round_trips.h"

#include "base/parse.h"
#include "base/text.h"
#include "scenario/foreign.h"
#include "scenario/generate/cells.h"
#include "scenario/input_limits.h"

#include <math.h>
#include <string.h>

#define MOST_MILLISECONDS 1e9

typedef struct {
    const char *path;
    const Cells *cells;
    uint32_t top;  /* 1 if the first row has names. */
    uint32_t left; /* 1 if the first column has. */
    uint32_t count;
    bool has_decimal_commas;
} Layout;

static bool is_word(const char *cell)
{
    g_autofree char *number = g_strdelimit(g_strdup(cell), ",", '.');
    char *end = NULL;
    g_ascii_strtod(number, &end);
    return *end != '\0';
}

/*
 * Whether the first row and column are the same whole numbers, around a corner unlike the rest of
 * the diagonal. They may then be names.
 */
static bool has_whole_border(const Cells *cells)
{
    const uint32_t rows = cells->rows->len;
    const char *corner = cells_at(cells, 0, 0);
    bool agree =
        rows > 1 && (is_word(corner) || (*corner == '\0' && *cells_at(cells, 1, 1) != '\0'));
    for (uint32_t i = 1; agree && i < rows; i++) {
        agree = g_ascii_string_to_unsigned(cells_at(cells, 0, i), 10, 0, UINT64_MAX, NULL, NULL) &&
                g_str_equal(cells_at(cells, 0, i), cells_at(cells, i, 0));
    }
    return agree;
}

/* From 0 or from 1. */
static bool counts_hosts(const Cells *cells)
{
    const bool is_from_zero = g_str_equal(cells_at(cells, 0, 1), "0");
    bool counts = true;
    for (uint32_t i = 1; counts && i < cells->rows->len; i++) {
        counts = g_ascii_strtoull(cells_at(cells, 0, i), NULL, 10) == i - is_from_zero;
    }
    return counts;
}

/* By majority, so that one mistyped number is an error and not a name. */
static bool find_names(Layout *layout, GError **error)
{
    const Cells *cells = layout->cells;
    const uint32_t width = cells_filled(cells, 0);
    const char *corner = cells_at(cells, 0, 0);
    uint32_t words = 0;
    for (uint32_t column = 1; column < width; column++) {
        words += is_word(cells_at(cells, 0, column));
    }
    const bool is_twice = has_whole_border(cells);
    if (is_twice && !counts_hosts(cells)) {
        return fail_at(error, layout->path, cells_row(cells, 0)->line,
                       "the first row is ambiguous: it may be names or round trips; start names "
                       "with a letter, or write 0 in place of the corner '%s'",
                       corner);
    }
    layout->top =
        is_twice || ((*corner == '\0' || is_word(corner)) && 2 * words >= width && words > 0);
    layout->count = cells->rows->len - layout->top;
    words = 0;
    for (uint32_t row = layout->top; row < cells->rows->len; row++) {
        words += is_word(cells_at(cells, row, 0));
    }
    layout->left = is_twice || 2 * words > layout->count;
    return true;
}

/* "1,234" alone could be either. One such as "12,5" tells, if no value has a point. */
static bool has_decimal_commas(const Layout *layout)
{
    bool is_shown = false;
    for (uint32_t i = 0; i < layout->count * layout->count; i++) {
        const char *cell = cells_at(layout->cells, layout->top + i / layout->count,
                                    layout->left + i % layout->count);
        const char *comma = strchr(cell, ',');
        if (strchr(cell, '.') != NULL) {
            return false;
        }
        is_shown |= comma != NULL && (strlen(comma + 1) != 3 || cell[0] == '0');
    }
    return is_shown;
}

static bool check_widths(const Layout *layout, GError **error)
{
    const Cells *cells = layout->cells;
    const uint32_t width = layout->left + layout->count;
    uint32_t trailing = 0;
    for (uint32_t row = layout->top; row < cells->rows->len; row++) {
        trailing += cells_row(cells, row)->count > width;
    }
    for (uint32_t row = layout->top; row < cells->rows->len; row++) {
        const uint32_t filled = cells_filled(cells, row);
        /* Where rows end in a separator, what follows it is no hole. */
        const bool lacks_end =
            cells->separator == CELLS_BLANKS ||
            (2 * trailing > layout->count && cells_row(cells, row)->count == width);
        const uint32_t found =
            filled > width || lacks_end ? filled : MIN(cells_row(cells, row)->count, width);
        if (found != width) {
            const uint32_t values = found - MIN(found, layout->left);
            return fail_at(error, layout->path, cells_row(cells, row)->line,
                           "the matrix is ragged or not square: it has %u row%s, but this one has "
                           "%u value%s; give each row one for every host, and remove any row of "
                           "titles or totals",
                           layout->count, plural(layout->count), values, plural(values));
        }
    }
    return true;
}

static char *plain_form(const char *name)
{
    g_autofree char *folded = g_utf8_casefold(name, -1);
    return g_utf8_normalize(folded, -1, G_NORMALIZE_NFC);
}

static bool are_one_name(const char *left, const char *right)
{
    g_autofree char *first = plain_form(left);
    g_autofree char *second = plain_form(right);
    return g_str_equal(first, second);
}

static bool read_names(const Layout *layout, GStrv names, GError **error)
{
    const Cells *cells = layout->cells;
    const uint32_t heading = cells_filled(cells, 0);
    if (layout->top && (heading < layout->count || heading > layout->count + layout->left)) {
        return fail_at(
            error, layout->path, cells_row(cells, 0)->line,
            "the first row has %u cell%s, but the matrix has %u row%s; name each host once",
            heading, plural(heading), layout->count, plural(layout->count));
    }
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (uint32_t i = 0; i < layout->count; i++) {
        const uint32_t row = layout->left ? layout->top + i : 0;
        const char *above = layout->top ? cells_at(cells, 0, heading - layout->count + i) : NULL;
        const char *name = layout->left ? cells_at(cells, row, 0) : above;
        if (above != NULL && !are_one_name(above, name)) {
            return fail_at(error, layout->path, cells_row(cells, row)->line,
                           "the row is named '%s', but its column '%s'; put both in the same order",
                           name, above);
        }
        if (!cells_check_name(seen, name, error)) {
            g_prefix_error(error, "%s:%u: ", layout->path, cells_row(cells, row)->line);
            return false;
        }
        names[i] = g_strdup(name);
    }
    return true;
}

static bool read_value(const Layout *layout, const char *cell, double *value, GError **error)
{
    g_autofree char *pointed =
        layout->has_decimal_commas ? g_strdelimit(g_strdup(cell), ",", '.') : NULL;
    const char *text = pointed != NULL ? pointed : cell;
    const bool is_hole = *text == '\0' || (!g_ascii_isdigit(*text) && !is_word(text) &&
                                           g_ascii_strtod(text, NULL) == -1);
    *value = 0;
    const bool is_read =
        is_hole || parse_real("the round trip", text, 0, MOST_MILLISECONDS, value, error);
    *value = *value > 0 ? *value : INFINITY;
    return is_read;
}

static bool read_values(const Layout *layout, const RoundTrips *matrix, GError **error)
{
    bool has_one = layout->count == 1;
    for (uint32_t i = 0; i < layout->count * layout->count; i++) {
        const uint32_t row = layout->top + i / layout->count;
        const uint32_t column = layout->left + i % layout->count;
        g_autoptr(GError) cause = NULL;
        if (!read_value(layout, cells_at(layout->cells, row, column), &matrix->values[i], &cause)) {
            return fail_at(error, layout->path, cells_row(layout->cells, row)->line,
                           "in column %u, %s, or -1 for a hole", column + 1, cause->message);
        }
        if (i % (layout->count + 1) == 0) {
            matrix->values[i] = INFINITY;
        }
        has_one |= isfinite(matrix->values[i]) != 0;
    }
    return has_one || fail_at(error, layout->path, 0,
                              "the matrix has only holes; give some round trips above 0");
}

static RoundTrips *read_cells(const char *path, const Cells *cells, GError **error)
{
    Layout layout = {.path = path, .cells = cells};
    if (cells->rows->len > 0 && !find_names(&layout, error)) {
        return NULL;
    }
    if (layout.count == 0 || layout.count > MOST_MATRIX_HOSTS) {
        fail_at(error, path, 0,
                "the matrix has %u rows of numbers; the limit is from 1 to %d hosts", layout.count,
                MOST_MATRIX_HOSTS);
        return NULL;
    }
    if (!check_widths(&layout, error)) {
        return NULL;
    }
    layout.has_decimal_commas = has_decimal_commas(&layout);
    g_autoptr(RoundTrips) matrix = g_new(RoundTrips, 1);
    *matrix = (RoundTrips){layout.count,
                           layout.top || layout.left ? g_new0(char *, layout.count + 1) : NULL,
                           g_new(double, (size_t)layout.count *layout.count)};
    return (matrix->names == NULL || read_names(&layout, matrix->names, error)) &&
                   read_values(&layout, matrix, error)
               ? g_steal_pointer(&matrix)
               : NULL;
}

static RoundTrips *read_as(const char *path, const char *text, char separator,
                           bool keeps_empty_rows, GError **error)
{
    g_auto(Cells) cells = cells_split(text, separator, keeps_empty_rows);
    return read_cells(path, &cells, error);
}

/* The other readings are for a host that has only empty holes, and for tabs that merely align. */
RoundTrips *round_trips_parse(const char *path, const char *text, GError **error)
{
    if (!foreign_check(path, text, FORMAT_PLAIN, error)) {
        return NULL;
    }
    const char separator = cells_guess_separator(text);
    RoundTrips *matrix = read_as(path, text, separator, false, error);
    if (matrix == NULL && separator != CELLS_BLANKS) {
        matrix = read_as(path, text, separator, true, NULL);
    }
    if (matrix == NULL && separator == '\t') {
        matrix = read_as(path, text, CELLS_BLANKS, false, NULL);
    }
    if (matrix != NULL) {
        g_clear_error(error);
    }
    return matrix;
}

void round_trips_free(RoundTrips *matrix)
{
    g_strfreev(matrix->names);
    g_free(matrix->values);
    g_free(matrix);
}
