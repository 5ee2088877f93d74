#include "node/traversal.h"

#include "node/branches.h"

#include <string.h>

/*
 * A round's first attempt costs nothing extra. If it stays silent the asker repeats it carefully:
 * with receipts, and round dead entries. On the wire, a round's number counts the attempts too.
 */
enum {
    ATTEMPTS = 4,
    TIMEOUTS_IN_A_ROUND = 8,
    CAREFUL_SLOWDOWN = 8, /* Each dead entry on the way costs several time-outs. */
};

static bool is_careful(uint64_t round)
{
    return round % ATTEMPTS > 0;
}

/* What a node remembers of one traversal. */
typedef struct {
    bool was_reached;
    bool is_unfinished;
    uint64_t round;
    uint32_t replies_due;
    NodeId parent;
    /* The asker's. */
    const char *service;
    uint64_t last_frontier;
    uint64_t frontier;
    Timer *timer;
    bool is_over;
    bool had_silence;
} Visit;

static Visit *visit_of(Port *port)
{
    return port_note(port, sizeof(Visit));
}

/* Returns whether this is the first time. */
static bool reach(Port *port, Visit *visit, uint64_t hops)
{
    if (visit->was_reached) {
        return false;
    }
    visit->was_reached = true;
    port_report_delivery(port, hops);
    return true;
}

static void cover_scope(Port *port, NodeId sender, uint64_t scope, Branches *branches)
{
    const NodeRuntime *runtime = port_runtime(port);
    if (runtime->settings->protocol->cover_scope != NULL) {
        runtime->settings->protocol->cover_scope(runtime->node, sender, scope, branches);
    }
}

/* `message` is NULL at the origin. */
static void spread_broadcast(Port *port, const Message *message, BroadcastBody got)
{
    const NodeRuntime *runtime = port_runtime(port);
    if (!reach(port, visit_of(port), got.hops)) {
        return;
    }
    BroadcastBody body = {.hops = got.hops + 1, .payload = got.payload};
    const size_t size = body.payload > 0 ? sizeof body : offsetof(BroadcastBody, payload);
    Branches branches = {port,
                         {.type = MESSAGE_BROADCAST, .body = &body, .body_size = size},
                         &body.scope,
                         .is_careful = runtime->settings->broadcast == BROADCAST_ACKNOWLEDGED};
    if (message == NULL) {
        runtime->settings->protocol->cover_all(runtime->node, &branches);
    } else {
        cover_scope(port, message->from, got.scope, &branches);
    }
}

static bool offers(const Port *port, const char *service)
{
    GHashTable *offered = port_runtime(port)->offers;
    return offered != NULL && g_hash_table_contains(offered, service);
}

static void on_not_found(Port *port, const NotFoundBody *reply);

/* Nobody is left in that part, as far as anyone knows. */
static void write_off(Port *port, const Message *search)
{
    on_not_found(port, &(NotFoundBody){.round = MESSAGE_BODY(search, SearchBody)->round});
}

static Branches search_branches(Port *port, SearchBody *body, const char *service)
{
    const Letter letter = {
        .type = MESSAGE_SEARCH, WITH_BODY(*body), .text = service, .text_length = strlen(service)};
    return (Branches){port, letter, &body->scope, is_careful(body->round), .abandoned = write_off};
}

static void stop_waiting(Port *port, Visit *visit)
{
    if (visit->timer != NULL) {
        port_cancel_timer(port, g_steal_pointer(&visit->timer));
    }
}

