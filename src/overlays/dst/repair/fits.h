/*
 * The preconditions of the transactions' handlers. They always hold in a run without faults. After
 * one, a message may come from a transaction that was cut short, or from a node with wrong tables.
 */
#pragma once

#include "dst/node.h"

/* Whether the type goes only to nodes that its transaction has locked. */
bool fits_needs_lock(uint32_t type);
/* Whether the node can handle the message, and still stand in each of its own rows. */
bool fits_node(const DstNode *node, const Message *message);
