#include "overlays/plugin/host.h"

#include <string.h>

#define MAINTENANCE_TIMER (UINT32_C(1) << 31)

static const double TIMEOUTS_IN_A_ROUND = 8;

static void cover_all(const void *data, Branches *branches)
{
    const NodeHost *host = data;
    host->settings->protocol->cover_all(host->node, branches);
}

static void cover_round(const void *data, uint32_t round, Branches *branches)
{
    const NodeHost *host = data;
    if (host->settings->protocol->cover_round != NULL) {
        host->settings->protocol->cover_round(host->node, round, branches);
    } else {
        cover_all(host, branches);
    }
}

static void cover_scope(const void *data, NodeId sender, uint64_t scope, Branches *branches)
{
    const NodeHost *host = data;
    if (host->settings->protocol->cover_scope != NULL) {
        host->settings->protocol->cover_scope(host->node, sender, scope, branches);
    }
}

static DetourKind detour(const void *data, const Gap *gap, NodeId *peer)
{
    const NodeHost *host = data;
    const Protocol *protocol = host->settings->protocol;
    return protocol->detour != NULL
               ? protocol->detour(host->node, gap->place, gap->scope, &gap->tried, peer)
               : DETOUR_UNKNOWN;
}

static TraversalRules rules(const void *data)
{
    const PluginSettings *settings = ((const NodeHost *)data)->settings;
    return (TraversalRules){plugin_retry_policy(settings), settings->acknowledges_broadcasts,
                            TIMEOUTS_IN_A_ROUND * settings->timeout.seconds};
}

static const Coverage COVERAGE = {.everyone = cover_all,
                                  .round = cover_round,
                                  .onward = cover_scope,
                                  .rules = rules,
                                  .detour = detour};

void *host_create(NodeId id, const void *data)
{
    const PluginSettings *settings = data;
    NodeHost *host = g_new(NodeHost, 1);
    *host = (NodeHost){settings, settings->protocol->create(id, settings->own),
                       .requests = {.node = host},
                       .traversals = {&COVERAGE, host, .requests = &host->requests}};
    return host;
}

static void clear_founders(void *founders)
{
    ids_clear(founders);
}

static void release_founders(IdList *founders)
{
    g_rc_box_release_full(founders, clear_founders);
}

void host_destroy(void *data)
{
    NodeHost *host = data;
    host->settings->protocol->destroy(host->node);
    request_clear_all(&host->requests);
    store_clear(&host->store);
    traversal_clear(&host->traversals);
    g_clear_pointer(&host->founders, release_founders);
    g_free(host);
}

void host_prepare(G_GNUC_UNUSED const void *settings, const Census *founders,
                  G_GNUC_UNUSED GRand *random)
{
    IdList *ids = g_rc_box_new0(IdList);
    for (uint32_t i = 0; i < founders->count; i++) {
        ids_append(ids, founders->members[i].id);
        ((NodeHost *)founders->members[i].node)->founders = g_rc_box_acquire(ids);
    }
    ids_sort(ids);
    release_founders(ids);
}

/* The periods vary, so that nodes which started together drift apart. */
static void schedule_maintenance(const NodeHost *host, Port *port)
{
    const double period = plugin_period(host->settings);
    const OperationId interrupted = port_operation(port);
    if (period > 0) {
        port_charge(port, MAINTENANCE);
        port_set_timer(port, period * g_rand_double_range(port_random(port), 0.5, 1.5),
                       MAINTENANCE_TIMER, 0);
        port_charge(port, interrupted);
    }
}

static void enter(NodeHost *host, Port *port, const Command *command)
{
    const Protocol *protocol = host->settings->protocol;
    const OperationId operation = port_operation(port);
    schedule_maintenance(host, port);
    if (command->has_contact) {
        protocol->join(host->node, port, command->contact);
        return;
    }
    NodeId self = port_self(port);
    protocol->found(host->node, port,
                    host->founders != NULL ? host->founders : &(IdList){&self, .count = 1});
    g_clear_pointer(&host->founders, release_founders);
    port_charge(port, operation);
    port_finish(port, OUTCOME_OK, NULL);
}

