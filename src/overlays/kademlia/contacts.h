/* What a node does as it hears from others, or fails to. */
#pragma once

#include "kademlia/node.h"

/* Refreshes the peer's entry or makes one. With `may_ping`, a full bucket tries its oldest. */
void kademlia_meet(KademliaNode *node, Port *port, NodeId peer, bool may_ping);
/* Pings the contacts that have not been heard since the last call, and drops the silent ones. */
void kademlia_ping_unheard(KademliaNode *node, Port *port);

/* As port_ask. */
void kademlia_ask_to_store(const KademliaNode *node, Port *port, NodeId peer, const Record *record,
                           Continuation then, void *context, size_t context_size);
