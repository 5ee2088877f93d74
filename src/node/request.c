#include "node/request.h"

enum {
    LONGEST_MEAN_CHAIN = 4,
    INCARNATION_SHIFT = 40,
};

static Request **bucket_of(const Requests *requests, Ticket ticket)
{
    return requests->buckets != NULL ? &requests->buckets[ticket & requests->mask]
                                     : (Request **)&requests->only_bucket;
}

static void link_request(Requests *requests, Request *request)
{
    Request **bucket = bucket_of(requests, request->ticket);
    request->next = *bucket;
    *bucket = request;
    requests->count++;
}

/* Empties the table, and returns its requests as one chain. */
static Request *unlink_all(Requests *requests)
{
    Request *chain = NULL;
    for (uint32_t i = 0; i <= requests->mask; i++) {
        Request **bucket = bucket_of(requests, i);
        while (*bucket != NULL) {
            Request *request = *bucket;
            *bucket = request->next;
            request->next = chain;
            chain = request;
        }
    }
    g_clear_pointer(&requests->buckets, g_free);
    requests->count = 0;
    requests->mask = 0;
    return chain;
}

static void grow(Requests *requests)
{
    const uint32_t size = (requests->mask + 1) * LONGEST_MEAN_CHAIN;
    Request *chain = unlink_all(requests);
    requests->buckets = g_new0(Request *, size);
    requests->mask = size - 1;
    while (chain != NULL) {
        Request *request = chain;
        chain = request->next;
        link_request(requests, request);
    }
}

void *request_new(const Port *port, const RequestKind *kind, size_t size)
{
    assert(size >= sizeof(Request));
    Request *request = g_malloc0(size);
    request->kind = kind;
    request->operation = port_operation(port);
    return request;
}

static void destroy(Request *request)
{
    if (request->kind->clear != NULL) {
        request->kind->clear(request);
    }
    g_free(request->question);
    g_free(request);
}

void request_free(Request *request)
{
    assert(request->ticket == NO_TICKET);
    destroy(request);
}

Ticket request_open(Requests *requests, const Port *port, Request *request)
{
    assert(request->ticket == NO_TICKET);
    if (requests->last_ticket == NO_TICKET) {
        requests->last_ticket = (Ticket)port_incarnation(port) << INCARNATION_SHIFT;
    }
    if (requests->count >= (requests->mask + 1) * LONGEST_MEAN_CHAIN) {
        grow(requests);
    }
    request->ticket = ++requests->last_ticket;
    request->answers_due = 0;
    g_clear_pointer(&request->question, g_free);
    link_request(requests, request);
    return request->ticket;
}

void request_expect(Request *request)
{
    assert(request->ticket != NO_TICKET);
    request->answers_due++;
}

static void cancel_deadline(Port *port, Request *request)
{
    if (request->timer != NULL) {
        port_cancel_timer(port, g_steal_pointer(&request->timer));
    }
}

void request_set_deadline(Port *port, Request *request, double seconds)
{
    assert(request->ticket != NO_TICKET);
    cancel_deadline(port, request);
    request->timer = port_set_timer(port, seconds, REQUEST_TIMER, request->ticket);
}

static void try_once(Port *port, Request *request, const Message *question)
{
    if (request->timeout_seconds > 0 && question->to != question->from) {
        request_set_deadline(port, request, request->timeout_seconds);
        timer_await(request->timer, question->to);
    }
    Letter letter = message_readdress(question, question->to);
    letter.receipt = question->receipt;
    port_send(port, &letter);
}

void request_ask(Requests *requests, Port *port, Request *request, const Letter *letter,
                 RetryPolicy retry_policy)
{
    assert(letter->body_size >= sizeof(Ticket) && retry_policy.tries > 0);
    Message *question = message_new(port_self(port), port_operation(port), letter);
    question->words[0] = request_open(requests, port, request);
    request->timeout_seconds = retry_policy.timeout_seconds;
    request->tries_left = retry_policy.tries - 1;
    try_once(port, request, question);
    if (request->tries_left > 0) {
        request->question = question;
    } else {
        g_free(question);
    }
}

