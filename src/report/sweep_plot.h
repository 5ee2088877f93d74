/* An experiment's figure as a plot, with its tables. */
#pragma once

#include "plot/page.h"
#include "sweep/definition/figures.h"
#include "sweep/findings.h"

void sweep_plot_add(Page *page, const Experiment *experiment, const Figure *figure,
                    const GArray *findings);
