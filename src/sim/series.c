#include "sim/series.h"

#include "base/csv.h"
#include "base/output.h"
#include "sim/observer.h"
#include "sim/state.h"

#include <inttypes.h>
#include <math.h>

enum {
    USUAL_SLOTS = 200, /* At most, up to the horizon. */
    MOST_USUAL_ROWS = 5000,
    SLOTS_MERGED = 10,
};

/* A message counts in the slot in which it was sent, and an operation in that of its start. */
typedef struct {
    uint64_t messages; /* These three are since time 0. */
    uint64_t bytes;
    uint64_t maintenance;
    uint64_t lost;
    uint32_t members;
    uint32_t started;
    uint32_t failed;
    uint32_t wrong;
} Slot;

typedef struct {
    double from;
    Totals before; /* Without what was sent at that very time. */
} WindowStart;

struct TimeSeries {
    World *world;
    double interval;
    guint most_rows;
    GArray *slots;   /* The last is still open. */
    GArray *own;     /* OwnMetric. */
    GArray *samples; /* The overlay's, by closed slot and then by name. */
    GArray *starts;  /* WindowStart, in time order. */
    guint starts_taken;
    Totals at_horizon;
};

static void add_own_metric(GArray *list, OwnMetric metric)
{
    g_autofree char *name = g_strconcat(OWN_PREFIX, metric.name, NULL);
    metric.name = g_intern_string(name);
    g_array_append_val(list, metric);
}

GArray *own_metrics_list(const Protocol *protocol)
{
    GArray *list = g_array_new(false, false, sizeof(OwnMetric));
    const ProtocolCounter *counters = protocol->counters;
    for (uint32_t i = 0; counters != NULL && counters[i].name != NULL; i++) {
        if (counters[i].kinds == 0) {
            add_own_metric(list, (OwnMetric){counters[i].name, counters[i].label, .counter = i});
        }
    }
    for (const ProtocolGauge *gauge = protocol->gauges; gauge != NULL && gauge->name != NULL;
         gauge++) {
        add_own_metric(list, (OwnMetric){gauge->name, gauge->label, .gauge = gauge});
    }
    return list;
}

/* Slots. */

/* To the nanosecond, so that an event at 2.1 s ends the third slot of 0.7 s. */
static double multiple(double interval, guint count)
{
    const double time = count * interval;
    return time < 1e6 ? round(time * 1e9) / 1e9 : time;
}

static guint slot_number(const TimeSeries *series, double time)
{
    guint number = (guint)MAX(ceil(time / series->interval) - 2, 0);
    while (multiple(series->interval, number + 1) < time) {
        number++;
    }
    return number;
}

static Slot *slot_at(const TimeSeries *series, double time)
{
    return &g_array_index(series->slots, Slot,
                          MIN(slot_number(series, time), series->slots->len - 1));
}

/* Every slot is closed, and their number is a multiple of those merged. */
static void merge_slots(TimeSeries *series)
{
    Slot *slots = (Slot *)series->slots->data;
    double *samples = (double *)series->samples->data;
    const guint count = series->slots->len / SLOTS_MERGED;
    for (size_t merged = 0; merged < count; merged++) {
        const size_t last = (merged + 1) * SLOTS_MERGED - 1;
        for (size_t i = merged * SLOTS_MERGED; i < last; i++) {
            slots[last].lost += slots[i].lost;
        }
        slots[merged] = slots[last];
        for (guint i = 0; i < series->own->len; i++) {
            samples[merged * series->own->len + i] = samples[last * series->own->len + i];
        }
    }
    g_array_set_size(series->slots, count);
    g_array_set_size(series->samples, count * series->own->len);
    series->interval *= SLOTS_MERGED;
}

static void close_slot(TimeSeries *series, double time)
{
    World *world = series->world;
    const Totals totals = counters_totals(world->counters, time);
    Slot *slot = &g_array_index(series->slots, Slot, series->slots->len - 1);
    *slot = (Slot){totals.messages, totals.bytes, totals.maintenance, slot->lost,
                   .members = world->members->len};
    const Inspection *inspection = NULL;
    for (guint i = 0; i < series->own->len; i++) {
        const OwnMetric *own = &g_array_index(series->own, OwnMetric, i);
        if (own->gauge != NULL && inspection == NULL) {
            inspection = world_take_inspection(world);
        }
        const double value = own->gauge != NULL
                                 ? own->gauge->measure(world->plan.settings->own, inspection)
                                 : (double)world->own_counts[own->counter];
        g_array_append_val(series->samples, value);
    }
}

