/* Voluntary departures. A node first ends its own lookups, stores and insertion. */
#pragma once

#include "chord/routing/query.h"

void chord_leave_start(ChordNode *node, Port *port);
/* Begins a departure that was waiting, if nothing holds it back any more. */
void chord_leave_when_ready(ChordNode *node, Port *port);
/* One of the node's lookups or stores has finished. */
void chord_leave_after_command(ChordNode *node, Port *port);
/* The same, for a query's `failed`. */
void chord_leave_after_failure(ChordNode *node, Port *port, Query *query);

void chord_leave_on_handover(ChordNode *node, Port *port, const Message *message);
void chord_leave_on_farewell(ChordNode *node, Port *port, const Message *message);
