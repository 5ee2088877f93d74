/* Loads an experiment, and names its parts. */
#pragma once

#include "sweep/definition/points.h"

/* Checks the file's structure. The options of the runs and the plots are checked elsewhere. */
Experiment *experiment_load(const char *path, GError **error);
void experiment_free(Experiment *experiment);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Experiment, experiment_free)

/* "nodes=100 bounds=2,4 seed=3", to be freed with g_free. */
char *experiment_describe(const Experiment *experiment, const Point *point, const Task *task);

/*
 * What a column of the results is called. One that came after the first release yields its name to
 * a parameter, which an experiment of that release may have, and gains an underscore.
 */
const char *experiment_column(const Experiment *experiment, const char *name);
/* The file's text, made to run from another folder. Free with g_free. */
char *experiment_copy(const Experiment *experiment, const char *folder);
