#pragma once

#include "gossipsub/node.h"

/* The mesh, then all peers, each in rising order. So the peers begin where the order breaks. */
void gossip_list_peers(const void *data, IdList *peers);
void gossip_check(const void *settings, const Inspection *inspection, Verdict *verdict);
void gossip_check_member(const void *settings, const Inspection *inspection, uint32_t position,
                         Verdict *verdict);
