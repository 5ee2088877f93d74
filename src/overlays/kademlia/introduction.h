/* What a newcomer gets from each node that it introduces itself to: contacts, and its values. */
#pragma once

#include "kademlia/node.h"

void kademlia_on_introduce(const KademliaNode *node, Port *port, const Message *request);
/* Stores the records of a `welcome`, and returns a view of the nodes that it lists. */
IdList kademlia_take_welcome(Port *port, const Message *welcome);
