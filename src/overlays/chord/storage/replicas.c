/*
 * Keeps each key of a stabilising ring on its owner and the next K-1 nodes. A copy is dropped only
 * once all K have said that they hold one.
 */
#include "chord/storage/storage.h"

SharedKeys chord_replicas_shared(const ChordNode *node, const IdList *before)
{
    if (before->count == 0) {
        return (SharedKeys){0};
    }
    const uint64_t after = before->items[before->count - 1];
    return (SharedKeys){after, store_digest(node->store, ring_keys(&(Arc){after, node->id}))};
}

static void compose_sync(ChordNode *node, Query *query, Question *question, MessageDraft *draft)
{
    const Arc shared = {query->key, query->peer};
    question->copies.records = store_attach(node->store, ring_keys(&shared), draft);
}

static void synced(ChordNode *node, G_GNUC_UNUSED Port *port, G_GNUC_UNUSED Query *query,
                   const Message *answer)
{
    store_merge_attached(node->store, ALL_KEYS, answer, MESSAGE_PART(answer, SyncAnswer, records));
}

static const QueryKind SYNC = {CHORD_SYNC, .compose = compose_sync, .answered = synced};

void chord_replicas_compare(ChordNode *node, Port *port, const SharedKeys *shared)
{
    const Arc arc = {shared->after, predecessor_of(node)};
    if (shared->digest != store_digest(node->store, ring_keys(&arc))) {
        chord_query_visit(node, port, NEW_QUERY(Query, port, &SYNC, arc.after), arc.last);
    }
}

void chord_replicas_on_sync(ChordNode *node, Port *port, const Message *message)
{
    const Arc shared = {key_of(message), node->id};
    g_auto(MessageDraft) draft = {0};
    const SyncAnswer answer = {ticket_of(message),
                               store_attach(node->store, ring_keys(&shared), &draft)};
    port_send(port, &(Letter){message_sender(message), CHORD_SYNC_ANSWER, WITH_BODY(answer),
                              WITH_DRAFT(draft)});
    store_merge_attached(node->store, ring_keys(&shared), message,
                         MESSAGE_PART(message, Copies, records));
}

static bool is_surplus(const void *data, uint64_t key)
{
    const ChordNode *node = data;
    const IdList *before = &node->tables.predecessors;
    /* The node keeps everything until it knows its K-th predecessor. */
    return before->count >= node->settings->replicas &&
           !arc_holds((Arc){before->items[before->count - 1], node->id}, key);
}

/* It visits the owner of one surplus key, and goes on as a chain with all of that owner's. */
typedef struct {
    Chain chain;
    Store *sent;       /* The surplus, as the owner got it. */
    uint64_t arrivals; /* The store's, at that time. */
    NodeId owner;
    Arc taken;
} Restoration;

static void compose_restore(ChordNode *node, Query *query, Question *question, MessageDraft *draft)
{
    Restoration *restoration = (Restoration *)query;
    g_clear_pointer(&restoration->sent, store_free);
    restoration->sent = store_new();
    for (const Record *record = NULL;
         (record = store_next_of(node->store, (KeyFilter){is_surplus, node}, record)) != NULL;) {
        store_merge(restoration->sent, record);
    }
    restoration->arrivals = store_arrivals(node->store);
    question->copies.records = store_attach(restoration->sent, ALL_KEYS, draft);
}

static void compose_copy(G_GNUC_UNUSED ChordNode *node, Query *query, Question *question,
                         MessageDraft *draft)
{
    const Restoration *restoration = (Restoration *)query;
    question->copies.records =
        store_attach(restoration->sent, ring_keys(&restoration->taken), draft);
}

/* A copy that has come in again since is kept: its sender counts on this node. */
static bool drop_restored(ChordNode *node, const Restoration *restoration)
{
    const KeyFilter taken = ring_keys(&restoration->taken);
    bool has_dropped = false;
    for (const Record *sent = NULL;
         (sent = store_next_of(restoration->sent, taken, sent)) != NULL;) {
        const Record *held = store_find(node->store, sent->key);
        if (held != NULL && held->arrival <= restoration->arrivals &&
            is_surplus(node, held->key.id)) {
            store_remove(node->store, held);
            has_dropped = true;
        }
    }
    return has_dropped;
}

static void end_restoration(ChordNode *node, Port *port, Chain *chain,
                            G_GNUC_UNUSED bool is_complete)
{
    const Restoration *restoration = (Restoration *)chain;
    node->is_restoring = false;
    /* A chain that went round a ring of fewer than K nodes is complete, but no reason to drop any.
     */
    if (chord_chain_has_enough(node, chain) && chord_chain_place(chain, restoration->owner) == 0 &&
        chord_chain_place(chain, node->id) == UINT32_MAX && drop_restored(node, restoration)) {
        chord_replicas_shed_surplus(node, port);
    }
}

static const ChainKind COPY = {
    {CHORD_COPY, .compose = compose_copy, .answered = chord_chain_on_answer, CHAIN_CALLBACKS},
    .ended = end_restoration};

static void restored(ChordNode *node, Port *port, Query *query, const Message *answer)
{
    Restoration *restoration = (Restoration *)query;
    const RestoreAnswer body = MESSAGE_READ(answer, RestoreAnswer);
    restoration->owner = message_sender(answer);
    restoration->taken = body.taken;
    chord_chain_begin(&restoration->chain, &COPY);
    chord_chain_advance(node, port, &restoration->chain, message_sender(answer), body.link);
}

static void clear_restoration(Query *query)
{
    g_clear_pointer(&((Restoration *)query)->sent, store_free);
}

static void not_restored(ChordNode *node, G_GNUC_UNUSED Port *port, G_GNUC_UNUSED Query *query)
{
    node->is_restoring = false;
}

static const QueryKind RESTORE = {CHORD_RESTORE, .compose = compose_restore, .answered = restored,
                                  .failed = not_restored};

void chord_replicas_shed_surplus(ChordNode *node, Port *port)
{
    if (node->is_restoring) {
        return;
    }
    const Record *surplus = store_next_of(node->store, (KeyFilter){is_surplus, node}, NULL);
    if (surplus != NULL) {
        const uint64_t key = surplus->key.id;
        node->is_restoring = true;
        Query *query = &NEW_QUERY(Restoration, port, &RESTORE, key)->chain.query;
        query->clear = clear_restoration;
        chord_query_locate(node, port, query, node->id);
    }
}

void chord_replicas_on_restore(ChordNode *node, Port *port, const Message *message)
{
    const uint64_t key = key_of(message);
    const RestoreAnswer answer = {ticket_of(message),
                                  {owns_key(node, key) ? predecessor_of(node) : key - 1, node->id},
                                  chord_chain_link(node, port, message)};
    store_merge_attached(node->store, ring_keys(&answer.taken), message,
                         MESSAGE_PART(message, Copies, records));
    chord_messages_send_trimmed(
        port, (Letter){message_sender(message), CHORD_RESTORE_ANSWER, WITH_BODY(answer)});
}

void chord_replicas_on_copy(ChordNode *node, Port *port, const Message *message)
{
    store_merge_attached(node->store, ALL_KEYS, message, MESSAGE_PART(message, Copies, records));
    /* The answer comes first: a dead standby of the leaver's would look like a gap at each visit.
     */
    chord_chain_answer(node, port, message);
    TAKE_LEGACY(node, message, Copies);
}
