/* Founding, joining, keeping the buckets fresh, and leaving. */
#pragma once

#include "kademlia/node.h"

/* Callbacks of the Protocol. */
void kademlia_found(void *data, Port *port, const IdList *founders);
void kademlia_join(void *data, Port *port, NodeId contact);
void kademlia_maintain(void *data, Port *port);
void kademlia_expire(void *data, Port *port, uint32_t kind, uint64_t token);
void kademlia_leave(void *data, Port *port);

/* What any message from another node says about its sender. */
void kademlia_hear(KademliaNode *node, const Message *message);
void kademlia_on_ask_turn(KademliaNode *node, Port *port, const Message *request);
