/* broadcast, offer and search, for any overlay that has `cover_all`. */
#pragma once

#include "node/runtime.h"

void traversal_start(Port *port, OperationKind kind, const char *argument);
/* Any message of the simulator's own types. */
void traversal_receive(Port *port, const Message *message);
void traversal_expire(Port *port);
