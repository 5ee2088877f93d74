#include "base/files.h"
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

static const Metric LOAD_METRICS[] = {
    {"leader_load_ratio", "Load of a leader, over that of another member", "Ratio",
     .is_original = false},
    {0},
};

static const OperationVariant VARIANTS[] = {
    {"leave_plain", "plain leave", NULL, KIND_LEAVE, .is_original = true},
    {"leave_merge", "leave with merges", "merges", KIND_LEAVE, .is_original = true},
    {"leave_transfer", "leave with a transfer", "transfers", KIND_LEAVE, .is_original = true},
    {"join_split", "join with splits", "splits", KIND_JOIN, .is_original = false},
    {0},
};

/* Messages to build a tree with bounds [2,4]. Nodes of 0 end a list. */
typedef struct {
    uint32_t nodes;
    uint32_t messages;
} PublishedCost;

/* C. Enderlin's master's thesis (2012), and its author's later runs. */
static const PublishedCost PRINTED[] = {{10, 352},
                                        {50, 4228},
                                        {100, 13016},
                                        {200, 28720},
                                        {500, 91770},
                                        {1000, 215608},
                                        {1500, 361486},
                                        {2000, 517620},
                                        {2500, 662382},
                                        {3000, 824214},
                                        {3500, 943086},
                                        {4000, 1177142},
                                        {0}};
static const PublishedCost LATER[] = {
    {50, 5512}, {10000, 4067276}, {50000, 24804234}, {100000, 54187230}, {0}};

/* A leader is the first node of a stage-0 group at the end, and a load is within the window. */
static void measure_leaders(const RunData *run, json_t *metrics)
{
    g_autofree char *shape = files_read(run->folder, "shape.txt", NULL);
    IdList members[2] = {0}; /* The others, and the leaders. */
    for (char *c = shape; c != NULL && *c != '\0'; c++) {
        if (c > shape && g_ascii_isdigit(*c) && !g_ascii_isdigit(c[-1])) {
            ids_append(&members[c[-1] == '['], g_ascii_strtoull(c, NULL, 10));
        }
    }
    double loads[2] = {0};
    for (size_t role = 0; role < G_N_ELEMENTS(members); role++) {
        IdList *ids = &members[role];
        ids_sort(ids);
        for (guint i = 0; i < run->nodes->len; i++) {
            const NodeRecord *node = &g_array_index(run->nodes, NodeRecord, i);
            const uint32_t position = ids_lower_bound(ids, node->node);
            if (position < ids->count && ids->items[position] == node->node) {
                loads[role] += (node->sent + node->received) / ids->count;
            }
        }
        ids_clear(ids);
    }
    if (loads[0] > 0) {
        json_object_set_new(metrics, "leader_load_ratio", json_real(loads[1] / loads[0]));
    }
}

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
    const bool is_later =
        g_strcmp0(json_string_value(json_object_get(parameters, "edition")), "later") == 0;
    const PublishedCost *costs = is_later ? LATER : PRINTED;
    Series *series = plot_series(plot, SERIES_PUBLISHED, "published (Enderlin)");
    for (size_t i = 0; costs[i].nodes > 0 && (i == 0 || costs[i - 1].nodes < size); i++) {
        series_add(series, costs[i].nodes, costs[i].messages, NAN);
    }
    plot_note(plot, json_object_get(parameters, "edition") != NULL
                        ? "The published figures are for this edition, with one join every 10 s "
                          "through a random earlier node."
                        : "The published figures are for the thesis's own protocol, which sends "
                          "other messages: --protocol dst-thesis gives them.");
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
    .writes_during_check = true,
    .check_folder = dst_check_folder,
    .metrics = METRICS,
    .headline = "height",
    .load_metrics = LOAD_METRICS,
    .measure_loads = measure_leaders,
    .variants = VARIANTS,
    .table_sizes = table_sizes,
    .compare_growth = compare_growth,
    .draw = draw,
    .explain = dst_explain,
    .row = row_of,
    .stage = dst_stage,
};
