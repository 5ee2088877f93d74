#include "report/origin.h"

#include "plot/sheet.h"
#include "report/labels.h"

void origin_describe(Page *page, const json_t *fields, const char *where_to_repeat)
{
    g_autofree char *version = label_of_value(json_object_get(fields, "version"));
    g_autofree char *simgrid = label_of_value(json_object_get(fields, "simgrid"));
    const char *commit = json_string_value(json_object_get(fields, "commit"));
    g_autofree char *build =
        commit != NULL ? g_strdup_printf(" (commit %s)", commit) : g_strdup("");
    page_paragraph(page, "Simulated by ringtree %s%s%s%s.", version, build,
                   simgrid[0] != '\0' ? " on SimGrid " : "", simgrid);
    g_autoptr(Sheet) sheet = sheet_new(false);
    sheet_row(sheet, "Input");
    sheet_text(sheet, "SHA-256");
    json_t *inputs = json_object_get(fields, "inputs");
    for (void *entry = json_object_iter(inputs); entry;
         entry = json_object_iter_next(inputs, entry)) {
        const json_t *input = json_object_iter_value(entry);
        g_autofree char *name = label_of_value(json_object_get(input, "name"));
        g_autofree char *digest = label_of_value(json_object_get(input, "sha256"));
        sheet_row(sheet, name);
        sheet_text(sheet, digest);
    }
    sheet_print(sheet, page);
    const char *command = json_string_value(json_object_get(fields, "command"));
    if (command != NULL) {
        page_paragraph(page, "To repeat it, run this in %s:", where_to_repeat);
        page_code(page, command);
    }
}
