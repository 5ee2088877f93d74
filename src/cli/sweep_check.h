/* Refuses an experiment before anything runs, by the rules of the commands that it would call. */
#pragma once

#include "sweep/definition/experiment.h"

/* It also takes out the cases that lack a file which they need. */
bool sweep_check(Experiment *experiment, GError **error);
