/* A plot as data, before any drawing. Its texts are plain: whoever draws it escapes them. */
#pragma once

#include "base/error.h"

#define BAR_GROUP_WIDTH 0.8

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
    SERIES_EVENTS, /* Upright lines at its values of x. */
} SeriesKind;

typedef struct {
    double x;
    double y;
    double ci95;   /* Of y, or NAN. */
    double x_ci95; /* Counts only above 0. */
} Datum;

typedef struct {
    const char *label;
    SeriesKind kind;
    uint32_t colour; /* Series that belong together share one. */
    GArray *data;    /* Datum, by increasing x. */
} Series;

/* A few words beside a point or a bar. */
typedef struct {
    const Series *series;
    Datum place; /* Its y is NAN for a point that has no value. */
    const char *text;
} Mark;

/* The texts must outlive the plot: plot_text makes ones that do. */
typedef struct {
    const char *name;
    const char *title;
    const char *x_label;
    const char *y_label;
    PlotStyle style;
    Scale scale;
    bool is_jagged;     /* Its curves are then thin and solid, since dashes would blur them. */
    double window_from; /* If they differ, x is grey outside these two. */
    double window_to;
    GString *caption;
    GPtrArray *footnotes;
    GArray *marks;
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
/* The same, within the image: for what a reader must know wherever it is shown. */
void plot_footnote(Plot *plot, const char *sentence);
/* A mark is dropped where it would hide an earlier one, so it may only repeat or adorn. */
void plot_mark(Plot *plot, const Series *series, Datum place, const char *text);
/* The position of a category, which is added if it is new. */
double plot_category(Plot *plot, const char *name);

/* The series with that label, which is added with a colour of its own if it is new. */
Series *plot_series(Plot *plot, SeriesKind kind, const char *label);
void series_add(Series *series, double x, double y, double ci95);
void series_add_datum(Series *series, Datum datum);

/* The least and greatest x and y. A confidence interval counts down to half its mean at most. */
typedef struct {
    Datum least;
    Datum most;
} Extent;
Extent plot_extent(const Plot *plot);
/* As 0xRRGGBB. */
uint32_t plot_colour(const Plot *plot, const Series *series);
/* Where the bar of a series sits within its group; 0 for lines. */
double plot_bar_offset(const Plot *plot, const Series *series);
/* An axis that would drop a zero in silence stays linear, and so do bars. */
bool plot_has_log_x(const Plot *plot, const Extent *extent);
bool plot_has_log_y(const Plot *plot, const Extent *extent);
