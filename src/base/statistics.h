/* Running statistics of a series of numbers. */
#pragma once

#include <stdint.h>

/* All zero is an empty sample. */
typedef struct {
    uint64_t count;
    double sum;
    double least;
    double most;
    double squared_deviations;
} Sample;

void sample_add(Sample *sample, double value);

/* Each is NAN when the sample is too small to have one. */
double sample_mean(const Sample *sample);
double sample_most(const Sample *sample);
/* Half the width of the mean's 95% confidence interval, by Student's t. */
double sample_ci95(const Sample *sample);

void statistics_sort(double *values, uint64_t count);
/* Of one sorted value or more: the least that so many percent of them, 1 to 100, do not exceed. */
double statistics_percentile(const double *sorted, uint64_t count, uint64_t percent);

/* The order statistics that we publish beside a mean. All are NAN for no values. */
typedef struct {
    double p1;
    double median;
    double p90;
    double p99;
} Percentiles;

/*
 * Sorts the values. The p-th percentile is the least value that p% of them do not exceed. The
 * median of an even number of values is the mean of the middle two.
 */
Percentiles percentiles_of(double *values, uint64_t count);
