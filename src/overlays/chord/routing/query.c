/*
 * A request addressed to a key. It finds the key's owner if it must, visits it, follows
 * redirections, waits while the peer is busy, and goes round dead nodes. It ends in one callback.
 */
#include "chord/routing/routing.h"

#include <string.h>

enum {
    SHORT_WALK = 4,
    MOST_PARDONS = 8,
};

static void open_query(Port *port, Query *query, QueryStage stage, NodeId peer)
{
    request_open(port, &query->request);
    query->stage = stage;
    query->peer = peer;
    query->is_waiting = false;
}

static void fail_query(ChordNode *node, Port *port, Query *query)
{
    if (query->kind->failed != NULL) {
        query->kind->failed(node, port, query);
    }
}

Ticket chord_query_await(ChordNode *node, Port *port, Query *query, double seconds)
{
    open_query(port, query, STAGE_VISITING, node->id);
    request_set_deadline(port, &query->request, seconds);
    return query->request.ticket;
}

static void ask(ChordNode *node, Port *port, Query *query, ChordMessage type)
{
    if (query->peer != node->id) {
        request_await(port, &query->request, query->peer, node->settings->timeout_seconds);
    }
    query->peer_incarnation = chord_node_address_of(node, query->peer).incarnation;
    g_auto(MessageDraft) draft = {0};
    Question question;
    memset(&question, 0, sizeof(question));
    question.ask = (Ask){query->request.ticket, query->key, ids_extend(&draft.list, &query->dead)};
    if (query->stage == STAGE_VISITING && query->kind->compose != NULL) {
        query->kind->compose(node, query, &question, &draft);
    }
    chord_messages_send_trimmed(port,
                                (Letter){query->peer, type, &question,
                                         CHORD_MESSAGE_TYPES[type].body_size, WITH_DRAFT(draft)});
}

static void fall_back(ChordNode *node, Port *port, Query *query);

/*
 * An eager ring never forgets a crashed node, so it may send a rejoiner to its own id. Such a
 * request would wait for the join that waits for it.
 */
static bool avoids_itself(ChordNode *node, Port *port, Query *query, NodeId peer)
{
    if (peer != node->id || node->state != RING_OUTSIDE || port_incarnation(port) == 0 ||
        !chord_is_eager(node->settings)) {
        return false;
    }
    query->both_ways = false;
    if (ids_contain(&query->dead, peer)) {
        fail_query(node, port, query);
    } else {
        ids_append(&query->dead, peer);
        fall_back(node, port, query);
    }
    return true;
}

void chord_query_visit(ChordNode *node, Port *port, Query *query, NodeId peer)
{
    if (avoids_itself(node, port, query, peer)) {
        return;
    }
    open_query(port, query, STAGE_VISITING, peer);
    ask(node, port, query, query->kind->type);
}

static void step(ChordNode *node, Port *port, Query *query, NodeId peer)
{
    assert(query->has_origin);
    if (avoids_itself(node, port, query, peer)) {
        return;
    }
    open_query(port, query, STAGE_STEPPING, peer);
    ask(node, port, query, query->both_ways ? CHORD_NEXT_HOP_BOTH_WAYS : CHORD_NEXT_HOP);
}

static void search_from(ChordNode *node, Port *port, Query *query, NodeId first)
{
    if (node->settings->lookup == LOOKUP_ITERATIVE) {
        step(node, port, query, first);
        return;
    }
    open_query(port, query, STAGE_FORWARDED, first);
    request_set_deadline(port, &query->request, chord_longest_wait_seconds(node->settings));
    chord_forward_send(node, port, query->both_ways ? CHORD_LOOKUP_BOTH_WAYS : CHORD_LOOKUP,
                       (Forward){query->request.ticket, node->id, query->key, 0}, (IdList){0},
                       first);
}

static void set_origin(Query *query, NodeId first)
{
    query->has_origin = true;
    query->origin = first;
    query->path.count = 0;
    query->hops = 0;
}

void chord_query_locate(ChordNode *node, Port *port, Query *query, NodeId first)
{
    set_origin(query, first);
    search_from(node, port, query, first);
}

void chord_query_locate_stepwise(ChordNode *node, Port *port, Query *query, NodeId first)
{
    set_origin(query, first);
    step(node, port, query, first);
}

static void ask_again(ChordNode *node, Port *port, Query *query)
{
    (query->stage == STAGE_STEPPING ? step : chord_query_visit)(node, port, query, query->peer);
}

/* Asks the last good node again, now that it can be told whom to avoid. */
static void fall_back(ChordNode *node, Port *port, Query *query)
{
    IdList *path = &query->path;
    while (path->count > 0 && ids_contain(&query->dead, path->items[path->count - 1])) {
        path->count--;
    }
    if (path->count > 0) {
        step(node, port, query, path->items[path->count - 1]);
    } else if (query->has_origin && !ids_contain(&query->dead, query->origin)) {
        step(node, port, query, query->origin);
    } else {
        fail_query(node, port, query);
    }
}

