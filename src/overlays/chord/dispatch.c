#include "chord/dispatch.h"

#include "chord/eager/eager.h"
#include "chord/membership/bootstrap.h"
#include "chord/membership/defer.h"
#include "chord/membership/insertion.h"
#include "chord/membership/join.h"
#include "chord/membership/leave.h"
#include "chord/membership/predecessor.h"
#include "chord/membership/stabilize.h"
#include "chord/routing/forward.h"
#include "chord/routing/lookup.h"
#include "chord/storage/introduction.h"
#include "chord/storage/replicas.h"
#include "chord/storage/storage.h"

/* What a node must be to handle a message. Each level includes those above it. */
typedef enum {
    NEEDS_NOTHING,
    NEEDS_PRESENCE, /* Else it answers `gone`. */
    NEEDS_TABLES,   /* Else the message waits. */
    NEEDS_THE_KEY,  /* Else it redirects the asker. */
} Need;

/* Further care that some requests take. */
enum {
    ONCE = 1, /* A copy made by the network would do harm. */
    VERIFIED =
        2, /* With maintenance, the asker's word that the predecessor is dead is not enough. */
    INTRODUCED = 4, /* It waits for a newcomer's introduction. */
    STORES = VERIFIED | INTRODUCED,
};

static const struct {
    void (*handle)(ChordNode *node, Port *port, const Message *message);
    Need need;
    uint32_t care;
} ROUTES[CHORD_TYPE_COUNT] = {
    [CHORD_NEXT_HOP] = {chord_lookup_on_next_hop, NEEDS_TABLES},
    [CHORD_NEXT_HOP_BOTH_WAYS] = {chord_lookup_on_next_hop, NEEDS_TABLES},
    [CHORD_CONFIRM] = {chord_lookup_on_confirm, NEEDS_THE_KEY},
    [CHORD_JOIN] = {chord_insertion_on_join, NEEDS_TABLES, ONCE | VERIFIED},
    [CHORD_REGISTER] = {chord_eager_on_register, NEEDS_THE_KEY},
    [CHORD_UNREGISTER] = {chord_eager_on_register, NEEDS_THE_KEY},
    [CHORD_UPDATE_FINGERS] = {chord_eager_on_update, NEEDS_PRESENCE},
    [CHORD_HANDOVER] = {chord_leave_on_handover, NEEDS_TABLES, ONCE | VERIFIED},
    [CHORD_GET_NEIGHBOURS] = {chord_stabilize_on_get_neighbours, NEEDS_TABLES},
    [CHORD_PING] = {chord_predecessor_on_ping, NEEDS_PRESENCE},
    [CHORD_PUT] = {chord_storage_on_write, NEEDS_THE_KEY, ONCE | STORES},
    [CHORD_GET] = {chord_storage_on_get, NEEDS_THE_KEY, STORES},
    [CHORD_DELETE] = {chord_storage_on_write, NEEDS_THE_KEY, ONCE | STORES},
    [CHORD_REPLICATE] = {chord_storage_on_replicate, NEEDS_THE_KEY, STORES},
    [CHORD_SYNC] = {chord_replicas_on_sync, NEEDS_TABLES},
    [CHORD_RESTORE] = {chord_replicas_on_restore, NEEDS_THE_KEY, STORES},
    [CHORD_COPY] = {chord_replicas_on_copy, NEEDS_THE_KEY, STORES},
    [CHORD_INTRODUCE] = {chord_introduction_on_introduce, NEEDS_THE_KEY, VERIFIED},
    [CHORD_REMIND] = {chord_defer_on_remind, NEEDS_NOTHING},
    [CHORD_LOOKUP] = {chord_lookup_on_forward, NEEDS_TABLES},
    [CHORD_LOOKUP_BOTH_WAYS] = {chord_lookup_on_forward, NEEDS_TABLES},
    [CHORD_LOOKUP_OWNER] = {chord_lookup_on_owner, NEEDS_TABLES},
    [CHORD_LOOKUP_BACK] = {chord_lookup_on_back, NEEDS_NOTHING},
    [CHORD_UPDATE_CHAIN] = {chord_eager_on_chain, NEEDS_PRESENCE},
    [CHORD_NOTIFY] = {chord_predecessor_on_notify, NEEDS_PRESENCE},
    [CHORD_FAREWELL] = {chord_leave_on_farewell, NEEDS_PRESENCE},
    [CHORD_NEW_SUCCESSOR] = {chord_stabilize_on_new_successor, NEEDS_PRESENCE},
    [CHORD_DEAD_ENTRY] = {chord_stabilize_on_dead_entry, NEEDS_NOTHING},
    [CHORD_ELECTION_OUT] = {chord_bootstrap_on_out, NEEDS_NOTHING},
    [CHORD_ELECTION_IN] = {chord_bootstrap_on_in, NEEDS_NOTHING},
    [CHORD_COLLECT] = {chord_bootstrap_on_collect, NEEDS_NOTHING},
    [CHORD_CIRCULATE] = {chord_bootstrap_on_circulate, NEEDS_NOTHING},
    [CHORD_TABLES] = {chord_bootstrap_on_tables, NEEDS_NOTHING},
};

