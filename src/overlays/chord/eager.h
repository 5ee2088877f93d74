/* How an eager ring keeps fingers and inverse tables exact while arcs change hands. */
#pragma once

#include "chord/routing/routing.h"

/* Repoints the fingers that start in the arc, unless they follow a later epoch. */
void chord_eager_apply(ChordNode *node, const Ownership *ownership);

typedef enum {
    ANNOUNCE_DIRECTLY,   /* Each node is asked, and answers. */
    ANNOUNCE_ALONG_LIST, /* One update goes from node to node, and the last answers. */
} AnnounceMode;

/* Notes whom to tell: the nodes of the inverse table, but for an owner that knows already. */
void chord_eager_prepare(ChordNode *node, const Ownership *ownership, bool skip_owner);
/* Tells them, and goes on once each has answered or timed out. One announcement at a time. */
void chord_eager_announce(ChordNode *node, Port *port, AnnounceMode mode, NextStep then);

/*
 * Enters each finger in its owner's inverse table, and goes on. `lost` is called instead when a
 * newcomer finds no ring to enter.
 */
void chord_eager_register(ChordNode *node, Port *port, NextStep then, QueryCallback lost);
void chord_eager_unregister(ChordNode *node, Port *port, NextStep then);

/* For `register` and `unregister`. */
void chord_eager_on_register(ChordNode *node, Port *port, const Message *message);
void chord_eager_on_update(ChordNode *node, Port *port, const Message *message);
void chord_eager_on_chain(ChordNode *node, Port *port, const Message *message);
/* Takes a travelling update past its addressee. */
void chord_eager_pass_chain(Port *port, const Message *message);
