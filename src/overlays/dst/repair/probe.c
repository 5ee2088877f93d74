/*
 * A node's neighbours are its representatives and its predecessors. It compares paths with those
 * that it has not heard from for longest, and starts the repair that the outcome calls for.
 */
#include "dst/repair/repair.h"

#include <stdlib.h>

enum {
    MESSAGES_A_PERIOD = 12,
    MESSAGES_A_PROBE = 2,
};

typedef struct {
    NodeId id;
    double heard_seconds; /* When the two last agreed, whichever of them asked. */
    bool is_being_probed;
} Neighbour;

typedef struct {
    Request request;
    NodeId peer;
    uint32_t version;
} Probe;

static Neighbour *find_neighbour(const GArray *neighbours, NodeId id)
{
    return neighbours == NULL || neighbours->len == 0
               ? NULL
               : bsearch(&id, neighbours->data, neighbours->len, sizeof(Neighbour), ids_compare);
}

static void note_agreement(const Step *step, NodeId peer)
{
    Neighbour *neighbour = find_neighbour(step->node->repair->neighbours, peer);
    if (neighbour != NULL) {
        neighbour->heard_seconds = port_now(step->port);
    }
}

/* A node that is in no tree has an empty path. */
static Path show_self(const DstNode *node, NodeId peer, PathBody *body)
{
    body->is_busy = !lock_is_free(&node->lock) && node->table.height > 0;
    body->uses = table_uses(&node->table, peer);
    return dst_is_in_tree(node) ? path_of(&node->table) : (Path){0};
}

static Relation relate(const Table *table, const Message *shown)
{
    const Path path = message_ids(shown);
    return path_relate(table, &path);
}

/* Where a peer belongs in this node's table. */
typedef struct {
    uint32_t stage; /* NOWHERE if it is dead, or outside the tree. */
    uint32_t position;
    bool is_pred;
} Place;

#define NOWHERE UINT32_MAX

static Place place_of_sibling(uint32_t stage, const Message *shown)
{
    const Path path = message_ids(shown);
    return (Place){stage, path_position(&path, stage),
                   (MESSAGE_BODY(shown, PathBody)->uses >> stage & 1) != 0};
}

static bool is_misplaced(const Table *table, uint32_t stage, uint32_t position, NodeId peer,
                         Place place)
{
    return table_row(table, stage)->items[position] == peer &&
           (stage != place.stage || position != place.position);
}

static bool has_misplaced(const Table *table, NodeId peer, Place place)
{
    for (uint32_t stage = 0; stage < table->height; stage++) {
        for (uint32_t i = 0; i < table_get_size(table, stage); i++) {
            if (is_misplaced(table, stage, i, peer, place)) {
                return true;
            }
        }
    }
    return false;
}

static void correct(const Step *step, NodeId peer, Place place)
{
    Table *table = step->table;
    port_charge_repair(step->port, peer);
    for (uint32_t stage = 0; stage < table->height; stage++) {
        if (stage > 0 && stage == place.stage && place.is_pred) {
            table_add_pred(table, stage, peer);
        } else if (stage > 0) {
            table_del_pred(table, stage, peer);
        }
        for (uint32_t i = 0; i < table_get_size(table, stage); i++) {
            if (!is_misplaced(table, stage, i, peer, place)) {
                continue;
            }
            if (stage == 0) {
                survey_start(step, 0, table->self);
            } else {
                replace_start(step, stage, i);
            }
        }
    }
}

void probe_give_up_on(const Step *step, NodeId peer)
{
    if (dst_is_in_tree(step->node)) {
        correct(step, peer, (Place){.stage = NOWHERE});
    }
}

static void judge(Step *step, const Message *shown)
{
    const NodeId peer = message_sender(shown);
    const Relation relation = relate(step->table, shown);
    switch (relation.kinship) {
    case KIN_SIBLING: {
        const Place place = place_of_sibling(relation.stage, shown);
        if (!has_misplaced(step->table, peer, place)) {
            note_agreement(step, peer);
        }
        correct(step, peer, place);
        break;
    }
    case KIN_DISAGREEING:
        port_charge(step->port, REPAIR);
        survey_start(step, relation.stage, peer);
        break;
    default: /* It is in another tree, or in none. */
        probe_give_up_on(step, peer);
    }
}

static void end_probe(const DstNode *node, const Probe *probe)
{
    Neighbour *neighbour = find_neighbour(node->repair->neighbours, probe->peer);
    if (neighbour != NULL) {
        neighbour->is_being_probed = false;
    }
}

/* If nothing has touched either node meanwhile, no transaction stands between the two paths. */
static void on_path(void *state, Port *port, Request *request, const Message *answer)
{
    DstNode *node = state;
    const Probe *probe = (const Probe *)request;
    end_probe(node, probe);
    if (probe->version == node->version && !MESSAGE_BODY(answer, PathBody)->is_busy) {
        Step step = step_of(node, port);
        judge(&step, answer);
    }
}

