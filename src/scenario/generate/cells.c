#include "scenario/generate/cells.h"

#include "base/text.h"
#include "scenario/input_limits.h"

#include <string.h>

/* Spreadsheets take "sep=;" for a directive. */
static bool is_comment(const char *line)
{
    return line[strspn(line, " \t")] == '#' || g_str_has_prefix(line, "sep=");
}

static bool most_lines_have(const char *text, char separator)
{
    int64_t lead = 0;
    for (const char *line = text; *line != '\0'; line += *line == '\n') {
        const char *end = strchrnul(line, '\n');
        if (!is_comment(line) && line + strspn(line, " \t") < end) {
            lead += memchr(line, separator, (size_t)(end - line)) != NULL ? 1 : -1;
        }
        line = end;
    }
    return lead > 0;
}

char cells_guess_separator(const char *text)
{
    for (const char *separator = ";\t,"; *separator != '\0'; separator++) {
        if (most_lines_have(text, *separator)) {
            return *separator;
        }
    }
    return CELLS_BLANKS;
}

/* Takes the quotes off in place, and returns what follows the closing one. */
static char *unquote(char *cell)
{
    char *from = cell + 1;
    while (*from != '\0' && (*from != '"' || from[1] == '"')) {
        from += *from == '"';
        *cell++ = *from++;
    }
    from += *from == '"';
    memset(cell, ' ', (size_t)(from - cell));
    return from;
}

static char *with_plain_minus(char *cell)
{
    const size_t length = text_typeset_minus(cell);
    if (length == 0) {
        return cell;
    }
    cell[length - 1] = '-';
    return cell + length - 1;
}

/* `*rest` becomes NULL after the last cell. */
static char *next_cell(char **rest, char separator)
{
    char *cell = *rest + strspn(*rest, separator == CELLS_BLANKS ? " \t" : " ");
    char *end = *cell == '"' ? unquote(cell) : cell;
    end = separator == CELLS_BLANKS ? end + strcspn(end, " \t") : strchrnul(end, separator);
    *rest = *end == '\0' ? NULL : end + 1;
    *end = '\0';
    return with_plain_minus(text_trim(cell));
}

Cells cells_split(const char *text, char separator, bool keeps_empty_rows)
{
    const Cells cells = {g_strdup(text), separator, g_ptr_array_new(),
                         g_array_new(false, false, sizeof(CellRow))};
    char *lines = cells.text;
    for (uint32_t number = 1; lines != NULL; number++) {
        char *rest = text_next_line(&lines);
        if (is_comment(rest)) {
            continue;
        }
        CellRow row = {number, cells.cells->len, 0};
        bool is_empty = true;
        for (; rest != NULL; row.count++) {
            char *cell = next_cell(&rest, separator);
            is_empty &= *cell == '\0';
            g_ptr_array_add(cells.cells, cell);
        }
        if (!is_empty || (keeps_empty_rows && row.count > 1)) {
            g_array_append_val(cells.rows, row);
        }
    }
    return cells;
}

void cells_clear(Cells *cells)
{
    g_free(cells->text);
    g_ptr_array_unref(cells->cells);
    g_array_unref(cells->rows);
}

const CellRow *cells_row(const Cells *cells, uint32_t row)
{
    g_assert(row < cells->rows->len);
    return &g_array_index(cells->rows, CellRow, row);
}

const char *cells_at(const Cells *cells, uint32_t row, uint32_t column)
{
    const CellRow *place = cells_row(cells, row);
    return column < place->count ? cells->cells->pdata[place->first + column] : "";
}

uint32_t cells_filled(const Cells *cells, uint32_t row)
{
    uint32_t count = cells_row(cells, row)->count;
    while (count > 0 && cells_at(cells, row, count - 1)[0] == '\0') {
        count--;
    }
    return count;
}

bool cells_check_name(GHashTable *seen, const char *name, GError **error)
{
    for (const char *c = name; *c != '\0'; c = g_utf8_next_char(c)) {
        if (g_unichar_iscntrl(g_utf8_get_char(c)) || (g_utf8_get_char(c) | 1) == 0xFFFF) {
            return fail(error, "a host's name holds a control character; remove it");
        }
    }
    if (*name == '\0' || strlen(name) > MOST_NAME_BYTES) {
        return fail(error, "a host's name is empty or too long; give each one of 1 to %d bytes",
                    MOST_NAME_BYTES);
    }
    return g_hash_table_add(seen, (void *)name) ||
           fail(error, "the name '%s' is used twice; give each host its own", name);
}
