/*
 * Exactly once, or the sender learns of it. Any letter may ask for a receipt, with
 * request_ask_receipt; it is sent again until one comes. The receiver remembers it for as long as
 * copies can still arrive, and drops them.
 */
#pragma once

#include "node/request.h"
#include "node/shared_types.h"

/* The messages with a receipt that a node has lately taken. All zero is an empty one. */
typedef struct {
    GArray *recent;
} Inbox;

void delivery_clear(Inbox *inbox);

/*
 * Sends the receipt, if the message asks for one. Returns false for a copy, which the node must
 * ignore. `retry policy` is the sender's, which all nodes share.
 */
bool delivery_accept(Inbox *inbox, Port *port, const Message *message, RetryPolicy retry_policy);
/* The same memory for a request under its own ticket: whether it has come before. */
bool delivery_is_copy(Inbox *inbox, const Port *port, NodeId sender, Ticket ticket,
                      RetryPolicy retry_policy);
/* Answers that the node cannot take the message, which asks for a receipt. */
void delivery_refuse(Port *port, const Message *message);

/* Handles a `receipt`. It ends in the request's `answered`, which can tell a refusal by the next.
 */
void delivery_on_receipt(Requests *requests, Port *port, const Message *receipt);
bool delivery_was_refused(const Message *receipt);
