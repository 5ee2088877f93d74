#include "plot/fit.h"

#include "plot/format.h"

#include <math.h>

/* A more pliable law must cut the error by this factor to be preferred. */
#define WORTHWHILE 0.9
/* Wide intervals admit any law, so one within them must also be this close. */
#define GOOD_RESIDUAL 0.05
#define NO_ERROR 1e-9

enum {
    FEWEST_POINTS = 3,
    CURVE_STEPS = 24,
    POWER_STEPS = 200,
};

const char *const GROWTH_NAMES[] = {[GROWTH_NONE] = "none",
                                    [GROWTH_BEST] = "best",
                                    [GROWTH_N_LOG_N] = "n-log-n",
                                    [GROWTH_LINEAR] = "linear",
                                    [GROWTH_LOG] = "log",
                                    [GROWTH_LOG_SQUARED] = "log-squared",
                                    [GROWTH_N_LOG_N_N] = "n-log-n-plus-n",
                                    [GROWTH_POWER] = "power",
                                    [GROWTH_COUNT] = NULL};

typedef struct {
    Growth growth; /* GROWTH_NONE when it could not be fitted. */
    double a;
    double b;
    double residual; /* Root mean square of the relative errors. */
    double error;    /* The same for each degree of freedom, so that laws compare fairly. */
    bool is_enough;  /* It is close, and within the confidence interval of each point taken. */
    uint32_t judged; /* The points behind its errors. */
} Fit;

/* A point in the coordinates that make the law a straight line. */
typedef struct {
    double u;
    double v;
    double weight;
} Straight;

/* The weights make errors relative, or the largest x would decide alone. */
static Straight straighten(const Datum *datum, Growth growth)
{
    const double x = datum->x;
    const double y = datum->y;
    switch (growth) {
    case GROWTH_N_LOG_N:
        return (Straight){x * log2(x), y, 1 / (y * y)};
    case GROWTH_LINEAR:
        return (Straight){x, y, 1 / (y * y)};
    case GROWTH_LOG:
        return (Straight){log2(x), y, 1};
    case GROWTH_LOG_SQUARED:
        return (Straight){log2(x) * log2(x), y, 1 / (y * y)};
    case GROWTH_N_LOG_N_N:
        return (Straight){log2(x), y / x, x * x / (y * y)};
    default:
        return (Straight){log2(x), log2(y), 1};
    }
}

static bool is_usable(const Datum *datum, Growth growth, double from)
{
    const Straight point = straighten(datum, growth);
    return datum->x >= from && isfinite(point.u + point.v + point.weight);
}

static double value_at(const Fit *fit, double x)
{
    switch (fit->growth) {
    case GROWTH_N_LOG_N:
    case GROWTH_N_LOG_N_N:
        return x * (fit->a * log2(x) + fit->b);
    case GROWTH_LINEAR:
        return fit->a * x + fit->b;
    case GROWTH_LOG:
        return fit->a * log2(x) + fit->b;
    case GROWTH_LOG_SQUARED:
        return fit->a * log2(x) * log2(x) + fit->b;
    default:
        return fit->a * pow(x, fit->b);
    }
}

/* A value of 0 has no relative error. */
static void measure_errors(Fit *fit, const GArray *data, double from)
{
    double squares = 0;
    bool is_within = true;
    fit->judged = 0;
    for (guint i = 0; i < data->len; i++) {
        const Datum *datum = &g_array_index(data, Datum, i);
        if (is_usable(datum, fit->growth, from)) {
            squares += datum->y != 0 ? pow(value_at(fit, datum->x) / datum->y - 1, 2) : 0;
            fit->judged += datum->y != 0;
            is_within &= fabs(value_at(fit, datum->x) - datum->y) <= datum->ci95;
        }
    }
    fit->residual = sqrt(squares / fmax(fit->judged, 1));
    fit->is_enough = is_within && fit->residual <= GOOD_RESIDUAL;
    fit->error = sqrt(squares / fmax(fit->judged - (fit->growth == GROWTH_N_LOG_N ? 1.0 : 2.0), 1));
}

