#include "results/metrics/family_metrics.h"

#include <math.h>
#include <string.h>

#define PER_OPERATION "Messages per operation"
#define TIMEOUTS "Time-outs per operation"
#define STRETCH "Stretch"
#define MISSED "Members missed by an operation"

typedef enum {
    OF_COUNT,
    OF_FAILED,
    OF_MISSING,
    OF_WRONG,
    OF_ERRORS,
    OF_REACH,
    OF_REMOTE_SHARE,
    OF_RATE,
    /* These take a measure. */
    OF_TOTAL,
    OF_SUM, /* Without the failed operations, as all that follow. */
    OF_MEAN,
    OF_MAX,
    OF_P1,
    OF_MEDIAN,
    OF_P90,
    OF_P99,
} Statistic;

typedef struct {
    Metric metric; /* @ in its label stands for the family's noun. */
    Statistic statistic;
    Measure measure;
} Pattern;

#define PERCENTILES(name, what, quantity, measure)                                                 \
    {{name "_p1", what " per @, 1st percentile", quantity, false, false}, OF_P1, measure},         \
        {{name "_median", what " per @, median", quantity, false, false}, OF_MEDIAN, measure},     \
        {{name "_p90", what " per @, 90th percentile", quantity, false, false}, OF_P90, measure},  \
    {                                                                                              \
        {name "_p99", what " per @, 99th percentile", quantity, false, false}, OF_P99, measure     \
    }

static const Pattern PATTERNS[] = {
    {{"count", "Count: @", "Operations", true, true}, OF_COUNT, 0},
    {{"failed", "Failed: @", "Operations", true, true}, OF_FAILED, 0},
    {{"missing", "Found nothing: @", "Operations", true, true}, OF_MISSING, 0},
    {{"wrong", "Wrong answers: @", "Operations", true, true}, OF_WRONG, 0},
    {{"errors_per_10000", "Failed or wrong per 10,000: @", "Operations per 10,000", false, true},
     OF_ERRORS,
     0},
    {{"messages", "Messages in all: @", "Messages", true, true}, OF_TOTAL, MEASURE_MESSAGES},
    {{"messages_mean", "Mean messages per @", PER_OPERATION, false, true},
     OF_MEAN,
     MEASURE_MESSAGES},
    {{"messages_max", "Messages of the costliest @", PER_OPERATION, false, true},
     OF_MAX,
     MEASURE_MESSAGES},
    {{"bytes_mean", "Mean bytes per @", "Bytes per operation", false, true},
     OF_MEAN,
     MEASURE_BYTES},
    {{"hops_mean", "Mean hops per @", "Hops", false, true}, OF_MEAN, MEASURE_HOPS},
    {{"hops_max", "Most hops of a @", "Hops", false, true}, OF_MAX, MEASURE_HOPS},
    {{"timeouts_mean", "Mean time-outs per @", TIMEOUTS, false, true}, OF_MEAN, MEASURE_TIMEOUTS},
    {{"seconds", "Summed duration: @ (simulated s)", SECONDS_QUANTITY, true, true},
     OF_SUM,
     MEASURE_SECONDS},
    {{"seconds_mean", "Mean latency per @ (simulated s)", SECONDS_QUANTITY, false, true},
     OF_MEAN,
     MEASURE_SECONDS},
    {{"seconds_max", "Longest @ (simulated s)", SECONDS_QUANTITY, false, true},
     OF_MAX,
     MEASURE_SECONDS},
    PERCENTILES("messages", "Messages", PER_OPERATION, MEASURE_MESSAGES),
    PERCENTILES("hops", "Hops", "Hops", MEASURE_HOPS),
    PERCENTILES("timeouts", "Time-outs", TIMEOUTS, MEASURE_TIMEOUTS),
    PERCENTILES("seconds", "Latency (s)", SECONDS_QUANTITY, MEASURE_SECONDS),
    {{"missed", "Members missed in all: @", "Nodes", true, false}, OF_TOTAL, MEASURE_MISSED},
    {{"missed_mean", "Mean members missed per @", MISSED, false, false}, OF_MEAN, MEASURE_MISSED},
    {{"missed_max", "Most members missed by a @", MISSED, false, false}, OF_MAX, MEASURE_MISSED},
    {{"reach_percent", "Members reached: @ (%)", "Members reached (%)", false, false}, OF_REACH, 0},
    {{"remote", "Messages between sites: @", "Messages", true, false}, OF_TOTAL, MEASURE_REMOTE},
    {{"remote_mean", "Mean messages between sites per @", PER_OPERATION, false, false},
     OF_MEAN,
     MEASURE_REMOTE},
    {{"remote_percent", "Messages that cross sites: @ (%)", "Messages that cross sites (%)", false,
      false},
     OF_REMOTE_SHARE,
     0},
    {{"stretch_mean", "Mean stretch per @", STRETCH, false, false}, OF_MEAN, MEASURE_STRETCH},
    PERCENTILES("stretch", "Stretch", STRETCH, MEASURE_STRETCH),
    {{"per_second", "Ended per busy second: @", "Operations per simulated second", false, false},
     OF_RATE,
     0},
};

