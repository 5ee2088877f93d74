/* The table of callbacks, and the answers to requests. */
#include "kademlia/kademlia.h"

#include "kademlia/check.h"
#include "kademlia/coverage.h"
#include "kademlia/introduction.h"
#include "kademlia/lookup.h"
#include "kademlia/membership.h"
#include "kademlia/values.h"

#define FIELD(name) offsetof(KademliaSettings, name)

static const ProtocolOption OPTIONS[] = {
    {"bits", "M", "24", "Width of identifiers, 1 to 64", SETTING_INTEGER, FIELD(bits), 1, 64,
     .explored = "1 3 4 5 6 8 64"},
    {"bucket", "K", "20", "Contacts in a bucket, and nodes that a lookup settles on",
     SETTING_INTEGER, FIELD(bucket), 1, MOST_CONTACTS, .explored = "1 2 2 3 4 20"},
    {"parallel", "ALPHA", "3", "Requests that a lookup has open at once", SETTING_INTEGER,
     FIELD(parallel), 1, 1000, .explored = "1 2 3"},
    {"replicas", "K", "1", "Copies of each key, the owner's included", SETTING_INTEGER,
     FIELD(replicas), 1, 1000, .explored = "1 2 3"},
    {"refresh", "SECONDS", "3600", "Mean period of refreshing and republishing, or 0 for none",
     SETTING_REAL, FIELD(refresh_seconds), 0, 1e9, .explored = "30 100"},
    {0},
};

static const ProtocolMessage MESSAGES[KADEMLIA_TYPE_END] = {
    [KADEMLIA_PING] = {"ping", BODY_OF(Header), .meaning = "Checks that a contact is alive."},
    [KADEMLIA_PONG] = {"pong", BODY_OF(Header), .meaning = "It is."},
    [KADEMLIA_FIND_NODE] = {"find_node", BODY_OF(FindBody), true,
                            "Asks for the receiver's contacts that are closest to an id."},
    [KADEMLIA_NODES] = {"nodes", BODY_OF(Header), .meaning = "Lists those contacts."},
    [KADEMLIA_FIND_VALUE] = {"find_value", BODY_OF(FindBody), true,
                             "Asks for a key's value, and for the contacts closest to the key."},
    [KADEMLIA_VALUE] = {"value", BODY_OF(ValueBody),
                        .meaning = "Lists those contacts, with the sender's copy if it has one."},
    [KADEMLIA_STORE] = {"store", BODY_OF(ValueBody), true, "Has the receiver keep a copy."},
    [KADEMLIA_STORED] = {"stored", BODY_OF(Header),
                         .meaning = "It has, unless it is leaving. Lists the closest contacts."},
    [KADEMLIA_ANNOUNCE] = {"announce", BODY_OF(Header), .meaning = "The sender is now a member."},
    [KADEMLIA_GOODBYE] = {"goodbye", BODY_OF(Header), .meaning = "The sender has left."},
    [KADEMLIA_ASK_TURN] = {"ask_turn", BODY_OF(Header),
                           .meaning = "A newcomer asks the closest member whether it may go on."},
    [KADEMLIA_TURN] = {"turn", BODY_OF(TurnBody), .meaning = "It may, unless another one is."},
    [KADEMLIA_INTRODUCE] =
        {"introduce", BODY_OF(Header), true,
         "Makes a newcomer known to a node that may need it, or hold its values."},
    [KADEMLIA_WELCOME] = {"welcome", BODY_OF(WelcomeBody),
                          .meaning = "Gives it those values, and some contacts of each bucket."},
};

static const char *refuse(const void *data)
{
    const KademliaSettings *settings = data;
    return settings->replicas > settings->bucket
               ? "--replicas cannot exceed --bucket, the number of nodes that a lookup finds"
               : NULL;
}

static uint32_t id_bits(const void *settings)
{
    return (uint32_t)((const KademliaSettings *)settings)->bits;
}

static double period(const void *settings)
{
    return ((const KademliaSettings *)settings)->refresh_seconds;
}

static uint32_t copies(const void *settings)
{
    return (uint32_t)((const KademliaSettings *)settings)->replicas;
}

static void destroy(void *node)
{
    kademlia_drop_lookups(node);
    kademlia_node_clear(node);
}

static void receive(void *data, Port *port, const Message *message)
{
    KademliaNode *node = data;
    if (message_sender(message) != node->id) {
        kademlia_hear(node, message);
    }
    switch (message_type(message)) {
    case KADEMLIA_PING: {
        const Header body = kademlia_header(node, MESSAGE_BODY(message, Header)->ticket);
        port_send(port, &(Letter){message_sender(message), KADEMLIA_PONG, WITH_BODY(body)});
        break;
    }
    case KADEMLIA_FIND_NODE:
    case KADEMLIA_FIND_VALUE:
        kademlia_on_find(node, port, message);
        break;
    case KADEMLIA_STORE:
        kademlia_on_store(node, port, message);
        break;
    case KADEMLIA_ASK_TURN:
        kademlia_on_ask_turn(node, port, message);
        break;
    case KADEMLIA_INTRODUCE:
        kademlia_on_introduce(node, port, message);
        break;
    case KADEMLIA_ANNOUNCE:
    case KADEMLIA_GOODBYE:
        break;
    default:
        port_take_answer(port, message);
    }
}

/* Such a message does not say whether its sender is a member, so it makes no new contact. */
static void overhear(void *node, Port *port, NodeId sender)
{
    (void)port;
    kademlia_touch(node, sender);
}

const Protocol kademlia_protocol = {
    .messages = MESSAGES,
    .message_end = KADEMLIA_TYPE_END,
    .options = OPTIONS,
    .settings_size = sizeof(KademliaSettings),
    .refuse = refuse,
    .id_bits = id_bits,
    .period = period,
    .copies = copies,
    .node_size = kademlia_node_size,
    .init = kademlia_node_init,
    .busy_bytes = sizeof(KademliaNode),
    .destroy = destroy,
    .found = kademlia_found,
    .join = kademlia_join,
    .leave = kademlia_leave,
    .lookup = kademlia_find_owner,
    .put = kademlia_put,
    .get = kademlia_get,
    .owner = kademlia_owner,
    .receive = receive,
    .expire = kademlia_expire,
    .maintain = kademlia_maintain,
    .cover_all = kademlia_cover_all,
    .cover_scope = kademlia_cover_scope,
    .cover_round = kademlia_cover_round,
    .detour = kademlia_detour,
    .overhear = overhear,
    .list_peers = kademlia_list_contacts,
    .check = kademlia_check,
    .check_member = kademlia_check_member,
};