static void start_round(Port *port, Visit *visit)
{
    const NodeRuntime *runtime = port_runtime(port);
    const Protocol *protocol = runtime->settings->protocol;
    SearchBody body = {.asker = port_self(port), .round = visit->round, .hops = 1};
    Branches branches = search_branches(port, &body, visit->service);
    branches.last_frontier = visit->last_frontier;
    if (protocol->cover_round != NULL) {
        protocol->cover_round(runtime->node, (uint32_t)(visit->round / ATTEMPTS), &branches);
    } else {
        protocol->cover_all(runtime->node, &branches);
    }
    visit->frontier = branches.frontier;
    visit->replies_due = branches.count;
    visit->is_unfinished = branches.is_unfinished;
    const double seconds =
        protocol->round_seconds != NULL
            ? protocol->round_seconds(runtime->node)
            : TIMEOUTS_IN_A_ROUND * runtime->settings->retry_policy.timeout_seconds;
    if (branches.count > 0 && seconds > 0) {
        visit->timer = port_set_timer(
            port, seconds * (is_careful(visit->round) ? CAREFUL_SLOWDOWN : 1), TRAVERSAL_TIMER, 0);
    }
}

/* Once the asker's round is over: widens the search, or ends it. */
static void widen(Port *port, Visit *visit)
{
    stop_waiting(port, visit);
    while (visit->replies_due == 0 && visit->is_unfinished &&
           branches_service(port) != TRAVERSAL_HAS_LEFT) {
        visit->round += ATTEMPTS - visit->round % ATTEMPTS + is_careful(visit->round);
        visit->last_frontier = visit->frontier;
        start_round(port, visit);
    }
    /* After a silent round the service may yet be found there, so it is not known to be missing. */
    if (visit->replies_due == 0 && !visit->had_silence) {
        visit->is_over = true;
        port_finish(port, visit->is_unfinished ? OUTCOME_FAILED : OUTCOME_MISSING, NULL);
    }
}

static void start_search(Port *port, const char *service)
{
    Visit *visit = visit_of(port);
    reach(port, visit, 0);
    if (offers(port, service)) {
        port_finish_with_node(port, port_self(port));
        return;
    }
    visit->service = service;
    start_round(port, visit);
    if (visit->replies_due == 0) {
        widen(port, visit);
    }
}

static void reply(Port *port, uint64_t round, const Letter *letter)
{
    if (is_careful(round) && letter->to != port_self(port)) {
        branches_send_carefully(port, letter);
    } else {
        port_send(port, letter);
    }
}

static void reply_not_found(Port *port, NodeId parent, uint64_t round, bool is_unfinished)
{
    const NotFoundBody body = {round, is_unfinished};
    reply(port, round, &(Letter){parent, MESSAGE_NOT_FOUND, WITH_BODY(body)});
}

static void on_search(Port *port, const Message *message)
{
    const SearchBody *got = MESSAGE_BODY(message, SearchBody);
    Visit *visit = visit_of(port);
    const bool is_new_round =
        (port_runtime(port)->settings->protocol->rounds_overlap || is_careful(got->round)) &&
        got->round > visit->round && visit->service == NULL;
    if (!reach(port, visit, got->hops) && !is_new_round) {
        reply_not_found(port, message->from, got->round, false);
        return;
    }
    visit->round = got->round;
    port_report_hops(port, got->hops);
    /* Straight to the asker. The parent gets no reply, so no further round starts. */
    if (offers(port, message_text(message))) {
        reply(port, got->round, &(Letter){.to = got->asker, .type = MESSAGE_FOUND});
        return;
    }
    SearchBody body = {.asker = got->asker, .round = got->round, .hops = got->hops + 1};
    Branches branches = search_branches(port, &body, message_text(message));
    cover_scope(port, message->from, got->scope, &branches);
    visit->parent = message->from;
    visit->replies_due = branches.count;
    visit->is_unfinished = branches.is_unfinished;
    if (branches.count == 0) {
        reply_not_found(port, visit->parent, visit->round, visit->is_unfinished);
    }
}

static void on_not_found(Port *port, const NotFoundBody *reply)
{
    Visit *visit = visit_of(port);
    if (visit->is_over || reply->round != visit->round || visit->replies_due == 0) {
        return;
    }
    visit->is_unfinished |= reply->is_unfinished != 0;
    if (--visit->replies_due > 0) {
        return;
    }
    if (visit->service != NULL) {
        widen(port, visit);
    } else {
        reply_not_found(port, visit->parent, visit->round, visit->is_unfinished);
    }
}

