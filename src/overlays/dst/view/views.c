#include "dst/coverage.h"

#include "dst/table.h"
#include "dst/view/files.h"
#include "dst/view/sections.h"

#include <math.h>

static const Metric METRICS[] = {
    {"height", "Height (stages)", "Stages", .is_original = true},
    {"preds_mean", "Mean predecessors (nodes)", "Predecessors of a node", .is_original = true},
    {"preds_max", "Most predecessors (nodes)", "Predecessors of a node", .is_original = true},
    {0},
};

static const OperationVariant VARIANTS[] = {
    {"leave_plain", "plain leave", NULL, KIND_LEAVE, .is_original = true},
    {"leave_merge", "leave with merges", "merges", KIND_LEAVE, .is_original = true},
    {"leave_transfer", "leave with a transfer", "transfers", KIND_LEAVE, .is_original = true},
    {"join_split", "join with splits", "splits", KIND_JOIN, .is_original = false},
    {0},
};

/* C. Enderlin's master's thesis (2012) up to 4,000 nodes, then its author's later runs. */
static const struct {
    uint32_t nodes;
    uint32_t messages;
} PUBLISHED[] = {{10, 352},        {50, 4228},       {100, 13016},   {200, 28720},
                 {500, 91770},     {1000, 215608},   {1500, 361486}, {2000, 517620},
                 {2500, 662382},   {3000, 824214},   {3500, 943086}, {4000, 1177142},
                 {10000, 4067276}, {50000, 24804234}};

static bool table_sizes(const char *folder, Sample *sizes, GError **error)
{
    g_autoptr(GArray) tables = dst_read_tables(folder, error);
    for (guint i = 0; tables != NULL && i < tables->len; i++) {
        IdList peers = {0};
        dst_list_peers(&g_array_index(tables, Table, i), &peers);
        sample_add(sizes, peers.count);
        ids_clear(&peers);
    }
    return tables != NULL;
}

static void compare_growth(Plot *plot, const RunData *run, double size)
{
    uint32_t least = 0;
    uint32_t most = 0;
    const json_t *parameters = json_object_get(run->summary, "parameters");
    if (!dst_read_bounds(run->summary, &least, &most) || least != 2 || most != 4 ||
        json_object_get(parameters, "repair") != NULL ||
        json_object_get(parameters, "groups") != NULL) {
        return;
    }
    Series *series = plot_series(plot, SERIES_PUBLISHED, "published (Enderlin)");
    for (size_t i = 0; i < G_N_ELEMENTS(PUBLISHED) && (i == 0 || PUBLISHED[i - 1].nodes < size);
         i++) {
        series_add(series, PUBLISHED[i].nodes, PUBLISHED[i].messages, NAN);
    }
    plot_note(
        plot,
        "The published figures are for one join every 10 s through a random earlier node. "
        "They are comparable with ours, not equal: see \"The thesis's counts\" in the manual.");
}

static bool draw(Page *page, const RunData *run, GError **error)
{
    return dst_draw_tree(page, run, error) && dst_draw_steps(page, run, error);
}

/* A node's state starts with its table. */
static const IdList *row_of(const void *node, uint32_t stage)
{
    return table_row(node, stage);
}

const OverlayViews DST_VIEWS = {
    .write = dst_write,
    .check_folder = dst_check_folder,
    .metrics = METRICS,
    .headline = "height",
    .variants = VARIANTS,
    .table_sizes = table_sizes,
    .compare_growth = compare_growth,
    .draw = draw,
    .explain = dst_explain,
    .row = row_of,
    .stage = dst_stage,
};
