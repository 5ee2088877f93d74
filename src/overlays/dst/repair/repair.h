/* The periodic round of --repair. docs/repair.md explains the rules. */
#pragma once

#include "dst/locking/step.h"

/* When the node starts. It does nothing without --repair. */
void repair_begin(DstNode *node, Port *port);
/* For the DST's one kind of timer. */
void repair_round(DstNode *node, Port *port);
