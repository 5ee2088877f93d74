/*
 * A report being written, as one HTML page that needs no other file and as Markdown that links to
 * the images. Every text given here is plain, and is escaped.
 */
#pragma once

#include "plot/canvas.h"
#include "plot/plot.h"

typedef struct Page Page;

/* An earlier report in the folder stays whole until page_save succeeds. */
Page *page_new(const char *folder, const char *title, FormatSet formats, GError **error);
void page_free(Page *page);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Page, page_free)

void page_heading(Page *page, const char *text);
void page_paragraph(Page *page, const char *format, ...) G_GNUC_PRINTF(2, 3);
void page_warning(Page *page, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* A command to copy. */
void page_code(Page *page, const char *text);
/* A link to a file beside the page, whose name is ours, then the rest of the paragraph. */
void page_link(Page *page, const char *file, const char *rest);

/* A table is its rows, the first of which is the header, then page_end_table. Ends with NULL. */
void page_row(Page *page, const char *const *cells);
#define PAGE_ROW(page, ...) page_row((page), (const char *const[]){__VA_ARGS__, NULL})
void page_end_table(Page *page);

/* A plot without a series is left out. */
void page_plot(Page *page, const Plot *plot);
/* Also saves the image as picture-NAME.svg. */
void page_picture(Page *page, const char *name, const char *svg, const char *caption);
/* A tall image under any name of ours, which the reader opens by its title. */
void page_folded_image(Page *page, const char *file, const char *svg, const char *title,
                       bool is_open);
/* Saves a file that comes and goes with the report. */
void page_attach(Page *page, const char *file, const char *text);

/* Writes report.html and report.md, unless a plot or a picture failed: that is reported here. */
bool page_save(Page *page, GError **error);