void family_metrics_list(GArray *metrics, const char *name, const char *noun, bool is_original)
{
    for (size_t i = 0; i < G_N_ELEMENTS(PATTERNS); i++) {
        Metric metric = PATTERNS[i].metric;
        g_autofree char *full_name = g_strconcat(name, "_", metric.name, NULL);
        g_autoptr(GString) label = g_string_new(metric.label);
        g_string_replace(label, "@", noun, 1);
        metric.name = g_intern_string(full_name);
        metric.label = g_intern_string(label->str);
        metric.is_original &= is_original;
        g_array_append_val(metrics, metric);
    }
}

FamilyMetric family_metrics_parse(const char *name)
{
    const size_t length = strlen(name);
    for (const Pattern *pattern = PATTERNS; pattern < PATTERNS + G_N_ELEMENTS(PATTERNS);
         pattern++) {
        const size_t ending = strlen(pattern->metric.name) + 1;
        if (length > ending && name[length - ending] == '_' &&
            g_str_has_suffix(name, pattern->metric.name)) {
            const Statistic statistic = pattern->statistic;
            return (FamilyMetric){length - ending,
                                  .omits_failed = statistic >= OF_SUM || statistic == OF_REACH ||
                                                  statistic == OF_RATE,
                                  .is_cost = statistic >= OF_REMOTE_SHARE &&
                                             pattern->measure != MEASURE_MISSED};
        }
    }
    return (FamilyMetric){0};
}

/* Only broadcasts say how many they reached, so no wider family has a reach. */
static double reach_of(const Cost *cost, uint32_t family)
{
    const double reached = family == KIND_BROADCAST ? cost->totals[MEASURE_REACHED] : NAN;
    return 100 * reached / (reached + cost->totals[MEASURE_MISSED]);
}

static double value_of(const Pattern *pattern, const Costs *costs, uint32_t family,
                       const Percentiles *percentiles)
{
    const Cost *cost = &costs->families[family];
    const Sample *sample = &cost->samples[pattern->measure];
    const double values[] = {
        [OF_COUNT] = (double)cost->count,
        [OF_FAILED] = (double)cost->failed,
        [OF_MISSING] = (double)cost->missing,
        [OF_WRONG] = (double)cost->wrong,
        [OF_ERRORS] = 10000.0 * (double)(cost->failed + cost->wrong) / (double)cost->count,
        [OF_REACH] = reach_of(cost, family),
        [OF_REMOTE_SHARE] = 100 * cost->totals[MEASURE_REMOTE] / cost->totals[MEASURE_MESSAGES],
        [OF_RATE] = (double)(cost->count - cost->failed) / costs->busy_seconds,
        [OF_TOTAL] = cost->totals[pattern->measure],
        [OF_SUM] = sample->sum,
        [OF_MEAN] = sample_mean(sample),
        [OF_MAX] = sample_most(sample),
        [OF_P1] = percentiles->p1,
        [OF_MEDIAN] = percentiles->median,
        [OF_P90] = percentiles->p90,
        [OF_P99] = percentiles->p99,
    };
    return values[pattern->statistic];
}

void family_metrics_measure(json_t *metrics, const Costs *costs, uint32_t family)
{
    const Cost *cost = &costs->families[family];
    Percentiles percentiles = {0};
    for (size_t i = 0; cost->count > 0 && i < G_N_ELEMENTS(PATTERNS); i++) {
        if (PATTERNS[i].statistic == OF_P1) { /* The other three follow it. */
            percentiles = costs_percentiles(costs, family, PATTERNS[i].measure);
        }
        const double value = value_of(&PATTERNS[i], costs, family, &percentiles);
        if (isfinite(value)) {
            g_autofree char *name = g_strconcat(cost->name, "_", PATTERNS[i].metric.name, NULL);
            json_object_set_new(metrics, name, json_real(value));
        }
    }
}
