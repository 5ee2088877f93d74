/* The views of an overlay that has none of its own. They need no plug-in to be loaded. */
#include "base/files.h"
#include "overlays/link_files.h"

#include <math.h>

static void add_links(void *board, NodeId node, const IdList *neighbours)
{
    for (uint32_t i = 0; i < neighbours->count; i++) {
        storyboard_add_link(board, node, neighbours->items[i]);
    }
}

static bool links_stage(const RunData *run, Storyboard *board, GError **error)
{
    if (files_exist(run->folder, LINKS_NAME) &&
        !links_visit(run->folder, add_links, board, error)) {
        return false;
    }
    if (board->links->len > 0) {
        g_string_append(board->caption,
                        " Pale lines are links at the end of the run: those of the chosen node, or "
                        "where there are many, those between the nodes in play.");
    }
    return true;
}

static uint32_t count_distinct_others(NodeId node, const IdList *peers)
{
    IdList sorted = {0};
    ids_extend(&sorted, peers);
    ids_sort(&sorted);
    uint32_t count = 0;
    for (uint32_t i = 0; i < sorted.count; i++) {
        count += sorted.items[i] != node && (i == 0 || sorted.items[i] != sorted.items[i - 1]);
    }
    ids_clear(&sorted);
    return count;
}

static void add_size(void *sizes, NodeId node, const IdList *peers)
{
    sample_add(sizes, count_distinct_others(node, peers));
}

static bool table_sizes(const char *folder, Sample *sizes, GError **error)
{
    return !files_exist(folder, LINKS_NAME) || links_visit(folder, add_size, sizes, error);
}

static void tally_size(void *data, NodeId node, const IdList *peers)
{
    GArray *nodes_by_size = data;
    const uint32_t size = count_distinct_others(node, peers);
    g_array_set_size(nodes_by_size, MAX(nodes_by_size->len, size + 1));
    g_array_index(nodes_by_size, uint32_t, size)++;
}

static bool draw(Page *page, const RunData *run, GError **error)
{
    g_autoptr(GArray) nodes_by_size = g_array_new(FALSE, TRUE, sizeof(uint32_t));
    if (files_exist(run->folder, LINKS_NAME) &&
        !links_visit(run->folder, tally_size, nodes_by_size, error)) {
        return false;
    }
    if (nodes_by_size->len == 0) {
        return true;
    }
    g_autoptr(Plot) plot = plot_new("tables", PLOT_HISTOGRAM, "Sizes of the routing tables");
    plot->x_label = "Routing table (distinct peers)";
    plot->y_label = "Nodes";
    Series *series = plot_series(plot, SERIES_MEASURED, "members");
    for (guint size = 0; size < nodes_by_size->len; size++) {
        if (g_array_index(nodes_by_size, uint32_t, size) > 0) {
            series_add(series, size, g_array_index(nodes_by_size, uint32_t, size), NAN);
        }
    }
    page_heading(page, "The tables at the end");
    page_plot(page, plot);
    return true;
}

static const Metric METRICS[] = {{"stale", "Stale entries", "Entries", .is_original = true}, {0}};

const OverlayViews LINKS_VIEWS = {links_write,        links_check_folder,
                                  .metrics = METRICS, .table_sizes = table_sizes,
                                  .draw = draw,       .stage = links_stage};

/* The sizes of those tables follow from --degree. */
const OverlayViews STATIC_VIEWS = {links_write, links_check_folder, .stage = links_stage};
