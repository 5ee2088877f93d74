/* Plays the scenario in time order, then lets maintenance settle past the horizon. */
#pragma once

#include "engine/state.h"

void timetable_begin(World *world);
