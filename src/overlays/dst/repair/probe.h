/*
 * A node's neighbours are its representatives and its predecessors. It compares paths with those
 * that it has not heard from for longest, and starts the repair that the outcome calls for.
 */
#pragma once

#include "dst/locking/step.h"

/* Once a period, while the node is in the tree and its lock is free. */
void probe_neighbours(const Step *step);
void dst_on_probe(Step *step, const Message *message);

/* The peer has not answered. The repair is charged to its crash, if it has crashed. */
void probe_give_up_on(const Step *step, NodeId peer);
