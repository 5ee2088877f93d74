#include "kademlia/membership.h"

#include "kademlia/lookup.h"
#include "kademlia/values.h"

typedef enum {
    TIMER_JOIN,
    TIMER_PING, /* Its token is the contact. */
} TimerKind;

enum {
    MOST_HANDOVER_ATTEMPTS = 20
};

/* A newcomer that must try again waits for this share of the time so far, within these bounds. */
static const double PAUSE_SHARE = 0.25;
static const double SHORTEST_PAUSE_SECONDS = 1e-3;
static const double LONGEST_PAUSE_SECONDS = 10;

/* Each bucket is a uniform sample of its range, drawn by Floyd's algorithm. */
void kademlia_found(void *data, Port *port, const IdList *founders)
{
    KademliaNode *node = data;
    const uint32_t most = (uint32_t)node->settings->bucket;
    for (uint32_t i = kademlia_lowest_span(founders, node->id); i < node->settings->bits; i++) {
        const Span span = kademlia_span(founders, node->id, i);
        for (uint32_t last = span.count > most ? span.count - most : 0; last < span.count; last++) {
            const NodeId drawn = founders->items[span.first + port_random_below(port, last + 1)];
            kademlia_meet(node,
                          kademlia_touch(node, drawn) ? founders->items[span.first + last] : drawn);
        }
    }
}

void kademlia_hear(KademliaNode *node, const Message *message)
{
    const NodeId sender = message_sender(message);
    const uint32_t type = message_type(message);
    const uint64_t status = MESSAGE_BODY(message, Header)->status;
    if (node->status != STATUS_MEMBER) {
        ids_append(&node->to_notify, sender);
    }
    if (node->has_given_turn && sender == node->turn_holder && status != STATUS_INTRODUCING) {
        node->has_given_turn = false;
    }
    if (type == KADEMLIA_GOODBYE) {
        kademlia_forget(node, sender);
    } else if (status == STATUS_MEMBER) {
        if (node->newcomers.count > 0) {
            ids_remove(&node->newcomers, sender);
        }
        kademlia_meet(node, sender);
    } else if (status == STATUS_INTRODUCING &&
               (type == KADEMLIA_INTRODUCE || type == KADEMLIA_WELCOME) &&
               !ids_contain(&node->newcomers, sender)) {
        ids_append(&node->newcomers, sender);
    }
}

/* Tells the nodes of that list, once each. */
static void notify(KademliaNode *node, Port *port, KademliaType type)
{
    const Header body = kademlia_header(node, 0);
    IdList *peers = &node->to_notify;
    ids_sort(peers);
    for (uint32_t i = 0; i < peers->count; i++) {
        if (i == 0 || peers->items[i] != peers->items[i - 1]) {
            port_send(port, &(Letter){peers->items[i], type, WITH_BODY(body)});
        }
    }
    ids_clear(peers);
}

/* Its continuation gets the time of the request. */
static void ask_briefly(const KademliaNode *node, Port *port, NodeId peer, KademliaType type,
                        Continuation then)
{
    const Header body = kademlia_header(node, 0);
    const double now = port_now(port);
    port_ask(port, &(Letter){peer, type, WITH_BODY(body)}, then, &now, sizeof now);
}

static void note_if_silent(void *node, Port *port, NodeId peer, const Message *answer, void *asked)
{
    if (answer == NULL) {
        kademlia_note_silence(node, peer, *(const double *)asked, port_now(port));
    }
}

/* Section 2.5: with fresh buckets, a node knows where its values belong. */
static void end_refresh(KademliaNode *node, Port *port, const Finding *finding)
{
    (void)finding;
    if (--node->refreshes > 0) {
        return;
    }
    if (port_operation(port) != MAINTENANCE) {
        port_finish(port, OUTCOME_OK, NULL);
    } else if (node->status == STATUS_MEMBER) {
        kademlia_republish(node, port);
    }
}

/* Section 2.3: looks up a random id in each unused bucket from this one on. */
static void refresh_from(KademliaNode *node, Port *port, uint32_t first)
{
    for (uint32_t i = first; i < node->settings->bits && node->status == STATUS_MEMBER; i++) {
        if (!node->buckets[i].was_used) {
            const uint64_t width = UINT64_C(1) << i;
            const uint64_t target = node->id ^ width ^ (port_random_bits(port) & (width - 1));
            node->refreshes++;
            kademlia_lookup(node, port,
                            &(LookupPlan){.record.key.id = target,
                                          .search = SEARCH_OTHERS,
                                          .ended = end_refresh});
        }
        node->buckets[i].was_used = false;
    }
    end_refresh(node, port, NULL);
}

