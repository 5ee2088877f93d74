/* Chord's table of callbacks, and the handler of each message. docs/chord.md has the algorithms. */
#include "chord/check/check.h"
#include "chord/eager.h"
#include "chord/membership/membership.h"
#include "chord/routing/routing.h"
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
    INTRODUCED = 4,   /* It waits for a newcomer's introduction. */
    FENCED = 8,       /* From an earlier incarnation it would undo what the later one has done. */
    NEIGHBOURLY = 16, /* Its sender is a member nearby, and its incarnation is noted. */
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
    [CHORD_HANDOVER] = {chord_leave_on_handover, NEEDS_TABLES,
                        ONCE | VERIFIED | FENCED | NEIGHBOURLY},
    [CHORD_GET_NEIGHBOURS] = {chord_stabilize_on_get_neighbours, NEEDS_TABLES, NEIGHBOURLY},
    [CHORD_PING] = {chord_predecessor_on_ping, NEEDS_PRESENCE, NEIGHBOURLY},
    [CHORD_PUT] = {chord_storage_on_write, NEEDS_THE_KEY, ONCE | STORES},
    [CHORD_GET] = {chord_storage_on_get, NEEDS_THE_KEY, STORES},
    [CHORD_DELETE] = {chord_storage_on_write, NEEDS_THE_KEY, ONCE | STORES},
    [CHORD_REPLICATE] = {chord_storage_on_replicate, NEEDS_THE_KEY, STORES},
    [CHORD_SYNC] = {chord_replicas_on_sync, NEEDS_TABLES},
    [CHORD_RESTORE] = {chord_replicas_on_restore, NEEDS_THE_KEY, STORES},
    [CHORD_COPY] = {chord_replicas_on_copy, NEEDS_THE_KEY, STORES},
    [CHORD_INTRODUCE] = {chord_introduction_on_introduce, NEEDS_THE_KEY, VERIFIED | NEIGHBOURLY},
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
    Letter letter = message_wrap(request, &gone.wrapper);
    /* The last member to leave has no heir. */
    if (node->departure.has_heir) {
        letter.body_size = sizeof(gone);
    }
    port_send(port, &letter);
}