/* A newcomer is named as its own successor when it rejoins, or when its welcome was lost. */
static void visit_owner(ChordNode *node, Port *port, Query *query, NodeId owner, NodeId namer)
{
    if (owner != node->id || node->state != RING_OUTSIDE) {
        chord_query_visit(node, port, query, owner);
    } else if (chord_is_eager(node->settings)) {
        chord_query_visit(node, port, query, namer);
    } else {
        ids_append(&query->dead, node->id);
        step(node, port, query, namer);
    }
}

static void follow_hop(ChordNode *node, Port *port, Query *query, const Message *answer)
{
    const NextHopAnswer *hop = MESSAGE_BODY(answer, NextHopAnswer);
    if (message_sender(answer) != query->origin &&
        !ids_contain(&query->path, message_sender(answer))) {
        ids_append(&query->path, message_sender(answer));
        query->hops += message_sender(answer) != node->id;
    }
    if (hop->kind == HOP_ONWARD) {
        step(node, port, query, hop->peer);
    } else if (hop->kind == HOP_OWNER && query->kind->is_hint) {
        query->peer = hop->peer;
        query->kind->answered(node, port, query, answer);
    } else if (hop->kind == HOP_OWNER) {
        visit_owner(node, port, query, hop->peer, message_sender(answer));
    } else {
        fail_query(node, port, query);
    }
}

static void follow_lookup(ChordNode *node, Port *port, Query *query, const Message *answer)
{
    const LookupAnswer *found = MESSAGE_BODY(answer, LookupAnswer);
    query->hops += (uint32_t)found->hops;
    if (query->kind->type == CHORD_CONFIRM) {
        query->peer = found->owner;
        query->kind->answered(node, port, query, answer);
    } else {
        visit_owner(node, port, query, found->owner, found->predecessor);
    }
}

/* A walk back along predecessors that drags on is cut short by a fresh lookup, ever less often. */
static bool walks_too_long(Query *query)
{
    const uint32_t count = ++query->redirections;
    return query->has_origin && count >= SHORT_WALK && (count & (count - 1)) == 0;
}

/* The peer has left, and its heir has its keys. */
static void turn_to_heir(ChordNode *node, Port *port, Query *query, NodeId heir)
{
    /* Inverse tables list a node for a while after it has left, and would lead back to it. */
    query->both_ways = false;
    if (ids_contain(&query->dead, heir) && ids_contain(&query->dead, query->peer)) {
        fail_query(node, port, query);
    } else if (ids_contain(&query->dead, heir)) {
        ids_append(&query->dead, query->peer);
        fall_back(node, port, query);
    } else if (query->stage == STAGE_VISITING || arc_holds((Arc){query->peer, heir}, query->key)) {
        chord_query_visit(node, port, query, heir);
    } else {
        step(node, port, query, heir);
    }
}

/* A peer names itself when it has ceased to be busy, else its predecessor or its heir. */
static void follow_redirection(ChordNode *node, Port *port, Query *query, NodeId next)
{
    /* The peer counts on this newcomer already, whose welcome was lost. */
    if (next == node->id && node->state == RING_OUTSIDE && !chord_is_eager(node->settings) &&
        !ids_contain(&query->dead, node->id)) {
        ids_append(&query->dead, node->id);
        ask_again(node, port, query);
        return;
    }
    /* With maintenance, the peer has just heard from a predecessor that this query took for dead.
     */
    if (node->settings->period_seconds > 0 && query->stage == STAGE_VISITING &&
        query->pardons < MOST_PARDONS) {
        query->pardons += ids_remove(&query->dead, next);
    }
    if (next == query->peer) {
        ask_again(node, port, query);
    } else if ((query->kind->visits_once && query->stage == STAGE_VISITING) ||
               ids_contain(&query->dead, next) ||
               (next == node->id && node->state == RING_OUTSIDE)) {
        fail_query(node, port, query);
    } else if (query->stage == STAGE_STEPPING) {
        turn_to_heir(node, port, query, next);
    } else if (chord_is_eager(node->settings) && walks_too_long(query)) {
        search_from(node, port, query, next);
    } else {
        query->hops += query->peer != node->id;
        chord_query_visit(node, port, query, next);
    }
}

static void follow_refusal(ChordNode *node, Port *port, Query *query, const Message *gone)
{
    query->found_ring_empty = !MESSAGE_HAS(gone, Gone, heir);
    if (query->found_ring_empty || query->kind->type == CHORD_UPDATE_FINGERS) {
        fail_query(node, port, query);
    } else {
        turn_to_heir(node, port, query, MESSAGE_BODY(gone, Gone)->heir);
    }
}

