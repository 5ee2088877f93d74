/* Asking and waiting. --timeout and --tries say for how long. */
#pragma once

#include "ringtree/port.h"

/*
 * Runs once for each request, under the operation that made it, unless the node is gone by then.
 * `answer` is NULL if the peer stayed silent. `context` is the copy that port_ask made.
 */
typedef void (*Continuation)(void *node, Port *port, NodeId peer, const Message *answer,
                             void *context);

/*
 * Sends the letter, and again after each time-out but the last, so the peer may get it twice. The
 * body must start with a Ticket, which this fills in, and which the answer's body must start with
 * too. `context` may be NULL, with size 0.
 */
void port_ask(Port *port, const Letter *letter, Continuation then, const void *context,
              size_t context_size);

/* For `receive`: runs the continuation that waits for an answer. Drops a late or repeated one. */
void port_take_answer(Port *port, const Message *answer);
