/* How an eager ring keeps fingers and inverse tables exact while arcs change hands. */
#pragma once

#include "chord/request.h"

/* Repoints the fingers that start in the claim's arc, unless they follow a later claim. */
void claim_apply(ChordNode *node, const Claim *claim);

typedef enum {
    ANNOUNCE_DIRECTLY,   /* Each node is asked, and answers. */
    ANNOUNCE_ALONG_LIST, /* One update goes from node to node, and the last answers. */
} AnnounceMode;

/* Tells the nodes of the inverse table, but for the claim's owner if it has applied it itself. */
void claim_prepare(ChordNode *node, const Claim *claim, bool skip_owner);
void claim_announce(ChordNode *node, Port *port, AnnounceMode mode, Continuation then);

/* Enters each finger in its owner's inverse table, then goes on with the join. */
void claim_register_fingers(ChordNode *node, Port *port);
/* Takes each finger out again, then ends the departure. */
void claim_unregister_fingers(ChordNode *node, Port *port);

void claim_on_register(ChordNode *node, Port *port, const Message *message);
void claim_on_update(ChordNode *node, Port *port, const Message *message);
void claim_on_chain(ChordNode *node, Port *port, const Message *message);
/* Takes a travelling update past its addressee. */
void claim_pass_chain(Port *port, const Message *message);
