#include "base/statistics.h"
#include "plot/fit.h"
#include "plot/format.h"
#include "plot/sheet.h"
#include "support/suite.h"

#include <math.h>

/* From a table of Student's t, two-sided at 95%. */
static const struct {
    uint32_t degrees;
    double quantile;
} STUDENT[] = {{1, 12.706}, {2, 4.303},  {3, 3.182},   {4, 2.776},
               {9, 2.262},  {30, 2.042}, {1000, 1.962}};

START_TEST(intervals_follow_students_table)
{
    const double count = STUDENT[_i].degrees + 1;
    Sample sample = {0};
    for (uint32_t i = 0; i < count; i++) {
        sample_add(&sample, 1e9 + i);
    }
    const double standard_error = sqrt((count + 1) / 12); /* Of consecutive whole numbers. */
    ck_assert_double_eq_tol(sample_ci95(&sample) / standard_error, STUDENT[_i].quantile, 0.0006);
}
END_TEST

START_TEST(one_value_has_no_interval)
{
    Sample sample = {0};
    ck_assert_double_nan(sample_mean(&sample));
    sample_add(&sample, 3);
    ck_assert_double_nan(sample_ci95(&sample));
}
END_TEST

static const struct {
    Growth growth;
    double at_4_16_64[3];
    const char *label;
} LAWS[] = {
    {GROWTH_POWER, {24, 192, 1536}, "s, fitted: 3"},
    {GROWTH_LOG, {0, 1, 2}, "s, fitted: 0.500 log2 N - 1"},
    {GROWTH_N_LOG_N, {16, 128, 768}, "s, fitted: 2 N log2 N"},
    {GROWTH_BEST, {16, 128, 768}, "s, fitted: 2 N log2 N (residual 0.0%)"},
    {GROWTH_BEST, {24, 192, 1536}, "s, fitted: 3 N^1.50"},
    {GROWTH_BEST, {13, 49, 193}, "s, fitted: 3 N + 1"},
};

START_TEST(a_fit_recovers_its_law)
{
    g_autoptr(Plot) plot = plot_new("p", PLOT_POINTS, "");
    Series *series = plot_series(plot, SERIES_MEASURED, "s");
    for (int i = 0; i < 3; i++) {
        plot_add_fit(plot, series, LAWS[_i].growth, 0, "N");
        ck_assert_uint_eq(plot->series->len, 1); /* Too few points so far. */
        series_add(series, pow(4, i + 1), LAWS[_i].at_4_16_64[i], NAN);
    }
    plot_add_fit(plot, series, LAWS[_i].growth, 0, "N");
    const Series *curve = plot->series->pdata[1];
    const Datum *last = &g_array_index(curve->data, Datum, curve->data->len - 1);
    ck_assert_double_eq_tol(last->y, LAWS[_i].at_4_16_64[2], 1e-6);
    ck_assert_msg(g_str_has_prefix(curve->label, LAWS[_i].label), "%s", curve->label);
}
END_TEST

START_TEST(a_simple_law_within_the_intervals_is_kept)
{
    g_autoptr(Plot) plot = plot_new("p", PLOT_POINTS, "");
    Series *series = plot_series(plot, SERIES_MEASURED, "s");
    for (int thousands = 1; thousands <= 4; thousands++) {
        const double y = pow(1000 * thousands, 1.15);
        series_add(series, 1000 * thousands, y, y * (_i == 0 ? 0.1 : 0.001));
    }
    plot_add_fit(plot, series, GROWTH_BEST, 0, "N");
    const Series *curve = plot->series->pdata[1];
    ck_assert_ptr_nonnull(strstr(curve->label, _i == 0 ? "N log2 N (" : "N^1.15"));
}
END_TEST

static double relative_squares(const double ys[4], double a, double b, Growth growth)
{
    double sum = 0;
    for (int i = 0; i < 4; i++) {
        const double x = pow(4, i + 1);
        sum += pow(a * (growth == GROWTH_POWER ? pow(x, b) : x * log2(x)) / ys[i] - 1, 2);
    }
    return sum;
}

START_TEST(no_nearby_law_has_smaller_relative_errors)
{
    static const double YS[] = {30, 70, 1500, 3000};
    const Growth growth = _i == 0 ? GROWTH_POWER : GROWTH_N_LOG_N;
    g_autoptr(Plot) plot = plot_new("p", PLOT_POINTS, "");
    Series *series = plot_series(plot, SERIES_MEASURED, "s");
    for (int i = 0; i < 4; i++) {
        series_add(series, pow(4, i + 1), YS[i], NAN);
    }
    plot_add_fit(plot, series, growth, 0, "N");
    const GArray *curve = ((const Series *)plot->series->pdata[1])->data;
    const double first = g_array_index(curve, Datum, 0).y;
    const double b = log(g_array_index(curve, Datum, curve->len - 1).y / first) / log(64);
    const double a = first / (growth == GROWTH_POWER ? pow(4, b) : 8);
    for (int step = 0; step < 9; step++) {
        const int rows = step / 3;
        ck_assert_double_ge(
            relative_squares(YS, a * (1 + (step % 3 - 1) * 0.01), b + (rows - 1) * 0.01, growth),
            relative_squares(YS, a, b, growth) - 1e-12);
    }
}

