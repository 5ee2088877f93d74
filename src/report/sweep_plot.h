/* Turns an experiment's figure and its findings into a plot. */
#pragma once

#include "experiment/findings.h"
#include "report/plot.h"

/* The figure and the findings must outlive the plot. */
Plot *sweep_plot(const Experiment *experiment, const Figure *figure, const GArray *findings);
