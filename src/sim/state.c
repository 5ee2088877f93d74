#include "sim/state.h"

enum {
    MOST_UNJUDGED_ANSWERS = 1 << 17
};

double world_maintenance_period(const World *world)
{
    return settings_period(world->plan.settings);
}

bool world_has_stopped(World *world, double now)
{
    world->was_stopped |= now > world->stop_seconds;
    return world->was_stopped;
}

Peer *world_peer(const World *world, NodeId id)
{
    return peer_find(&world->peers, id);
}

bool peer_keeps_side(const Peer *peer, const EventSpec *event)
{
    if (peer->side == SIDE_CONNECTED || event->kind == KIND_RECONNECT) {
        return peer->side == SIDE_CONNECTED && event->kind == KIND_RECONNECT;
    }
    return event->argument == NULL
               ? peer->is_cut_off_alone
               : GPOINTER_TO_UINT(g_hash_table_lookup(peer->world->sides, event->argument)) ==
                     peer->side;
}

void world_expect(const World *world, double time)
{
    if (world->network.expect != NULL) {
        world->network.expect(world->network.context, time);
    }
}

void world_schedule(World *world, double time, EventAction action, void *data)
{
    world_expect(world, time);
    event_queue_add(&world->event_queue, time, action, data);
}

void world_note_answer(World *world, OperationId operation, uint64_t key, NodeId owner)
{
    assert(world->plan.overlay->owner != NULL && "port_report_owner needs `owner`");
    g_array_append_vals(world->answers, &(Answer){operation, key, owner}, 1);
    if (world->answers->len == MOST_UNJUDGED_ANSWERS) {
        world_judge_answers(world);
    }
}

void world_judge_answers(World *world)
{
    const WorldPlan *plan = &world->plan;
    for (guint i = 0; i < world->answers->len; i++) {
        const Answer *answer = &g_array_index(world->answers, Answer, i);
        const IdList *members = member_ids_sorted(world->member_ids);
        const bool is_correct =
            members->count > 0 &&
            plan->overlay->owner(plan->settings->own, members, answer->key) == answer->owner;
        operations_at(world->operations, answer->operation)->judgement =
            is_correct ? ANSWER_CORRECT : ANSWER_WRONG;
    }
    g_array_set_size(world->answers, 0);
}

static void list_members(World *world, Inspection *inspection)
{
    inspection->members = *member_ids_sorted(world->member_ids);
    inspection->runtimes = g_renew(NodeRuntime *, inspection->runtimes, inspection->members.count);
    for (uint32_t i = 0; i < inspection->members.count; i++) {
        Peer *peer = peer_in_slot(
            &world->peers, perfect_hash_slot(&world->peers.hash, inspection->members.items[i]));
        /* The second way reads nothing. */
        inspection->runtimes[i] =
            world->had_rejoin ? peer->incarnation->runtime : (NodeRuntime *)peer->first_runtime;
    }
    ids_sort(&inspection->crashed);
}

const Inspection *world_take_inspection(World *world)
{
    Inspection *inspection = &world->inspection;
    world_judge_answers(world);
    inspection_forget_peers(inspection);
    inspection->had_losses = world->injected_losses > 0;
    inspection->had_duplicates = world->had_duplicates;
    if (world->has_new_members) {
        world->has_new_members = false;
        list_members(world, inspection);
    }
    return inspection;
}

bool world_has_valid_tables(World *world, uint64_t *stale)
{
    g_auto(Verdict) verdict = {0};
    inspection_check(world_take_inspection(world), &verdict);
    *stale = verdict.stale;
    return verdict.fault_count == 0;
}
