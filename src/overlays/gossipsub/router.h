/* The specification's part: the mesh, the heartbeat, and the spreading of messages. */
#pragma once

#include "gossipsub/node.h"

/* Draws the phase of the node's heartbeat. */
void gossip_start_heartbeat(GossipNode *node, Port *port);
/* After a change of links: a mesh that is out of bounds is mended at the next heartbeat. */
void gossip_watch_mesh(GossipNode *node, Port *port);
/* Grafts random peers, until the mesh has --mesh of them or all. */
void gossip_fill_mesh(GossipNode *node, Port *port);

void gossip_broadcast(void *data, Port *port, uint64_t bytes);
void gossip_expire(void *data, Port *port, uint32_t kind, uint64_t token);

void gossip_on_publish(GossipNode *node, Port *port, const Message *message);
void gossip_on_ihave(const GossipNode *node, Port *port, const Message *message);
void gossip_on_iwant(const GossipNode *node, Port *port, const Message *message);
void gossip_on_idontwant(const GossipNode *node, Port *port, const Message *message);
