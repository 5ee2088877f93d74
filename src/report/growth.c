/* What it cost to grow the overlay, against its size. */
#include "plot/fit.h"
#include "report/sections.h"

#include <math.h>

/* Sizes are sampled evenly on the logarithmic axis, so that no decade outweighs another in the fit.
 */
#define SIZE_RATIO 1.25

enum {
    SMALLEST_SIZE = 10
};

/* Stops at the first departure: from there on, N is no longer the number of joins. */
static void add_sizes(Series *series, const GArray *operations, double founders)
{
    Datum total = {.x = founders};
    double next_size = SMALLEST_SIZE;
    for (guint i = 0; i < operations->len; i++) {
        const OperationRecord *operation = &g_array_index(operations, OperationRecord, i);
        if (!operation->has_failed &&
            (operation->kind == KIND_LEAVE || operation->kind == KIND_CRASH)) {
            break;
        }
        if (operation->kind == KIND_JOIN || operation->kind == KIND_BOOTSTRAP) {
            total.x += operation->kind == KIND_JOIN && !operation->has_failed;
            total.y += operation->measures[MEASURE_MESSAGES];
        }
        if (total.x >= next_size && total.y > 0) {
            series_add(series, total.x, total.y, NAN);
            next_size = total.x * SIZE_RATIO;
        }
    }
    if (series->data->len > 0 && next_size < total.x * SIZE_RATIO) {
        series_add(series, total.x, total.y, NAN);
    }
}

/* Every node that started is a founder or has a join. */
static double count_founders(const RunData *run)
{
    g_autoptr(GHashTable) joiners = g_hash_table_new(g_int64_hash, g_int64_equal);
    for (guint i = 0; i < run->operations->len; i++) {
        OperationRecord *operation = &g_array_index(run->operations, OperationRecord, i);
        if (operation->kind == KIND_JOIN) {
            g_hash_table_add(joiners, &operation->node);
        }
    }
    double founders = 0;
    for (guint i = 0; i < run->nodes->len; i++) {
        founders += !g_hash_table_contains(joiners, &g_array_index(run->nodes, NodeRecord, i).node);
    }
    return founders;
}

/* A run that hardly grew gets no series. */
static void add_run(const Report *report, uint32_t index, Plot *plot)
{
    const RunData *run = &report->results[index]->data;
    Series *series = report_series(report, plot, index, "this run");
    add_sizes(series, run->operations, count_founders(run));
    if (series->data->len < 2) {
        g_ptr_array_remove(plot->series, series);
    }
}

bool section_growth(const Report *report, G_GNUC_UNUSED GError **error)
{
    g_autoptr(Plot) plot =
        plot_new("growth", PLOT_POINTS, "Messages to grow the overlay to N nodes");
    plot->x_label = "Overlay size N (nodes)";
    plot->y_label = "Messages, cumulative";
    plot->scale = SCALE_LOG;
    plot_note(plot, "The bootstrap and the joins, up to the first departure or crash. Maintenance "
                    "is not included.");
    for (uint32_t run = 0; run < report->count; run++) {
        add_run(report, run, plot);
    }
    const guint measured = plot->series->len;
    if (measured == 0) {
        return true;
    }
    const Result *first = report->results[0];
    if (report->count == 1 && first->views->compare_growth != NULL) {
        first->views->compare_growth(plot, &first->data, plot_extent(plot).most.x);
    }
    for (guint i = 0; i < measured; i++) {
        plot_add_fit(plot, plot->series->pdata[i], GROWTH_BEST, 0, "N");
    }
    page_heading(report->page, "Messages against N");
    page_plot(report->page, plot);
    return true;
}