static void answer_gone(const ChordNode *node, Port *port, const Message *request)
{
    Gone gone = {.heir = node->departure.heir};
    Letter letter = message_wrap(request, MESSAGE_GONE, &gone.wrapper);
    /* The last member to leave has no heir. */
    if (node->departure.has_heir) {
        letter.body_size = sizeof(gone);
    }
    port_send(port, &letter);
}

static void take_gone(ChordNode *node, Port *port, const Message *refusal)
{
    g_autofree Message *request = message_unwrap(refusal);
    if (request->type < TRAVERSAL_TYPE_COUNT) {
        traversal_receive(&node->traversals, port, refusal);
    } else if (request->type == CHORD_UPDATE_CHAIN) {
        chord_eager_pass_chain(port, request);
    } else if (!chord_forward_is_lookup(request)) {
        chord_query_on_answer(node, port, ticket_of(request), refusal);
    } else if (MESSAGE_HAS(refusal, Gone, heir)) {
        chord_forward_to_heir(port, request, MESSAGE_BODY(refusal, Gone)->heir);
    } else if (MESSAGE_BODY(request, Forward)->asker == node->id) {
        chord_query_on_answer(node, port, MESSAGE_BODY(request, Forward)->ticket, refusal);
    } else {
        const Letter news = message_readdress(refusal, MESSAGE_BODY(request, Forward)->asker);
        port_send(port, &news);
    }
}

/* True when the request has been dropped, or must wait. */
static bool take_care(ChordNode *node, Port *port, const Message *request)
{
    const uint32_t care = ROUTES[request->type].care;
    if ((care & ONCE) && request->from != node->id &&
        delivery_is_copy(&node->traversals.inbox, port, request->from, ticket_of(request),
                         chord_retry_policy(node->settings))) {
        return true;
    }
    if ((care & INTRODUCED) && node->is_introducing) {
        chord_defer(node, port, request);
        return true;
    }
    return (care & VERIFIED) && node->settings->period_seconds > 0 && node->state == NODE_MEMBER &&
           chord_predecessor_verify(node, port, request);
}

static void route(ChordNode *node, Port *port, const Message *message)
{
    const Need need = ROUTES[message->type].need;
    if (need >= NEEDS_PRESENCE && node->state == NODE_GONE) {
        answer_gone(node, port, message);
    } else if (need >= NEEDS_TABLES && node->state == NODE_OUTSIDE) {
        chord_defer(node, port, message);
    } else if (!take_care(node, port, message) &&
               (need < NEEDS_THE_KEY || !chord_defer_or_redirect(node, port, message))) {
        ROUTES[message->type].handle(node, port, message);
    }
}

void chord_dispatch_message(void *data, Port *port, const Message *message)
{
    ChordNode *node = data;
    if (message->type == MESSAGE_GONE) {
        take_gone(node, port, message);
    } else if (message->type >= TRAVERSAL_TYPE_COUNT && message->type < CHORD_NEXT_HOP) {
        chord_query_on_answer(node, port, MESSAGE_BODY(message, Ack)->ticket, message);
    } else if (chord_join_is_unexpected(node, port)) {
        return;
    } else if (message->type >= TRAVERSAL_TYPE_COUNT) {
        route(node, port, message);
    } else if (node->state == NODE_OUTSIDE && message->receipt != NO_TICKET) {
        delivery_refuse(port, message);
    } else {
        traversal_receive(&node->traversals, port, message);
    }
}

void chord_dispatch_command(void *data, Port *port, const Command *command)
{
    ChordNode *node = data;
    if (command->kind == KIND_BOOTSTRAP) {
        chord_bootstrap_start(node, port);
    } else if (command->kind == KIND_JOIN) {
        chord_join_start(node, port, command);
    } else if (command->kind == KIND_LEAVE) {
        chord_leave_start(node, port);
    } else if (traversal_start(&node->traversals, port, command)) {
        return;
    } else if (node->departure.has_begun) {
        port_finish(port, OUTCOME_FAILED, NULL);
    } else if (command->kind == KIND_LOOKUP) {
        chord_lookup_start(node, port, command);
    } else {
        chord_storage_start(node, port, command);
    }
}

void chord_dispatch_timer(void *data, Port *port, uint32_t kind, uint64_t token)
{
    ChordNode *node = data;
    if (kind == TIMER_MAINTENANCE) {
        chord_stabilize_on_timer(node, port);
    } else if (kind == TIMER_JOIN_AGAIN) {
        chord_join_on_timer(node, port);
    } else if (!request_expire(&node->requests, port, kind, token)) {
        traversal_expire(&node->traversals, port, kind, token);
    }
}
