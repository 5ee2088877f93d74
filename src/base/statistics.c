#include "base/statistics.h"

#include <glib.h>
#include <math.h>
#include <stdlib.h>

#define CONFIDENCE 0.95

enum {
    BISECTIONS = 60
};

/* Welford's update, which keeps its precision when the values are large and close. */
void sample_add(Sample *sample, double value)
{
    if (sample->count == 0) {
        *sample = (Sample){.count = 1, .sum = value, .least = value, .most = value};
        return;
    }
    const double deviation = value - sample_mean(sample);
    sample->count++;
    sample->sum += value;
    sample->least = fmin(sample->least, value);
    sample->most = fmax(sample->most, value);
    sample->squared_deviations += deviation * (value - sample_mean(sample));
}

double sample_mean(const Sample *sample)
{
    return sample->count == 0 ? NAN : sample->sum / (double)sample->count;
}

double sample_most(const Sample *sample)
{
    return sample->count == 0 ? NAN : sample->most;
}

/* P(|T| <= t) at t = sqrt(degrees) tan(angle): a finite series for whole degrees of freedom. */
static double central_probability(double angle, uint64_t degrees)
{
    const uint64_t parity = degrees % 2;
    double term = parity == 1 ? cos(angle) : 1;
    double sum = 0;
    for (uint64_t power = parity; power + 2 <= degrees; power += 2) {
        sum += term;
        term *= cos(angle) * cos(angle) * (double)(power + 1) / (double)(power + 2);
    }
    return parity == 1 ? (angle + sin(angle) * sum) / G_PI_2 : sin(angle) * sum;
}

static double student_quantile(uint64_t degrees)
{
    double low = 0;
    double high = G_PI_2;
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (low + high) / 2;
        *(central_probability(middle, degrees) < CONFIDENCE ? &low : &high) = middle;
    }
    return sqrt((double)degrees) * tan(low);
}

double sample_ci95(const Sample *sample)
{
    if (sample->count < 2) {
        return NAN;
    }
    const uint64_t degrees = sample->count - 1;
    const double variance = fmax(sample->squared_deviations, 0) / (double)degrees;
    return student_quantile(degrees) * sqrt(variance / (double)sample->count);
}

static int compare_values(const void *left, const void *right)
{
    const double first = *(const double *)left;
    const double second = *(const double *)right;
    return (first > second) - (first < second);
}

void statistics_sort(double *values, uint64_t count)
{
    qsort(values, count, sizeof(double), compare_values);
}

double statistics_percentile(const double *sorted, uint64_t count, uint64_t percent)
{
    return sorted[(count * percent + 99) / 100 - 1];
}

Percentiles percentiles_of(double *values, uint64_t count)
{
    if (count == 0) {
        return (Percentiles){NAN, NAN, NAN, NAN};
    }
    statistics_sort(values, count);
    return (Percentiles){.p1 = statistics_percentile(values, count, 1),
                         .median = (values[(count - 1) / 2] + values[count / 2]) / 2,
                         .p90 = statistics_percentile(values, count, 90),
                         .p99 = statistics_percentile(values, count, 99)};
}
