/* Leads each command, message and timer to its handler. */
#pragma once

#include "node/overlay.h"

void chord_dispatch_command(void *data, Port *port, const Command *command);
void chord_dispatch_message(void *data, Port *port, const Message *message);
void chord_dispatch_timer(void *data, Port *port, uint32_t kind, uint64_t token);
