/* Broadcasts and searches on tables that change, or whose entries are not named by an id. */
#pragma once

#include "ringtree/traversal.h"

/* As branches_add, with a name for the peer's part that other nodes understand, for `detour`. */
void branches_add_at(Branches *branches, NodeId peer, uint64_t scope, uint64_t place);

/* In `cover_round`: a number that each round leaves for the next, such as where it stopped. */
uint64_t branches_last_frontier(const Branches *branches);
void branches_set_frontier(Branches *branches, uint64_t frontier);
