/* Refuses an experiment before anything runs, by the rules of the commands that it would call. */
#pragma once

#include "sweep/definition/experiment.h"

bool sweep_check(const Experiment *experiment, GError **error);
