/* Hands each message to its handler. */
#pragma once

#include "dst/messages.h"

void dst_receive(void *state, Port *port, const Message *message);
