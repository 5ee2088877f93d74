/* The `lookup` verb, and the part that other nodes play in any lookup. */
#pragma once

#include "chord/request.h"

void lookup_start(ChordNode *node, Port *port, const Command *command);

/* Sends a recursive or backtracking lookup to the request's peer. */
void lookup_launch(const ChordNode *node, Port *port, const Request *request);
bool lookup_is_forwarded(const Message *message);
/* Takes a forwarded lookup past its addressee, which has left. */
void lookup_pass_to_heir(Port *port, const Message *message, NodeId heir);

void lookup_on_forward(ChordNode *node, Port *port, const Message *message);
void lookup_on_owner(ChordNode *node, Port *port, const Message *message);
void lookup_on_back(ChordNode *node, Port *port, const Message *message);
void lookup_on_next_hop(ChordNode *node, Port *port, const Message *message);
void lookup_on_confirm(ChordNode *node, Port *port, const Message *message);
