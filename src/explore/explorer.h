/* Tries a protocol on one schedule: options, workload and message order, all from one seed. */
#pragma once

#include "sim/inspection.h"

#include <stdio.h>

/* Returns the number of messages. With a log, tells the workload and every message there. */
uint64_t explore_schedule(const Protocol *overlay, uint64_t seed, FILE *log, Verdict *verdict);
/* The same with faults for a while, after which the overlay must become valid again. */
uint64_t explore_faulty_schedule(const Protocol *overlay, uint64_t seed, FILE *log,
                                 Verdict *verdict);
