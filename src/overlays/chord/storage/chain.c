/*
 * A query that visits the first K nodes from a key, one after the other. It goes by the nodes' own
 * predecessors, not by a successor list, so it skips no newcomer and counts no node that has gone.
 */
#include "chord/storage/storage.h"

enum {
    MOST_PAUSES = 3, /* Of a period each, for maintenance to mend what is in the way. */
    /* Bounds the walk through a crowd of nodes that all join or leave. */
    VISITS_A_REPLICA = 32,
    /* Then a single member beyond the holders is overlooked once in e^24 times. */
    CONTACTS_A_HOLDER = 24,
};

typedef struct {
    NodeId id;
    uint64_t incarnation;
    bool is_passing;
} Holder;

static const Holder *holder_at(const Chain *chain, uint32_t place)
{
    return &g_array_index(chain->query.holders, Holder, place);
}

static const Holder *last_holder(const Chain *chain)
{
    return chain->query.holders->len > 0 ? holder_at(chain, chain->query.holders->len - 1) : NULL;
}

static void drop_last_holder(Chain *chain)
{
    g_array_set_size(chain->query.holders, chain->query.holders->len - 1);
}

uint32_t chord_chain_place(const Chain *chain, NodeId id)
{
    for (uint32_t place = 0; place < chain->query.holders->len; place++) {
        if (holder_at(chain, place)->id == id) {
            return place;
        }
    }
    return UINT32_MAX;
}

void chord_chain_begin(Chain *chain, const ChainKind *kind)
{
    assert(chain->query.holders == NULL);
    chain->kind = kind;
    chain->start = chain->query.key;
    chain->query.holders = g_array_new(FALSE, FALSE, sizeof(Holder));
    chain->query.kind = &kind->visit;
}

Chain *chord_chain_new_onward(ChordNode *node, Port *port, const ChainKind *kind, size_t size)
{
    Chain *chain = chord_query_new(port, &kind->visit, start_of_finger(node, 0), size);
    chord_chain_begin(chain, kind);
    const Holder self = {node->id, port_incarnation(port), .is_passing = true};
    g_array_append_val(chain->query.holders, self);
    ids_extend(&chain->query.ids, &node->tables.successors);
    return chain;
}

/* The next holder is the owner of the key just after the last. */
static void aim(const ChordNode *node, Chain *chain)
{
    const Holder *last = last_holder(chain);
    chain->query.key =
        last != NULL ? finger_start(last->id, 0, node->settings->bits) : chain->start;
}

void chord_chain_proceed(ChordNode *node, Port *port, Query *query)
{
    Chain *chain = (Chain *)query;
    while (chain->query.holders->len > 0 && ids_contain(&query->dead, last_holder(chain)->id)) {
        drop_last_holder(chain);
    }
    aim(node, chain);
    const Holder *last = last_holder(chain);
    for (uint32_t i = 0; last != NULL && i < query->ids.count; i++) {
        const NodeId guess = query->ids.items[i];
        if (ring_between(last->id, guess, holder_at(chain, 0)->id) &&
            !ids_contain(&query->dead, guess)) {
            chord_query_visit(node, port, query, guess);
            return;
        }
    }
    chord_query_locate_stepwise(node, port, query, last != NULL ? last->id : node->id);
}

static void pause_or_give_up(ChordNode *node, Port *port, Chain *chain)
{
    const double period = node->settings->period_seconds;
    if (period == 0 || chain->pauses++ == MOST_PAUSES) {
        chain->kind->ended(node, port, chain, false);
        return;
    }
    chain->query.dead.count = 0;
    chain->query.ids.count = 0;
    chord_query_await(node, port, &chain->query, period);
}

void chord_chain_on_failure(ChordNode *node, Port *port, Query *query)
{
    Chain *chain = (Chain *)query;
    if (chain->query.holders->len > 0 && ids_contain(&query->dead, last_holder(chain)->id)) {
        chord_chain_proceed(node, port, query);
    } else {
        pause_or_give_up(node, port, chain);
    }
}

static bool may_be_cut_off(const ChordNode *node, Port *port, const Chain *chain)
{
    if (!chain->kind->distrusts_small_ring) {
        return false;
    }
    if (chord_chain_place(chain, node->id) == UINT32_MAX) {
        return true;
    }
    NodeId contact = 0;
    const uint32_t contacts = CONTACTS_A_HOLDER * chain->query.holders->len;
    for (uint32_t i = 0; i < contacts && port_find_contact(port, true, &contact); i++) {
        if (chord_chain_place(chain, contact) == UINT32_MAX) {
            return true;
        }
    }
    return false;
}

bool chord_chain_has_enough(const ChordNode *node, const Chain *chain)
{
    uint32_t count = 0;
    for (uint32_t place = 0; place < chain->query.holders->len; place++) {
        count += !holder_at(chain, place)->is_passing;
    }
    return count >= node->settings->replicas;
}

void chord_chain_advance(ChordNode *node, Port *port, Chain *chain, NodeId holder, Link link)
{
    const Holder *last = last_holder(chain);
    if (++chain->visits > VISITS_A_REPLICA * node->settings->replicas) {
        chain->kind->ended(node, port, chain, false);
    } else if (last != NULL &&
               (link.follows_gap || link.predecessor_incarnation > last->incarnation)) {
        /* The last holder has gone, or has started again empty. Others may be in its place. */
        drop_last_holder(chain);
        aim(node, chain);
        chord_query_visit(node, port, &chain->query, holder);
    } else if (chord_chain_place(chain, holder) == UINT32_MAX) {
        const Holder next = {holder, link.incarnation, link.is_passing != 0};
        g_array_append_val(chain->query.holders, next);
        if (chord_chain_has_enough(node, chain)) {
            chain->kind->ended(node, port, chain, true);
        } else {
            chord_chain_proceed(node, port, &chain->query);
        }
    } else if (may_be_cut_off(node, port, chain)) {
        pause_or_give_up(node, port, chain);
    } else {
        chain->kind->ended(node, port, chain, true);
    }
}

Link chord_chain_link(const ChordNode *node, const Port *port, const Message *visit)
{
    if (!chord_guards_copies(node->settings)) {
        return (Link){0};
    }
    Link link = {.is_passing = node->is_introducing || node->departure.has_begun,
                 .incarnation = port_incarnation(port)};
    const bool follows_holder = message_type(visit) == CHORD_REPLICATE ||
                                message_type(visit) == CHORD_COPY ||
                                message_type(visit) == CHORD_INTRODUCE;
    if (follows_holder && has_predecessor(node)) {
        link.follows_gap =
            key_of(visit) != finger_start(predecessor_of(node), 0, node->settings->bits);
        link.predecessor_incarnation =
            chord_standbys_incarnation(&node->standbys, predecessor_of(node));
    }
    return link;
}

void chord_chain_answer(const ChordNode *node, Port *port, const Message *visit)
{
    const StoreAnswer answer = {ticket_of(visit), .link = chord_chain_link(node, port, visit)};
    chord_messages_send_trimmed(
        port, (Letter){message_sender(visit), CHORD_STORE_ANSWER, WITH_BODY(answer)});
}

void chord_chain_on_answer(ChordNode *node, Port *port, Query *query, const Message *answer)
{
    chord_chain_advance(node, port, (Chain *)query, message_sender(answer),
                        MESSAGE_READ(answer, StoreAnswer).link);
}