static void start_keyed(const NodeHost *host, Port *port, const Command *command)
{
    const Protocol *protocol = host->settings->protocol;
    const Key key = store_key(command->argument, plugin_id_bits(host->settings));
    if (command->kind == KIND_LOOKUP) {
        protocol->lookup(host->node, port, key.id);
    } else if (command->kind == KIND_GET) {
        protocol->get(host->node, port, key);
    } else {
        protocol->put(host->node, port, key, command->kind == KIND_PUT ? command->value : NULL);
    }
}

static void end_handler(NodeHost *host, Port *port)
{
    if (host->enclosure.text != NULL) {
        message_draft_clear(&host->enclosure);
    }
    port_vanish_if_out(port);
}

void host_start(void *data, Port *port, const Command *command)
{
    NodeHost *host = data;
    if (command->kind == KIND_BOOTSTRAP || command->kind == KIND_JOIN) {
        enter(host, port, command);
    } else if (command->kind == KIND_LEAVE) {
        assert(host->settings->protocol->leave != NULL);
        host->settings->protocol->leave(host->node, port);
    } else if (!traversal_start(&host->traversals, port, command)) {
        start_keyed(host, port, command);
    }
    end_handler(host, port);
}

void host_receive(void *data, Port *port, const Message *message)
{
    NodeHost *host = data;
    const Protocol *protocol = host->settings->protocol;
    if (message->type >= FIRST_MESSAGE_TYPE) {
        protocol->receive(host->node, port, message);
    } else {
        const bool is_traversal = traversal_receive(&host->traversals, port, message);
        assert(is_traversal && "an overlay's types start at FIRST_MESSAGE_TYPE");
        if (protocol->overhear != NULL && message->from != message->to) {
            protocol->overhear(host->node, port, message->from);
        }
    }
    end_handler(host, port);
}

void host_expire(void *data, Port *port, uint32_t kind, uint64_t token)
{
    NodeHost *host = data;
    const Protocol *protocol = host->settings->protocol;
    if (kind == MAINTENANCE_TIMER) {
        schedule_maintenance(host, port);
        if (port_is_settled(port)) {
            protocol->maintain(host->node, port);
        }
    } else if (!request_expire(&host->requests, port, kind, token) &&
               !traversal_expire(&host->traversals, port, kind, token)) {
        assert(protocol->expire != NULL && "an overlay that sets a timer needs `expire`");
        protocol->expire(host->node, port, kind, token);
    }
    end_handler(host, port);
}

/* The rest is the part of the public interface that needs the host. */

typedef struct {
    Request request;
    Continuation then;
    NodeId peer;
    max_align_t context[];
} Question;

static void resume(void *host, Port *port, Request *request, const Message *answer)
{
    Question *question = (Question *)request;
    question->then(((NodeHost *)host)->node, port, question->peer, answer, question->context);
}

static void resume_unanswered(void *host, Port *port, Request *request)
{
    resume(host, port, request, NULL);
}

void port_ask(Port *port, const Letter *letter, Continuation then, const void *context,
              size_t context_size)
{
    static const RequestKind kind = {resume, .timed_out = resume_unanswered};
    NodeHost *host = port_node(port);
    Question *question = request_new(port, &kind, sizeof(Question) + context_size);
    question->then = then;
    question->peer = letter->to;
    if (context_size > 0) {
        memcpy(question->context, context, context_size);
    }
    request_ask(&host->requests, port, &question->request, letter,
                plugin_retry_policy(host->settings));
}

void port_take_answer(Port *port, const Message *answer)
{
    NodeHost *host = port_node(port);
    request_answer(&host->requests, port, *MESSAGE_BODY(answer, Ticket), answer);
}

Store *port_store(Port *port)
{
    return &((NodeHost *)port_node(port))->store;
}

RecordBody port_enclose_record(Port *port, const Record *record, Letter *letter)
{
    MessageDraft *enclosure = &((NodeHost *)port_node(port))->enclosure;
    message_draft_clear(enclosure);
    const RecordBody body = store_attach_record(record, enclosure);
    letter->text = enclosure->text->str;
    letter->text_length = enclosure->text->len;
    return body;
}
