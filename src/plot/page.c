#include "plot/page.h"

#include "base/draft.h"
#include "base/files.h"
#include "base/result_folder.h"
#include "plot/format.h"
#include "plot/gnuplot.h"
#include "plot/overlap.h"

#include <string.h>

enum {
    MOST_PHONE_COLUMNS = 3
};

struct Page {
    Draft *draft;
    FormatSet formats;
    GString *html;
    GString *markdown;
    GStrv header; /* Of the table being written, or NULL. */
    GError *error;
};

static const char HEAD[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" "
    "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
    "<style>\n"
    "body { max-width: 800px; margin: 2em auto; padding: 0 1em; font: 15px/1.5 sans-serif;\n"
    "  color: #1a1a1a; background: white; overflow-wrap: break-word; }\n"
    "h2 { margin-top: 1.8em; border-bottom: 1px solid #ccc; }\n"
    "figure { margin: 1.5em 0; break-inside: avoid; }\n"
    "figcaption { color: #444; font-size: 14px; }\n"
    "svg { display: block; max-width: 100%; height: auto; }\n"
    ".table { overflow-x: auto; margin: 1em 0; }\n"
    "table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }\n"
    "th, td { padding: 2px 10px; text-align: right; border-bottom: 1px solid #e4e4e4; }\n"
    "th:first-child, td:first-child { text-align: left; }\n"
    "summary { cursor: pointer; }\n"
    "pre { white-space: pre-wrap; background: #f4f4f4; padding: .5em 1em; }\n"
    ".warning { border-left: 4px solid #D55E00; background: #fdf0e6; padding: .5em 1em; }\n"
    ".phone { display: none; }\n"
    /* Plots have a narrow form, pictures scroll, and a wide table's rows become lists. */
    "@media (max-width: 640px) {\n"
    "  .phone { display: block; max-width: 480px; }\n"
    "  .plot { display: none; }\n"
    "  .picture { overflow-x: auto; }\n"
    "  .picture svg { max-width: none; }\n"
    "  table { width: 100%; table-layout: fixed; overflow-wrap: anywhere; }\n"
    "  th, td { padding: 2px 4px; }\n"
    "  .wide tr, .wide td { display: block; }\n"
    "  .wide tr { margin-bottom: .8em; }\n"
    "  .wide tr:first-child, .wide td:empty { display: none; }\n"
    "  .wide td { display: flex; justify-content: space-between; gap: 1em; }\n"
    "  .wide td:first-child { font-weight: bold; text-align: right; background: #f4f4f4; }\n"
    "  .wide td::before { content: attr(data-column); color: #555; text-align: left; }\n"
    "}\n"
    "</style>\n";

static void append_element(Page *page, const char *tag, const char *attributes, const char *text)
{
    g_string_append_printf(page->html, "<%s%s>", tag, attributes);
    format_markup(page->html, text);
    g_string_append_printf(page->html, "</%s>\n", tag);
}

static void append_block(Page *page, const char *prefix, const char *text)
{
    g_string_append_printf(page->markdown, "\n%s", prefix);
    format_markdown(page->markdown, text);
    g_string_append_c(page->markdown, '\n');
}

/* Those of an earlier report are drawn again, so that they are neither lost nor left outdated. */
static FormatSet formats_in(const char *folder)
{
    FormatSet formats = 0;
    g_auto(GStrv) names = files_list(folder);
    for (ImageFormat format = 0; format < FORMAT_COUNT; format++) {
        g_autofree char *pattern = g_strconcat("plot-*.", FORMAT_NAMES[format], NULL);
        for (char **name = names; *name != NULL; name++) {
            formats |= (FormatSet)files_match((const char *const[]){pattern, NULL}, *name)
                       << format;
        }
    }
    return formats;
}

Page *page_new(const char *folder, const char *title, FormatSet formats, GError **error)
{
    Draft *draft = draft_open(folder, error);
    if (draft == NULL) {
        return NULL;
    }
    Page *page = g_new(Page, 1);
    *page = (Page){.draft = draft,
                   .formats = formats | formats_in(folder),
                   .html = g_string_new(HEAD),
                   .markdown = g_string_new("# ")};
    append_element(page, "title", "", title);
    g_string_append(page->html, "</head>\n<body>\n");
    append_element(page, "h1", "", title);
    format_markdown(page->markdown, title);
    g_string_append_c(page->markdown, '\n');
    return page;
}

void page_free(Page *page)
{
    draft_close(page->draft);
    g_string_free(page->html, true);
    g_string_free(page->markdown, true);
    g_strfreev(page->header);
    g_clear_error(&page->error);
    g_free(page);
}

void page_heading(Page *page, const char *text)
{
    append_element(page, "h2", "", text);
    append_block(page, "## ", text);
}

static G_GNUC_PRINTF(3, 0) void append_paragraph(Page *page, bool warns, const char *format,
                                                 va_list arguments)
{
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    append_element(page, "p", warns ? " class=\"warning\"" : "", text);
    append_block(page, warns ? "> " : "", text);
}

void page_paragraph(Page *page, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    append_paragraph(page, false, format, arguments);
    va_end(arguments);
}

void page_warning(Page *page, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    append_paragraph(page, true, format, arguments);
    va_end(arguments);
}

void page_code(Page *page, const char *text)
{
    g_autofree char *printable = format_printable(text);
    append_element(page, "pre", "", text);
    g_string_append_printf(page->markdown, "\n    %s\n", printable);
}

void page_link(Page *page, const char *file, const char *rest)
{
    g_string_append_printf(page->html, "<p><a href=\"%s\">%s</a> ", file, file);
    format_markup(page->html, rest);
    g_string_append(page->html, "</p>\n");
    g_autofree char *link = g_strdup_printf("[%s](%s) ", file, file);
    append_block(page, link, rest);
}

void page_row(Page *page, const char *const *cells)
{
    const bool is_header = page->header == NULL;
    if (is_header) {
        page->header = g_strdupv((GStrv)cells);
    }
    const guint columns = g_strv_length(page->header);
    const bool is_wide = columns > MOST_PHONE_COLUMNS;
    if (is_header) {
        g_string_append_printf(page->html, "<div class=\"table\"><table%s>\n",
                               is_wide ? " class=\"wide\"" : "");
    }
    g_string_append(page->html, "<tr>");
    g_string_append(page->markdown, is_header ? "\n|" : "|");
    for (const char *const *cell = cells; *cell != NULL; cell++) {
        g_autoptr(GString) attribute = g_string_new(NULL);
        if (is_wide && !is_header && cell - cells < columns) {
            g_string_append(attribute, " data-column=\"");
            format_markup(attribute, page->header[cell - cells]);
            g_string_append_c(attribute, '"');
        }
        append_element(page, is_header ? "th" : "td", attribute->str, *cell);
        g_string_append_c(page->markdown, ' ');
        format_markdown(page->markdown, *cell);
        g_string_append(page->markdown, " |");
    }
    for (const char *const *cell = cells; is_header && *cell != NULL; cell++) {
        g_string_append(page->markdown, cell == cells ? "\n|---|" : "--:|");
    }
    g_string_append(page->html, "</tr>\n");
    g_string_append_c(page->markdown, '\n');
}

void page_end_table(Page *page)
{
    if (page->header != NULL) {
        g_string_append(page->html, "</table></div>\n");
    }
    g_clear_pointer(&page->header, g_strfreev);
}

static void append_image(Page *page, const char *kind, const char *svg, const char *description)
{
    g_string_append_printf(page->html, "<div class=\"%s\" role=\"img\" aria-label=\"", kind);
    format_markup(page->html, description);
    g_string_append_printf(page->html, "\">\n%s</div>\n", svg);
}

/* Only a plot has a form for phones. */
static void append_figure(Page *page, const char *file, const char *svg, const char *for_phones,
                          const char *description, const char *caption)
{
    g_string_append(page->html, "<figure>\n");
    append_image(page, for_phones != NULL ? "plot" : "picture", svg, description);
    if (for_phones != NULL) {
        append_image(page, "phone", for_phones, description);
    }
    append_element(page, "figcaption", "", caption);
    g_string_append(page->html, "</figure>\n");
    g_string_append(page->markdown, "\n![");
    format_markdown(page->markdown, description);
    g_string_append_printf(page->markdown, "](%s)\n", file);
    if (caption[0] != '\0') {
        append_block(page, "", caption);
    }
}

static char *replace_all(const char *text, const char *pattern, const char *replacement)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW, 0, NULL);
    return g_regex_replace(regex, text, -1, 0, replacement, 0, NULL);
}