/* For a law that is `a` times a shape, the `a` with the least relative errors. */
static void fit_factor(Fit *fit, const GArray *data, double from)
{
    double ratios = 0;
    double squares = 0;
    fit->a = 1;
    for (guint i = 0; i < data->len; i++) {
        const Datum *datum = &g_array_index(data, Datum, i);
        if (is_usable(datum, fit->growth, from)) {
            ratios += value_at(fit, datum->x) / datum->y;
            squares += pow(value_at(fit, datum->x) / datum->y, 2);
        }
    }
    fit->a = ratios / squares;
    measure_errors(fit, data, from);
}

/* The exponent has no closed form. The line through the logarithms gives one to descend from. */
static void fit_exponent(Fit *fit, const GArray *data, double from)
{
    fit_factor(fit, data, from);
    double step = 0.1;
    for (int i = 0; i < POWER_STEPS; i++) {
        Fit next = {GROWTH_POWER, .b = fit->b + step};
        fit_factor(&next, data, from);
        if (next.residual < fit->residual) {
            *fit = next;
        } else {
            step /= -2;
        }
    }
}

static Fit fit_law(const GArray *data, Growth growth, double from)
{
    Straight mean = {0};
    double spread = 0;
    double covariance = 0;
    uint32_t count = 0;
    for (guint i = 0; i < data->len; i++) {
        if (is_usable(&g_array_index(data, Datum, i), growth, from)) {
            const Straight point = straighten(&g_array_index(data, Datum, i), growth);
            const double step = point.u - mean.u;
            count++;
            mean.weight += point.weight;
            mean.u += step * point.weight / mean.weight;
            mean.v += (point.v - mean.v) * point.weight / mean.weight;
            spread += point.weight * step * (point.u - mean.u);
            covariance += point.weight * step * (point.v - mean.v);
        }
    }
    if (count < FEWEST_POINTS || spread <= 0) {
        return (Fit){.error = INFINITY};
    }
    const double slope = covariance / spread;
    Fit fit = {.growth = growth};
    if (growth == GROWTH_POWER) {
        fit.b = slope;
        fit_exponent(&fit, data, from);
    } else if (growth == GROWTH_N_LOG_N) {
        fit_factor(&fit, data, from);
    } else {
        fit.a = slope;
        fit.b = mean.v - slope * mean.u;
        measure_errors(&fit, data, from);
    }
    return fit;
}

/* A law cannot win by leaving out a point that the other takes. */
static bool is_better(const Fit *fit, const Fit *other)
{
    return fit->judged != other->judged
               ? fit->judged > other->judged
               : !other->is_enough && fit->error + NO_ERROR < WORTHWHILE * other->error;
}

/* Once a law is enough, a more pliable one would only fit the noise of the seeds. */
static Fit fit_best(const GArray *data, double from, Growth excluded)
{
    Fit best = {.error = INFINITY};
    for (Growth growth = GROWTH_N_LOG_N; growth < GROWTH_COUNT; growth++) {
        const Fit fit = fit_law(data, growth, from);
        if (growth != excluded && is_better(&fit, &best)) {
            best = fit;
        }
    }
    return best;
}

static Number coefficient(double value)
{
    return format_number(round(value * 1e9) / 1e9);
}

static const char *describe(Plot *plot, const Fit *fit, const char *variable)
{
    /* A, B and X stand for the coefficients and the variable. */
    static const char *const FORMULAS[] = {
        [GROWTH_N_LOG_N] = "A X log2 X",       [GROWTH_LINEAR] = "A X B",
        [GROWTH_LOG] = "A log2 X B",           [GROWTH_LOG_SQUARED] = "A (log2 X)² B",
        [GROWTH_N_LOG_N_N] = "A X log2 X B X", [GROWTH_POWER] = "A X^B"};
    g_autoptr(GString) text = g_string_new(NULL);
    for (const char *c = FORMULAS[fit->growth]; *c != '\0'; c++) {
        if (*c == 'A' || *c == 'X') {
            g_string_append(text, *c == 'X' ? variable : coefficient(fit->a).text);
        } else if (*c == 'B' && fit->growth == GROWTH_POWER) {
            g_string_append_printf(text, "%.2f", fit->b);
        } else if (*c == 'B') {
            g_string_append_printf(text, "%c %s", fit->b < -NO_ERROR ? '-' : '+',
                                   coefficient(fabs(fit->b)).text);
        } else {
            g_string_append_c(text, *c);
        }
    }
    return plot_text(plot, "%s (residual %.1f%%)", text->str, 100 * fit->residual);
}