static double sample_slot(void *context, double time)
{
    TimeSeries *series = context;
    close_slot(series, time);
    if (series->slots->len == series->most_rows) {
        merge_slots(series);
    }
    g_array_set_size(series->slots, series->slots->len + 1);
    return multiple(series->interval, series->slots->len);
}

/* A packet may be lost while nothing else happens, so the slot of its sending may still be open. */
static void count_loss(void *series, const Passage *passage)
{
    slot_at(series, passage->sent)->lost += fate_is_loss(passage->fate);
}

/* Windows. */

static double next_start(const TimeSeries *series)
{
    return series->starts_taken < series->starts->len
               ? nextafter(g_array_index(series->starts, WindowStart, series->starts_taken).from,
                           -INFINITY)
               : series->world->plan.scenario->horizon;
}

static double sample_window(void *context, double time)
{
    TimeSeries *series = context;
    const Counters *counters = series->world->counters;
    if (series->starts_taken == series->starts->len) {
        series->at_horizon = counters_totals(counters, time);
        return INFINITY;
    }
    WindowStart *start = &g_array_index(series->starts, WindowStart, series->starts_taken++);
    start->before = counters_totals(counters, start->from);
    return next_start(series);
}

static void plan_starts(TimeSeries *series)
{
    const WorldPlan *plan = &series->world->plan;
    double from = 0;
    for (guint count = 1; from <= plan->scenario->horizon; count++) {
        const double next = multiple(series->interval, count);
        g_array_append_vals(series->starts, &(WindowStart){.from = from}, 1);
        if (from < plan->measure_from_seconds && plan->measure_from_seconds < next) {
            g_array_append_vals(series->starts, &(WindowStart){.from = plan->measure_from_seconds},
                                1);
        }
        from = next;
    }
}

static Totals window_from(const TimeSeries *series, const WindowStart *start)
{
    const Totals *end = &series->at_horizon;
    const Totals *before = &start->before;
    return (Totals){.messages = end->messages - before->messages,
                    .bytes = end->bytes - before->bytes,
                    .carried_bytes = end->carried_bytes - before->carried_bytes,
                    .maintenance = end->maintenance - before->maintenance,
                    .repair = end->repair - before->repair,
                    .remote = end->remote - before->remote,
                    .node_seconds = end->node_seconds - before->node_seconds};
}

Totals series_window(const TimeSeries *series)
{
    const WindowStart *start = (const WindowStart *)series->starts->data;
    while (start->from < series->world->plan.measure_from_seconds) {
        start++;
    }
    return window_from(series, start);
}

uint64_t series_overrun(const TimeSeries *series)
{
    return counters_messages(series->world->counters) - series->at_horizon.messages;
}

/* The whole. */

