#include "dst/view/files.h"

#include "base/output.h"
#include "dst/check/check.h"

static void print_node(FILE *file, const Table *table, bool of_preds)
{
    fputs_unlocked("  <node id=\"", file);
    output_number(file, table->self);
    fputs_unlocked("\">\n", file);
    for (uint32_t stage = 0; stage < table->height; stage++) {
        const IdList *list = of_preds ? table_preds(table, stage) : table_row(table, stage);
        fputs_unlocked("    <stage value=\"", file);
        output_number(file, stage);
        fputs_unlocked("\">", file);
        if (of_preds || list->count > 0) {
            const uint32_t first = of_preds ? 0 : 1;
            fputs_unlocked("<member value=\"", file);
            output_number(file, of_preds ? table->self : list->items[0]);
            output_ids_after(file, first > 0 ? list->items + first : list->items,
                             list->count - first, "\"/><member value=\"");
            fputs_unlocked("\"/>", file);
        }
        fputs_unlocked("</stage>\n", file);
    }
    fputs_unlocked("  </node>\n", file);
}

static bool write_tables(const Forest *forest, const char *folder, bool of_preds, GError **error)
{
    const char *name = of_preds ? "preds.xml" : "tables.xml";
    FILE *file = output_open(folder, name, error);
    if (file == NULL) {
        return false;
    }
    fprintf(file, "<?xml version=\"1.0\"?>\n<dst a=\"%u\" b=\"%u\" height=\"%u\">\n", forest->least,
            forest->most, forest_height(forest));
    for (uint32_t i = 0; i < forest->count; i++) {
        print_node(file, &forest->tables[i], of_preds);
    }
    fputs("</dst>\n", file);
    return output_close(file, name, error);
}

static bool write_shape(const Forest *forest, const char *folder, GError **error)
{
    FILE *file = output_open(folder, "shape.txt", error);
    if (file == NULL) {
        return false;
    }
    g_autofree char *shape = forest_shape(forest);
    fprintf(file, "%s\n", shape);
    return output_close(file, "shape.txt", error);
}

/* Predecessors at stage 0 are the node's brothers, which no policy chooses. */
static void summarise(const Forest *forest, json_t *summary)
{
    uint64_t total = 0;
    uint32_t most = 0;
    for (uint32_t i = 0; i < forest->count; i++) {
        uint32_t count = 0;
        for (uint32_t stage = 1; stage < forest->tables[i].height; stage++) {
            count += table_preds(&forest->tables[i], stage)->count;
        }
        total += count;
        most = MAX(most, count);
    }
    json_object_set_new(summary, "height", json_integer(forest_height(forest)));
    json_object_set_new(summary, "preds_mean", json_real((double)total / MAX(forest->count, 1U)));
    json_object_set_new(summary, "preds_max", json_integer(most));
}

bool dst_write(const Inspection *inspection, const char *folder, json_t *summary, GError **error)
{
    const Forest forest = forest_of_members(inspection->settings->own, inspection);
    summarise(&forest, summary);
    const bool is_written = write_shape(&forest, folder, error) &&
                            write_tables(&forest, folder, false, error) &&
                            write_tables(&forest, folder, true, error);
    g_free(forest.tables);
    return is_written;
}