static void on_silence(void *node, Port *port, Request *request)
{
    const Step step = step_of(node, port);
    step.node->repair->silent_probes++;
    end_probe(node, (const Probe *)request);
    probe_give_up_on(&step, ((const Probe *)request)->peer);
}

static void send_probe(const Step *step, NodeId peer, bool is_return)
{
    static const RequestKind kind = {.answered = on_path, .timed_out = on_silence};
    DstNode *node = step->node;
    assert(lock_is_free(&node->lock));
    Probe *probe = request_new(step->port, &kind, sizeof(Probe));
    probe->peer = peer;
    probe->version = node->version;
    PathBody body = {.is_return = is_return};
    g_auto(Path) path = show_self(node, peer, &body);
    request_ask(step->port, &probe->request,
                &(Letter){peer, DST_PROBE, WITH_BODY(body), WITH_LIST(path)},
                dst_retry_policy(node->settings));
}

static bool agrees(const Table *table, const Message *shown)
{
    const Relation relation = relate(table, shown);
    if (relation.kinship != KIN_SIBLING) {
        return false;
    }
    const Place place = place_of_sibling(relation.stage, shown);
    return table_lists(table, message_sender(shown)) == (uint64_t)place.is_pred << place.stage &&
           !has_misplaced(table, message_sender(shown), place);
}

void dst_on_probe(Step *step, const Message *message)
{
    const PathBody *asked = MESSAGE_BODY(message, PathBody);
    PathBody body = {.ticket = asked->ticket};
    g_auto(Path) path = show_self(step->node, message_sender(message), &body);
    port_send(step->port,
              &(Letter){message_sender(message), DST_PATH, WITH_BODY(body), WITH_LIST(path)});
    if (!dst_is_in_tree(step->node) || body.is_busy) {
        return;
    }
    /* A probe may be out of date by now, so this node changes nothing until it has asked back. */
    if (agrees(step->table, message)) {
        note_agreement(step, message_sender(message));
    } else if (!asked->is_return) {
        send_probe(step, message_sender(message), true);
    }
}

static void list_neighbours(const Step *step)
{
    const Table *table = step->table;
    Repair *repair = step->node->repair;
    IdList ids = {0};
    for (uint32_t stage = 0; stage < table->height; stage++) {
        ids_extend(&ids, table_row(table, stage));
        ids_extend(&ids, table_preds(table, stage));
    }
    ids_sort(&ids);
    g_autoptr(GArray) earlier = repair->neighbours;
    repair->neighbours = g_array_sized_new(FALSE, FALSE, sizeof(Neighbour), ids.count);
    for (uint32_t i = 0; i < ids.count; i++) {
        if (ids.items[i] != table->self && (i == 0 || ids.items[i] != ids.items[i - 1])) {
            const Neighbour *known = find_neighbour(earlier, ids.items[i]);
            const Neighbour fresh = {ids.items[i],
                                     port_now(step->port) - step->node->settings->repair_seconds,
                                     .is_being_probed = false};
            g_array_append_vals(repair->neighbours, known != NULL ? known : &fresh, 1);
        }
    }
    ids_clear(&ids);
}

static Neighbour *longest_unheard(const GArray *neighbours, double before_seconds)
{
    Neighbour *oldest = NULL;
    for (guint i = 0; i < neighbours->len; i++) {
        Neighbour *neighbour = &g_array_index(neighbours, Neighbour, i);
        if (!neighbour->is_being_probed && neighbour->heard_seconds < before_seconds) {
            oldest = neighbour;
            before_seconds = neighbour->heard_seconds;
        }
    }
    return oldest;
}

/* `locate` takes its turn like one more neighbour. What it overspends comes off the next period. */
void probe_neighbours(const Step *step)
{
    Repair *repair = step->node->repair;
    const double now = port_now(step->port);
    const double recently = now - step->node->settings->repair_seconds / 2;
    list_neighbours(step);
    repair->credit = MIN(repair->credit, 0) + MESSAGES_A_PERIOD;
    while (repair->credit >= MESSAGES_A_PROBE) {
        Neighbour *oldest =
            longest_unheard(repair->neighbours, MIN(recently, repair->located_seconds));
        if (oldest != NULL) {
            oldest->is_being_probed = true;
            send_probe(step, oldest->id, false);
            repair->credit -= MESSAGES_A_PROBE;
        } else if (repair->located_seconds < now) {
            repair->located_seconds = now;
            reunite_locate(step);
            repair->credit -= (int32_t)step->table->height + 1;
        } else {
            break;
        }
    }
}
