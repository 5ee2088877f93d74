/* The messages of recursive and backtracking lookups, which travel without their asker. */
#pragma once

#include "chord/node.h"

bool chord_forward_is_lookup(const Message *message);

/* Sends a lookup one hop further. `path` holds the nodes that it has been through. */
void chord_forward_send(const ChordNode *node, Port *port, uint32_t type, Forward body, IdList path,
                        NodeId peer);
void chord_forward_to_owner(Port *port, Forward body, NodeId owner);
/* Takes a lookup past its addressee, which has left. */
void chord_forward_to_heir(Port *port, const Message *lookup, NodeId heir);
/* Sends an answer one hop back along a path that starts with the asker. */
void chord_forward_retrace(Port *port, LookupAnswer answer, IdList path);
