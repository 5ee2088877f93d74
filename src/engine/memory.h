/* A network in memory, which delivers messages in a seeded random order and loses none. */
#pragma once

#include "engine/world.h"

/* Runs the world to its end. No message takes longer than the given time. */
void memory_run(World *world, double longest_delay_seconds);
