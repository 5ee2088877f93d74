/* The one path that every message takes, from a port to a handler. */
#pragma once

#include "sim/packet.h"

/* For a network with queues. Sends and counts a waiting packet, unless its node has crashed. */
bool world_launch(World *world, Packet *packet);
/* See port_withdraw. */
bool packet_matches(const Packet *packet, const Peer *sender, const Letter *letter);

/* For networks. Each packet ends in one of these two, which free it. */
void world_deliver(World *world, Packet *packet);
void world_lose(World *world, Packet *packet);
/* The same, for a loss that a network injects on purpose. */
void world_inject_loss(World *world, Packet *packet);
/* A second packet with the same message. */
Packet *world_duplicate(World *world, const Packet *packet);

/* Drops the packets that failed on their way, so that they keep no operation open. */
void world_collect_losses(World *world);

/* Runs the node's `start` handler. */
void peer_command(Peer *peer, OperationId operation, const Command *command);
/* Handles the letters that the node wrote to itself. Every handler call is followed by this. */
void incarnation_read_own_letters(Incarnation *incarnation);