/* 1, 2 or 5 times a power of ten. */
static double round_interval(double horizon)
{
    const double least = MAX(horizon / USUAL_SLOTS, 1e-3);
    const double power = pow(10, floor(log10(least)));
    return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

TimeSeries *series_new(World *world, double interval_seconds)
{
    const WorldPlan *plan = &world->plan;
    assert(plan->measure_from_seconds <= plan->scenario->horizon);
    const bool is_given = !isnan(interval_seconds);
    TimeSeries *series = g_new(TimeSeries, 1);
    *series = (TimeSeries){.world = world,
                           .interval = is_given ? interval_seconds
                                                : round_interval(plan->scenario->horizon),
                           .most_rows = is_given ? 2 * SERIES_MOST_SLOTS : MOST_USUAL_ROWS,
                           .slots = g_array_new(false, true, sizeof(Slot)),
                           .own = own_metrics_list(plan->overlay),
                           .samples = g_array_new(false, false, sizeof(double)),
                           .starts = g_array_new(false, false, sizeof(WindowStart))};
    g_array_set_size(series->slots, 1);
    plan_starts(series);
    world_observe(world, (Observer){series, .lost = count_loss, .sample = sample_slot,
                                    .sample_seconds = multiple(series->interval, 1)});
    world_observe(
        world, (Observer){series, .sample = sample_window, .sample_seconds = next_start(series)});
    return series;
}

void series_free(TimeSeries *series)
{
    g_array_unref(series->slots);
    g_array_unref(series->own);
    g_array_unref(series->samples);
    g_array_unref(series->starts);
    g_free(series);
}

double series_interval(const TimeSeries *series)
{
    return series->interval;
}

/* Closes the last slot, and drops those in which only timers ran. */
static void finish(TimeSeries *series)
{
    const World *world = series->world;
    double end = MAX(world->plan.scenario->horizon, counters_last_seconds(world->counters));
    close_slot(series, multiple(series->interval, series->slots->len));
    for (OperationId id = 0; id < operations_count(world->operations); id++) {
        const Operation *operation = operations_at(world->operations, id);
        Slot *slot = slot_at(series, operation->start);
        slot->started++;
        slot->failed += operation->outcome == OUTCOME_FAILED;
        slot->wrong += operation_is_wrong(operation);
        end = MAX(end, operation->start);
    }
    g_array_set_size(series->slots, MIN(slot_number(series, end) + 1, series->slots->len));
}

static void print_slots(const TimeSeries *series, FILE *file)
{
    fputs("time,members,messages,bytes,maintenance_messages,lost,started,failed,wrong", file);
    for (guint i = 0; i < series->own->len; i++) {
        fputc(',', file);
        csv_write_text(file, g_array_index(series->own, OwnMetric, i).name);
    }
    fputs(CSV_END, file);
    Slot before = {0};
    for (guint row = 0; row < series->slots->len; row++) {
        const Slot *slot = &g_array_index(series->slots, Slot, row);
        fprintf(file,
                "%.9f,%" PRIu32 ",%" PRIu64 ",%" PRIu64 ",%" PRIu64 ",%" PRIu64 ",%" PRIu32
                ",%" PRIu32 ",%" PRIu32,
                multiple(series->interval, row + 1), slot->members,
                slot->messages - before.messages, slot->bytes - before.bytes,
                slot->maintenance - before.maintenance, slot->lost, slot->started, slot->failed,
                slot->wrong);
        for (guint i = 0; i < series->own->len; i++) {
            const double *sample =
                &g_array_index(series->samples, double, row * series->own->len + i);
            const bool is_count = g_array_index(series->own, OwnMetric, i).gauge == NULL;
            const double value = *sample - (is_count && row > 0 ? *(sample - series->own->len) : 0);
            fputc(',', file);
            if (isfinite(value)) {
                fprintf(file, "%.15g", value);
            }
        }
        fputs(CSV_END, file);
        before = *slot;
    }
}

static void print_windows(const TimeSeries *series, FILE *file)
{
    fputs("start,messages,bytes,maintenance_messages,repair_messages,remote_messages,"
          "node_seconds" CSV_END,
          file);
    for (guint i = 0; i < series->starts->len; i++) {
        const WindowStart *start = &g_array_index(series->starts, WindowStart, i);
        const Totals window = window_from(series, start);
        fprintf(file,
                "%.9f,%" PRIu64 ",%" PRIu64 ",%" PRIu64 ",%" PRIu64 ",%" PRIu64 ",%.9f" CSV_END,
                start->from, window.messages, window.bytes, window.maintenance, window.repair,
                window.remote, window.node_seconds);
    }
}

static bool write_file(const TimeSeries *series, const char *folder, const char *name,
                       void (*print)(const TimeSeries *series, FILE *file), GError **error)
{
    FILE *file = output_open(folder, name, error);
    if (file != NULL) {
        print(series, file);
    }
    return file != NULL && output_close(file, name, error);
}

bool series_write(TimeSeries *series, const char *folder, GError **error)
{
    finish(series);
    return write_file(series, folder, "series.csv", print_slots, error) &&
           write_file(series, folder, "windows.csv", print_windows, error);
}
