#include "chord/eager.h"

void chord_eager_apply(ChordNode *node, const Ownership *ownership)
{
    uint64_t *epochs = node->eager->finger_epochs;
    FingerSet moved = 0;
    for (uint32_t finger = 0; finger < node->settings->bits; finger++) {
        if (arc_holds(ownership->arc, start_of_finger(node, finger)) &&
            ownership->epoch >= epochs[finger]) {
            moved |= UINT64_C(1) << finger;
            epochs[finger] = ownership->epoch;
        }
    }
    fingers_point(&node->tables.fingers, moved, ownership->owner);
    chord_node_set_successors(node, fingers_at(&node->tables.fingers, 0), NULL);
}

void chord_eager_on_update(ChordNode *node, Port *port, const Message *message)
{
    chord_eager_apply(node, &MESSAGE_BODY(message, UpdateFingers)->ownership);
    chord_messages_ack(port, message, CHORD_UPDATE_ANSWER);
}

static void send_chain(Port *port, const UpdateChain *chain, IdList rest)
{
    if (rest.count == 0) {
        const Ack ack = {chain->ticket};
        port_send(port, &(Letter){chain->announcer, CHORD_UPDATE_ANSWER, WITH_BODY(ack)});
    } else {
        port_send(port, &(Letter){rest.items[0], CHORD_UPDATE_CHAIN, WITH_BODY(*chain),
                                  .list = rest.items + 1, .count = rest.count - 1});
    }
}

void chord_eager_pass_chain(Port *port, const Message *message)
{
    send_chain(port, MESSAGE_BODY(message, UpdateChain), message_ids(message));
}

void chord_eager_on_chain(ChordNode *node, Port *port, const Message *message)
{
    chord_eager_apply(node, &MESSAGE_BODY(message, UpdateChain)->ownership);
    chord_eager_pass_chain(port, message);
}

static void compose_update(ChordNode *node, G_GNUC_UNUSED Query *query, Question *question,
                           G_GNUC_UNUSED MessageDraft *draft)
{
    question->update.ownership = node->eager->announcement.ownership;
}

static void count_update(ChordNode *node, Port *port, G_GNUC_UNUSED Query *query)
{
    Announcement *announcement = &node->eager->announcement;
    assert(announcement->awaited > 0);
    if (--announcement->awaited == 0) {
        ids_clear(&announcement->audience);
        announcement->then(node, port);
    }
}

static void update_answered(ChordNode *node, Port *port, Query *query,
                            G_GNUC_UNUSED const Message *answer)
{
    count_update(node, port, query);
}

static const QueryKind UPDATE = {CHORD_UPDATE_FINGERS, .compose = compose_update,
                                 .answered = update_answered, .failed = count_update};

static void announce_directly(ChordNode *node, Port *port, Query *query)
{
    Announcement *announcement = &node->eager->announcement;
    for (uint32_t i = 0; i < announcement->audience.count; i++) {
        announcement->awaited++;
        Query *update = NEW_QUERY(Query, port, &UPDATE, announcement->ownership.owner);
        chord_query_visit(node, port, update, announcement->audience.items[i]);
    }
    count_update(node, port, query);
}

/* A dead node breaks the chain, and the others must still hear. */
static const QueryKind CHAIN = {CHORD_UPDATE_CHAIN, .answered = update_answered,
                                .failed = announce_directly};

void chord_eager_prepare(ChordNode *node, const Ownership *ownership, bool skip_owner)
{
    Announcement *announcement = &node->eager->announcement;
    IdList *audience = &announcement->audience;
    assert(announcement->awaited == 0 && audience->count == 0);
    announcement->ownership = *ownership;
    chord_inverse_list(&node->tables.inverse, audience);
    if (ids_remove(audience, ownership->arc.after)) {
        ids_insert(audience, 0, &ownership->arc.after, 1);
    }
    ids_remove(audience, node->id);
    if (skip_owner) {
        ids_remove(audience, ownership->owner);
    }
}

