/*
 * Sends a traversal's letter down each branch. A careful branch asks for a receipt; without one,
 * its sender asks around for another member of that part, and sends the letter there.
 */
#pragma once

#include "node/request.h"
#include "ringtree/extended/traversal.h"

typedef void (*BranchAbandoned)(Port *port, const Message *letter);

struct Branches {
    Port *port;
    Letter letter;
    uint64_t *scope; /* In the letter's body. */
    bool is_careful;
    BranchAbandoned abandoned; /* Optional. No way round was found. */
    uint32_t count;
    bool is_unfinished;
    uint64_t last_frontier;
    uint64_t frontier;
};

/* What the overlay's `service` says. */
TraversalService branches_service(Port *port);

/* One letter with a receipt, and no way round. */
void branches_send_carefully(Port *port, const Letter *letter);

void branches_on_detour(Port *port, const Message *message);
