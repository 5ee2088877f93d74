#include "report/replay/excerpt.h"

#include <math.h>

/* Together they keep a page under 5 MB. */
enum {
    MOST_OF_CHOSEN = 70000,
    MOST_IN_WINDOW = 20000,
    MOST_OF_OTHERS = 20000,
    MOST_OPERATIONS = 3000,
};

typedef enum {
    HOLD_NONE,
    HOLD_PART, /* What the window has of it. */
    HOLD_WHOLE,
} Hold;

typedef struct {
    Excerpt *excerpt;
    GArray *times; /* The earliest times of sending, from the window's start on. */
    double cutoff; /* No later one can be among them. */
    double first_instant;
    uint64_t at_first_instant;
    uint64_t seen_in_window;
    guint8 *holds; /* Hold, by row. */
    uint32_t listed;
} Reading;

static const OperationRecord *operation_in(const RunData *run, uint32_t row)
{
    return &g_array_index(run->operations, OperationRecord, row - 1);
}

static int compare_times(const void *left, const void *right)
{
    const double first = *(const double *)left;
    const double second = *(const double *)right;
    return (first > second) - (first < second);
}

/* One more than fit, which shows where the window must end. */
static void keep_earliest(Reading *reading)
{
    g_array_sort(reading->times, compare_times);
    if (reading->times->len > MOST_IN_WINDOW) {
        g_array_set_size(reading->times, MOST_IN_WINDOW + 1);
        reading->cutoff = g_array_index(reading->times, double, MOST_IN_WINDOW);
    }
}

static void note_time(void *context, const TraceRow *message)
{
    Reading *reading = context;
    reading->excerpt->total++;
    if (message->sent < reading->excerpt->from_seconds) {
        return;
    }
    if (message->sent < reading->first_instant) {
        reading->first_instant = message->sent;
        reading->at_first_instant = 0;
    }
    reading->at_first_instant += message->sent == reading->first_instant;
    if (message->sent < reading->cutoff) {
        g_array_append_val(reading->times, message->sent);
    }
    if (reading->times->len == 2 * MOST_IN_WINDOW) {
        keep_earliest(reading);
    }
}

/* The trace has an instant's losses before its arrivals, so a part of one would be biased. */
static void close_window(Reading *reading)
{
    Excerpt *excerpt = reading->excerpt;
    keep_earliest(reading);
    if (isinf(reading->cutoff)) {
        return;
    }
    guint kept = MOST_IN_WINDOW;
    while (kept > 0 && g_array_index(reading->times, double, kept - 1) == reading->cutoff) {
        kept--;
    }
    excerpt->until_seconds = g_array_index(reading->times, double, MAX(kept, 1) - 1);
    excerpt->stride = kept > 0 ? 1 : (reading->at_first_instant - 1) / MOST_IN_WINDOW + 1;
}

/* After the chosen one come those that are open in the window or after it, while there is room. */
static void choose_operations(Reading *reading)
{
    const Excerpt *excerpt = reading->excerpt;
    const RunData *run = excerpt->run;
    double room = MOST_OF_OTHERS;
    if (excerpt->row > 0) {
        reading->holds[excerpt->row] = HOLD_WHOLE;
        reading->listed++;
        room = fmin(room,
                    MOST_OF_CHOSEN - operation_in(run, excerpt->row)->measures[MEASURE_MESSAGES]);
    }
    for (uint32_t row = 1; row <= run->operations->len && reading->listed < MOST_OPERATIONS;
         row++) {
        const OperationRecord *operation = operation_in(run, row);
        const double messages = operation->measures[MEASURE_MESSAGES];
        if (row == excerpt->row || fmax(operation->start, operation->end) < excerpt->from_seconds) {
            continue;
        }
        if (messages <= room) {
            reading->holds[row] = HOLD_WHOLE;
            reading->listed++;
            room -= messages;
        } else if (operation->start > excerpt->until_seconds) {
            break;
        }
    }
}

static void gather(void *context, const TraceRow *message)
{
    Reading *reading = context;
    Excerpt *excerpt = reading->excerpt;
    const uint32_t row = message->operation;
    const bool is_in_window = message->sent >= excerpt->from_seconds &&
                              message->sent <= excerpt->until_seconds &&
                              reading->seen_in_window++ % excerpt->stride == 0;
    const bool is_chosen = row > 0 && row == excerpt->row;
    if (!is_in_window && (reading->holds[row] != HOLD_WHOLE ||
                          (is_chosen && excerpt->of_chosen >= MOST_OF_CHOSEN))) {
        return;
    }
    g_array_append_val(excerpt->messages, *message);
    excerpt->in_window += is_in_window;
    excerpt->of_chosen += is_chosen;
    if (row > 0 && reading->holds[row] == HOLD_NONE && reading->listed < MOST_OPERATIONS) {
        reading->holds[row] = HOLD_PART;
        reading->listed++;
    }
}

bool excerpt_read(Excerpt *excerpt, const RunData *run, uint32_t row, double from_seconds,
                  GError **error)
{
    if (isnan(from_seconds)) {
        const json_int_t total = json_integer_value(json_object_get(run->summary, "messages"));
        from_seconds = total <= MOST_IN_WINDOW || row == 0 ? 0 : operation_in(run, row)->start;
    }
    *excerpt = (Excerpt){.run = run,
                         .row = row,
                         .from_seconds = from_seconds,
                         .until_seconds = INFINITY,
                         .stride = 1,
                         .messages = g_array_new(false, false, sizeof(TraceRow)),
                         .rows = g_array_new(false, false, sizeof(uint32_t))};
    const uint32_t count = run->operations->len;
    g_autoptr(GArray) times = g_array_new(false, false, sizeof(double));
    g_autofree guint8 *holds = g_new0(guint8, count + 1);
    Reading reading = {excerpt, times, INFINITY, INFINITY, .holds = holds};
    if (!trace_rows_visit(run->folder, count, note_time, &reading, error)) {
        return false;
    }
    close_window(&reading);
    if (trace_rows_name_operations(run->folder)) {
        choose_operations(&reading);
    }
    if (!trace_rows_visit(run->folder, count, gather, &reading, error)) {
        return false;
    }
    g_array_sort(excerpt->messages, trace_rows_compare);
    for (uint32_t each = 1; each <= count; each++) {
        if (holds[each] != HOLD_NONE) {
            g_array_append_val(excerpt->rows, each);
        }
    }
    return true;
}

void excerpt_clear(Excerpt *excerpt)
{
    g_clear_pointer(&excerpt->messages, g_array_unref);
    g_clear_pointer(&excerpt->rows, g_array_unref);
}
