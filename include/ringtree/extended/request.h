/*
 * What lies under port_ask. A request stays open under a ticket, which its answers quote. It may
 * take several answers, have a deadline, be sent again or be cancelled. It ends in one callback,
 * under the operation that made it. Late and repeated answers find no ticket, and are dropped.
 */
#pragma once

#include "ringtree/extended/port.h"
#include "ringtree/request.h"

/* No request ever has this ticket. */
#define NO_TICKET 0

typedef struct Request Request;

/*
 * What to do when a request ends. It is closed by then, and is freed after the callback unless that
 * opens it again. Each callback is optional.
 */
typedef struct {
    /* The last answer that it expected has come. */
    void (*answered)(void *node, Port *port, Request *request, const Message *answer);
    /* The deadline of its last try has passed. */
    void (*timed_out)(void *node, Port *port, Request *request);
    /* Frees what the protocol's part of the request owns. */
    void (*clear)(Request *request);
    /* Optional. Asked first at a deadline. True: it has set another, and the request stays open. */
    bool (*extend)(void *node, Port *port, Request *request);
} RequestKind;

/* The first member of an overlay's own struct, which holds what its callbacks need. Read only. */
struct Request {
    const RequestKind *kind;
    Ticket ticket; /* NO_TICKET while it is closed. */
    OperationId operation;
    uint32_t answers_due;
};

typedef struct {
    double timeout_seconds; /* 0 for no deadline. */
    uint32_t tries;         /* Sendings in all, at least 1. */
} RetryPolicy;

/* A zeroed, closed request of `size` bytes, for the current operation. Open it or free it. */
void *request_new(const Port *port, const RequestKind *kind, size_t size);
/* It must be closed. */
void request_free(Request *request);

/* Gives a closed request a ticket that this node has never used, in any of its incarnations. */
Ticket request_open(Port *port, Request *request);
/* The incarnation of the node that gave the ticket. */
uint64_t request_incarnation_of(Ticket ticket);
/* For a request that goes to several nodes: call it once for each. Any other takes one answer. */
void request_expect(Request *request);
/* Sets or moves the deadline of an open request. Without one, a request costs no timer. */
void request_set_deadline(Port *port, Request *request, double seconds);
/* The same for one peer's answer: the results count its passing as a time-out on that peer. */
void request_await(Port *port, Request *request, NodeId peer, double seconds);

/*
 * Opens the request and sends the letter, with the ticket written over the first word of its body.
 * The peer may get it as often as it is tried. A letter to the node itself has no deadline.
 */
void request_ask(Port *port, Request *request, const Letter *letter, RetryPolicy policy);
/* Counts an answer. Returns false, having done nothing, for one that is late or repeated. */
bool request_answer(Port *port, Ticket ticket, const Message *answer);

/*
 * Exactly once, or the sender learns of it: sends any letter until the receiver's simulator answers
 * with a receipt, as --timeout and --tries say. That drops the copies.
 */
void request_ask_receipt(Port *port, Request *request, const Letter *letter);
/* For its callbacks: what was sent. */
const Message *request_message(const Request *request);
/* For the receiver of a request_ask: whether it has lately been asked this about that ticket. */
bool request_is_copy(Port *port, NodeId sender, Ticket ticket);

/* NULL unless a request is open under the ticket. */
Request *request_find(const Port *port, Ticket ticket);
/* Closes an open request without a callback. The caller then opens it again or frees it. */
void request_close(Port *port, Request *request);
/* Closes and frees the open requests of one kind, without callbacks. */
void request_cancel_all(Port *port, const RequestKind *kind);