static void on_found(Port *port, NodeId provider)
{
    Visit *visit = visit_of(port);
    visit->is_over = true;
    stop_waiting(port, visit);
    port_finish_with_node(port, provider);
}

static void start_broadcast(Port *port, uint64_t bytes)
{
    const NodeRuntime *runtime = port_runtime(port);
    if (runtime->settings->protocol->broadcast != NULL) {
        port_report_delivery(port, 0);
        runtime->settings->protocol->broadcast(runtime->node, port, bytes);
    } else {
        spread_broadcast(port, NULL, (BroadcastBody){.payload = bytes});
    }
}

void traversal_start(Port *port, OperationKind kind, const char *argument)
{
    NodeRuntime *runtime = port_runtime(port);
    if (kind == KIND_BROADCAST) {
        start_broadcast(port, broadcast_bytes(argument));
    } else if (kind == KIND_SEARCH) {
        start_search(port, argument);
    } else {
        assert(kind == KIND_OFFER);
        if (runtime->offers == NULL) {
            runtime->offers = g_hash_table_new(g_str_hash, g_str_equal);
        }
        g_hash_table_add(runtime->offers, (gpointer)argument);
        port_finish(port, OUTCOME_OK, NULL);
    }
}

static void on_gone(Port *port, const Message *message)
{
    g_autofree Message *request = message_unwrap(message);
    if (request->type == MESSAGE_SEARCH) {
        write_off(port, request);
    }
}

/* Returns whether the node takes the message, which it has otherwise dropped or refused. */
static bool takes(Port *port, const Message *message)
{
    const TraversalService service =
        message->type == MESSAGE_GONE ? TRAVERSAL_SERVED : branches_service(port);
    const bool is_request = message->type == MESSAGE_BROADCAST || message->type == MESSAGE_SEARCH;
    const bool turns_away = service == TRAVERSAL_HAS_LEFT && is_request;
    if (service == TRAVERSAL_IGNORED) {
        return false;
    }
    if (message->receipt != NO_TICKET && (turns_away || service == TRAVERSAL_NOT_READY)) {
        receipt_refuse(port, message);
        return false;
    }
    if (turns_away) {
        Wrapper wrapper;
        const Letter gone = message_wrap(message, &wrapper);
        port_send(port, &gone);
        return false;
    }
    return receipt_accept(port, message);
}

void traversal_receive(Port *port, const Message *message)
{
    if (!takes(port, message)) {
        return;
    }
    switch (message->type) {
    case MESSAGE_BROADCAST:
        spread_broadcast(port, message, MESSAGE_READ(message, BroadcastBody));
        break;
    case MESSAGE_SEARCH:
        on_search(port, message);
        break;
    case MESSAGE_NOT_FOUND:
        on_not_found(port, MESSAGE_BODY(message, NotFoundBody));
        break;
    case MESSAGE_FOUND:
        on_found(port, message->from);
        break;
    case MESSAGE_GONE:
        on_gone(port, message);
        break;
    case MESSAGE_DETOUR:
        branches_on_detour(port, message);
        break;
    default:
        assert((message->type == MESSAGE_RECEIPT || message->type == MESSAGE_DETOUR_ANSWER) &&
               "an overlay's types start at FIRST_MESSAGE_TYPE");
        port_take_answer(port, message);
    }
}

void traversal_expire(Port *port)
{
    Visit *visit = visit_of(port);
    visit->timer = NULL;
    if (branches_service(port) != TRAVERSAL_HAS_LEFT && visit->round % ATTEMPTS + 1 < ATTEMPTS) {
        visit->round++;
        start_round(port, visit);
        if (visit->replies_due == 0) {
            widen(port, visit);
        }
    } else if (visit->is_unfinished) {
        /* The last round is left open: if its replies are only slow, they still settle the search.
         */
        visit->had_silence = true;
        visit->replies_due = 0;
        widen(port, visit);
    }
}
