/* `disconnect` and `reconnect`. They cut a node's cable, so they last through its lives. */
#pragma once

#include "sim/state.h"

/* Moves the node to the event's side, and gives the event its row. Without a side it is alone. */
void partition_apply(Peer *peer, const EventSpec *event);
