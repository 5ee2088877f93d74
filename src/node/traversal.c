#include "node/traversal.h"

#include "base/parse.h"

#include <string.h>

/*
 * A round's first attempt costs nothing extra. If it stays silent the asker repeats it carefully:
 * with receipts, and round dead entries. On the wire, a round's number counts the attempts too.
 */
enum {
    ATTEMPTS = 4,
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
    port_report_delivery(port);
    port_report_hops(port, hops);
    return true;
}

/* `message` is NULL at the origin. */
static void spread_broadcast(TraversalState *traversals, Port *port, const Message *message)
{
    const BroadcastBody got =
        message != NULL ? *MESSAGE_BODY(message, BroadcastBody) : (BroadcastBody){0};
    if (!reach(port, visit_of(port), got.hops)) {
        return;
    }
    BroadcastBody body = {.hops = got.hops + 1};
    Branches branches = {traversals,
                         port,
                         {.type = MESSAGE_BROADCAST, WITH_BODY(body)},
                         &body.scope,
                         .is_careful = traversal_rules(traversals).acknowledges_broadcasts};
    if (message == NULL) {
        traversals->coverage->everyone(traversals->node, &branches);
    } else {
        traversals->coverage->onward(traversals->node, message->from, got.scope, &branches);
    }
}

static bool offers(const TraversalState *traversals, const char *service)
{
    return traversals->offers != NULL && g_hash_table_contains(traversals->offers, service);
}

static void on_not_found(TraversalState *traversals, Port *port, const NotFoundBody *reply);

/* Nobody is left in that part, as far as anyone knows. */
static void write_off(TraversalState *traversals, Port *port, const Message *search)
{
    on_not_found(traversals, port,
                 &(NotFoundBody){.round = MESSAGE_BODY(search, SearchBody)->round});
}

static Branches search_branches(TraversalState *traversals, Port *port, SearchBody *body,
                                const char *service)
{
    const Letter letter = {
        .type = MESSAGE_SEARCH, WITH_BODY(*body), .text = service, .text_length = strlen(service)};
    return (Branches){
        traversals, port, letter, &body->scope, is_careful(body->round), .abandoned = write_off};
}

static void stop_waiting(Port *port, Visit *visit)
{
    if (visit->timer != NULL) {
        port_cancel_timer(port, g_steal_pointer(&visit->timer));
    }
}

static void start_round(TraversalState *traversals, Port *port, Visit *visit)
{
    const Coverage *coverage = traversals->coverage;
    SearchBody body = {.asker = port_self(port), .round = visit->round, .hops = 1};
    Branches branches = search_branches(traversals, port, &body, visit->service);
    branches.last_frontier = visit->last_frontier;
    coverage->round(traversals->node, (uint32_t)(visit->round / ATTEMPTS), &branches);
    visit->frontier = branches.frontier;
    visit->replies_due = branches.count;
    visit->is_unfinished = branches.is_unfinished;
    const double retry_policy = traversal_rules(traversals).round_seconds *
                                (is_careful(visit->round) ? CAREFUL_SLOWDOWN : 1);
    if (branches.count > 0 && retry_policy > 0) {
        visit->timer = port_set_timer(port, retry_policy, TRAVERSAL_TIMER, 0);
    }
}

/* Once the asker's round is over: widens the search, or ends it. */
static void widen(TraversalState *traversals, Port *port, Visit *visit)
{
    stop_waiting(port, visit);
    while (visit->replies_due == 0 && visit->is_unfinished && !traversals->has_left) {
        visit->round += ATTEMPTS - visit->round % ATTEMPTS + is_careful(visit->round);
        visit->last_frontier = visit->frontier;
        start_round(traversals, port, visit);
    }
    /* After a silent round the service may yet be found there, so it is not known to be missing. */
    if (visit->replies_due == 0 && !visit->had_silence) {
        visit->is_over = true;
        port_finish(port, visit->is_unfinished ? OUTCOME_FAILED : OUTCOME_MISSING, NULL);
    }
}

static void start_search(TraversalState *traversals, Port *port, const char *service)
{
    Visit *visit = visit_of(port);
    reach(port, visit, 0);
    if (offers(traversals, service)) {
        port_finish_with_node(port, port_self(port));
        return;
    }
    visit->service = service;
    start_round(traversals, port, visit);
    if (visit->replies_due == 0) {
        widen(traversals, port, visit);
    }
}

static void reply(TraversalState *traversals, Port *port, uint64_t round, const Letter *letter)
{
    if (is_careful(round) && letter->to != port_self(port)) {
        branches_send_carefully(traversals, port, letter);
    } else {
        port_send(port, letter);
    }
}

static void reply_not_found(TraversalState *traversals, Port *port, NodeId parent, uint64_t round,
                            bool is_unfinished)
{
    const NotFoundBody body = {round, is_unfinished};
    reply(traversals, port, round, &(Letter){parent, MESSAGE_NOT_FOUND, WITH_BODY(body)});
}

