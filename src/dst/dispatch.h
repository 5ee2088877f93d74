/* From a message's type to its handler. */
#pragma once

#include "dst/step.h"

extern const MessageType DST_MESSAGE_TYPES[DST_TYPE_COUNT];

void dispatch(void *node, Port *port, const Message *message);
/* Handles again the messages that waited in a queue, each at its own operation's cost. */
void dispatch_again(const Step *step, GQueue *queue);
