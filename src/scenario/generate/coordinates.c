#include "scenario/generate/coordinates.h"

#include "base/parse.h"
#include "base/text.h"
#include "scenario/foreign.h"
#include "scenario/generate/cells.h"
#include "scenario/generate/uplinks.h"
#include "scenario/input_limits.h"
#include "scenario/platform/quantity.h"
#include "scenario/xml.h"

#define ZONE_NAME "vivaldi-coordinates"
#define MOST_COORDINATE 1e9

typedef struct {
    const Cells *cells;
    uint32_t first_row;  /* 1 after a row of titles. */
    double milliseconds; /* In the file's unit. */
    const char *speed;
    double rate;
    Uplinks *uplinks; /* NULL if hosts send at that rate too. */
    GHashTable *names;
} Table;

static bool is_cell(const Cells *cells, uint32_t row, uint32_t column, const char *word)
{
    return g_ascii_strcasecmp(cells_at(cells, row, column), word) == 0;
}

/* A bare third number could as well be a third dimension, unless a title says what it is. */
static const char *find_height(const Table *table, uint32_t row, GError **error)
{
    const Cells *cells = table->cells;
    const uint32_t width = cells_filled(cells, row);
    const bool has_title =
        table->first_row > 0 && (is_cell(cells, 0, 3, "h") || is_cell(cells, 0, 3, "height"));
    if ((width == 5 && is_cell(cells, row, 3, "h")) || (width == 4 && has_title)) {
        return cells_at(cells, row, width - 1);
    }
    if (width == 3 && cells_filled(cells, table->first_row) == 3) {
        return "0";
    }
    fail(error,
         "this line has %u value%s; write NAME X Y h HEIGHT on every line, or NAME X Y on every "
         "line",
         width, plural(width));
    return NULL;
}

static bool append_host(GString *xml, const Table *table, uint32_t row, GError **error)
{
    const char *name = cells_at(table->cells, row, 0);
    const char *height_text = find_height(table, row, error);
    double x = 0;
    double y = 0;
    double height = 0;
    if (height_text == NULL || !cells_check_name(table->names, name, error) ||
        !parse_real("X", cells_at(table->cells, row, 1), -MOST_COORDINATE, MOST_COORDINATE, &x,
                    error) ||
        !parse_real("Y", cells_at(table->cells, row, 2), -MOST_COORDINATE, MOST_COORDINATE, &y,
                    error) ||
        !parse_real("the height", height_text, 0, MOST_COORDINATE, &height, error)) {
        return false;
    }
    g_string_append(xml, "<peer");
    xml_append_attribute(xml, "id", name);
    g_string_append_printf(xml, " coordinates=\"%.12g %.12g %.12g\"", x * table->milliseconds,
                           y * table->milliseconds, height * table->milliseconds);
    g_string_append_printf(xml, " speed=\"%s\" bw_in=\"%.12gbps\" bw_out=\"%.12gbps\"/>\n",
                           table->speed, table->rate,
                           table->uplinks != NULL ? uplinks_deal(table->uplinks) : table->rate);
    return (row - table->first_row < MOST_HOSTS && xml->len < TEXT_MOST_BYTES) ||
           fail(error, "this host is beyond the limit of %d hosts, or of 1 GiB; use fewer",
                MOST_HOSTS);
}

bool generate_from_coordinates(const ClusterPlan *plan, const char *text, GString *xml,
                               GError **error)
{
    const char *path = plan->coordinates;
    double rate = 0;
    g_autofree char *speed =
        quantity_normalize("--speed", plan->speed, QUANTITY_SPEED, false, error);
    g_autoptr(Uplinks) uplinks = NULL;
    if (speed == NULL || !quantity_bits("--bandwidth", plan->bandwidth, &rate, error) ||
        (plan->uplinks != NULL && (uplinks = uplinks_parse(plan->uplinks, error)) == NULL) ||
        !foreign_check(path, text, FORMAT_COORDINATES, error)) {
        return false;
    }
    g_auto(Cells) cells = cells_split(text, cells_guess_separator(text), false);
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    g_hash_table_add(names, (void *)ZONE_NAME);
    const Table table = {&cells,
                         cells.rows->len > 0 && is_cell(&cells, 0, 1, "x"),
                         time_unit_milliseconds(plan->unit),
                         speed,
                         rate,
                         uplinks,
                         names};
    if (cells.rows->len == table.first_row) {
        return fail_at(error, path, 0, "the file is empty of hosts; write NAME X Y h HEIGHT lines");
    }
    g_string_append(xml, XML_OPENING PLAIN_LATENCIES "<zone id=\"" ZONE_NAME
                                                     "\" routing=\"Vivaldi\">\n");
    for (uint32_t row = table.first_row; row < cells.rows->len; row++) {
        if (!append_host(xml, &table, row, error)) {
            g_prefix_error(error, "%s:%u: ", path, cells_row(&cells, row)->line);
            return false;
        }
    }
    g_string_append(xml, "</zone>\n</platform>\n");
    return true;
}