static void on_search(TraversalState *traversals, Port *port, const Message *message)
{
    const SearchBody *got = MESSAGE_BODY(message, SearchBody);
    Visit *visit = visit_of(port);
    const bool is_new_round = (traversals->coverage->rounds_overlap || is_careful(got->round)) &&
                              got->round > visit->round && visit->service == NULL;
    if (!reach(port, visit, got->hops) && !is_new_round) {
        reply_not_found(traversals, port, message->from, got->round, false);
        return;
    }
    visit->round = got->round;
    port_report_hops(port, got->hops);
    /* Straight to the asker. The parent gets no reply, so no further round starts. */
    if (offers(traversals, message_text(message))) {
        reply(traversals, port, got->round, &(Letter){.to = got->asker, .type = MESSAGE_FOUND});
        return;
    }
    SearchBody body = {.asker = got->asker, .round = got->round, .hops = got->hops + 1};
    Branches branches = search_branches(traversals, port, &body, message_text(message));
    traversals->coverage->onward(traversals->node, message->from, got->scope, &branches);
    visit->parent = message->from;
    visit->replies_due = branches.count;
    visit->is_unfinished = branches.is_unfinished;
    if (branches.count == 0) {
        reply_not_found(traversals, port, visit->parent, visit->round, visit->is_unfinished);
    }
}

static void on_not_found(TraversalState *traversals, Port *port, const NotFoundBody *reply)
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
        widen(traversals, port, visit);
    } else {
        reply_not_found(traversals, port, visit->parent, visit->round, visit->is_unfinished);
    }
}

static void on_found(Port *port, NodeId provider)
{
    Visit *visit = visit_of(port);
    visit->is_over = true;
    stop_waiting(port, visit);
    port_finish_with_node(port, provider);
}

static bool on_gone(TraversalState *traversals, Port *port, const Message *message)
{
    g_autofree Message *request = message_unwrap(message);
    if (request->type == MESSAGE_SEARCH) {
        write_off(traversals, port, request);
    }
    return request->type < TRAVERSAL_TYPE_COUNT;
}

bool traversal_start(TraversalState *traversals, Port *port, const Command *command)
{
    switch (command->kind) {
    case KIND_BROADCAST:
        spread_broadcast(traversals, port, NULL);
        return true;
    case KIND_OFFER:
        if (traversals->offers == NULL) {
            traversals->offers = g_hash_table_new(g_str_hash, g_str_equal);
        }
        g_hash_table_add(traversals->offers, (gpointer)command->argument);
        port_finish(port, OUTCOME_OK, NULL);
        return true;
    case KIND_SEARCH:
        start_search(traversals, port, command->argument);
        return true;
    default:
        return false;
    }
}

bool traversal_receive(TraversalState *traversals, Port *port, const Message *message)
{
    const bool is_request = message->type == MESSAGE_BROADCAST || message->type == MESSAGE_SEARCH;
    if (is_request && traversals->has_left) {
        if (message->receipt != NO_TICKET) {
            delivery_refuse(port, message);
        } else {
            port_bounce(port, message, MESSAGE_GONE);
        }
        return true;
    }
    if (message->receipt != NO_TICKET && message->type < MESSAGE_GONE &&
        !delivery_accept(&traversals->inbox, port, message,
                         traversal_rules(traversals).retry_policy)) {
        return true;
    }
    switch (message->type) {
    case MESSAGE_BROADCAST:
        spread_broadcast(traversals, port, message);
        return true;
    case MESSAGE_SEARCH:
        on_search(traversals, port, message);
        return true;
    case MESSAGE_NOT_FOUND:
        on_not_found(traversals, port, MESSAGE_BODY(message, NotFoundBody));
        return true;
    case MESSAGE_FOUND:
        on_found(port, message->from);
        return true;
    case MESSAGE_GONE:
        return on_gone(traversals, port, message);
    case MESSAGE_RECEIPT:
        delivery_on_receipt(traversals->requests, port, message);
        return true;
    case MESSAGE_DETOUR:
        branches_on_detour(traversals, port, message);
        return true;
    case MESSAGE_DETOUR_ANSWER:
        request_answer(traversals->requests, port, MESSAGE_BODY(message, DetourAnswerBody)->ticket,
                       message);
        return true;
    default:
        return false;
    }
}

bool traversal_expire(TraversalState *traversals, Port *port, uint32_t kind,
                      G_GNUC_UNUSED uint64_t token)
{
    if (kind != TRAVERSAL_TIMER) {
        return false;
    }
    Visit *visit = visit_of(port);
    visit->timer = NULL;
    if (traversals->coverage->detour != NULL && !traversals->has_left &&
        visit->round % ATTEMPTS + 1 < ATTEMPTS) {
        visit->round++;
        start_round(traversals, port, visit);
        if (visit->replies_due == 0) {
            widen(traversals, port, visit);
        }
    } else if (visit->is_unfinished) {
        /* The last round is left open: if its replies are only slow, they still settle the search.
         */
        visit->had_silence = true;
        visit->replies_due = 0;
        widen(traversals, port, visit);
    }
    return true;
}

void traversal_clear(TraversalState *traversals)
{
    g_clear_pointer(&traversals->offers, g_hash_table_unref);
    delivery_clear(&traversals->inbox);
}

bool traversal_parse_broadcast(GHashTable *given, bool *is_acknowledged, GError **error)
{
    static const char *const modes[] = {"plain", "acknowledged", NULL};
    uint32_t mode = 0;
    const bool is_known = parse_choice("--broadcast", overlay_option(given, "broadcast", modes[0]),
                                       modes, &mode, error);
    *is_acknowledged = mode == 1;
    return is_known;
}
