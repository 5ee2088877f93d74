#include "dst/view/files.h"

#include "base/parse.h"
#include "base/text.h"
#include "dst/check/check.h"

#include <fcntl.h>
#include <inttypes.h>
#include <libxml/xmlreader.h>
#include <string.h>
#include <unistd.h>

enum {
    MOST_STAGES = 64
};

/* One of the two XML files. Its lists are read as rows, whichever it is. */
typedef struct {
    char *path;
    uint64_t least;
    uint64_t most;
    uint64_t height;
    GArray *tables;
} Listing;

static void clear_table(void *table)
{
    table_reset(table, 0);
}

static void listing_clear(Listing *listing)
{
    g_free(listing->path);
    g_clear_pointer(&listing->tables, g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Listing, listing_clear)

static bool read_number(xmlTextReader *reader, const char *name, uint64_t most, uint64_t *value,
                        GError **error)
{
    xmlChar *text = xmlTextReaderGetAttribute(reader, BAD_CAST name);
    const bool is_read =
        parse_integer(name, text != NULL ? (const char *)text : "", 0, most, value, error);
    xmlFree(text);
    return is_read;
}

static bool read_stage(xmlTextReader *reader, Table *table, GError **error)
{
    uint64_t stage = 0;
    if (!read_number(reader, "value", MOST_STAGES, &stage, error)) {
        return false;
    }
    if (stage != table->height) {
        return fail(error, "stage %" PRIu64 " stands where stage %u should", stage, table->height);
    }
    table_resize(table, table->height + 1);
    return true;
}

static bool read_member(xmlTextReader *reader, Table *table, GError **error)
{
    /* The thesis's own files pad their rows with empty members. */
    xmlChar *text = xmlTextReaderGetAttribute(reader, BAD_CAST "value");
    const bool is_padding = text != NULL && text[0] == '\0';
    xmlFree(text);
    NodeId id = 0;
    if (is_padding || !read_number(reader, "value", UINT64_MAX, &id, error)) {
        return is_padding;
    }
    ids_append(&table->stages[table->height - 1].brothers, id);
    return true;
}

static bool read_element(xmlTextReader *reader, Listing *listing, GError **error)
{
    static const char *const names_by_depth[] = {"dst", "node", "stage", "member"};
    const char *name = (const char *)xmlTextReaderConstName(reader);
    const size_t depth = (size_t)xmlTextReaderDepth(reader);
    if (depth >= G_N_ELEMENTS(names_by_depth) || strcmp(name, names_by_depth[depth]) != 0) {
        return fail(error, "<%s> has no place here", name);
    }
    if (depth == 0) {
        return read_number(reader, "a", UINT32_MAX, &listing->least, error) &&
               read_number(reader, "b", UINT32_MAX, &listing->most, error) &&
               read_number(reader, "height", MOST_STAGES, &listing->height, error);
    }
    if (depth == 1) {
        g_array_set_size(listing->tables, listing->tables->len + 1);
    }
    Table *table = &g_array_index(listing->tables, Table, listing->tables->len - 1);
    if (depth == 1) {
        return read_number(reader, "id", UINT64_MAX, &table->self, error);
    }
    return depth == 2 ? read_stage(reader, table, error) : read_member(reader, table, error);
}

static bool read_listing(const char *folder, const char *name, Listing *listing, GError **error)
{
    listing->path = g_build_filename(folder, name, NULL);
    listing->tables = g_array_new(FALSE, TRUE, sizeof(Table));
    g_array_set_clear_func(listing->tables, clear_table);
    const int file =
        g_file_test(listing->path, G_FILE_TEST_IS_REGULAR) ? open(listing->path, O_RDONLY) : -1;
    if (file < 0) {
        return fail_at(error, listing->path, 0,
                       "is missing or unreadable; run the simulation again");
    }
    xmlTextReader *reader = xmlReaderForFd(file, NULL, NULL,
                                           XML_PARSE_NONET | XML_PARSE_NOERROR |
                                               XML_PARSE_NOWARNING | XML_PARSE_BIG_LINES);
    g_autoptr(GError) cause = NULL;
    int status = 0;
    while ((status = xmlTextReaderRead(reader)) == 1 &&
           (xmlTextReaderNodeType(reader) != XML_READER_TYPE_ELEMENT ||
            read_element(reader, listing, &cause))) {
    }
    const long line = cause != NULL ? xmlGetLineNo(xmlTextReaderCurrentNode(reader))
                                    : xmlTextReaderGetParserLineNumber(reader);
    xmlFreeTextReader(reader);
    close(file);
    g_array_sort(listing->tables, ids_compare);
    return status == 0 || fail_at(error, listing->path, (uint64_t)MAX(line, 0), "%s",
                                  cause != NULL ? cause->message : "is truncated or not XML");
}

static void attach_preds(Table *table, Table *listed, Verdict *verdict)
{
    for (uint32_t stage = 0; stage < MIN(table->height, listed->height); stage++) {
        IdList *preds = &listed->stages[stage].brothers;
        if (!ids_remove(preds, table->self)) {
            verdict_fault(verdict,
                          "node %" PRIu64 ", stage %u, rule 4 (predecessors): it must list itself",
                          table->self, stage);
        }
        ids_assign(&table->stages[stage].preds, preds->items, preds->count);
    }
}

static void pair_listings(const Forest *forest, const Listing *preds, Verdict *verdict)
{
    const Forest listed = {.tables = (Table *)preds->tables->data, .count = preds->tables->len};
    if (listed.count != forest->count) {
        verdict_fault(verdict, "rule 4 (predecessors): tables.xml has %u node%s, but preds.xml %u",
                      forest->count, plural(forest->count), listed.count);
    }
    for (uint32_t i = 0; i < forest->count; i++) {
        Table *table = &forest->tables[i];
        Table *twin = (Table *)forest_find(&listed, table->self);
        if (i > 0 && table->self == table[-1].self) {
            verdict_fault(verdict, "node %" PRIu64 " has two tables", table->self);
        } else if (twin == NULL || twin->height != table->height) {
            verdict_fault(verdict,
                          "node %" PRIu64 " has other stages in preds.xml than in tables.xml",
                          table->self);
        }
        if (twin != NULL) {
            attach_preds(table, twin, verdict);
        }
    }
}

/* White space matters only between two numbers. */
static char *squeeze(const char *shape)
{
    GString *bare = g_string_new(NULL);
    for (const char *c = shape; *c != '\0'; c++) {
        if (!g_ascii_isspace(*c)) {
            g_string_append_c(bare, *c);
        } else if (bare->len > 0 && g_ascii_isdigit(bare->str[bare->len - 1]) &&
                   g_ascii_isdigit(c[1])) {
            g_string_append_c(bare, ' ');
        }
    }
    return g_string_free(bare, FALSE);
}

static bool compare_shape(const Forest *forest, const char *folder, Verdict *verdict,
                          GError **error)
{
    g_autofree char *path = g_build_filename(folder, "shape.txt", NULL);
    g_autofree char *written = NULL;
    if (!g_file_get_contents(path, &written, NULL, NULL)) {
        return fail_at(error, path, 0, "is missing or unreadable; run the simulation again");
    }
    g_autofree char *derived = forest_shape(forest);
    g_autofree char *bare_written = squeeze(written);
    g_autofree char *bare_derived = squeeze(derived);
    if (verdict->fault_count == 0 && strcmp(bare_written, bare_derived) != 0) {
        verdict_fault(verdict, "shape.txt is not the tree that tables.xml describes");
    }
    return true;
}

static void compare_summary(const Forest *forest, uint64_t height, const json_t *summary,
                            Verdict *verdict)
{
    const json_t *bounds = json_object_get(json_object_get(summary, "parameters"), "bounds");
    if (json_integer_value(json_object_get(summary, "nodes")) != forest->count ||
        json_integer_value(json_object_get(summary, "height")) != forest_height(forest) ||
        json_integer_value(json_array_get(bounds, 0)) != forest->least ||
        json_integer_value(json_array_get(bounds, 1)) != forest->most ||
        height != forest_height(forest)) {
        verdict_fault(verdict,
                      "summary.json and tables.xml disagree on the nodes, height or bounds");
    }
}

bool dst_check_folder(G_GNUC_UNUSED const Protocol *overlay, const char *folder,
                      const json_t *summary, Verdict *verdict, GError **error)
{
    g_auto(Listing) rows = {0};
    g_auto(Listing) preds = {0};
    if (!read_listing(folder, "tables.xml", &rows, error) ||
        !read_listing(folder, "preds.xml", &preds, error)) {
        return false;
    }
    const Forest forest = {(uint32_t)rows.least, (uint32_t)rows.most, (Table *)rows.tables->data,
                           rows.tables->len};
    pair_listings(&forest, &preds, verdict);
    dst_check_forest(&forest, verdict);
    compare_summary(&forest, rows.height, summary, verdict);
    return compare_shape(&forest, folder, verdict, error);
}

GArray *dst_read_tables(const char *folder, GError **error)
{
    g_auto(Listing) rows = {0};
    return read_listing(folder, "tables.xml", &rows, error) ? g_array_ref(rows.tables) : NULL;
}

bool dst_read_bounds(const json_t *summary, uint32_t *least, uint32_t *most)
{
    int bounds[2] = {0};
    if (json_unpack((json_t *)summary, "{s:{s:[ii]}}", "parameters", "bounds", &bounds[0],
                    &bounds[1]) != 0 ||
        bounds[0] < 2 || bounds[1] / 2 < bounds[0]) {
        return false;
    }
    *least = (uint32_t)bounds[0];
    *most = (uint32_t)bounds[1];
    return true;
}
