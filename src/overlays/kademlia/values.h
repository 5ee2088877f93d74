/* Lookups, reads and writes, and keeping values on the closest nodes (section 2.5). */
#pragma once

#include "kademlia/node.h"

/* Callbacks of the Protocol. */
void kademlia_find_owner(void *node, Port *port, uint64_t key);
void kademlia_put(void *data, Port *port, Key key, const char *value);
void kademlia_get(void *node, Port *port, Key key);

void kademlia_republish(KademliaNode *node, Port *port);
