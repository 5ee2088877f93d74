/*
 * A node's only window on the world. A handler gets a port, never blocks, and runs to its end
 * before any other starts. Every network stands behind the same port.
 */
#pragma once

#include "ringtree/message.h"

typedef struct Port Port;

NodeId port_self(const Port *port);
/* In simulated seconds. */
double port_now(const Port *port);
/* What a ping to that node would take on an idle network; 0 for the node itself. It is free. */
double port_round_trip(const Port *port, NodeId node);
/* Draws from the run's seed: 64 bits, or a number below a bound of 1 to 2^31 - 1. */
uint64_t port_random_bits(const Port *port);
uint32_t port_random_below(const Port *port, uint32_t bound);

/* The operation that a message or a timer is charged to. */
typedef uint32_t OperationId;
/* Stands for periodic work, which is no operation. */
#define MAINTENANCE UINT32_MAX

/*
 * Sends, timers and reports concern the current operation: that of the command, message or timer
 * being handled. A handler that resumes another operation charges it first.
 */
OperationId port_operation(const Port *port);
void port_charge(Port *port, OperationId operation);

/*
 * The receiver must be a node of the deployment, dead or alive. A letter to the node itself is no
 * message: it is handled, uncounted, once the handler ends.
 */
void port_send(Port *port, const Letter *letter);

/* Kinds from 2^31 on are the simulator's. A handle is valid until expiry or cancellation. */
typedef struct Timer Timer;
Timer *port_set_timer(Port *port, double delay_seconds, uint32_t kind, uint64_t token);
void port_cancel_timer(Port *port, Timer *timer);

/*
 * The bootstrap service. For a newcomer it names the usual contact while that is a member, else a
 * random member. With `another` it always draws one. False means that no other member is left: a
 * newcomer must then found an overlay and take effect at once.
 */
bool port_find_contact(Port *port, bool another, NodeId *contact);

/* The current join or departure takes effect: its node becomes, or ceases to be, a member. */
void port_take_effect(Port *port);

typedef enum {
    OUTCOME_OK,
    OUTCOME_MISSING,
    OUTCOME_FAILED,
} Outcome;

/*
 * Ends the current operation; any node may, and only the first call counts. `result` may be NULL.
 * A successful join or departure takes effect now if it has not yet.
 */
void port_finish(Port *port, Outcome outcome, const char *result);
void port_finish_with_node(Port *port, NodeId result);
/* Has the owner found for a key compared with the true one, for the results only. */
void port_report_owner(Port *port, uint64_t key, NodeId owner);
/* The operation's hop count is the largest reported. */
void port_report_hops(Port *port, uint64_t hops);
/* The current operation has waited in vain for one more node. */
void port_report_timeout(Port *port);
