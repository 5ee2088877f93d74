/* How the founders get their tables: from the simulator, or after an election. */
#pragma once

#include "chord/node.h"

void bootstrap_prepare(const void *settings, const Census *founders, GRand *random);
void bootstrap_start(ChordNode *node, Port *port);

void bootstrap_on_out(ChordNode *node, Port *port, const Message *message);
void bootstrap_on_in(ChordNode *node, Port *port, const Message *message);
void bootstrap_on_collect(ChordNode *node, Port *port, const Message *message);
void bootstrap_on_circulate(ChordNode *node, Port *port, const Message *message);
void bootstrap_on_tables(ChordNode *node, Port *port, const Message *message);
