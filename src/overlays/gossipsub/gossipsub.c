/* The table of callbacks. */
#include "gossipsub/check.h"
#include "gossipsub/links.h"
#include "gossipsub/router.h"
#include "ringtree/extended/metrics.h"
#include "ringtree/extended/options.h"

#include <math.h>

#define FIELD(name) offsetof(GossipSettings, name)

static const ProtocolOption OPTIONS[] = {
    {"peers", "N", "25", "Links that a node opens", SETTING_INTEGER_32, FIELD(peers), 1,
     GOSSIP_MOST_PEERS, .explored = "4 4 6 25"},
    {"mesh", "D", "6", "Peers that a node forwards to, kept between 2D/3 and 2D",
     SETTING_INTEGER_32, FIELD(mesh), 1, GOSSIP_MOST_PEERS, .explored = "1 2 3 6"},
    /* The explorer demands that nobody is missed, which is certain only if all peers are told. */
    {"gossip", "N", "6", "Peers told of recent messages at each heartbeat, or 0 for no ihave",
     SETTING_INTEGER_32, FIELD(gossip), 0, GOSSIP_MOST_PEERS, .explored = "20"},
    {"heartbeat", "SECONDS", "1", "Period of gossip, and of mending the mesh", SETTING_REAL,
     FIELD(heartbeat_seconds), 1e-3, 1e6, .explored = "1 3"},
    {"keepalive", "SECONDS", "30", "Mean period of the pings that find dead peers", SETTING_REAL,
     FIELD(keepalive_seconds), 1e-3, 1e9, .explored = "30"},
    {"publish", "flood|mesh", "flood", "An author sends to all its peers, or to its mesh",
     SETTING_CHOICE, FIELD(publish), .explored = "flood mesh"},
    {"idontwant", "off|on", "off", "A node that gets 1 kB or more tells its mesh to send no copy",
     SETTING_CHOICE, FIELD(sends_idontwant), .explored = "off on"},
    {"signing", "SECONDS", "0", "What an author spends on a message before it sends", SETTING_REAL,
     FIELD(signing_seconds), 0, 1e6, .explored = "0 0.5"},
    {"validation", "SECONDS", "0", "What a receiver spends on it before it forwards", SETTING_REAL,
     FIELD(validation_seconds), 0, 1e6, .explored = "0 0.5"},
    {TIMEOUT_OPTION(GossipSettings, timeout_seconds)},
    {TRIES_OPTION(GossipSettings, tries)},
    {0},
};

#define CONTROL(sentence) .meaning = (sentence), .is_urgent = true

static const ProtocolMessage MESSAGES[GOSSIP_TYPE_END] = {
    [GOSSIP_PUBLISH] = {"publish", BODY_OF(PublishBody), true, "Carries a copy of the payload.",
                        PAYLOAD_IN(PublishBody, payload)},
    [GOSSIP_IHAVE] = {"ihave", CONTROL("Lists the messages that the sender has lately got.")},
    [GOSSIP_IWANT] = {"iwant", CONTROL("Asks for those that the sender has not seen.")},
    [GOSSIP_IDONTWANT] = {"idontwant", BODY_OF(IdBody),
                          CONTROL("The sender has the message, and needs no copy.")},
    [GOSSIP_GRAFT] = {"graft", BODY_OF(MeshBody), CONTROL("The link is now in the mesh.")},
    [GOSSIP_PRUNE] = {"prune", BODY_OF(MeshBody), CONTROL("The link is no longer in the mesh.")},
    [GOSSIP_CONNECT] = {"connect", BODY_OF(LinkBody), CONTROL("Opens a link.")},
    [GOSSIP_ACCEPT] = {"accept", BODY_OF(LinkBody), CONTROL("The link is open.")},
    [GOSSIP_PING] = {"ping", BODY_OF(LinkBody),
                     CONTROL("Checks that a peer is alive, and says whether it is in the mesh.")},
    [GOSSIP_PONG] = {"pong", BODY_OF(LinkBody), CONTROL("It is alive, and says so in turn.")},
    [GOSSIP_GOODBYE] = {"goodbye", CONTROL("The sender has left.")},
};

static const char *refuse(const void *data)
{
    const GossipSettings *settings = data;
    return settings->peers < settings->mesh
               ? "--peers cannot be below --mesh, since a mesh is made of peers"
               : NULL;
}

static double period(const void *settings)
{
    return ((const GossipSettings *)settings)->keepalive_seconds;
}

static size_t node_size(G_GNUC_UNUSED const void *settings)
{
    return sizeof(GossipNode);
}

static void receive(void *node, Port *port, const Message *message)
{
    switch (message_type(message)) {
    case GOSSIP_PUBLISH:
        gossip_on_publish(node, port, message);
        break;
    case GOSSIP_IHAVE:
        gossip_on_ihave(node, port, message);
        break;
    case GOSSIP_IWANT:
        gossip_on_iwant(node, port, message);
        break;
    case GOSSIP_IDONTWANT:
        gossip_on_idontwant(node, port, message);
        break;
    case GOSSIP_GRAFT:
    case GOSSIP_PRUNE:
        gossip_on_mesh_change(node, port, message);
        break;
    case GOSSIP_CONNECT:
    case GOSSIP_PING:
        gossip_on_link_request(node, port, message);
        break;
    case GOSSIP_GOODBYE:
        gossip_on_goodbye(node, port, message);
        break;
    default:
        port_take_answer(port, message);
    }
}

static double mean_mesh(G_GNUC_UNUSED const void *settings, const Inspection *inspection)
{
    const uint32_t count = inspection_members(inspection)->count;
    uint64_t sum = 0;
    for (uint32_t i = 0; i < count; i++) {
        sum += ((const GossipNode *)inspection_node(inspection, i))->mesh.count;
    }
    return count > 0 ? (double)sum / count : NAN;
}

static const ProtocolGauge GAUGES[] = {{"mesh", "Mean size of a mesh", mean_mesh}, {0}};

const Protocol gossipsub_protocol = {
    .messages = MESSAGES,
    .message_end = GOSSIP_TYPE_END,
    .options = OPTIONS,
    .settings_size = sizeof(GossipSettings),
    .refuse = refuse,
    .period = period,
    .node_size = node_size,
    .init = gossip_node_init,
    .destroy = gossip_node_clear,
    .prepare = gossip_prepare,
    .found = gossip_found,
    .join = gossip_join,
    .leave = gossip_leave,
    .broadcast = gossip_broadcast,
    .receive = receive,
    .expire = gossip_expire,
    .maintain = gossip_maintain,
    .list_peers = gossip_list_peers,
    .check = gossip_check,
    .check_member = gossip_check_member,
    .gauges = GAUGES,
    .busy_bytes = offsetof(GossipNode, mesh_storage),
    .lists_shared_options = true,
};
