/* Broadcast and search. A scope is a number of buckets: the receiver covers those below it. */
#pragma once

#include "kademlia/node.h"

/* Callbacks of the Protocol. */
void kademlia_cover_all(const void *data, Branches *branches);
void kademlia_cover_scope(const void *node, NodeId sender, uint64_t scope, Branches *branches);
void kademlia_cover_round(const void *data, uint32_t round, Branches *branches);
DetourKind kademlia_detour(const void *data, NodeId silent, uint64_t scope, const IdList *tried,
                           NodeId *peer);