static void join_later(KademliaNode *node, Port *port)
{
    const double pause = PAUSE_SHARE * (port_now(port) - node->join_start_seconds);
    node->status = STATUS_WAITING;
    port_set_timer(port,
                   pause < SHORTEST_PAUSE_SECONDS  ? SHORTEST_PAUSE_SECONDS
                   : pause > LONGEST_PAUSE_SECONDS ? LONGEST_PAUSE_SECONDS
                                                   : pause,
                   TIMER_JOIN, 0);
}

static void end_introductions(KademliaNode *node, Port *port, const Finding *finding)
{
    if (!finding->is_complete) {
        join_later(node, port);
        return;
    }
    node->status = STATUS_MEMBER;
    port_take_effect(port);
    notify(node, port, KADEMLIA_ANNOUNCE);
    node->refreshes = 1;
    refresh_from(node, port, kademlia_nearest_bucket(node) + 1);
}

static void on_turn(void *data, Port *port, NodeId peer, const Message *answer, void *asked)
{
    KademliaNode *node = data;
    note_if_silent(node, port, peer, answer, asked);
    if (answer == NULL) {
        port_report_timeout(port);
    }
    if (answer == NULL || !MESSAGE_BODY(answer, TurnBody)->is_granted) {
        join_later(node, port);
        return;
    }
    node->status = STATUS_INTRODUCING;
    kademlia_lookup(node, port,
                    &(LookupPlan){.record.key.id = node->id,
                                  .search = SEARCH_NEIGHBOURS,
                                  .has_seed = true,
                                  .seed = peer,
                                  .ended = end_introductions});
}

static void end_first_lookup(KademliaNode *node, Port *port, const Finding *finding)
{
    if (finding->has_closest) {
        ask_briefly(node, port, finding->closest, KADEMLIA_ASK_TURN, on_turn);
    } else {
        end_introductions(node, port, finding); /* It is cut off, or no member is left. */
    }
}

static LookupPlan own_lookup(const KademliaNode *node,
                             void (*ended)(KademliaNode *, Port *, const Finding *))
{
    return (LookupPlan){.record.key.id = node->id, .search = SEARCH_OTHERS, .ended = ended};
}

void kademlia_join(void *data, Port *port, NodeId contact)
{
    KademliaNode *node = data;
    node->status = STATUS_WAITING;
    node->join_start_seconds = port_now(port);
    LookupPlan plan = own_lookup(node, end_first_lookup);
    plan.has_seed = true;
    plan.seed = contact;
    kademlia_lookup(node, port, &plan);
}

static void end_turn_check(void *data, Port *port, NodeId peer, const Message *answer, void *asked)
{
    KademliaNode *node = data;
    node->is_checking_turn = false;
    node->has_given_turn &= answer != NULL || peer != node->turn_holder;
    note_if_silent(node, port, peer, answer, asked);
}

/*
 * A member lets in one newcomer at a time. Otherwise all newcomers of a burst would meet each
 * other, as no member stands between them.
 */
void kademlia_on_ask_turn(KademliaNode *node, Port *port, const Message *request)
{
    const TurnBody body = {kademlia_header(node, MESSAGE_BODY(request, Header)->ticket),
                           node->status == STATUS_MEMBER && !node->has_given_turn};
    port_send(port, &(Letter){message_sender(request), KADEMLIA_TURN, WITH_BODY(body)});
    if (body.is_granted) {
        node->has_given_turn = true;
        node->turn_holder = message_sender(request);
    } else if (node->has_given_turn && !node->is_checking_turn) {
        node->is_checking_turn = true;
        ask_briefly(node, port, node->turn_holder, KADEMLIA_PING, end_turn_check);
    }
}

static void end_ping(void *data, Port *port, NodeId peer, const Message *answer, void *asked);

static void ping(const KademliaNode *node, Port *port, Contact *contact)
{
    if (!contact->is_being_pinged && !kademlia_is_stale(contact)) {
        contact->is_being_pinged = true;
        ask_briefly(node, port, contact->id, KADEMLIA_PING, end_ping);
    }
}

