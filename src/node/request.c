#include "node/request.h"

#include <string.h>

enum {
    LONGEST_MEAN_CHAIN = 4,
    INCARNATION_SHIFT = 40,
};

/* It lies just before the overlay's struct, in one block. */
struct RequestState {
    _Alignas(max_align_t) RequestState *next;
    Timer *timer;
    Message *message; /* Kept for further tries, and with a receipt for the callbacks. */
    double timeout_seconds;
    uint32_t tries_left;
};

static RequestState *state_of(const Request *request)
{
    return (RequestState *)request - 1;
}

static Request *request_of(const RequestState *state)
{
    return (Request *)(state + 1);
}

static RequestState **bucket_of(const Requests *requests, Ticket ticket)
{
    return requests->mask > 0 ? (RequestState **)requests->chain + (ticket & requests->mask)
                              : (RequestState **)&requests->chain;
}

static void link_request(Requests *requests, RequestState *state)
{
    RequestState **bucket = bucket_of(requests, request_of(state)->ticket);
    state->next = *bucket;
    *bucket = state;
    requests->count++;
}

/* Empties the table, and returns its requests as one chain. */
static RequestState *unlink_all(Requests *requests)
{
    RequestState *chain = NULL;
    for (uint32_t i = 0; i <= requests->mask; i++) {
        RequestState **bucket = bucket_of(requests, i);
        while (*bucket != NULL) {
            RequestState *state = *bucket;
            *bucket = state->next;
            state->next = chain;
            chain = state;
        }
    }
    g_clear_pointer(&requests->chain, g_free);
    requests->count = 0;
    requests->mask = 0;
    return chain;
}

static void grow(Requests *requests)
{
    const uint32_t size = (requests->mask + 1) * LONGEST_MEAN_CHAIN;
    RequestState *chain = unlink_all(requests);
    requests->chain = g_malloc0_n(size, sizeof(RequestState *));
    requests->mask = size - 1;
    while (chain != NULL) {
        RequestState *state = chain;
        chain = state->next;
        link_request(requests, state);
    }
}

void *request_new(const Port *port, const RequestKind *kind, size_t size)
{
    assert(size >= sizeof(Request));
    Request *request = request_of(g_malloc0(sizeof(RequestState) + size));
    request->kind = kind;
    request->operation = port_operation(port);
    return request;
}

static void destroy(Request *request)
{
    if (request->kind->clear != NULL) {
        request->kind->clear(request);
    }
    g_free(state_of(request)->message);
    g_free(state_of(request));
}

void request_free(Request *request)
{
    assert(request->ticket == NO_TICKET);
    destroy(request);
}

Ticket request_open(Port *port, Request *request)
{
    Requests *requests = &port_runtime(port)->requests;
    assert(request->ticket == NO_TICKET);
    if (requests->last_ticket == NO_TICKET) {
        requests->last_ticket = (Ticket)port_incarnation(port) << INCARNATION_SHIFT;
    }
    if (requests->count >= (requests->mask + 1) * LONGEST_MEAN_CHAIN) {
        grow(requests);
    }
    request->ticket = ++requests->last_ticket;
    request->answers_due = 0;
    g_clear_pointer(&state_of(request)->message, g_free);
    link_request(requests, state_of(request));
    return request->ticket;
}

uint64_t request_incarnation_of(Ticket ticket)
{
    return ticket >> INCARNATION_SHIFT;
}

void request_expect(Request *request)
{
    assert(request->ticket != NO_TICKET);
    request->answers_due++;
}

static void cancel_deadline(Port *port, RequestState *state)
{
    if (state->timer != NULL) {
        port_cancel_timer(port, g_steal_pointer(&state->timer));
    }
}

void request_set_deadline(Port *port, Request *request, double seconds)
{
    assert(request->ticket != NO_TICKET);
    cancel_deadline(port, state_of(request));
    state_of(request)->timer = port_set_timer(port, seconds, REQUEST_TIMER, request->ticket);
}

void request_await(Port *port, Request *request, NodeId peer, double seconds)
{
    request_set_deadline(port, request, seconds);
    timer_await(state_of(request)->timer, peer);
}