static void add_curve(Plot *plot, const Series *series, const Fit *fit, double from,
                      const char *variable)
{
    const Datum *first = &g_array_index(series->data, Datum, 0);
    const Datum *last = first + series->data->len - 1;
    while (!is_usable(first, fit->growth, from)) {
        first++;
    }
    Series *curve = plot_series(
        plot, SERIES_FITTED,
        plot_text(plot, "%s, fitted: %s", series->label, describe(plot, fit, variable)));
    curve->colour = series->colour;
    for (int step = 0; step <= CURVE_STEPS; step++) {
        const double share = (double)step / CURVE_STEPS;
        const double x = first->x > 0 ? first->x * pow(last->x / first->x, share)
                                      : first->x + (last->x - first->x) * share;
        series_add(curve, x, value_at(fit, x), NAN);
    }
}

/* Names the points that the law could not take. Returns whether there are any. */
static bool note_left_out(Plot *plot, const Series *series, const Fit *fit, double from,
                          const char *variable)
{
    g_autoptr(GString) places = g_string_new(NULL);
    for (guint i = 0; i < series->data->len; i++) {
        const Datum *datum = &g_array_index(series->data, Datum, i);
        if (datum->x >= from && !is_usable(datum, fit->growth, from)) {
            g_string_append_printf(places, "%s%.10g", places->len > 0 ? ", " : "", datum->x);
        }
    }
    if (places->len > 0) {
        plot_note(plot, plot_text(plot,
                                  "The law for %s leaves out %s = %s, where its logarithm or its "
                                  "relative error does not exist.",
                                  series->label, variable, places->str));
    }
    return places->len > 0;
}

void plot_add_fit(Plot *plot, const Series *series, Growth growth, double from,
                  const char *variable)
{
    if (growth == GROWTH_NONE) {
        return;
    }
    const Fit fit = growth == GROWTH_BEST ? fit_best(series->data, from, GROWTH_NONE)
                                          : fit_law(series->data, growth, from);
    if (series->data->len > 0 && g_array_index(series->data, Datum, 0).x < from) {
        plot_note(plot,
                  plot_text(plot, "Laws leave out the points below %s = %.10g.", variable, from));
    }
    if (fit.growth == GROWTH_NONE) {
        plot_note(plot,
                  plot_text(plot,
                            "No law is fitted to %s: that needs three points which it can take.",
                            series->label));
        return;
    }
    add_curve(plot, series, &fit, from, variable);
    plot_note(plot, "A residual is the root mean square of a law's relative errors.");
    plot_note(plot, plot_text(plot, "For %s, the %s law is %s: %s.", series->label,
                              growth == GROWTH_BEST ? "best" : "fitted", GROWTH_NAMES[fit.growth],
                              describe(plot, &fit, variable)));
    if (!note_left_out(plot, series, &fit, from, variable) && fit.is_enough) {
        plot_note(plot,
                  plot_text(plot, "The law for %s is within all its intervals.", series->label));
    }
    const Fit rival = fit_best(series->data, from, fit.growth);
    if (rival.growth != GROWTH_NONE && rival.judged >= fit.judged) {
        plot_note(plot, plot_text(plot, "For %s, %s is %s.", series->label,
                                  is_better(&rival, &fit) ? "a better law" : "the next candidate",
                                  describe(plot, &rival, variable)));
    }
}
