/*
 * --groups near keeps the tree's nodes sorted by site, as a B+-tree keeps its keys. A newcomer goes
 * beside a member of its own site, or else where its site belongs. That member leads the join.
 */
#pragma once

#include "dst/locking/step.h"

/* Returns false if the newcomer belongs beside this node. Else gives the request for the next one.
 */
bool near_seek(const Step *step, const Message *request, SeekBody *onward);

/* On which side of its leader a newcomer goes. */
Side near_side(const Port *port, NodeId leader, NodeId newcomer);
