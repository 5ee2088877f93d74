/* The verbs put, get and delete. A write ends once the first K nodes from its key have it. */
#include "chord/storage/storage.h"

#include "chord/membership/membership.h"

#include <string.h>

/* A get, put or delete. A write becomes a chain once the owner has answered. */
typedef struct {
    Chain chain;
    Record record; /* Its texts are the command's. */
    Outcome outcome;
} Access;

static void report_route(Port *port, const Query *query, const Message *answer)
{
    port_report_hops(port, query->hops);
    port_report_owner(port, query->key, message_sender(answer));
}

static void compose_access(G_GNUC_UNUSED ChordNode *node, Query *query,
                           G_GNUC_UNUSED Question *question, MessageDraft *draft)
{
    store_attach_record(&((Access *)query)->record, draft);
}

static void got(ChordNode *node, Port *port, Query *query, const Message *answer)
{
    const bool was_there = MESSAGE_READ(answer, StoreAnswer).was_there;
    report_route(port, query, answer);
    port_finish(port, was_there ? OUTCOME_OK : OUTCOME_MISSING,
                was_there ? message_text(answer) : NULL);
    chord_leave_after_command(node, port);
}

static void compose_replica(G_GNUC_UNUSED ChordNode *node, Query *query, Question *question,
                            MessageDraft *draft)
{
    question->replicate.record = store_attach_record(&((Access *)query)->record, draft);
}

static void end_write(ChordNode *node, Port *port, Chain *chain, bool is_complete)
{
    port_finish(port, is_complete ? ((Access *)chain)->outcome : OUTCOME_FAILED, NULL);
    chord_leave_after_command(node, port);
}

static const ChainKind REPLICATE = {{CHORD_REPLICATE, .compose = compose_replica,
                                     .answered = chord_chain_on_answer, CHAIN_CALLBACKS},
                                    end_write,
                                    .distrusts_small_ring = true};

static void written(ChordNode *node, Port *port, Query *query, const Message *answer)
{
    Access *access = (Access *)query;
    const StoreAnswer body = MESSAGE_READ(answer, StoreAnswer);
    report_route(port, query, answer);
    /* A deletion that finds nothing may be meeting its own earlier attempt. */
    const bool had_effect = access->record.value != NULL || body.was_there || query->has_lost_visit;
    access->outcome = had_effect ? OUTCOME_OK : OUTCOME_MISSING;
    access->record.version = body.version;
    ids_assign(&query->ids, message_list(answer), (uint32_t)body.successors);
    chord_chain_begin(&access->chain, &REPLICATE);
    chord_chain_on_answer(node, port, query, answer);
}

static const QueryKind ACCESSES[KIND_COUNT] = {
    [KIND_GET] = {CHORD_GET, .compose = compose_access, .answered = got,
                  .failed = chord_leave_after_failure},
    [KIND_PUT] = {CHORD_PUT, .compose = compose_access, .answered = written,
                  .failed = chord_leave_after_failure},
    [KIND_DELETE] = {CHORD_DELETE, .compose = compose_access, .answered = written,
                     .failed = chord_leave_after_failure},
};

void chord_storage_start(ChordNode *node, Port *port, OperationKind kind, Key key,
                         const char *value)
{
    Access *access = NEW_QUERY(Access, port, &ACCESSES[kind], key.id);
    access->record = (Record){.key = key, .value = value};
    node->commands++;
    chord_query_locate(node, port, &access->chain.query, node->id);
}

static Record read_access(const Message *request)
{
    const char *texts = message_text(request);
    return store_read_record(&(RecordBody){key_of(request), 0, message_type(request) == CHORD_PUT},
                             &texts);
}

void chord_storage_on_get(ChordNode *node, Port *port, const Message *message)
{
    const Record *record = store_find(node->store, read_access(message).key);
    const char *value = record != NULL ? record->value : NULL;
    const StoreAnswer answer = {ticket_of(message), .was_there = value != NULL};
    port_send(port, &(Letter){message_sender(message), CHORD_STORE_ANSWER, &answer,
                              offsetof(StoreAnswer, version), .text = value,
                              .text_length = value != NULL ? strlen(value) : 0});
}

void chord_storage_on_write(ChordNode *node, Port *port, const Message *message)
{
    Record record = read_access(message);
    const Record *earlier = store_find(node->store, record.key);
    record.version = store_next_version(port, earlier != NULL ? earlier->version : 0);
    const IdList *successors = &node->tables.successors;
    const StoreAnswer answer = {ticket_of(message), earlier != NULL && earlier->value != NULL,
                                record.version, successors->count,
                                chord_chain_link(node, port, message)};
    store_merge(node->store, &record);
    Letter letter = {message_sender(message), CHORD_STORE_ANSWER, WITH_BODY(answer),
                     WITH_LIST(*successors)};
    if (node->settings->replicas == 1) {
        letter.body_size = offsetof(StoreAnswer, version);
        letter.count = 0;
        port_send(port, &letter);
    } else {
        chord_messages_send_trimmed(port, letter);
    }
}

void chord_storage_on_replicate(ChordNode *node, Port *port, const Message *message)
{
    const char *texts = message_text(message);
    const Record record = store_read_record(&MESSAGE_BODY(message, Replicate)->record, &texts);
    store_merge(node->store, &record);
    chord_chain_answer(node, port, message);
}
