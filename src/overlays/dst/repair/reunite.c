/*
 * After a partition each side may have made a valid tree of its own, which no probe would notice.
 * So a node asks a member that the bootstrap service names to find whoever stands in its place.
 */
#include "dst/repair/repair.h"

#include "dst/membership/membership.h"

static void send_with_path(const Step *step, NodeId to, DstType type, const LocateBody *body)
{
    g_auto(Path) path = path_of(step->table);
    port_send(step->port, &(Letter){to, type, WITH_BODY(*body), WITH_LIST(path)});
}

void reunite_locate(const Step *step)
{
    NodeId member = 0;
    if (port_find_contact(step->port, true, &member)) {
        send_with_path(step, member, DST_LOCATE,
                       &(LocateBody){step->table->self, step->node->version, step->table->height});
    }
}

void dst_on_locate(Step *step, const Message *message)
{
    LocateBody body = *MESSAGE_BODY(message, LocateBody);
    if (!dst_is_in_tree(step->node)) {
        return;
    }
    const Path origin = message_ids(message);
    const Relation relation = path_relate(step->table, &origin);
    if (relation.kinship == KIN_SIBLING) {
        const uint32_t stage = relation.stage;
        const NodeId next = table_row(step->table, stage)->items[path_position(&origin, stage)];
        if (stage < body.rows && next != body.origin) {
            body.rows = stage;
            port_send(step->port, &(Letter){next, DST_LOCATE, WITH_BODY(body), WITH_LIST(origin)});
        }
    } else if (relation.kinship != KIN_TALLER && lock_is_free(&step->node->lock)) {
        send_with_path(step, body.origin, DST_LOCATED, &body);
    }
}

static void reunite(Step *step, NodeId peer, Kinship kinship)
{
    port_charge(step->port, REPAIR);
    if (kinship == KIN_TALLER && step->table->height == 1 && !step->node->is_leaving) {
        dst_join_start(step, true, peer); /* A few joins cost less than a new root. */
    } else {
        survey_start(step, WHOLE_TREE, peer);
    }
}

void dst_on_located(Step *step, const Message *message)
{
    const DstNode *node = step->node;
    if (MESSAGE_BODY(message, LocateBody)->version == node->version && dst_is_in_tree(node) &&
        lock_is_free(&node->lock)) {
        const Path other = message_ids(message);
        reunite(step, message_sender(message), path_relate(step->table, &other).kinship);
    }
}
