/* RFC 4180 files with a header row, in which text never opens as a spreadsheet formula. */
#pragma once

#include "base/error.h"
#include "ringtree/extended/ids.h"

#include <stdio.h>

#define CSV_END "\r\n"

/* Writes one cell of text; NULL is an empty cell. */
void csv_write_text(FILE *file, const char *text);

/* Appends the ids of a cell, which spaces separate. `what` names one of them in the error. */
bool csv_parse_ids(const char *what, const char *cell, IdList *ids, GError **error);

typedef struct CsvReader CsvReader;

CsvReader *csv_open(const char *folder, const char *name, GError **error);
void csv_close(CsvReader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CsvReader, csv_close)

/* Moves to the next row. False at the end, and on a malformed row, which sets the error. */
bool csv_next(CsvReader *reader, GError **error);
/* The column names, ending with NULL. */
const char *const *csv_columns(const CsvReader *reader);
/* The current row's cell as it was before csv_write_text, or NULL without such a column. */
const char *csv_cell(const CsvReader *reader, const char *column);
const char *csv_cell_at(const CsvReader *reader, uint32_t position);
const char *csv_path(const CsvReader *reader);
uint64_t csv_line(const CsvReader *reader);
