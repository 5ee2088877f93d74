/* What else a node may ask of the simulator. */
#pragma once

#include "ringtree/extended/message.h"
#include "ringtree/extended/random.h"

/* How often the node has started again under its id. */
uint32_t port_incarnation(const Port *port);
Random *port_random(const Port *port);
/* The platform's latency between two nodes' hosts: a map of the grid, which any node may hold. */
double port_latency(const Port *port, NodeId from, NodeId to);
/* The number of the innermost zone or cluster of a node's host, in the platform's order. */
uint32_t port_site(const Port *port, NodeId node);

/* Like MAINTENANCE, a cause that is no operation: mending what periodic work finds broken. */
#define REPAIR (UINT32_MAX - 1)

static inline bool is_background(OperationId cause)
{
    return cause >= REPAIR;
}

/* Charges the suspect's crash if there was one, else REPAIR. Only the results learn which. */
void port_charge_repair(Port *port, NodeId suspect);

/* As port_set_timer, but charged to MAINTENANCE, so that it never keeps a run going. */
void port_set_maintenance_timer(Port *port, double delay_seconds, uint32_t kind);

/*
 * This node's private memory of the current operation, zeroed at first. It is freed once the
 * operation has no message or timer left. Broadcasts and searches use their own already.
 */
void *port_note(Port *port, size_t size);

/* With `answers_after_leaving`: the node hears nothing more, and its timers stop. */
void port_fall_silent(Port *port);

/* For `prepare`. */
typedef struct Founders {
    IdList ids;         /* In the deployment's order. */
    void *const *nodes; /* Likewise. */
    Random *random;
} Founders;
