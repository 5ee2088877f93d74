/* How the founders get their tables: from the simulator, or after an election. */
#pragma once

#include "chord/node.h"

/* The overlay's `prepare`: computes the tables, or lays out the election's two-way ring. */
void chord_bootstrap_prepare(const void *settings, const Census *founders, GRand *random);
void chord_bootstrap_start(ChordNode *node, Port *port);

/* Hirschberg and Sinclair's election, then the laps or letters that follow it. */
void chord_bootstrap_on_out(ChordNode *node, Port *port, const Message *message);
void chord_bootstrap_on_in(ChordNode *node, Port *port, const Message *message);
void chord_bootstrap_on_collect(ChordNode *node, Port *port, const Message *message);
void chord_bootstrap_on_circulate(ChordNode *node, Port *port, const Message *message);
void chord_bootstrap_on_tables(ChordNode *node, Port *port, const Message *message);
