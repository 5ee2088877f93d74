#include "base/csv.h"

#include "base/parse.h"
#include "base/text.h"

#include <errno.h>
#include <string.h>

struct CsvReader {
    FILE *file;
    char *path;
    uint64_t line;
    GPtrArray *columns;
    GPtrArray *cells;
};

void csv_write_text(FILE *file, const char *text)
{
    if (text == NULL || text[0] == '\0') {
        return;
    }
    const size_t plain_length = strcspn(text, ",\"\r\n");
    const bool is_quoted = text[plain_length] != '\0';
    if (is_quoted) {
        putc_unlocked('"', file);
    }
    if (strchr("=+-@'\t\r", text[0]) != NULL) {
        fputc('\'', file);
    }
    fwrite_unlocked(text, 1, plain_length, file);
    for (const char *c = text + plain_length; *c != '\0'; c++) {
        if (*c == '"') {
            fputc('"', file);
        }
        putc_unlocked(*c, file);
    }
    if (is_quoted) {
        putc_unlocked('"', file);
    }
}

static void end_cell(GPtrArray *cells, GString *cell)
{
    g_ptr_array_add(cells, g_strdup(cell->str[0] == '\'' ? cell->str + 1 : cell->str));
    g_string_truncate(cell, 0);
}

/* Returns false when the file ends before the row starts. */
static bool read_row(CsvReader *reader, GPtrArray *cells)
{
    g_ptr_array_set_size(cells, 0);
    g_autoptr(GString) cell = g_string_new(NULL);
    bool quoted = false;
    int previous = EOF;
    int c = 0;
    while ((c = getc_unlocked(reader->file)) != EOF && (quoted || c != '\n')) {
        if (c == '"') {
            if (!quoted && previous == '"') {
                g_string_append_c(cell, '"');
            }
            quoted = !quoted;
        } else if (c == ',' && !quoted) {
            end_cell(cells, cell);
        } else if (c != '\r' || quoted) {
            g_string_append_c(cell, (char)c);
            reader->line += c == '\n';
        }
        previous = c;
    }
    if (c == EOF && previous == EOF) {
        return false;
    }
    reader->line++;
    end_cell(cells, cell);
    return true;
}

CsvReader *csv_open(const char *folder, const char *name, GError **error)
{
    g_autoptr(CsvReader) reader = g_new0(CsvReader, 1);
    reader->path = g_build_filename(folder, name, NULL);
    reader->columns = g_ptr_array_new_with_free_func(g_free);
    reader->cells = g_ptr_array_new_with_free_func(g_free);
    reader->file = fopen(reader->path, "r");
    if (reader->file == NULL) {
        fail_at(error, reader->path, 0, "cannot be read: %s", g_strerror(errno));
        return NULL;
    }
    if (!read_row(reader, reader->columns)) {
        fail_at(error, reader->path, 0, "is empty, where a header row was expected");
        return NULL;
    }
    g_ptr_array_add(reader->columns, NULL);
    return g_steal_pointer(&reader);
}

void csv_close(CsvReader *reader)
{
    if (reader->file != NULL) {
        fclose(reader->file);
    }
    g_ptr_array_unref(reader->columns);
    g_ptr_array_unref(reader->cells);
    g_free(reader->path);
    g_free(reader);
}

bool csv_next(CsvReader *reader, GError **error)
{
    if (!read_row(reader, reader->cells)) {
        return false;
    }
    const guint expected = reader->columns->len - 1;
    return reader->cells->len == expected ||
           fail_at(error, reader->path, reader->line,
                   "the row has %u cell%s, but the header has %u", reader->cells->len,
                   plural(reader->cells->len), expected);
}

const char *const *csv_columns(const CsvReader *reader)
{
    return (const char *const *)reader->columns->pdata;
}

const char *csv_cell(const CsvReader *reader, const char *column)
{
    for (guint i = 0; i < reader->cells->len && i + 1 < reader->columns->len; i++) {
        if (strcmp(reader->columns->pdata[i], column) == 0) {
            return reader->cells->pdata[i];
        }
    }
    return NULL;
}

const char *csv_cell_at(const CsvReader *reader, uint32_t position)
{
    return reader->cells->pdata[position];
}

const char *csv_path(const CsvReader *reader)
{
    return reader->path;
}

uint64_t csv_line(const CsvReader *reader)
{
    return reader->line;
}

bool csv_parse_ids(const char *what, const char *cell, IdList *ids, GError **error)
{
    g_auto(GStrv) words = g_strsplit(cell, " ", -1);
    for (char **word = words; *word != NULL; word++) {
        NodeId id = 0;
        if (!parse_integer(what, *word, 0, UINT64_MAX, &id, error)) {
            return false;
        }
        ids_append(ids, id);
    }
    return true;
}
