/* The verbs put, get and delete. A write ends once the first K nodes from its key have it. */
#pragma once

#include "chord/node.h"

void chord_storage_start(ChordNode *node, Port *port, const Command *command);

void chord_storage_on_get(ChordNode *node, Port *port, const Message *message);
void chord_storage_on_write(ChordNode *node, Port *port, const Message *message);
void chord_storage_on_replicate(ChordNode *node, Port *port, const Message *message);
