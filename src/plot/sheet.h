/* A table of figures, whose format is chosen once all are known. It is filled row by row. */
#pragma once

#include "plot/page.h"

typedef struct Sheet Sheet;

/* With `is_uniform`, all columns hold one quantity and share one format. Else each has its own. */
Sheet *sheet_new(bool is_uniform);
void sheet_free(Sheet *sheet);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Sheet, sheet_free)

/* Starts a row with its name. The first row is the header. */
void sheet_row(Sheet *sheet, const char *name);
void sheet_text(Sheet *sheet, const char *text);
/* Adds cells of text, which end with NULL. */
void sheet_texts(Sheet *sheet, const char *const *texts);
#define SHEET_TEXTS(sheet, ...) sheet_texts((sheet), (const char *const[]){__VA_ARGS__, NULL})
/* NAN is an empty cell. */
void sheet_number(Sheet *sheet, double value);
/* A mean, with no more digits than its interval supports. `mark` follows it, unless NULL. */
void sheet_mean(Sheet *sheet, double value, double ci95, const char *mark);
/* A percentile, with no more decimals than the interval of the mean beside it supports. */
void sheet_percentile(Sheet *sheet, double value, double ci95);

/* The text of a cell, to be freed with g_free. The row's name is column 0. */
char *sheet_cell(const Sheet *sheet, uint32_t row, uint32_t column);
/* Leaves out the columns that are empty under their header, and a table that has no other row. */
void sheet_print(const Sheet *sheet, Page *page);
/* The text that a mean would have alone in its column. Free with g_free. */
char *sheet_lone_mean(double value, double ci95, const char *mark);
