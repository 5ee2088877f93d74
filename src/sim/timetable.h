/* Plays the scenario in time order. */
#pragma once

#include "sim/state.h"

void timetable_begin(World *world);
