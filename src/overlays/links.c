#include "overlays/links.h"

#include "base/output.h"

FILE *links_open(const char *folder, GError **error)
{
    FILE *file = output_open(folder, LINKS_NAME, error);
    if (file != NULL) {
        fputs("node,neighbours" CSV_END, file);
    }
    return file;
}

void links_write_row(FILE *file, NodeId node, const IdList *neighbours)
{
    output_number(file, node);
    putc_unlocked(',', file);
    output_ids(file, neighbours->items, neighbours->count);
    fputs_unlocked(CSV_END, file);
}

typedef struct {
    LinksVisitor visit;
    void *context;
} Reading;

static bool read_row(void *data, const CsvReader *row, GError **error)
{
    const Reading *reading = data;
    NodeId node = 0;
    if (!records_id(row, "node", &node, error)) {
        return false;
    }
    IdList neighbours = {0};
    g_autoptr(GError) cause = NULL;
    if (csv_parse_ids("the neighbour", csv_cell(row, "neighbours"), &neighbours, &cause)) {
        reading->visit(reading->context, node, &neighbours);
    }
    ids_clear(&neighbours);
    return cause == NULL || fail_at(error, csv_path(row), csv_line(row), "%s", cause->message);
}

bool links_visit(const char *folder, LinksVisitor visit, void *context, GError **error)
{
    static const char *const columns[] = {"node", "neighbours", NULL};
    return records_visit(folder, LINKS_NAME, columns, read_row, &(Reading){visit, context}, error);
}

typedef struct {
    const Storyboard *board;
    Scene *scene;
    GHashTable *drawn; /* Pairs of seats. */
} Staging;

static void draw_links(void *context, NodeId node, const IdList *neighbours)
{
    const Staging *staging = context;
    const IdList *cast = &staging->board->cast;
    const Seat *seats = &g_array_index(staging->scene->seats, Seat, 0);
    for (uint32_t i = 0; i < neighbours->count && storyboard_casts(staging->board, node); i++) {
        const NodeId other = neighbours->items[i];
        const size_t low = ids_lower_bound(cast, MIN(node, other));
        const size_t high = ids_lower_bound(cast, MAX(node, other));
        if (node != other && storyboard_casts(staging->board, other) &&
            g_hash_table_add(staging->drawn, GSIZE_TO_POINTER(low * cast->count + high))) {
            scene_link(staging->scene, &seats[low], &seats[high]);
        }
    }
}

void links_stage(const RunData *run, Storyboard *board)
{
    g_autoptr(GHashTable) drawn = g_hash_table_new(NULL, NULL);
    Staging staging = {board, storyboard_add_circle(board), drawn};
    if (links_visit(run->folder, draw_links, &staging, NULL)) {
        board->caption = "The nodes stand clockwise by identifier. Pale lines are the overlay's "
                         "links at the end.";
    }
}
