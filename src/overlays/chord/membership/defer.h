/* Messages that must wait until a node's join, insertion or departure is over. */
#pragma once

#include "chord/node.h"

/* A forwarded lookup is kept. A request is answered `busy`, and its asker is redirected later. */
void chord_defer(ChordNode *node, Port *port, const Message *message);
/* False when the node may act as the owner of a request's key. Otherwise it has answered. */
bool chord_defer_or_redirect(ChordNode *node, Port *port, const Message *request);
/* The node's state has changed: everything that waited goes on, in order of arrival. */
void chord_defer_release(ChordNode *node, Port *port);
/* The same, but requests for keys that it does not own go to its predecessor, which is alive. */
void chord_defer_release_to_predecessor(ChordNode *node, Port *port);

void chord_defer_on_remind(ChordNode *node, Port *port, const Message *message);
