/* Messages with weight, and broadcasts that an overlay runs itself. */
#pragma once

#include "ringtree/port.h"

/*
 * Beside BODY_OF. This field of the body stands for so many bytes, which are counted in place of
 * its own 8 and weigh on the network, but take no memory. If the message is charged to a broadcast,
 * it is a copy of that broadcast's payload.
 */
#define PAYLOAD_IN(Type, field) .payload_end = (offsetof(Type, field) + sizeof(uint64_t))

/* The current broadcast has reached this node, in so many hops. A second time is a fault. */
void port_report_delivery(Port *port, uint64_t hops);

/*
 * Drops this node's messages that still wait to leave, and that have the letter's receiver, its
 * type, and a body that starts with its body. They are never counted. Returns how many there were:
 * none but on --network queue.
 */
uint32_t port_withdraw(Port *port, const Letter *letter);
