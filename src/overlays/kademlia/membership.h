/* Founding, joining, refreshing the buckets and leaving. */
#pragma once

#include "kademlia/node.h"

/* Callbacks of the Protocol. */
void kademlia_found(void *data, Port *port, const IdList *founders);
void kademlia_join(void *data, Port *port, NodeId contact);
void kademlia_maintain(void *data, Port *port);
void kademlia_leave(void *data, Port *port);

void kademlia_on_announce(KademliaNode *node, Port *port, const AnnounceBody *body);
