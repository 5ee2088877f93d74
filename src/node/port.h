/*
 * What the port of ringtree/port.h also offers to the overlays of this program. Among them, the
 * bootstrap ends once every founder has called port_finish, and a broadcast needs no such call.
 */
#pragma once

#include "node/message.h"

#include <glib.h>

/* How often the node has started again under its id. An address is an id and a incarnation. */
uint32_t port_incarnation(const Port *port);
GRand *port_random(const Port *port);
/* The platform's latency between two nodes' hosts: a map of the grid, which any node may hold. */
double port_latency(const Port *port, NodeId from, NodeId to);
/* The number of the innermost zone or cluster of a node's host, in the platform's order. */
uint32_t port_site(const Port *port, NodeId node);

/* Charges the suspect's crash if there was one, else REPAIR. Only the results learn which. */
void port_charge_repair(Port *port, NodeId suspect);

/* The timer waits for that node's answer, so the results count its expiry as a time-out. */
void timer_await(Timer *timer, NodeId node);

/* Returns a request to its sender, wrapped in a message of the given type. */
void port_bounce(Port *port, const Message *request, uint32_t type);

/* The current broadcast or search has been delivered to this node. */
void port_report_delivery(Port *port);

enum {
    MOST_TALLIES = 4
};

/* Adds to one of the overlay's own counts, by its index in the overlay's `tallies`. */
void port_tally(Port *port, uint32_t tally, uint32_t amount);

/*
 * This node's private memory of the current operation, zeroed at first. It is freed once the
 * operation has no message or timer left, when nothing could make the node read it again.
 */
void *port_note(Port *port, size_t size);

/* The node falls silent for good, and its timers with it. */
void port_fall_silent(Port *port);
/* The same if its departure has ended or its join has failed. Its open operations then fail. */
void port_vanish_if_out(Port *port);
/* Whether its join has ended and its departure has not begun. */
bool port_is_settled(const Port *port);
/* The state that the overlay's `create` gave. */
void *port_node(const Port *port);