static void try_once(Port *port, RequestState *state)
{
    const Message *message = state->message;
    if (state->timeout_seconds > 0 && message->to != message->from) {
        request_await(port, request_of(state), message->to, state->timeout_seconds);
    }
    Letter letter = message_readdress(message, message->to);
    letter.receipt = message->receipt;
    state->tries_left--;
    port_send(port, &letter);
}

static RequestState *open_with_letter(Port *port, Request *request, const Letter *letter,
                                      RetryPolicy policy)
{
    assert(policy.tries > 0);
    RequestState *state = state_of(request);
    /* The letter may point into the message of an earlier sending, which opening frees. */
    Message *message = message_new(port_self(port), port_operation(port), letter);
    request_open(port, request);
    state->message = message;
    state->timeout_seconds = policy.timeout_seconds;
    state->tries_left = policy.tries;
    return state;
}

void request_ask(Port *port, Request *request, const Letter *letter, RetryPolicy policy)
{
    assert(letter->body_size >= sizeof(Ticket));
    RequestState *state = open_with_letter(port, request, letter, policy);
    state->message->words[0] = request->ticket;
    try_once(port, state);
    if (state->tries_left == 0) {
        g_clear_pointer(&state->message, g_free);
    }
}

Request *request_find(const Port *port, Ticket ticket)
{
    const RequestState *state = *bucket_of(&port_runtime(port)->requests, ticket);
    while (state != NULL && request_of(state)->ticket != ticket) {
        state = state->next;
    }
    return state != NULL ? request_of(state) : NULL;
}

void request_close(Port *port, Request *request)
{
    Requests *requests = &port_runtime(port)->requests;
    RequestState *state = state_of(request);
    assert(request->ticket != NO_TICKET);
    RequestState **link = bucket_of(requests, request->ticket);
    while (*link != state) {
        link = &(*link)->next;
    }
    *link = state->next;
    if (--requests->count == 0 && requests->mask > 0) {
        unlink_all(requests);
    }
    request->ticket = NO_TICKET;
    state->tries_left = 0;
    cancel_deadline(port, state);
}

uint32_t requests_count(const Requests *requests, const RequestKind *kind)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i <= requests->mask; i++) {
        for (const RequestState *state = *bucket_of(requests, i); state != NULL;
             state = state->next) {
            count += kind == NULL || request_of(state)->kind == kind;
        }
    }
    return count;
}

void request_cancel_all(Port *port, const RequestKind *kind)
{
    const Requests *requests = &port_runtime(port)->requests;
    for (uint32_t i = 0; i <= requests->mask; i++) {
        for (const RequestState *next = *bucket_of(requests, i); next != NULL;) {
            Request *request = request_of(next);
            next = next->next;
            if (request->kind == kind) {
                request_close(port, request);
                request_free(request);
            }
        }
    }
}

/* `answer` is NULL after a time-out. */
static void resume(Port *port, Request *request, const Message *answer)
{
    void *node = port_runtime(port)->node;
    const OperationId interrupted = port_operation(port);
    request_close(port, request);
    port_charge(port, request->operation);
    if (answer != NULL && request->kind->answered != NULL) {
        request->kind->answered(node, port, request, answer);
    } else if (answer == NULL && request->kind->timed_out != NULL) {
        request->kind->timed_out(node, port, request);
    }
    port_charge(port, interrupted);
    if (request->ticket == NO_TICKET) {
        request_free(request);
    }
}

bool request_answer(Port *port, Ticket ticket, const Message *answer)
{
    Request *request = request_find(port, ticket);
    if (request == NULL) {
        return false;
    }
    if (request->answers_due > 1) {
        request->answers_due--;
    } else {
        resume(port, request, answer);
    }
    return true;
}

void request_expire(Port *port, Ticket ticket)
{
    Request *request = request_find(port, ticket);
    assert(request != NULL); /* Closing a request cancels its timer. */
    RequestState *state = state_of(request);
    state->timer = NULL;
    if (request->kind->extend != NULL &&
        request->kind->extend(port_runtime(port)->node, port, request)) {
        assert(state->timer != NULL);
    } else if (state->tries_left > 0) {
        try_once(port, state);
    } else {
        resume(port, request, NULL);
    }
}

