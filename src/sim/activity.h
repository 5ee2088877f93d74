/* An operation while it is under way: what is pending, whom it reached, and when it ends. */
#pragma once

#include "sim/state.h"

OperationId activity_open(World *world, OperationKind kind, NodeId node, double start);
/* Returns false if it had ended already. */
bool activity_close(World *world, OperationId id, Outcome outcome, const char *result);

/* Each message, timer and running handler holds its operation. */
void activity_hold(World *world, OperationId id);
void activity_release(World *world, OperationId id);
void activity_note_arrival(World *world, const Packet *packet, bool has_payload);
/* Shows observers whom it reached, and frees all this. */
void activity_forget(World *world, OperationId id);

void activity_deliver(World *world, OperationId id, const Incarnation *incarnation, uint64_t hops);
void *activity_note(World *world, OperationId id, const Incarnation *incarnation, size_t size);

/* Ends, as failed, what a crashed node had asked for. */
void activities_abandon(World *world, const Peer *peer);
