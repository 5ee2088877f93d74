/* Who is in the overlay, and the bootstrap service that lets newcomers in. */
#pragma once

#include "sim/state.h"

void membership_bootstrap(World *world);
void membership_join(Peer *peer);
void membership_deadline(Peer *peer);
void membership_event(World *world, const EventSpec *event);
void membership_crash(Peer *peer, double time);
/* A node that is out starts a new incarnation; one that is leaving does once it has left. Others
 * fail. */
void membership_rejoin(Peer *peer, double time);
/* Its host went off, which is a crash; or came back, and the node restarts if that was why it is
 * out. */
void membership_power_off(Peer *peer);
void membership_power_on(Peer *peer);

/* Gives a row to the events that were still waiting for the bootstrap. */
void membership_end(World *world);

bool membership_find_contact(Peer *newcomer, bool another, NodeId *contact);
void membership_take_effect(World *world, OperationId id);
/* A node reports that an operation is over. */
void membership_finish(Peer *reporter, OperationId id, Outcome outcome, const char *result);
