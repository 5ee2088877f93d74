#include "plot/sheet.h"

#include "plot/format.h"

#include <math.h>

enum {
    INTERVAL_DIGITS = 2,
    LARGEST_DIGITS = 3,
    SMALLEST_DIGITS = 2,
};

typedef struct {
    const char *text; /* Follows the value, if there is one. */
    double value;
    double ci95;
    bool shows_interval;
} Cell;

struct Sheet {
    bool is_uniform;
    GPtrArray *rows; /* Arrays of Cell. */
    GStringChunk *texts;
};

Sheet *sheet_new(bool is_uniform)
{
    Sheet *sheet = g_new(Sheet, 1);
    *sheet = (Sheet){is_uniform, g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref),
                     g_string_chunk_new(0)};
    return sheet;
}

void sheet_free(Sheet *sheet)
{
    g_ptr_array_unref(sheet->rows);
    g_string_chunk_free(sheet->texts);
    g_free(sheet);
}

static void add_cell(Sheet *sheet, double value, double ci95, const char *mark, bool shows_interval)
{
    g_assert(sheet->rows->len > 0);
    /* Equal values can leave an interval of rounding errors alone. */
    const Cell cell = {g_string_chunk_insert_const(sheet->texts, mark != NULL ? mark : ""), value,
                       ci95 > fabs(value) * 1e-9 ? ci95 : NAN, shows_interval};
    g_array_append_val((GArray *)sheet->rows->pdata[sheet->rows->len - 1], cell);
}

void sheet_mean(Sheet *sheet, double value, double ci95, const char *mark)
{
    add_cell(sheet, value, ci95, mark, true);
}

void sheet_percentile(Sheet *sheet, double value, double ci95)
{
    add_cell(sheet, value, ci95, NULL, false);
}

void sheet_number(Sheet *sheet, double value)
{
    sheet_mean(sheet, value, NAN, NULL);
}

void sheet_text(Sheet *sheet, const char *text)
{
    sheet_mean(sheet, NAN, NAN, text);
}

void sheet_texts(Sheet *sheet, const char *const *texts)
{
    for (; *texts != NULL; texts++) {
        sheet_text(sheet, *texts);
    }
}

void sheet_row(Sheet *sheet, const char *name)
{
    g_ptr_array_add(sheet->rows, g_array_new(false, false, sizeof(Cell)));
    sheet_text(sheet, name);
}

static const Cell *cell_at(const Sheet *sheet, uint32_t row, uint32_t column)
{
    const GArray *cells = sheet->rows->pdata[row];
    g_assert(column < cells->len);
    return &g_array_index(cells, Cell, column);
}

static uint32_t column_count(const Sheet *sheet)
{
    return ((const GArray *)sheet->rows->pdata[0])->len;
}

/* Enough for every value that is not whole to keep two digits, and for the largest to keep three.
 */
static int decimals_of(const Sheet *sheet, uint32_t column)
{
    double smallest = INFINITY;
    double largest = 0;
    for (uint32_t row = 1; row < sheet->rows->len; row++) {
        for (uint32_t i = 0; i < column_count(sheet); i++) {
            const Cell *cell = cell_at(sheet, row, i);
            const bool counts = (i == column || sheet->is_uniform) && !isnan(cell->value);
            if (counts && cell->value != 0 &&
                (cell->value != floor(cell->value) || (cell->shows_interval && cell->ci95 > 0))) {
                smallest = fmin(smallest, fabs(cell->value));
                largest = fmax(largest, fabs(cell->value));
            }
        }
    }
    if (largest == 0) {
        return 0;
    }
    const int for_smallest = format_decimals(smallest, SMALLEST_DIGITS);
    const int for_largest = format_decimals(largest, LARGEST_DIGITS);
    return MAX(0, MAX(for_smallest, for_largest));
}

/* An interval is rounded up, so that it never shows as narrower than it is, nor as 0. */
static char *format_cell(const Cell *cell, int decimals)
{
    if (isnan(cell->ci95)) {
        return g_strconcat(format_fixed(cell->value, decimals).text, cell->text, NULL);
    }
    const int supported = format_decimals(cell->ci95, INTERVAL_DIGITS);
    decimals = MIN(decimals, supported);
    if (!cell->shows_interval) {
        return g_strdup(format_fixed(cell->value, MAX(0, decimals)).text);
    }
    const double unit = pow(10, -decimals);
    return g_strconcat(format_fixed(cell->value, decimals).text, "\u00a0±\u00a0",
                       format_fixed(fmax(1, ceil(cell->ci95 / unit - 1e-6)) * unit, decimals).text,
                       cell->text, NULL);
}

char *sheet_cell(const Sheet *sheet, uint32_t row, uint32_t column)
{
    return format_cell(cell_at(sheet, row, column), decimals_of(sheet, column));
}

static bool is_empty(const Sheet *sheet, uint32_t column)
{
    for (uint32_t row = 1; row < sheet->rows->len; row++) {
        const Cell *cell = cell_at(sheet, row, column);
        if (!isnan(cell->value) || cell->text[0] != '\0') {
            return false;
        }
    }
    return true;
}

void sheet_print(const Sheet *sheet, Page *page)
{
    if (sheet->rows->len < 2) {
        return;
    }
    g_autofree int *decimals = g_new(int, column_count(sheet));
    for (uint32_t column = 0; column < column_count(sheet); column++) {
        decimals[column] = is_empty(sheet, column) ? -1 : decimals_of(sheet, column);
    }
    for (uint32_t row = 0; row < sheet->rows->len; row++) {
        g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
        for (uint32_t column = 0; column < column_count(sheet); column++) {
            if (decimals[column] >= 0) {
                g_ptr_array_add(texts, format_cell(cell_at(sheet, row, column), decimals[column]));
            }
        }
        g_ptr_array_add(texts, NULL);
        page_row(page, (const char *const *)texts->pdata);
    }
    page_end_table(page);
}

char *sheet_lone_mean(double value, double ci95, const char *mark)
{
    g_autoptr(Sheet) sheet = sheet_new(false);
    for (int row = 0; row < 2; row++) {
        sheet_row(sheet, "");
        sheet_mean(sheet, value, ci95, mark);
    }
    return sheet_cell(sheet, 1, 1);
}
