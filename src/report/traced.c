/* What a trace adds to a run's report: sequence charts and the replay. */
#include "base/files.h"
#include "report/replay/replay.h"
#include "report/sections.h"
#include "report/sequence_chart.h"

#include <inttypes.h>
#include <math.h>

static int compare_costs(const void *left, const void *right, void *operations)
{
    const OperationRecord *all = operations;
    const double first = all[*(const guint *)left].measures[MEASURE_MESSAGES];
    const double second = all[*(const guint *)right].measures[MEASURE_MESSAGES];
    return (first > second) - (first < second);
}

/* The one of median cost stands for its sort; a failed one only if all are. */
static void choose_example(GPtrArray *sequences, const Result *result, OperationKind kind,
                           const OperationVariant *variant)
{
    const GArray *operations = result->data.operations;
    g_autoptr(GArray) ended = g_array_new(false, false, sizeof(guint));
    g_autoptr(GArray) failed = g_array_new(false, false, sizeof(guint));
    for (guint i = 0; i < operations->len; i++) {
        const OperationRecord *operation = &g_array_index(operations, OperationRecord, i);
        if (operation->kind == kind && operation->variant == variant &&
            operation->measures[MEASURE_MESSAGES] > 0) {
            g_array_append_val(operation->has_failed ? failed : ended, i);
        }
    }
    GArray *candidates = ended->len > 0 ? ended : failed;
    if (candidates->len > 0) {
        g_array_sort_with_data(candidates, compare_costs, operations->data);
        g_ptr_array_add(
            sequences, sequence_new(result, g_array_index(candidates, guint, candidates->len / 2)));
    }
}

/* The one that the user asked for comes first. */
static GPtrArray *choose_sequences(const Result *result, uint32_t row)
{
    GPtrArray *sequences = g_ptr_array_new_with_free_func((GDestroyNotify)sequence_free);
    if (!trace_rows_name_operations(result->data.folder)) {
        return sequences;
    }
    for (OperationKind kind = 0; kind < KIND_COUNT; kind++) {
        choose_example(sequences, result, kind, NULL);
        for (const OperationVariant *variant = result->data.variants;
             variant != NULL && variant->name != NULL; variant++) {
            choose_example(sequences, result, kind, variant);
        }
    }
    for (guint i = sequences->len; i-- > 0;) {
        if (((const Sequence *)sequences->pdata[i])->index + 1 == row) {
            g_ptr_array_remove_index(sequences, i);
        }
    }
    if (row > 0) {
        g_ptr_array_insert(sequences, 0, sequence_new(result, row - 1));
    }
    return sequences;
}

static void gather(void *context, const TraceRow *message)
{
    const GPtrArray *sequences = context;
    for (guint i = 0; i < sequences->len; i++) {
        Sequence *sequence = sequences->pdata[i];
        if (sequence->index + 1 == message->operation) {
            sequence_add(sequence, message);
        }
    }
}

static bool check_request(const ReportPlan *plan, const RunData *run, GError **error)
{
    if (!files_exist(run->folder, TRACE_NAME)) {
        return (plan->operation == 0 && isnan(plan->from_seconds)) ||
               fail_at(error, run->folder, 0,
                       "--%s needs a trace; run the simulation again with --trace",
                       plan->operation > 0 ? "operation" : "from");
    }
    if (plan->operation > run->operations->len) {
        return fail(error,
                    "--operation %" PRIu64 " is out of range; operations.csv has rows 1 to %u",
                    plan->operation, run->operations->len);
    }
    return plan->operation == 0 || trace_rows_name_operations(run->folder) ||
           fail_at(
               error, run->folder, 0,
               "the trace is from a version that named no operations; run the simulation again");
}

static void add_charts(Page *page, const GPtrArray *sequences)
{
    if (sequences->len > 0) {
        page_paragraph(page,
                       "Each chart follows the operation of median cost of its sort. "
                       "'ringtree report --operation N' adds that of any row of operations.csv.");
    }
    for (guint i = 0; i < sequences->len; i++) {
        Sequence *sequence = sequences->pdata[i];
        sequence_fold(sequence);
        g_autofree char *file = g_strdup_printf("sequence-%u.svg", sequence->index + 1);
        g_autofree char *title = sequence_title(sequence);
        g_autofree char *svg = sequence_chart(sequence);
        page_folded_image(page, file, svg, title, i == 0);
    }
}

bool section_trace(const Report *report, GError **error)
{
    const Result *result = report->results[0];
    const RunData *run = &result->data;
    if (!check_request(report->plan, run, error)) {
        return false;
    }
    if (report->count > 1 || !files_exist(run->folder, TRACE_NAME)) {
        return true;
    }
    const uint32_t row = (uint32_t)report->plan->operation;
    g_autoptr(GPtrArray) sequences = choose_sequences(result, row);
    const double from_seconds = report->plan->from_seconds;
    g_auto(Excerpt) excerpt = {0};
    if (!trace_rows_visit(run->folder, run->operations->len, gather, sequences, error) ||
        !excerpt_read(&excerpt, run, row, from_seconds, error)) {
        return false;
    }
    if (excerpt.in_window == 0 && !isnan(from_seconds)) {
        return fail(error, "no message was sent from %.9g s on; give --from an earlier time",
                    from_seconds);
    }
    g_autoptr(GString) extent = g_string_new(NULL);
    g_autofree char *replay = NULL;
    if (excerpt.total > 0) {
        replay = replay_page(result, &excerpt, !isnan(from_seconds), extent, error);
        if (replay == NULL) {
            return false;
        }
    }
    if (replay != NULL || sequences->len > 0) {
        page_heading(report->page, "The messages, one by one");
    }
    if (replay != NULL) {
        page_attach(report->page, "replay.html", replay);
        page_link(report->page, "replay.html", extent->str);
    }
    add_charts(report->page, sequences);
    return true;
}
