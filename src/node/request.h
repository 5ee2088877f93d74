/*
 * The one way to ask and wait. A request stays open under a ticket, which its answers quote. It
 * may have a deadline, and may be sent again when that passes. It ends in one callback, under the
 * operation that made it. Late and repeated answers find no ticket, and are dropped. Without a
 * deadline a request costs no timer.
 */
#pragma once

#include "node/port.h"

/* No request ever has this ticket. */
#define NO_TICKET 0

/* The timer kind that belongs to requests. */
#define REQUEST_TIMER (UINT32_MAX - 1)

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

/* The first member of a protocol's own struct, which holds what its callbacks need. */
struct Request {
    const RequestKind *kind;
    Ticket ticket; /* NO_TICKET while it is closed. */
    OperationId operation;
    uint32_t answers_due;
    /* The rest is this layer's. */
    Request *next;
    Timer *timer;
    Message *question; /* Kept only for further tries. */
    double timeout_seconds;
    uint32_t tries_left;
};

/* A node's open requests. Set `node`, which the callbacks get, and leave the rest zero. */
typedef struct {
    void *node;
    Ticket last_ticket;
    uint32_t count;
    uint32_t mask;
    Request **buckets; /* By ticket; NULL while the one chain below is enough. */
    Request *only_bucket;
} Requests;

typedef struct {
    double timeout_seconds; /* 0 for no deadline. */
    uint32_t tries;         /* Sendings in all, at least 1. */
} RetryPolicy;

/* A zeroed, closed request of `size` bytes, for the current operation. Open it or free it. */
void *request_new(const Port *port, const RequestKind *kind, size_t size);
/* It must be closed. */
void request_free(Request *request);

/* Gives a closed request a ticket that this node has never used, in any of its lives. */
Ticket request_open(Requests *requests, const Port *port, Request *request);
/* The incarnation of the node that gave the ticket. */
uint64_t request_incarnation_of(Ticket ticket);
/* For a request that goes to several nodes: call it once for each. Any other takes one answer. */
void request_expect(Request *request);
/* Sets or moves the deadline of an open request. */
void request_set_deadline(Port *port, Request *request, double seconds);

/*
 * Opens the request and sends the letter, with the ticket written over the first word of its body.
 * The peer may get it as often as it is tried. A letter to the node itself has no deadline.
 */
void request_ask(Requests *requests, Port *port, Request *request, const Letter *letter,
                 RetryPolicy retry_policy);
/* The same with the ticket in the header, for node/delivery.h. The callbacks may read
 * `question`. */
void request_ask_receipt(Requests *requests, Port *port, Request *request, const Letter *letter,
                         RetryPolicy retry_policy);

/* NULL unless a request is open under the ticket. */
Request *request_find(const Requests *requests, Ticket ticket);
bool request_is_any_open(const Requests *requests, const RequestKind *kind);
/* Closes an open request without a callback. The caller then opens it again or frees it. */
void request_close(Requests *requests, Port *port, Request *request);
/* Closes and frees the open requests of one kind, or all for NULL, without callbacks. */
void request_cancel_all(Requests *requests, Port *port, const RequestKind *kind);

/* Counts an answer. Returns false, having done nothing, for one that is late or repeated. */
bool request_answer(Requests *requests, Port *port, Ticket ticket, const Message *answer);
/* For an overlay's `expire`. Returns false, having done nothing, for another kind of timer. */
bool request_expire(Requests *requests, Port *port, uint32_t kind, uint64_t token);

/* For an overlay's `destroy`: frees the open requests. The engine frees their timers. */
void request_clear_all(Requests *requests);
