/* Members and messages over time, in a bounded number of rows however long the run. */
#pragma once

#include "base/error.h"

#include <stdio.h>

typedef struct {
    double time;
    uint32_t nodes;
    uint64_t messages;
} Sample;

typedef struct {
    GArray *samples;
    double slot_end;     /* Of the last sample's slot. */
    double slot_seconds; /* Each slot of this length keeps only its last sample. */
} Timeline;

Timeline timeline_new(void);
void timeline_clear(Timeline *timeline);
void timeline_add(Timeline *timeline, Sample sample);
void timeline_print(const Timeline *timeline, FILE *file);
