/* Before and after the splits, merges and transfers of a run. */
#include "dst/view/boxes.h"
#include "dst/view/history.h"
#include "dst/view/sections.h"
#include "plot/format.h"

#include <inttypes.h>

enum {
    MOST_NODES_FOR_EVERY_STEP = 128,
    STEP_KINDS = STEP_TRANSFER + 1,
    SAMPLED_STAGES = 64,
};

/* For each step at each stage, the last row of operations.csv that has one; from 1, or 0. */
typedef struct {
    uint32_t rows[STEP_KINDS][SAMPLED_STAGES];
    uint32_t rows_read;
} Samples;

typedef struct {
    Page *page;
    const Samples *samples; /* NULL to draw every step. */
    const OperationRecord *operation;
    uint32_t row;
    uint32_t count;
} Drawing;

/* Splits and merges take the stages from 0 up, and a transfer follows the merges. */
static bool sample_row(void *context, const CsvReader *row, GError **error)
{
    Samples *samples = context;
    double splits = 0;
    double merges = 0;
    double transfers = 0;
    if (!records_number(row, "splits", &splits, error) ||
        !records_number(row, "merges", &merges, error) ||
        !records_number(row, "transfers", &transfers, error)) {
        return false;
    }
    samples->rows_read++;
    for (uint32_t stage = 0; stage < SAMPLED_STAGES; stage++) {
        const bool has[] = {[STEP_SPLIT] = stage < splits,
                            [STEP_MERGE] =
                                stage<merges, [STEP_TRANSFER] = transfers> 0 && stage == merges};
        for (uint32_t step = 0; step < STEP_KINDS; step++) {
            samples->rows[step][stage] =
                has[step] ? samples->rows_read : samples->rows[step][stage];
        }
    }
    return true;
}

static bool is_sampled(const Samples *samples, uint32_t row)
{
    bool is_found = false;
    for (uint32_t i = 0; i < STEP_KINDS * SAMPLED_STAGES; i++) {
        is_found |= samples->rows[i / SAMPLED_STAGES][i % SAMPLED_STAGES] == row;
    }
    return is_found;
}

static void draw_step(void *context, ModelStep step, uint32_t stage, const char *before,
                      const char *after)
{
    Drawing *drawing = context;
    if (drawing->samples != NULL &&
        (stage >= SAMPLED_STAGES || drawing->samples->rows[step][stage] != drawing->row)) {
        return;
    }
    const OperationRecord *operation = drawing->operation;
    const char *verb = operation->kind == KIND_JOIN    ? "joins"
                       : operation->kind == KIND_CRASH ? "crashes"
                                                       : "leaves";
    g_auto(Change) change = history_change(stage, before, after);
    g_autofree char *svg = boxes_draw_change(change.before, change.after);
    g_autofree char *name = g_strdup_printf("%03u-%s", ++drawing->count, history_step_name(step));
    g_autofree char *caption = g_strdup_printf(
        "%u. A %s at stage %u, as node %" PRIu64 " %s (row %u, %s s).%s", drawing->count,
        history_step_name(step), stage, operation->node, verb, drawing->row,
        format_number(operation->start).text, change.is_folded ? " " HISTORY_FOLDS : "");
    page_picture(drawing->page, name, svg, caption);
}

bool dst_draw_steps(Page *page, const RunData *run, GError **error)
{
    static const char *const COLUMNS[] = {NULL};
    page_heading(page, "Splits, merges and transfers");
    g_autoptr(Model) model = history_start(run);
    if (model == NULL) {
        page_warning(page, "They are not drawn: taking the joins, departures and crashes of "
                           "operations.csv one at a time does not give the tree of shape.txt.");
        return true;
    }
    Samples samples = {0};
    Drawing drawing = {.page = page,
                       .samples = run->nodes->len > MOST_NODES_FOR_EVERY_STEP ? &samples : NULL};
    if (drawing.samples != NULL &&
        !records_visit(run->folder, "operations.csv", COLUMNS, sample_row, &samples, error)) {
        return false;
    }
    page_paragraph(page,
                   "%sThe groups that change have a thick orange border, and are shown within "
                   "their parent. A newcomer enters after the splits that make room for it; a "
                   "leaver goes in the first merge or transfer.",
                   drawing.samples != NULL
                       ? "The run is large, so only the last of each at each stage is drawn. "
                       : "");
    for (guint i = 0; i < run->operations->len; i++) {
        drawing.operation = &g_array_index(run->operations, OperationRecord, i);
        drawing.row = i + 1;
        if (drawing.operation->kind <= KIND_CRASH &&
            (drawing.samples == NULL || is_sampled(&samples, drawing.row))) {
            history_show(model, run, i, draw_step, &drawing);
        } else {
            history_advance(model, run, i);
        }
    }
    if (drawing.count == 0) {
        page_paragraph(page, "This run had none.");
    }
    return true;
}