/* A silent contact is pinged after each back-off, until it is stale. Then its replacement is. */
static void end_ping(void *data, Port *port, NodeId peer, const Message *answer, void *asked)
{
    KademliaNode *node = data;
    note_if_silent(node, port, peer, answer, asked);
    Contact *contact = kademlia_find_contact(node, peer);
    const Bucket *bucket = &node->buckets[kademlia_bucket_between(node->id, peer)];
    if (contact == NULL) {
        if (bucket->count > 0 && bucket->contacts[0].failures > 0) {
            ping(node, port, &bucket->contacts[0]);
        }
    } else if (answer == NULL && !kademlia_is_stale(contact)) {
        const double wait = kademlia_backoff_end(bucket, contact) - port_now(port);
        port_set_timer(port, SHORTEST_PAUSE_SECONDS + (wait > 0 ? wait : 0), TIMER_PING, peer);
    } else {
        contact->is_being_pinged = false;
    }
}

void kademlia_expire(void *data, Port *port, uint32_t kind, uint64_t token)
{
    KademliaNode *node = data;
    if (kind == TIMER_JOIN) {
        const LookupPlan plan = own_lookup(node, end_first_lookup);
        kademlia_lookup(node, port, &plan);
        return;
    }
    Contact *contact = kademlia_find_contact(node, token);
    if (contact != NULL) {
        contact->is_being_pinged = false;
        if (contact->failures > 0) {
            ping(node, port, contact);
        }
    }
}

static void ping_unheard(KademliaNode *node, Port *port)
{
    for (uint32_t i = 0; i < node->settings->bits; i++) {
        for (uint32_t j = 0; j < node->buckets[i].count; j++) {
            Contact *contact = &node->buckets[i].contacts[j];
            if (!contact->was_heard || contact->failures > 0) {
                ping(node, port, contact);
            }
            contact->was_heard = false;
        }
    }
    for (uint32_t i = 0; i < node->newcomers.count; i++) {
        ask_briefly(node, port, node->newcomers.items[i], KADEMLIA_PING, note_if_silent);
    }
}

static void end_own_lookup(KademliaNode *node, Port *port, const Finding *finding)
{
    (void)finding;
    refresh_from(node, port, kademlia_nearest_bucket(node));
}

/*
 * The lookup of the node's own id refreshes the empty buckets below its nearest neighbour. It
 * starts from the bootstrap service, since the two sides of a partition may have forgotten each
 * other. A round that is due before the last one has ended is left out.
 */
void kademlia_maintain(void *data, Port *port)
{
    KademliaNode *node = data;
    if (node->refreshes == 0) {
        ping_unheard(node, port);
        LookupPlan plan = own_lookup(node, end_own_lookup);
        plan.has_seed = port_find_contact(port, true, &plan.seed);
        node->refreshes = 1;
        kademlia_lookup(node, port, &plan);
    }
}

static void hand_over(KademliaNode *node, Port *port);

/* Those who know the node but are unknown to it find out by silence. */
static void end_handover(KademliaNode *node, Port *port, const Finding *finding)
{
    node->has_failed_handover |= finding != NULL && !finding->is_complete;
    if (--node->handovers > 0) {
        return;
    }
    if (node->has_failed_handover && node->handover_attempts < MOST_HANDOVER_ATTEMPTS) {
        hand_over(node, port);
        return;
    }
    kademlia_list_contacts(node, &node->to_notify);
    notify(node, port, KADEMLIA_GOODBYE);
    port_finish(port, node->has_failed_handover ? OUTCOME_FAILED : OUTCOME_OK, NULL);
}

static void hand_over(KademliaNode *node, Port *port)
{
    const Store *store = port_store(port);
    node->handover_attempts++;
    node->has_failed_handover = false;
    node->handovers = 1;
    for (const Record *record = NULL; (record = store_next(store, record)) != NULL;) {
        node->handovers++;
        kademlia_lookup(node, port, &(LookupPlan){*record, .ended = end_handover});
    }
    end_handover(node, port, NULL);
}

/* The paper has no departure. A leaver answers reads until its values are on the closest others. */
void kademlia_leave(void *data, Port *port)
{
    KademliaNode *node = data;
    node->status = STATUS_LEAVING;
    port_take_effect(port);
    hand_over(node, port);
}
