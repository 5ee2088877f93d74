/* A plot as data, before any drawing. Its texts are plain: whoever draws it escapes them. */
#pragma once

#include "base/error.h"

typedef enum {
    SCALE_LINEAR,
    SCALE_LOG_X,
    SCALE_LOG_Y,
    SCALE_LOG,
} Scale;

typedef enum {
    PLOT_POINTS,    /* Markers joined by lines. */
    PLOT_CURVES,    /* Lines alone, for many points. */
    PLOT_BARS,      /* One row for each category; x is the category's position. */
    PLOT_HISTOGRAM, /* Upright bars at whole values of x. */
    PLOT_HEAT,      /* A square of categories: a series for each row, and x is the column. */
} PlotStyle;

typedef enum {
    SERIES_MEASURED,
    SERIES_PUBLISHED,
    SERIES_FITTED,
} SeriesKind;

typedef struct {
    double x;
    double y;
    double ci95; /* Or NAN. */
} Datum;

typedef struct {
    const char *label;
    SeriesKind kind;
    uint32_t colour; /* Series that belong together share one. */
    GArray *data;    /* Datum, by increasing x. */
} Series;

/* The texts must outlive the plot: plot_text makes ones that do. */
typedef struct {
    const char *name;
    const char *title;
    const char *x_label;
    const char *y_label;
    PlotStyle style;
    Scale scale;
    GString *caption;
    GPtrArray *categories;
    GPtrArray *series;
    GStringChunk *texts;
} Plot;

Plot *plot_new(const char *name, PlotStyle style, const char *title);
void plot_free(Plot *plot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Plot, plot_free)

const char *plot_text(Plot *plot, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Adds a sentence to the caption, unless it is NULL or already there. */
void plot_note(Plot *plot, const char *sentence);
/* The position of a category, which is added if it is new. */
double plot_category(Plot *plot, const char *name);

/* The series with that label, which is added with a colour of its own if it is new. */
Series *plot_series(Plot *plot, SeriesKind kind, const char *label);
void series_add(Series *series, double x, double y, double ci95);

/* The least and greatest x and y. A confidence interval counts down to half its mean at most. */
typedef struct {
    Datum least;
    Datum most;
} Extent;
Extent plot_extent(const Plot *plot);
/* An axis that would drop a zero in silence stays linear, and so do bars. */
bool plot_has_log_x(const Plot *plot, const Extent *extent);
bool plot_has_log_y(const Plot *plot, const Extent *extent);
