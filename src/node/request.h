/* The simulator's side of requests and receipts. */
#pragma once

#include "node/runtime.h"

void request_expire(Port *port, Ticket ticket);
/* For NULL, of any kind. */
uint32_t requests_count(const Requests *requests, const RequestKind *kind);
/* Frees them without callbacks. sim/ frees their timers. */
void requests_clear(NodeRuntime *runtime);

/* Sends the receipt, if the message asks for one. False for a copy, which the node must ignore. */
bool receipt_accept(Port *port, const Message *message);
/* Answers that the node cannot take the message, which asks for a receipt. */
void receipt_refuse(Port *port, const Message *message);
