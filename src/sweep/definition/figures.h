/* The plots that an experiment asks for: its [plot NAME] sections. */
#pragma once

#include "plot/fit.h"
#include "results/views.h"
#include "sweep/definition/experiment.h"

typedef struct {
    char *name;
    char *title; /* These four may be NULL. */
    char *x_label;
    char *y_label;
    char *note;
    uint32_t
        x; /* A column of the experiment. With `x_metric`, the one that each line runs along. */
    const Metric *x_metric; /* Or NULL. */
    const char
        *older_metric; /* Or NULL. Shown for publications, and for a sweep that lacks `metrics`. */
    GStrv metrics;
    GStrv conditions; /* Each is "column=value". */
    Scale scale;
    Growth growth;
    double fit_from; /* The least x that the fit takes. */
    bool is_default; /* Nobody asked for it, so it may have nothing to show. */
} Figure;

/* An experiment without [plot] sections gets a few of general interest. */
GPtrArray *figures_read(const Experiment *experiment, GError **error);

/* Whether values by column meet the conditions. A NULL value meets any. */
bool figure_selects(const Figure *figure, char *const *columns, char *const *values);