void request_ask_receipt(Requests *requests, Port *port, Request *request, const Letter *letter,
                         RetryPolicy retry_policy)
{
    assert(retry_policy.timeout_seconds > 0 && retry_policy.tries > 0 &&
           letter->to != port_self(port));
    const Ticket ticket = request_open(requests, port, request);
    request->question = message_new(port_self(port), port_operation(port), letter);
    request->question->receipt = ticket;
    request->timeout_seconds = retry_policy.timeout_seconds;
    request->tries_left = retry_policy.tries - 1;
    try_once(port, request, request->question);
}

Request *request_find(const Requests *requests, Ticket ticket)
{
    Request *request = *bucket_of(requests, ticket);
    while (request != NULL && request->ticket != ticket) {
        request = request->next;
    }
    return request;
}

void request_close(Requests *requests, Port *port, Request *request)
{
    assert(request->ticket != NO_TICKET);
    Request **link = bucket_of(requests, request->ticket);
    while (*link != request) {
        link = &(*link)->next;
    }
    *link = request->next;
    if (--requests->count == 0 && requests->buckets != NULL) {
        unlink_all(requests);
    }
    request->ticket = NO_TICKET;
    request->tries_left = 0;
    cancel_deadline(port, request);
}

uint64_t request_incarnation_of(Ticket ticket)
{
    return ticket >> INCARNATION_SHIFT;
}

bool request_is_any_open(const Requests *requests, const RequestKind *kind)
{
    for (uint32_t i = 0; i <= requests->mask; i++) {
        for (const Request *request = *bucket_of(requests, i); request != NULL;
             request = request->next) {
            if (request->kind == kind) {
                return true;
            }
        }
    }
    return false;
}

void request_cancel_all(Requests *requests, Port *port, const RequestKind *kind)
{
    for (uint32_t i = 0; i <= requests->mask; i++) {
        for (Request *next = *bucket_of(requests, i); next != NULL;) {
            Request *request = next;
            next = request->next;
            if (kind == NULL || request->kind == kind) {
                request_close(requests, port, request);
                request_free(request);
            }
        }
    }
}

/* `answer` is NULL after a time-out. */
static void resume(Requests *requests, Port *port, Request *request, const Message *answer)
{
    const OperationId interrupted = port_operation(port);
    request_close(requests, port, request);
    port_charge(port, request->operation);
    if (answer != NULL && request->kind->answered != NULL) {
        request->kind->answered(requests->node, port, request, answer);
    } else if (answer == NULL && request->kind->timed_out != NULL) {
        request->kind->timed_out(requests->node, port, request);
    }
    port_charge(port, interrupted);
    if (request->ticket == NO_TICKET) {
        request_free(request);
    }
}

bool request_answer(Requests *requests, Port *port, Ticket ticket, const Message *answer)
{
    Request *request = request_find(requests, ticket);
    if (request == NULL) {
        return false;
    }
    if (request->answers_due > 1) {
        request->answers_due--;
    } else {
        resume(requests, port, request, answer);
    }
    return true;
}

bool request_expire(Requests *requests, Port *port, uint32_t kind, uint64_t token)
{
    if (kind != REQUEST_TIMER) {
        return false;
    }
    Request *request = request_find(requests, token);
    assert(request != NULL); /* Closing a request cancels its timer. */
    request->timer = NULL;
    if (request->kind->extend != NULL && request->kind->extend(requests->node, port, request)) {
        assert(request->timer != NULL);
    } else if (request->tries_left > 0) {
        request->tries_left--;
        try_once(port, request, request->question);
    } else {
        resume(requests, port, request, NULL);
    }
    return true;
}

void request_clear_all(Requests *requests)
{
    for (Request *chain = unlink_all(requests); chain != NULL;) {
        Request *request = chain;
        chain = request->next;
        destroy(request);
    }
}
