/* Runs a world on SimGrid: one actor and one mailbox for each node. */
#pragma once

#include "base/progress.h"
#include "engine/world.h"

typedef struct {
    const char *platform_path;    /* A file that SimGrid accepts. */
    const char *const *arguments; /* --cfg=... and --log=..., ending with NULL. */
    uint64_t message_bytes;       /* On the simulated network; 0 for each message's own size. */
    double request_flops;
    Progress *progress;
} SimgridPlan;

/* SimGrid runs once in a process, and may abort it: call this in a child, and leave by _exit. */
bool simgrid_simulate(World *world, const SimgridPlan *plan, GError **error);
