/* The explorer's workloads for the DST. */
#pragma once

#include "node/overlay.h"

/* The side of the one node that a workload cuts off from a quiet tree, for long. */
#define DST_LONE_SIDE "alone"
/* The time-out of workloads in a quiet tree. Beside it, the messages themselves take no time. */
#define DST_PATIENT_TIMEOUT_SECONDS 40

void dst_draw_workload(const Overlay *overlay, GRand *random, GHashTable *given,
                       Scenario *scenario);
void dst_draw_faulty_workload(const Overlay *overlay, GRand *random, GHashTable *given,
                              Scenario *scenario, FaultMix *mix);
