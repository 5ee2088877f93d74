/*
 * Where chord_guards_copies, a newcomer makes itself known to the K nodes after it before it serves
 * any key. Were its successor alone to know it, that node's crash would leave its keys two owners.
 */
#include "chord/storage/storage.h"

#include "chord/membership/membership.h"

typedef struct {
    Chain chain;
    uint32_t incarnation;
    bool wants_all;
} Introduction;

static void compose(G_GNUC_UNUSED ChordNode *node, Query *query, Question *question,
                    G_GNUC_UNUSED MessageDraft *draft)
{
    question->introduce.incarnation = ((Introduction *)query)->incarnation;
    question->introduce.wants_all = ((Introduction *)query)->wants_all;
}

static void answered(ChordNode *node, Port *port, Query *query, const Message *answer)
{
    const IntroduceAnswer body = MESSAGE_READ(answer, IntroduceAnswer);
    store_merge_attached(node->store, ALL_KEYS, answer,
                         MESSAGE_PART(answer, IntroduceAnswer, records));
    /* A node that has lost a predecessor may have let others in, between this one and its own. */
    if (body.legacy.checks_due > 0) {
        chord_standbys_merge(&node->standbys, node->settings, node->id,
                             MESSAGE_PART(answer, IntroduceAnswer, legacy.standbys));
        if (node->standbys.count > 0 && node->standbys.entries[0].id != predecessor_of(node)) {
            chord_node_turn_to_standby(node);
        }
    }
    chord_chain_advance(node, port, (Chain *)query, message_sender(answer), body.link);
}

static void end_fetch(ChordNode *node, Port *port, G_GNUC_UNUSED Query *query)
{
    if (--node->fetches == 0) {
        port_finish(port, OUTCOME_OK, NULL);
    }
}

static void note_predecessor(ChordNode *node, Port *port, Query *query, const Message *answer)
{
    chord_standbys_note(&node->standbys, node->settings, node->id,
                        MESSAGE_BODY(answer, Neighbours)->predecessor, 0);
    end_fetch(node, port, query);
}

static void fetched(ChordNode *node, Port *port, Query *query, const Message *answer)
{
    static const QueryKind look_behind = {CHORD_GET_NEIGHBOURS, .answered = note_predecessor,
                                          .failed = end_fetch};
    store_merge_attached(node->store, ALL_KEYS, answer, MESSAGE_PART(answer, SyncAnswer, records));
    query->kind = &look_behind;
    chord_query_visit(node, port, query, message_sender(answer));
}

/*
 * A node that rejoins has lost what the nodes after it never had: copies of its predecessors' keys,
 * and its furthest standby. It gets them back now, since another may restart before the next round.
 */
static void fetch_from_predecessors(ChordNode *node, Port *port)
{
    static const QueryKind fetch = {CHORD_SYNC, .answered = fetched, .failed = end_fetch};
    const uint32_t replicas = node->settings->replicas;
    const IdList *before = &node->tables.predecessors;
    const uint64_t after = before->count >= replicas ? before->items[replicas - 1] : node->id;
    IdList holders = {0};
    ids_assign(&holders, before->items, MIN(before->count, replicas - 1));
    for (uint32_t i = 0; i < MIN(node->standbys.count, replicas - 1); i++) {
        if (!ids_contain(&holders, node->standbys.entries[i].id)) {
            ids_append(&holders, node->standbys.entries[i].id);
        }
    }
    ids_remove(&holders, node->id);
    for (uint32_t i = 0; i < holders.count; i++) {
        node->fetches++;
        chord_query_visit(node, port, NEW_QUERY(Query, port, &fetch, after), holders.items[i]);
    }
    ids_clear(&holders);
}

static void walk(ChordNode *node, Port *port, bool wants_all);

/* In a ring too broken to be walked, the node can only help by being there. */
static void ended(ChordNode *node, Port *port, Chain *chain, bool is_complete)
{
    /* With fewer than K others that stay, it must hold every key, so it asks them again. */
    if (is_complete && !chord_chain_has_enough(node, chain) &&
        !((Introduction *)chain)->wants_all) {
        walk(node, port, true);
        return;
    }
    node->is_introducing = false;
    chord_defer_release(node, port);
    chord_stabilize_settle(node, port, false);
    node->fetches = 1;
    if (port_incarnation(port) > 0) {
        fetch_from_predecessors(node, port);
    }
    end_fetch(node, port, NULL);
}

static const ChainKind INTRODUCE = {
    {CHORD_INTRODUCE, .compose = compose, .answered = answered, CHAIN_CALLBACKS}, .ended = ended};

static void walk(ChordNode *node, Port *port, bool wants_all)
{
    Chain *chain = chord_chain_new_onward(node, port, &INTRODUCE, sizeof(Introduction));
    ((Introduction *)chain)->incarnation = port_incarnation(port);
    ((Introduction *)chain)->wants_all = wants_all;
    chord_chain_proceed(node, port, &chain->query);
}

void chord_introduction_start(ChordNode *node, Port *port)
{
    node->is_introducing = true;
    walk(node, port, false);
}

void chord_introduction_on_introduce(ChordNode *node, Port *port, const Message *message)
{
    const NodeId newcomer = message_sender(message);
    if (ring_between(predecessor_of(node), newcomer, node->id)) {
        const IdList before = node->tables.predecessors;
        chord_node_set_predecessors(node, newcomer, &before);
    }
    /* A ping under way may have gone to the newcomer's earlier incarnation. */
    node->predecessor_spoke |= newcomer == predecessor_of(node);
    chord_standbys_note(&node->standbys, node->settings, node->id, newcomer,
                        MESSAGE_READ(message, Introduce).incarnation);

    g_auto(MessageDraft) draft = {0};
    IntroduceAnswer answer = {ticket_of(message), .link = chord_chain_link(node, port, message)};
    if (newcomer != node->id) {
        const Arc due =
            MESSAGE_READ(message, Introduce).wants_all ? WHOLE_RING : (Arc){node->id, newcomer};
        answer.records = store_attach(node->store, ring_keys(&due), &draft);
    }
    if (node->checks_due > 0) {
        answer.legacy = chord_node_attach_legacy(node, &draft);
    }
    chord_messages_send_trimmed(
        port, (Letter){newcomer, CHORD_INTRODUCE_ANSWER, WITH_BODY(answer), WITH_DRAFT(draft)});
}
