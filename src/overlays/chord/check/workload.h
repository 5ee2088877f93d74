/* Random options and scenarios for `ringtree explore`. */
#pragma once

#include "node/overlay.h"

void chord_workload_draw(const Overlay *overlay, GRand *random, GHashTable *given,
                         Scenario *scenario);
void chord_workload_draw_faulty(const Overlay *overlay, GRand *random, GHashTable *given,
                                Scenario *scenario, FaultMix *mix);
