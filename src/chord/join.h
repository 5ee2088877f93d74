/* A join, seen from the newcomer. insertion.h is its successor's side. */
#pragma once

#include "chord/request.h"

void join_start(ChordNode *node, Port *port, const Command *command);
void join_after_registering(ChordNode *node, Port *port);
/* The request has failed: starts again through the bootstrap service, or gives up. */
void join_try_again(ChordNode *node, Port *port, Request *request);
void join_on_timer(ChordNode *node, Port *port);

/* The node has its tables, as a newcomer or as a founder. */
void join_become_member(ChordNode *node, Port *port);