/* What was silent is one incarnation. Once a later one has spoken here, the id is alive again. */
static void forget_earlier_incarnations(const ChordNode *node, Query *query)
{
    for (guint i = query->silent != NULL ? query->silent->len : 0; i-- > 0;) {
        const Address silent = g_array_index(query->silent, Address, i);
        if (chord_node_address_of(node, silent.id).incarnation > silent.incarnation) {
            query->returns += ids_remove(&query->dead, silent.id);
            g_array_remove_index_fast(query->silent, i);
        }
    }
}

static void answered(void *node, Port *port, Request *request, const Message *answer)
{
    Query *query = (Query *)request;
    forget_earlier_incarnations(node, query);
    query->silences = 0;
    switch (message_type(answer)) {
    case CHORD_NEXT_HOP_ANSWER:
        follow_hop(node, port, query, answer);
        break;
    case CHORD_LOOKUP_ANSWER:
        follow_lookup(node, port, query, answer);
        break;
    case CHORD_REDIRECT:
        follow_redirection(node, port, query, MESSAGE_BODY(answer, Redirect)->peer);
        break;
    case MESSAGE_GONE:
        follow_refusal(node, port, query, answer);
        break;
    default:
        query->kind->answered(node, port, query, answer);
    }
}

void chord_query_on_answer(ChordNode *node, Port *port, Ticket ticket, const Message *answer)
{
    if (message_type(answer) != CHORD_BUSY) {
        request_answer(port, ticket, answer);
        return;
    }
    Query *query = (Query *)request_find(port, ticket);
    if (query != NULL) {
        query->is_waiting = true;
        request_set_deadline(port, &query->request, chord_longest_wait_seconds(node->settings));
        if (query->kind->delayed != NULL) {
            query->kind->delayed(node, port, query);
        }
    }
}

/* A long wait is no sign of death, so a busy peer is asked whether it still has the request. */
static bool remind(void *data, Port *port, Request *request)
{
    const ChordNode *node = data;
    Query *query = (Query *)request;
    if (!query->is_waiting) {
        return false;
    }
    query->is_waiting = false;
    request_await(port, request, query->peer, node->settings->timeout_seconds);
    const Ask body = {request->ticket, query->key, 0};
    port_send(port, &(Letter){query->peer, CHORD_REMIND, WITH_BODY(body)});
    return true;
}

/* Stoica et al., section V-A: only the node that supplied the entry hears of it. */
static void report_dead_entry(const ChordNode *node, Port *port, const Query *query)
{
    const IdList *path = &query->path;
    const NodeId supplier = path->count > 0 ? path->items[path->count - 1] : query->origin;
    if (query->has_origin && supplier != node->id && supplier != query->peer) {
        const DeadEntry report = {query->peer};
        port_send(port, &(Letter){supplier, CHORD_DEAD_ENTRY, WITH_BODY(report)});
    }
}

static void count_as_dead(ChordNode *node, Port *port, Query *query)
{
    query->both_ways = false;
    if (!ids_contain(&query->dead, query->peer)) {
        const Address silent = {query->peer, query->peer_incarnation};
        query->silent =
            query->silent != NULL ? query->silent : g_array_new(FALSE, FALSE, sizeof(Address));
        g_array_append_val(query->silent, silent);
        ids_append(&query->dead, query->peer);
        port_report_timeout(port);
    }
    if (node->settings->period_seconds > 0) {
        chord_node_forget(node, query->peer);
    }
    if (node->settings->maintenance == ROUND_PAPER) {
        report_dead_entry(node, port, query);
    }
}

static void timed_out(void *data, Port *port, Request *request)
{
    ChordNode *node = data;
    Query *query = (Query *)request;
    forget_earlier_incarnations(node, query);
    /* A forwarded lookup does not say where it was lost: going hop by hop finds out. */
    if (query->stage != STAGE_FORWARDED && query->peer != node->id) {
        query->has_lost_visit |= query->stage == STAGE_VISITING;
        if (chord_node_address_of(node, query->peer).incarnation > query->peer_incarnation ||
            ++query->silences < node->settings->tries) {
            ask_again(node, port, query);
            return;
        }
        query->silences = 0;
        count_as_dead(node, port, query);
    }
    if (query->stage == STAGE_VISITING && query->kind->unanswered != NULL) {
        query->kind->unanswered(node, port, query);
    } else {
        fall_back(node, port, query);
    }
}

static void clear(Request *request)
{
    Query *query = (Query *)request;
    ids_clear(&query->path);
    ids_clear(&query->dead);
    ids_clear(&query->ids);
    g_clear_pointer(&query->silent, g_array_unref);
    g_clear_pointer(&query->holders, g_array_unref);
    if (query->clear != NULL) {
        query->clear(query);
    }
}

void *chord_query_new(const Port *port, const QueryKind *kind, uint64_t key, size_t size)
{
    static const RequestKind QUERY = {answered, timed_out, clear, .extend = remind};
    assert(size >= sizeof(Query));
    Query *query = request_new(port, &QUERY, size);
    query->kind = kind;
    query->key = key;
    return query;
}
