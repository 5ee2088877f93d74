#include "results/write/deliveries.h"

#include "base/csv.h"
#include "base/output.h"
#include "base/statistics.h"

#include <math.h>

static const char FILE_NAME[] = "deliveries.csv";

struct Deliveries {
    FILE *file;
    double from_seconds;
    double *delays; /* One for each receiver, so that percentiles are exact. */
    uint64_t capacity;
    uint64_t receivers;
    uint64_t newcomers;
    uint64_t broadcasts;
    uint64_t unfinished;
    uint64_t copies;
    uint64_t bytes;
    uint64_t missed;
    Sample last_hops;
};

Deliveries *deliveries_open(const char *folder, double from_seconds, GError **error)
{
    FILE *file = folder != NULL ? output_open(folder, FILE_NAME, error) : NULL;
    if (folder != NULL && file == NULL) {
        return NULL;
    }
    if (file != NULL) {
        fputs("operation,node,time,hops,copies" CSV_END, file);
    }
    const Deliveries deliveries = {file, .from_seconds = from_seconds};
    return g_memdup2(&deliveries, sizeof deliveries);
}

static void write_rows(FILE *file, const Spread *spread)
{
    for (uint32_t i = 0; i < spread->count; i++) {
        const Delivery *delivery = &spread->deliveries[i];
        output_number(file, spread->row);
        putc_unlocked(',', file);
        output_number(file, delivery->node);
        putc_unlocked(',', file);
        output_real(file, delivery->time);
        putc_unlocked(',', file);
        output_number(file, delivery->hops);
        putc_unlocked(',', file);
        output_number(file, delivery->copies);
        fputs_unlocked(CSV_END, file);
    }
}

/* A newcomer's delay would run from before it was there, and none counts as missed. */
static void add_receivers(Deliveries *deliveries, const Spread *spread)
{
    if (deliveries->receivers + spread->count > deliveries->capacity) {
        deliveries->capacity = 2 * deliveries->capacity + spread->count;
        deliveries->delays = g_renew(double, deliveries->delays, deliveries->capacity);
    }
    const Delivery *last = NULL;
    for (uint32_t i = 0; i < spread->count; i++) {
        if (spread->deliveries[i].is_newcomer) {
            deliveries->newcomers++;
        } else {
            last = &spread->deliveries[i];
            deliveries->delays[deliveries->receivers++] = last->time - spread->operation->start;
            deliveries->copies += last->copies;
        }
    }
    if (last != NULL) {
        sample_add(&deliveries->last_hops, last->hops);
    }
}

static void add_spread(void *context, const Spread *spread)
{
    Deliveries *deliveries = context;
    const Operation *operation = spread->operation;
    if (deliveries->file != NULL) {
        write_rows(deliveries->file, spread);
    }
    if (operation->start < deliveries->from_seconds) {
        return;
    }
    /* Nobody knows whom it would have missed, or how late it would have reached the others. */
    if (operation->outcome != OUTCOME_OK) {
        deliveries->unfinished++;
        return;
    }
    deliveries->broadcasts++;
    deliveries->bytes += operation->bytes;
    deliveries->missed += operation->missed;
    add_receivers(deliveries, spread);
}

Observer deliveries_observer(Deliveries *deliveries)
{
    return (Observer){deliveries, .spread = add_spread};
}

/* To nine decimals, as all times are written. */
static json_t *describe_real(double value)
{
    return json_real(round(value * 1e9) / 1e9);
}

static void set_known(json_t *figures, const char *name, double value)
{
    if (isfinite(value)) {
        json_object_set_new(figures, name, describe_real(value));
    }
}

static void describe_delays(json_t *figures, double *delays, uint64_t count)
{
    const Percentiles percentiles = percentiles_of(delays, count);
    double sum = 0;
    for (uint64_t i = 0; i < count; i++) {
        sum += delays[i];
    }
    set_known(figures, "seconds_min", delays[0]);
    set_known(figures, "seconds_mean", sum / (double)count);
    set_known(figures, "seconds_median", percentiles.median);
    set_known(figures, "seconds_p90", percentiles.p90);
    set_known(figures, "seconds_p95", statistics_percentile(delays, count, 95));
    set_known(figures, "seconds_p99", percentiles.p99);
    set_known(figures, "seconds_max", delays[count - 1]);
    json_t *quantiles = json_array();
    for (uint32_t percent = 1; percent <= 100; percent++) {
        json_array_append_new(quantiles,
                              describe_real(statistics_percentile(delays, count, percent)));
    }
    json_object_set_new(figures, "percentiles", quantiles);
}

static json_t *describe(const Deliveries *deliveries)
{
    const double receivers = (double)deliveries->receivers;
    const double meant = receivers + (double)deliveries->missed;
    json_t *figures = json_pack(
        "{sI sI sI sI sI sI}", "broadcasts", (json_int_t)deliveries->broadcasts, "unfinished",
        (json_int_t)deliveries->unfinished, "receivers", (json_int_t)deliveries->receivers,
        "newcomers", (json_int_t)deliveries->newcomers, "missed", (json_int_t)deliveries->missed,
        "copies", (json_int_t)deliveries->copies);
    set_known(figures, "reach_percent", 100.0 * receivers / meant);
    set_known(figures, "redundancy", (double)deliveries->copies / receivers - 1);
    set_known(figures, "last_hops_mean", sample_mean(&deliveries->last_hops));
    set_known(figures, "bytes_per_receiver",
              (double)deliveries->bytes / (receivers + (double)deliveries->newcomers));
    if (receivers > 0) {
        describe_delays(figures, deliveries->delays, deliveries->receivers);
    }
    return figures;
}

bool deliveries_close(Deliveries *deliveries, json_t **figures, GError **error)
{
    *figures = deliveries->broadcasts + deliveries->unfinished > 0 ? describe(deliveries) : NULL;
    const bool is_written =
        deliveries->file == NULL || output_close(deliveries->file, FILE_NAME, error);
    g_free(deliveries->delays);
    g_free(deliveries);
    return is_written;
}
