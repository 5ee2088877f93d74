/* Voluntary departures. A node first ends its own lookups, stores and insertion. */
#pragma once

#include "chord/request.h"

void leave_start(ChordNode *node, Port *port);
/* Begins a departure that was waiting, if nothing holds it back any more. */
void leave_when_ready(ChordNode *node, Port *port);
/* One of the node's lookups or stores has finished. */
void leave_after_command(ChordNode *node, Port *port);
/* The same, for an errand's `failed`. */
void leave_after_failed_command(ChordNode *node, Port *port, Request *request);

void leave_on_handover(ChordNode *node, Port *port, const Message *message);
void leave_on_farewell(ChordNode *node, Port *port, const Message *message);
