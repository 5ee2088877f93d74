/* The platform as SimGrid has loaded it: the nodes' hosts, and what a message costs between them.
 */
#pragma once

#include "net/platform/factor.h"
#include "net/platform/query.h"
#include "scenario/platform/notes.h"
#include "scenario/scenario.h"

#include <simgrid/forward.h>

typedef enum {
    NETWORK_SIMGRID,
    NETWORK_DELAY,
    NETWORK_QUEUE,
} NetworkKind;

static inline const char *network_name(NetworkKind network)
{
    return network == NETWORK_QUEUE ? "queue" : network == NETWORK_DELAY ? "delay" : "simgrid";
}

typedef struct {
    NetworkKind network;
    const char *path; /* A file that SimGrid accepts. */
    const PlatformNotes *notes;
    const char *const *arguments; /* --cfg=... and --log=..., ending with NULL. */
    uint64_t message_bytes;       /* On the simulated network; 0 for each message's own size. */
    double request_flops;
    /* Told of each setting before SimGrid takes it, which may abort; then of NULL. */
    void (*suspect)(const PlatformSetting *setting);
} PlatformPlan;

/* A host that has nodes. */
typedef struct {
    sg_host_t host;
    GArray *nodes; /* uint32_t, rising. */
    uint32_t number;
} Machine;

/* Like SimGrid, it lasts until the process ends. */
typedef struct {
    const PlatformPlan *plan;
    uint32_t *machine_numbers; /* By node. */
    GPtrArray *machines;       /* In the order of their first nodes. */
    Factor latency_factor;
    Factor bandwidth_factor;
    double window_bytes; /* Of TCP; 0 for no limit. */
} LoadedPlatform;

/* Starts SimGrid, with no actor. Call it under kernel_guard. The error is fit for the user. */
bool loaded_platform_open(LoadedPlatform *platform, const PlatformPlan *plan,
                          const Scenario *scenario, GError **error);

/* NULL for a host without nodes. */
const Machine *platform_machine_of(const_sg_host_t host);
sg_host_t platform_host_of(const LoadedPlatform *platform, uint32_t node);
/* What a message with no payload weighs. */
uint64_t platform_least_bytes(const LoadedPlatform *platform);
/* What the model makes of a message on such a route. */
double platform_transfer_seconds(const LoadedPlatform *platform, RouteFigures route,
                                 uint64_t bytes);
