/* Messages that must wait until a node's join, insertion or departure is over. */
#pragma once

#include "chord/node.h"

/* A forwarded lookup is kept. A request is refused as `busy`, and its asker is woken later. */
void hold_message(ChordNode *node, Port *port, const Message *message);
/* Whether the node may act as the owner of a request's key. If not, it has answered. */
bool hold_admit(ChordNode *node, Port *port, const Message *request);
/* The node's state has changed: everything that waited goes on. */
void hold_release(ChordNode *node, Port *port);

void hold_on_remind(ChordNode *node, Port *port, const Message *message);
