/* The rules of a Kademlia network, which docs/kademlia.md lists. */
#pragma once

#include "kademlia/node.h"

/* Callbacks of the Protocol. */
NodeId kademlia_owner(const void *settings, const IdList *members, uint64_t key);
void kademlia_check(const void *data, const Inspection *inspection, Verdict *verdict);
void kademlia_check_member(const void *data, const Inspection *inspection, uint32_t position,
                           Verdict *verdict);
