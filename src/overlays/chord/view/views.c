#include "chord/view/views.h"

#include "chord/view/ring.h"

static const Metric METRICS[] = {
    {"stale", "Stale entries", "Entries", .is_original = true},
    {0},
};

/* No departure reshapes a ring, so each compares with the plain departures of other overlays. */
static const OperationVariant VARIANTS[] = {
    {"leave_plain", "plain leave", NULL, KIND_LEAVE, .is_original = true},
    {0},
};

static const Term TERMS[] = {
    {"lookup", "Passes the key to the closest preceding node that the sender knows."},
    {"lookup_both_ways",
     "Passes the key to the known node that is nearest to it, either way round."},
    {"lookup_owner", "The last hop: the sender takes the receiver for the key's owner."},
    {"lookup_back", "Carries the answer back along the path of the lookup."},
    {"lookup_answer", "Names the key's owner to the node that asked."},
    {"next_hop", "An iterative lookup asks the receiver where to go next."},
    {"next_hop_answer", "Names closer nodes, or the owner."},
    {"confirm", "Checks that the owner is alive and has the key's range."},
    {"redirect", "The receiver's request belongs with another node."},
    {"busy", "The sender cannot serve the request yet."},
    {"join", "A newcomer asks its successor to take it in."},
    {"welcome", "Gives the newcomer its neighbours and its keys."},
    {"register", "Tells a node that the sender has it as a finger."},
    {"unregister", "Tells a node that the sender no longer has it as a finger."},
    {"update_fingers", "Has the receiver correct the fingers that a join or a departure changed."},
    {"handover", "A leaver gives its keys to its successor."},
    {"farewell", "A leaver tells a neighbour who takes its place."},
    {"get_neighbours", "Stabilisation asks the successor for its predecessor and its successors."},
    {"neighbours", "The answer."},
    {"notify", "The sender may be the receiver's predecessor."},
    {"ping", "Checks that a node is alive."},
    {"pong", "It is."},
    {"put", "Has the owner store a value."},
    {"get", "Asks the owner for a value."},
    {"delete", "Has the owner drop a key."},
    {"replicate", "Gives a successor its copy."},
    {"introduce", "A newcomer makes itself known to one of the nodes that will copy its keys."},
    {"introduce_answer", "Gives the newcomer any copies that it has missed."},
    {"copy", "Gives a node the copies of one that is about to drop them, or to leave."},
    {"sync", "Two neighbours whose shared keys differ swap them."},
    {"restore", "Gives the owner copies that the sender should no longer hold."},
    {"new_successor", "Tells a former predecessor who has come between."},
    {"dead_entry", "A node that the receiver named has not answered."},
    {"store_answer", "The outcome of a put, a get or a delete."},
    {0},
};

const OverlayViews CHORD_VIEWS = {
    .terms = TERMS,
    .metrics = METRICS,
    .variants = VARIANTS,
    .table_sizes = chord_table_sizes,
    .draw = chord_draw_ring,
};
