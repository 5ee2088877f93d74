/* Crosses an experiment's cases, parameters and seeds. */
#pragma once

#include "sweep/definition/points.h"

/* Fills the points, in file order with the last parameter varying fastest. */
bool cases_expand(Experiment *experiment, GError **error);
/* Takes out, with a warning, the points of each case whose `needs` names an absent file. */
bool cases_skip_absent(Experiment *experiment, GError **error);
