/* An experiment: the points that its parameters span, and the runs at each. */
#pragma once

#include "sweep/definition/definition.h"
#include "sweep/task.h"

#define CASE_COLUMN "case"

/* One combination of a case and parameter values. */
typedef struct {
    GStrv values;     /* By column. Empty for a parameter that its case does not use. */
    GPtrArray *tasks; /* Task, one for each seed. */
} Point;

typedef struct {
    Definition *definition;
    char *title;
    char *base;        /* The folder that relative paths start from. Absolute. */
    GStrv columns;     /* CASE_COLUMN if there are cases, then the parameters. */
    GPtrArray *points; /* Point. */
} Experiment;
