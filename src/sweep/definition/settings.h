/* The options that an experiment gives to each stage, and the {names} that stand in them. */
#pragma once

#include "sweep/definition/points.h"

/* Those of the stage sections, overridden by the case's section unless that is NULL. */
GArray *settings_read(const Definition *definition, const char *case_section, GError **error);

bool settings_use(const GArray *settings, const char *parameter);

/* Replaces each {name} with the point's value. */
Task *settings_fill(const GArray *settings, const Experiment *experiment, const Point *point,
                    uint64_t seed, GError **error);