START_TEST(a_caption_names_the_law_and_what_it_leaves_out)
{
    static const struct {
        Growth growth;
        const char *phrase;
    } CASES[] = {{GROWTH_BEST, "the best law is linear"},
                 {GROWTH_POWER, "leaves out N = 0,"},
                 {GROWTH_LOG, "leaves out N = 0,"}};
    g_autoptr(Plot) plot = plot_new("p", PLOT_POINTS, "");
    Series *series = plot_series(plot, SERIES_MEASURED, "s");
    for (int x = 0; x < 4; x++) {
        series_add(series, x, x == 0 ? 1000 : 1030, 1);
    }
    plot_add_fit(plot, series, CASES[_i].growth, 0, "N");
    ck_assert_msg(strstr(plot->caption->str, CASES[_i].phrase) != NULL, "%s", plot->caption->str);
    ck_assert_ptr_null(strstr(plot->caption->str, "within all"));
}

START_TEST(bars_never_share_a_colour)
{
    g_autoptr(Plot) plot = plot_new("p", PLOT_BARS, "");
    g_autoptr(GHashTable) colours = g_hash_table_new(NULL, NULL);
    for (uint32_t colour = 0; colour < 70; colour++) {
        ck_assert(g_hash_table_add(
            colours, GUINT_TO_POINTER(plot_colour(plot, &(Series){.colour = colour}))));
    }
}

START_TEST(numbers_are_grouped_and_keep_three_digits)
{
    ck_assert_str_eq(format_number(1177142).text, "1,177,142");
    ck_assert_str_eq(format_number(999).text, "999");
    ck_assert_str_eq(format_number(-123456.7).text, "-123,457");
    ck_assert_str_eq(format_number(3.8412).text, "3.84");
    ck_assert_str_eq(format_number(0.000123456).text, "0.000123");
    ck_assert_str_eq(format_number(NAN).text, "");
}
END_TEST

START_TEST(a_percentile_has_no_more_decimals_than_its_mean)
{
    g_autoptr(Sheet) sheet = sheet_new(true);
    sheet_row(sheet, "");
    SHEET_TEXTS(sheet, "Mean", "Median");
    const double rows[][3] = {{610.2, 22, 609.75}, {0.05, 0.066, 0.025}};
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        sheet_row(sheet, "");
        sheet_mean(sheet, rows[i][0], rows[i][1], NULL);
        sheet_percentile(sheet, rows[i][2], rows[i][1]);
    }
    g_autofree char *coarse = sheet_cell(sheet, 1, 2);
    g_autofree char *fine = sheet_cell(sheet, 2, 2);
    ck_assert_str_eq(coarse, "610");
    ck_assert_str_eq(fine, "0.025");
}

START_TEST(percentiles_are_by_rank)
{
    double values[200];
    for (int i = 0; i < 200; i++) {
        values[i] = 1 + i * 7 % 200;
    }
    const Percentiles spread = percentiles_of(values, 200);
    ck_assert(spread.p1 == 2 && spread.median == 100.5 && spread.p90 == 180 && spread.p99 == 198);
    /* A rank that is not whole is rounded up. */
    double few[] = {5, 4, 3, 2, 1};
    ck_assert_double_eq(percentiles_of(few, 5).p90, 5);
    ck_assert_double_nan(percentiles_of(values, 0).median);
}
END_TEST

static const struct {
    double mean;
    double ci95;
    const char *text;
} MEANS[] = {{0, 0, "0"},
             {12, 1e-14, "12"},
             {123456.7, 2345, "123,500\u00a0±\u00a02,400"},
             {3.14159, 0.0001, "3.14\u00a0±\u00a00.01"}};

START_TEST(a_mean_has_the_digits_that_its_interval_supports)
{
    g_autofree char *text = sheet_lone_mean(MEANS[_i].mean, MEANS[_i].ci95, NULL);
    ck_assert_str_eq(text, MEANS[_i].text);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, percentiles_are_by_rank);
    tcase_add_test(tests, a_percentile_has_no_more_decimals_than_its_mean);
    tcase_add_loop_test(tests, a_mean_has_the_digits_that_its_interval_supports, 0,
                        G_N_ELEMENTS(MEANS));
    tcase_add_loop_test(tests, intervals_follow_students_table, 0, G_N_ELEMENTS(STUDENT));
    tcase_add_test(tests, one_value_has_no_interval);
    tcase_add_loop_test(tests, no_nearby_law_has_smaller_relative_errors, 0, 2);
    tcase_add_loop_test(tests, a_caption_names_the_law_and_what_it_leaves_out, 0, 3);
    tcase_add_test(tests, bars_never_share_a_colour);
    tcase_add_loop_test(tests, a_fit_recovers_its_law, 0, G_N_ELEMENTS(LAWS));
    tcase_add_loop_test(tests, a_simple_law_within_the_intervals_is_kept, 0, 2);
    tcase_add_test(tests, numbers_are_grouped_and_keep_three_digits);
}
