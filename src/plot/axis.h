/* The range and the ticks of an axis, spaced so that their labels never meet. */
#pragma once

#include "plot/format.h"

#include <stdbool.h>
#include <stdint.h>

enum {
    MOST_TICKS = 128
};

typedef struct {
    double value;
    Number label; /* Empty for a minor tick. */
} Tick;

typedef struct {
    bool is_log;
    double low;
    double high;
    size_t widest; /* Label, in characters. */
    uint32_t count;
    Tick ticks[MOST_TICKS];
} Axis;

/* The length of an axis, and what a label takes of it: so much, and so much for each character. */
typedef struct {
    double length;
    double label;
    double character;
} Room;

/* It starts at zero, so that lengths can be compared. */
Axis axis_linear(double least, double most, Room room);
/* From 0 at its low end to 1 at its high one. */
double axis_place(const Axis *axis, double value);
/* For bars at whole values. */
Axis axis_whole(double least, double most, Room room);
/* `least` must be above 0. */
Axis axis_log(double least, double most, Room room);
