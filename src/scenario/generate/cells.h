/* A table as people publish it, cut into cells at whichever separator it uses. */
#pragma once

#include "base/error.h"

/* Stands for any run of spaces or tabs, between which no cell is empty. */
#define CELLS_BLANKS ' '

typedef struct {
    uint32_t line;
    uint32_t first; /* Among the cells. */
    uint32_t count;
} CellRow;

typedef struct {
    char *text;
    char separator;
    GPtrArray *cells; /* Within the text, without their padding and their quotes. */
    GArray *rows;     /* CellRow. Blank lines and comments have none. */
} Cells;

/* The first of the semicolon, the tab and the comma that most lines have, or CELLS_BLANKS. */
char cells_guess_separator(const char *text);
/* `text` comes from text_read. A row of separators alone is dropped, unless it is to be kept. */
Cells cells_split(const char *text, char separator, bool keeps_empty_rows);
void cells_clear(Cells *cells);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Cells, cells_clear)

const CellRow *cells_row(const Cells *cells, uint32_t row);
/* Empty beyond the end of the row. */
const char *cells_at(const Cells *cells, uint32_t row, uint32_t column);
/* A row's cells up to the last that is not empty. */
uint32_t cells_filled(const Cells *cells, uint32_t row);

/* Checks that a cell suits as the name of a host, and adds it to the set of those seen. */
bool cells_check_name(GHashTable *seen, const char *name, GError **error);