static void take_gone(ChordNode *node, Port *port, const Message *refusal)
{
    g_autofree Message *request = message_unwrap(refusal);
    if (message_type(request) == CHORD_UPDATE_CHAIN) {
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

/* This comes before any waiting: a copy could else be served after the original was turned away. */
static bool is_harmful_copy(const ChordNode *node, Port *port, const Message *request)
{
    return (ROUTES[message_type(request)].care & ONCE) && message_sender(request) != node->id &&
           request_is_copy(port, message_sender(request), ticket_of(request));
}

/* True when the request has been dropped, or must wait. */
static bool take_care(ChordNode *node, Port *port, const Message *request)
{
    const uint32_t care = ROUTES[message_type(request)].care;
    if ((care & NEIGHBOURLY) && node->settings->period_seconds > 0) {
        chord_node_note_address(
            node, (Address){message_sender(request), request_incarnation_of(ticket_of(request))});
    }
    if ((care & INTRODUCED) && node->is_introducing) {
        chord_defer(node, port, request);
        return true;
    }
    if ((care & VERIFIED) && node->settings->period_seconds > 0 && node->state == RING_MEMBER &&
        chord_predecessor_verify(node, port, request)) {
        return true;
    }
    return (care & FENCED) &&
           request_incarnation_of(ticket_of(request)) <
               chord_standbys_incarnation(&node->standbys, message_sender(request));
}

static void route(ChordNode *node, Port *port, const Message *message)
{
    const Need need = ROUTES[message_type(message)].need;
    if (need >= NEEDS_PRESENCE && node->state == RING_GONE) {
        answer_gone(node, port, message);
    } else if (is_harmful_copy(node, port, message)) {
        return;
    } else if (need >= NEEDS_TABLES && node->state == RING_OUTSIDE) {
        chord_defer(node, port, message);
    } else if (!take_care(node, port, message) &&
               (need < NEEDS_THE_KEY || !chord_defer_or_redirect(node, port, message))) {
        ROUTES[message_type(message)].handle(node, port, message);
    }
}

/* A node that seeks its own id may be a newcomer, which cannot route yet. */
static void note_sender(ChordNode *node, const Message *message)
{
    const uint32_t type = message_type(message);
    const bool is_joining = type == CHORD_NEXT_HOP && key_of(message) == message_sender(message);
    const bool is_lookup = type == CHORD_NEXT_HOP || type == CHORD_NEXT_HOP_ANSWER ||
                           type == CHORD_CONFIRM || type == CHORD_LOOKUP_ANSWER ||
                           type == CHORD_LOOKUP_BACK;
    if (is_lookup && !is_joining) {
        chord_node_cache(node, message_sender(message));
    }
}

static void receive(void *node, Port *port, const Message *message)
{
    if (((const ChordNode *)node)->settings->cache > 0) {
        note_sender(node, message);
    }
    if (message_type(message) == MESSAGE_GONE) {
        take_gone(node, port, message);
    } else if (message_type(message) < CHORD_NEXT_HOP) {
        chord_query_on_answer(node, port, MESSAGE_BODY(message, Ack)->ticket, message);
    } else if (!chord_join_is_unexpected(node, port)) {
        route(node, port, message);
    }
}

static TraversalService service(const void *data, Port *port)
{
    const ChordNode *node = data;
    if (node->state == RING_OUTSIDE) {
        return chord_join_is_unexpected(node, port) ? TRAVERSAL_IGNORED : TRAVERSAL_NOT_READY;
    }
    return node->state == RING_GONE ? TRAVERSAL_HAS_LEFT : TRAVERSAL_SERVED;
}

static void expire(void *node, Port *port, uint32_t kind, G_GNUC_UNUSED uint64_t token)
{
    (kind == TIMER_MAINTENANCE ? chord_stabilize_on_timer : chord_join_on_timer)(node, port);
}

static ChordNode *with_store(ChordNode *node, Port *port)
{
    node->store = port_store(port);
    return node;
}

static void bootstrap(void *node, Port *port)
{
    chord_bootstrap_start(with_store(node, port), port);
}

static void found(void *node, Port *port, G_GNUC_UNUSED const IdList *founders)
{
    chord_join_found_ring(with_store(node, port), port);
}

static void join(void *node, Port *port, NodeId contact)
{
    chord_join_start(with_store(node, port), port, contact);
}

static void leave(void *node, Port *port)
{
    chord_leave_start(node, port);
}

/* A node that has begun to leave fails them. */
static bool takes_commands(const ChordNode *node, Port *port)
{
    if (node->departure.has_begun) {
        port_finish(port, OUTCOME_FAILED, NULL);
    }
    return !node->departure.has_begun;
}

static void lookup(void *node, Port *port, uint64_t key)
{
    if (takes_commands(node, port)) {
        chord_lookup_start(node, port, key);
    }
}

static void put(void *node, Port *port, Key key, const char *value)
{
    if (takes_commands(node, port)) {
        chord_storage_start(node, port, value != NULL ? KIND_PUT : KIND_DELETE, key, value);
    }
}

static void get(void *node, Port *port, Key key)
{
    if (takes_commands(node, port)) {
        chord_storage_start(node, port, KIND_GET, key, NULL);
    }
}

static uint32_t id_bits(const void *settings)
{
    return ((const ChordSettings *)settings)->bits;
}

static double period(const void *settings)
{
    return ((const ChordSettings *)settings)->period_seconds;
}

static uint32_t copies(const void *settings)
{
    return ((const ChordSettings *)settings)->replicas;
}

static NodeId owner(G_GNUC_UNUSED const void *settings, const IdList *members, uint64_t key)
{
    return members->items[ring_owner_position(members, key)];
}

static void list_peers(const void *data, IdList *peers)
{
    const Tables *tables = &((const ChordNode *)data)->tables;
    ids_extend(peers, &tables->predecessors);
    ids_extend(peers, &tables->successors);
    const IdList fingers = fingers_list(&tables->fingers, FINGER_STORAGE);
    ids_extend(peers, &fingers);
}

const Protocol chord_protocol = {
    .messages = CHORD_MESSAGE_TYPES,
    .message_end = CHORD_TYPE_COUNT,
    .options = CHORD_OPTIONS,
    .settings_size = sizeof(ChordSettings),
    .lists_shared_options = true,
    .configure = chord_configure,
    .id_bits = id_bits,
    .period = period,
    .copies = copies,
    .remedy = chord_remedy,
    .answers_after_leaving = true,
    .node_size = chord_node_size,
    .init = chord_node_init,
    .destroy = chord_node_clear,
    .prepare = chord_bootstrap_prepare,
    .bootstrap = bootstrap,
    .found = found,
    .join = join,
    .leave = leave,
    .lookup = lookup,
    .put = put,
    .get = get,
    .owner = owner,
    .receive = receive,
    .expire = expire,
    .cover_all = chord_cover_all,
    .cover_scope = chord_cover_scope,
    .cover_round = chord_cover_round,
    .detour = chord_detour,
    .service = service,
    .list_peers = list_peers,
    .check_nodes = chord_check,
    .check_member = chord_check_member,
    .hands_over_at_once = true,
    .reads_when_cut_off = true,
    .draw_options = chord_draw_options,
    .audit = chord_audit,
    .invariant = chord_inspect,
};
