/*
 * Sends a traversal's letter down each branch. A careful branch asks for a receipt; without one,
 * its sender asks around for another member of that part, and sends the letter there.
 */
#pragma once

#include "node/coverage.h"

/* As branches_add, with a name for the peer's part that other nodes understand, for `detour`. */
void branches_add_at(Branches *branches, NodeId peer, uint64_t scope, uint64_t place);

/* The rest is for traversal.c. */
typedef void (*BranchAbandoned)(TraversalState *traversals, Port *port, const Message *letter);

struct Branches {
    TraversalState *traversals;
    Port *port;
    Letter letter;
    uint64_t *scope; /* In the letter's body. */
    bool is_careful;
    BranchAbandoned abandoned; /* Optional. No way round was found. */
    uint32_t count;
    bool is_unfinished;
    /* For a search whose tables may change between rounds: what the last round left in the next. */
    uint64_t last_frontier;
    uint64_t frontier;
};

/* One letter with a receipt, and no way round. */
void branches_send_carefully(TraversalState *traversals, Port *port, const Letter *letter);

void branches_on_detour(const TraversalState *traversals, Port *port, const Message *message);
