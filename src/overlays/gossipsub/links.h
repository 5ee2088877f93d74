/* What the specification leaves to libp2p: finding peers, and noticing that they are gone. */
#pragma once

#include "gossipsub/node.h"

void gossip_prepare(const void *data, const Founders *founders);
void gossip_found(void *data, Port *port, const IdList *founders);
void gossip_join(void *data, Port *port, NodeId contact);
void gossip_leave(void *data, Port *port);
void gossip_maintain(void *data, Port *port);

/* A graft or a prune. */
void gossip_on_mesh_change(GossipNode *node, Port *port, const Message *message);
/* A connect or a ping. */
void gossip_on_link_request(GossipNode *node, Port *port, const Message *message);
void gossip_on_goodbye(GossipNode *node, Port *port, const Message *message);