/* Drops the XML prologue and gnuplot's tooltips, and gives the plot ids of its own. */
static char *inline_form(const char *svg, const char *name)
{
    const char *start = strstr(svg, "<svg");
    g_autofree char *prefixed = g_strdup_printf("\\g<0>%s-", name);
    g_autofree char *bare = replace_all(start != NULL ? start : "", "<title>[^<]*</title>", "");
    g_autofree char *defined = replace_all(bare, "<[^<>]*\\sid=['\"]", prefixed);
    return replace_all(defined, "<[^<>]*(href=['\"]|url\\()#", prefixed);
}

void page_plot(Page *page, const Plot *plot)
{
    if (page->error != NULL || plot->series->len == 0) {
        return;
    }
    g_autofree char *narrow = NULL;
    g_autofree char *svg =
        gnuplot_draw(plot, page->formats, page->draft->folder, &narrow, &page->error);
    if (svg != NULL) {
        g_autofree char *file = g_strdup_printf("plot-%s.svg", plot->name);
        g_autofree char *inlined = inline_form(svg, plot->name);
        g_autofree char *narrow_name = g_strconcat("phone-", plot->name, NULL);
        g_autofree char *for_phones = inline_form(narrow, narrow_name);
        g_autoptr(GString) caption = g_string_new(plot->caption->str);
        overlap_describe(plot, caption);
        append_figure(page, file, inlined, for_phones, plot->title, caption->str);
    }
}

void page_attach(Page *page, const char *file, const char *text)
{
    g_assert(files_match(REPORT_FILES, file));
    if (page->error == NULL) {
        files_write(page->draft->folder, file, text, &page->error);
    }
}

void page_folded_image(Page *page, const char *file, const char *svg, const char *title,
                       bool is_open)
{
    page_attach(page, file, svg);
    g_string_append(page->html, is_open ? "<details open>" : "<details>");
    append_element(page, "summary", "", title);
    append_figure(page, file, svg, NULL, title, file);
    g_string_append(page->html, "</details>\n");
}

void page_picture(Page *page, const char *name, const char *svg, const char *caption)
{
    g_autofree char *file = g_strdup_printf("picture-%s.svg", name);
    page_attach(page, file, svg);
    append_figure(page, file, svg, NULL, name, caption);
}

bool page_save(Page *page, GError **error)
{
    if (page->error != NULL) {
        g_propagate_error(error, g_steal_pointer(&page->error));
        return false;
    }
    g_string_append(page->html, "</body>\n</html>\n");
    return files_write(page->draft->folder, "report.md", page->markdown->str, error) &&
           files_write(page->draft->folder, "report.html", page->html->str, error) &&
           draft_commit(page->draft, REPORT_FILES, error);
}