void requests_clear(NodeRuntime *runtime)
{
    for (const RequestState *chain = unlink_all(&runtime->requests); chain != NULL;) {
        Request *request = request_of(chain);
        chain = chain->next;
        destroy(request);
    }
    g_clear_pointer(&runtime->taken, g_array_unref);
}

/* The simple way to ask. */

typedef struct {
    Request request;
    Continuation then;
    NodeId peer;
    max_align_t context[];
} PlainRequest;

static void go_on(void *node, Port *port, Request *request, const Message *answer)
{
    PlainRequest *plain = (PlainRequest *)request;
    plain->then(node, port, plain->peer, answer, plain->context);
}

static void go_on_unanswered(void *node, Port *port, Request *request)
{
    go_on(node, port, request, NULL);
}

void port_ask(Port *port, const Letter *letter, Continuation then, const void *context,
              size_t context_size)
{
    static const RequestKind kind = {go_on, .timed_out = go_on_unanswered};
    PlainRequest *plain = request_new(port, &kind, sizeof(PlainRequest) + context_size);
    plain->then = then;
    plain->peer = letter->to;
    if (context_size > 0) {
        memcpy(plain->context, context, context_size);
    }
    request_ask(port, &plain->request, letter, port_runtime(port)->settings->retry_policy);
}

void port_take_answer(Port *port, const Message *answer)
{
    request_answer(port, *MESSAGE_BODY(answer, Ticket), answer);
}

/* Receipts. The receiver remembers a ticket for as long as copies can still arrive. */

void request_ask_receipt(Port *port, Request *request, const Letter *letter)
{
    const RetryPolicy policy = port_runtime(port)->settings->retry_policy;
    assert(policy.timeout_seconds > 0 && letter->to != port_self(port));
    RequestState *state = open_with_letter(port, request, letter, policy);
    state->message->receipt = request->ticket;
    try_once(port, state);
}

const Message *request_message(const Request *request)
{
    return state_of(request)->message;
}

typedef struct {
    NodeId sender;
    Ticket ticket;
    double seconds;
} TakenRequest;

static void forget_before(GArray *taken, double seconds)
{
    guint old = 0;
    while (old < taken->len && g_array_index(taken, TakenRequest, old).seconds < seconds) {
        old++;
    }
    g_array_remove_range(taken, 0, old);
}

bool request_is_copy(Port *port, NodeId sender, Ticket ticket)
{
    NodeRuntime *runtime = port_runtime(port);
    if (runtime->taken == NULL) {
        runtime->taken = g_array_new(FALSE, FALSE, sizeof(TakenRequest));
    }
    for (guint i = runtime->taken->len; i-- > 0;) {
        const TakenRequest *earlier = &g_array_index(runtime->taken, TakenRequest, i);
        if (earlier->ticket == ticket && earlier->sender == sender) {
            return true;
        }
    }
    /* Twice the sender's wait, since a queue may hold a copy up for longer than a time-out. */
    const RetryPolicy policy = runtime->settings->retry_policy;
    forget_before(runtime->taken, port_now(port) - 2 * policy.tries * policy.timeout_seconds);
    const TakenRequest taken = {sender, ticket, port_now(port)};
    g_array_append_val(runtime->taken, taken);
    return false;
}

static void send_receipt(Port *port, const Message *message, bool is_refused)
{
    assert(message->receipt != NO_TICKET);
    const ReceiptBody body = {message->receipt, is_refused};
    port_send(port, &(Letter){message->from, MESSAGE_RECEIPT, WITH_BODY(body)});
}

bool receipt_accept(Port *port, const Message *message)
{
    if (message->receipt == NO_TICKET) {
        return true;
    }
    send_receipt(port, message, false);
    return !request_is_copy(port, message->from, message->receipt);
}

void receipt_refuse(Port *port, const Message *message)
{
    send_receipt(port, message, true);
}