void chord_eager_announce(ChordNode *node, Port *port, AnnounceMode mode, NextStep then)
{
    Announcement *announcement = &node->eager->announcement;
    announcement->then = then;
    announcement->awaited = 1;
    if (mode == ANNOUNCE_DIRECTLY) {
        announce_directly(node, port, NULL);
        return;
    }
    Query *query = NEW_QUERY(Query, port, &CHAIN, announcement->ownership.owner);
    const double seconds = node->settings->timeout_seconds * (announcement->audience.count + 1);
    const UpdateChain chain = {chord_query_await(node, port, query, seconds), node->id,
                               announcement->ownership};
    send_chain(port, &chain, announcement->audience);
}

void chord_eager_on_register(ChordNode *node, Port *port, const Message *message)
{
    const Arc arc = {predecessor_of(node), node->id};
    const FingerSet fingers = ring_fingers_in(arc, message_sender(message), node->settings->bits);
    if (message_type(message) == CHORD_REGISTER) {
        chord_inverse_add(&node->tables.inverse, message_sender(message), fingers);
    } else {
        chord_inverse_remove(&node->tables.inverse, message_sender(message), fingers);
    }
    const RegisterAnswer answer = {ticket_of(message), {arc, node->id, node->eager->epoch}};
    port_send(port, &(Letter){message_sender(message), CHORD_REGISTER_ANSWER, WITH_BODY(answer)});
}

/* A walk visits the owner of each finger's start in turn. */
typedef struct {
    const QueryKind *kind;
    NextStep then;
    QueryCallback lost;
} Walk;

typedef struct {
    Query query;
    Walk walk;
} WalkStep;

static void walk_to_finger(ChordNode *node, Port *port, Walk walk, uint32_t finger)
{
    if (finger == node->settings->bits) {
        walk.then(node, port);
        return;
    }
    WalkStep *step = NEW_QUERY(WalkStep, port, walk.kind, start_of_finger(node, finger));
    step->walk = walk;
    step->query.finger = finger;
    if (node->state == RING_OUTSIDE && finger > 0) {
        chord_query_locate(node, port, &step->query, node->eager->future_predecessor);
    } else {
        chord_query_visit(node, port, &step->query, fingers_at(&node->tables.fingers, finger));
    }
}

static void finger_answered(ChordNode *node, Port *port, Query *query, const Message *answer)
{
    const Ownership *ownership = &MESSAGE_BODY(answer, RegisterAnswer)->ownership;
    chord_eager_apply(node, ownership);
    uint32_t next = query->finger + 1;
    while (next < node->settings->bits && arc_holds(ownership->arc, start_of_finger(node, next))) {
        next++;
    }
    walk_to_finger(node, port, ((WalkStep *)query)->walk, next);
}

static void finger_failed(ChordNode *node, Port *port, Query *query)
{
    const Walk walk = ((WalkStep *)query)->walk;
    if (node->state == RING_OUTSIDE && (query->found_ring_empty || query->finger == 0)) {
        walk.lost(node, port, query);
        return;
    }
    /* The finger is left on the dead node that was in the way, and counts as stale. */
    if (query->dead.count > 0) {
        fingers_point(&node->tables.fingers, UINT64_C(1) << query->finger,
                      query->dead.items[query->dead.count - 1]);
    }
    walk_to_finger(node, port, walk, query->finger + 1);
}

static const QueryKind REGISTER = {CHORD_REGISTER, .answered = finger_answered,
                                   .failed = finger_failed};
static const QueryKind UNREGISTER = {CHORD_UNREGISTER, .answered = finger_answered,
                                     .failed = finger_failed};

void chord_eager_register(ChordNode *node, Port *port, NextStep then, QueryCallback lost)
{
    walk_to_finger(node, port, (Walk){&REGISTER, then, lost}, 0);
}

void chord_eager_unregister(ChordNode *node, Port *port, NextStep then)
{
    assert(node->state == RING_GONE);
    walk_to_finger(node, port, (Walk){&UNREGISTER, then, NULL}, 0);
}
