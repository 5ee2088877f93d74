#include "sim/membership.h"

#include "base/random.h"
#include "sim/activity.h"
#include "sim/healing.h"
#include "sim/observer.h"
#include "sim/partition.h"
#include "sim/post.h"

#include <math.h>

enum {
    BOOTSTRAP_OPERATION = 0
};

static void set_phase(Peer *peer, PeerPhase phase)
{
    /* For each phase, those that may come before it. Any may end in PEER_OUT. */
    static const uint32_t sources[] = {
        [PEER_HELD] = 1U << PEER_UNBORN | 1U << PEER_OUT,
        [PEER_JOINING] = 1U << PEER_UNBORN | 1U << PEER_HELD,
        [PEER_JOINED] = 1U << PEER_JOINING,
        [PEER_LEAVING] = 1U << PEER_JOINED,
        [PEER_OUT] = ~(1U << PEER_OUT),
    };
    assert(sources[phase] & 1U << peer->phase);
    assert(phase != PEER_JOINED || peer->is_member);
    assert(phase != PEER_OUT || !peer->is_member);
    peer->phase = phase;
}

static void admit(Peer *peer)
{
    World *world = peer->world;
    assert(!peer->is_member);
    world_judge_answers(world);
    peer->is_member = true;
    world->has_new_members = true;
    peer->seat = world->members->len;
    g_ptr_array_add(world->members, peer);
    member_ids_add(world->member_ids, peer->id);
    observers_show_change(world, peer->id, NODE_MEMBER, NULL);
    counters_members(world->counters, world->members->len, world_now(world));
}

static void dismiss(Peer *peer)
{
    World *world = peer->world;
    if (!peer->is_member) {
        return;
    }
    assert(peer->incarnation != NULL);
    world_judge_answers(world);
    peer->is_member = false;
    world->has_new_members = true;
    peer->left_seconds = world_now(world);
    world->last_dismissal_seconds = world_now(world);
    ((Peer *)world->members->pdata[world->members->len - 1])->seat = peer->seat;
    g_ptr_array_remove_index_fast(world->members, peer->seat);
    member_ids_remove(world->member_ids, peer->id);
    if (!peer->incarnation->is_silent) {
        observers_show_change(world, peer->id, NODE_LEFT, NULL);
    }
    counters_members(world->counters, world->members->len, world_now(world));
}

static bool is_powered(const Peer *peer)
{
    const Network *network = &peer->world->network;
    return network->is_powered == NULL || network->is_powered(network->context, peer->index);
}

static void start_node(Peer *peer)
{
    peer->started_seconds = world_now(peer->world);
    peer_create_node(peer, peer->world->plan.settings);
}

static void begin_change(World *world, OperationId id)
{
    const Operation *operation = operations_at(world->operations, id);
    Peer *peer = world_peer(world, operation->node);
    Command command = {.kind = operation->kind};
    if (operation->kind == KIND_JOIN) {
        command.has_contact = membership_find_contact(peer, false, &command.contact);
    }
    peer_command(peer, id, &command);
}

/* One whose node has crashed meanwhile has ended already. */
static void pass_turn(void *data)
{
    World *world = data;
    GQueue *queue = &world->turns.operations;
    do {
        g_queue_pop_head(queue);
    } while (queue->head != NULL &&
             operations_at(world->operations, GPOINTER_TO_UINT(queue->head->data))->has_ended);
    if (queue->head != NULL) {
        begin_change(world, GPOINTER_TO_UINT(queue->head->data));
    }
}

static void start_change(World *world, OperationId id)
{
    if (world->plan.overlay->takes_turns) {
        world->turns.pass = pass_turn;
        g_queue_push_tail(&world->turns.operations, GUINT_TO_POINTER(id));
    }
    if (world->turns.operations.length > 1) {
        world->turns.waits++;
    } else {
        begin_change(world, id);
    }
}

static void start_join(void *data)
{
    Peer *peer = data;
    if (peer->phase != PEER_HELD) {
        return;
    }
    if (peer->world->early_events != NULL) {
        peer->world->early_peers = g_slist_prepend(peer->world->early_peers, peer);
        return;
    }
    set_phase(peer, PEER_JOINING);
    start_change(peer->world, peer->join);
}

static void start_departure(Peer *peer, double time)
{
    set_phase(peer, PEER_LEAVING);
    start_change(peer->world, activity_open(peer->world, KIND_LEAVE, peer->id, time));
}

static void start_owed_departure(void *peer)
{
    membership_deadline(peer);
}

static void start_owed_rejoin(void *peer)
{
    membership_rejoin(peer, world_now(((Peer *)peer)->world));
}

/* Goes through the event queue, because a handler may be running. */
static void wake_those_waiting(Peer *peer)
{
    World *world = peer->world;
    const GPtrArray *held = g_hash_table_lookup(world->held_peers, peer);
    for (guint i = 0; held != NULL && i < held->len; i++) {
        world_schedule(world, world_now(world), start_join, held->pdata[i]);
    }
    g_hash_table_remove(world->held_peers, peer);
    if (peer->owes_departure) {
        world_schedule(world, world_now(world), start_owed_departure, peer);
    }
}

static void settle(Peer *peer)
{
    set_phase(peer, PEER_JOINED);
    peer->joined_seconds = world_now(peer->world);
    wake_those_waiting(peer);
}

static void retire(Peer *peer)
{
    const Network *network = &peer->world->network;
    dismiss(peer);
    set_phase(peer, PEER_OUT);
    wake_those_waiting(peer);
    if (peer->owes_rejoin) {
        peer->owes_rejoin = false;
        world_schedule(peer->world, world_now(peer->world), start_owed_rejoin, peer);
    }
    if (network->retire != NULL) {
        network->retire(network->context, peer->index);
    }
}

static bool is_founder(const Peer *peer)
{
    return peer->spec->is_founder || peer->world->plan.overlay->is_static;
}

static void start_early_events(World *world)
{
    g_autoptr(GPtrArray) events = g_steal_pointer(&world->early_events);
    for (guint i = 0; events != NULL && i < events->len; i++) {
        membership_event(world, events->pdata[i]);
    }
}

static void open_overlay(void *data)
{
    World *world = data;
    start_early_events(world);
    g_autoptr(GSList) held = g_slist_reverse(g_steal_pointer(&world->early_peers));
    for (const GSList *item = held; item != NULL; item = item->next) {
        start_join(item->data);
    }
}

void membership_end(World *world)
{
    /* If the bootstrap never ended, no node ever joined, so each of these fails. */
    start_early_events(world);
    g_clear_pointer(&world->early_peers, g_slist_free);
}

static void end_bootstrap(World *world)
{
    const Outcome outcome = world->members->len > 0 ? OUTCOME_OK : OUTCOME_FAILED;
    activity_close(world, BOOTSTRAP_OPERATION, outcome, NULL);
    for (uint32_t i = 0; i < world->peers.count; i++) {
        if (is_founder(peer_at(&world->peers, i)) &&
            peer_at(&world->peers, i)->phase == PEER_JOINING) {
            settle(peer_at(&world->peers, i));
        }
    }
    world_schedule(world, world_now(world), open_overlay, world);
}

static void discharge_founder(Peer *peer)
{
    if (peer->owes_bootstrap) {
        peer->owes_bootstrap = false;
        if (--peer->world->founders_pending == 0) {
            end_bootstrap(peer->world);
        }
    }
}

static void gather_founders(World *world, IdList *ids, GPtrArray *nodes)
{
    for (uint32_t i = 0; i < world->peers.count; i++) {
        Peer *peer = peer_at(&world->peers, i);
        if (!is_founder(peer)) {
            continue;
        }
        if (operations_count(world->operations) == 0) {
            activity_open(world, KIND_BOOTSTRAP, peer->id, 0);
        }
        if (!is_powered(peer)) {
            set_phase(peer, PEER_OUT);
            peer->lacks_power = true;
            continue;
        }
        start_node(peer);
        admit(peer);
        set_phase(peer, PEER_JOINING);
        peer->owes_bootstrap = true;
        ids_append(ids, peer->id);
        g_ptr_array_add(nodes, peer->incarnation->runtime->node);
    }
}

void membership_bootstrap(World *world)
{
    IdList ids = {0};
    ids_reserve(&ids, world->peers.count);
    g_autoptr(GPtrArray) nodes = g_ptr_array_sized_new(world->peers.count);
    gather_founders(world, &ids, nodes);
    world->founders_pending = ids.count;
    if (ids.count == 0) {
        ids_clear(&ids);
        end_bootstrap(world);
        return;
    }
    if (world->plan.overlay->prepare != NULL) {
        world->plan.overlay->prepare(world->plan.settings->own,
                                     &(Founders){ids, nodes->pdata, world->node_random});
    }
    /* A copy, since a founder's handler may change the members. */
    ids_assign(&ids, member_ids_sorted(world->member_ids)->items, ids.count);
    for (uint32_t i = 0; i < world->peers.count; i++) {
        Peer *peer = peer_at(&world->peers, i);
        if (peer->owes_bootstrap) {
            peer_command(peer, BOOTSTRAP_OPERATION, &(Command){KIND_BOOTSTRAP, .founders = &ids});
        }
    }
    ids_clear(&ids);
}

void membership_join(Peer *peer)
{
    World *world = peer->world;
    peer->join = activity_open(world, KIND_JOIN, peer->id, peer->spec->start);
    Operation *join = operations_at(world->operations, peer->join);
    join->has_contact = true;
    join->contact = peer->spec->contact;
    if (!is_powered(peer)) {
        peer->lacks_power = true;
        activity_close(world, peer->join, OUTCOME_FAILED, NULL);
        retire(peer);
        return;
    }
    start_node(peer);
    set_phase(peer, PEER_HELD);
    Peer *contact = world_peer(world, peer->spec->contact);
    const bool contact_will_start =
        is_founder(contact) || contact->spec->start <= world->plan.scenario->horizon;
    if (contact->phase < PEER_JOINED && contact_will_start) {
        if (!g_hash_table_contains(world->held_peers, contact)) {
            g_hash_table_insert(world->held_peers, contact, g_ptr_array_new());
        }
        g_ptr_array_add(g_hash_table_lookup(world->held_peers, contact), peer);
    } else {
        start_join(peer);
    }
}

static void begin_incarnation(Peer *peer)
{
    World *world = peer->world;
    Incarnation *earlier = peer->incarnation;
    world->had_rejoin = true;
    observers_show_change(world, peer->id, NODE_RESTARTED, NULL);
    peer->incarnation = g_new(Incarnation, 1);
    *peer->incarnation =
        (Incarnation){.peer = peer, .earlier = earlier, .number = earlier->number + 1};
    peer->joined_seconds = INFINITY;
    peer->left_seconds = INFINITY;
    peer->lacks_power = false;
    peer->owes_departure = false;
    peer->crash = REPAIR;
    if (world->network.revive != NULL) {
        world->network.revive(world->network.context, peer->index);
    }
    start_node(peer);
    if (world->plan.overlay->restore != NULL && earlier->runtime != NULL) {
        world->plan.overlay->restore(peer->incarnation->runtime->node, earlier->runtime->node);
    }
}

void membership_rejoin(Peer *peer, double time)
{
    World *world = peer->world;
    if (peer->phase == PEER_LEAVING && !peer->owes_rejoin) {
        peer->owes_rejoin = true;
        return;
    }
    const OperationId id = activity_open(world, KIND_JOIN, peer->id, time);
    if (peer->phase != PEER_OUT || !is_powered(peer)) {
        activity_close(world, id, OUTCOME_FAILED, NULL);
        return;
    }
    if (peer->has_crashed) {
        healing_note_fault(world);
    }
    begin_incarnation(peer);
    peer->join = id;
    operations_at(world->operations, id)->contact =
        peer->spec->is_founder ? peer->id : peer->spec->contact;
    set_phase(peer, PEER_HELD);
    start_join(peer);
}

void membership_deadline(Peer *peer)
{
    if (peer->world->plan.deadlines_crash) {
        membership_crash(peer, peer->spec->deadline);
        return;
    }
    peer->owes_departure = peer->phase < PEER_JOINED;
    if (peer->phase == PEER_JOINED) {
        start_departure(peer, peer->spec->deadline);
    }
}

static bool is_running(const Peer *peer)
{
    return peer->phase != PEER_UNBORN && peer->phase != PEER_OUT;
}

void membership_crash(Peer *peer, double time)
{
    World *world = peer->world;
    for (Incarnation *incarnation = peer->incarnation;
         incarnation != NULL && peer->phase != PEER_UNBORN; incarnation = incarnation->earlier) {
        incarnation->is_silent = true;
        incarnation->has_crashed = true;
    }
    if (!is_running(peer)) {
        return;
    }
    if (!peer->has_crashed) {
        ids_append(&world->inspection.crashed, peer->id);
    }
    peer->has_crashed = true;
    world->has_new_members = true;
    observers_show_change(world, peer->id, NODE_CRASHED, NULL);
    activities_abandon(world, peer);
    peer->crash = activity_open(world, KIND_CRASH, peer->id, time);
    activity_close(world, peer->crash, OUTCOME_OK, NULL);
    retire(peer);
    healing_note_fault(world);
    discharge_founder(peer);
}

void membership_power_off(Peer *peer)
{
    peer->lacks_power |= is_running(peer) && peer->phase != PEER_LEAVING;
    membership_crash(peer, world_now(peer->world));
}

void membership_power_on(Peer *peer)
{
    const double now = world_now(peer->world);
    if (peer->lacks_power && now < MIN(peer->spec->deadline, peer->world->plan.scenario->horizon)) {
        membership_rejoin(peer, now);
    }
}

void membership_event(World *world, const EventSpec *event)
{
    Peer *peer = world_peer(world, event->node);
    if (event->kind == KIND_CRASH && is_running(peer)) {
        membership_crash(peer, event->time);
    } else if (event->kind == KIND_DISCONNECT || event->kind == KIND_RECONNECT) {
        partition_apply(peer, event);
    } else if (world->early_events != NULL) {
        g_ptr_array_add(world->early_events, (gpointer)event);
    } else if (event->kind == KIND_REJOIN) {
        membership_rejoin(peer, event->time);
    } else if (event->kind == KIND_LEAVE && peer->phase == PEER_JOINED) {
        start_departure(peer, event->time);
    } else {
        const OperationId id = activity_open(world, event->kind, peer->id, event->time);
        Operation *operation = operations_at(world->operations, id);
        operation->argument = event->argument;
        operation->value = event->value;
        if (peer->phase != PEER_JOINED) {
            activity_close(world, id, OUTCOME_FAILED, NULL);
            return;
        }
        const Command command = {event->kind, .argument = event->argument, .value = event->value};
        peer_command(peer, id, &command);
    }
}

/* A member whose join is still under way is named only when a few draws find no other. */
static const Peer *draw_member(World *world, const Peer *newcomer)
{
    enum {
        DRAWS = 16
    };
    const uint32_t count = world->members->len - newcomer->is_member;
    const Peer *member = NULL;
    for (int draw = 0; count > 0 && draw < DRAWS; draw++) {
        const uint32_t seat = random_below(world->contact_random, count);
        member = world->members->pdata[seat + (newcomer->is_member && seat >= newcomer->seat)];
        if (member->phase == PEER_JOINED) {
            break;
        }
    }
    return member;
}

bool membership_find_contact(Peer *newcomer, bool another, NodeId *contact)
{
    World *world = newcomer->world;
    Operation *join = newcomer->phase == PEER_JOINING &&
                              (!is_founder(newcomer) || newcomer->incarnation->number > 0)
                          ? operations_at(world->operations, newcomer->join)
                          : NULL;
    const Peer *found = join != NULL ? world_peer(world, join->contact) : NULL;
    if (another || found == NULL || found == newcomer || !found->is_member) {
        found = draw_member(world, newcomer);
    }
    if (found != NULL) {
        *contact = found->id;
    }
    if (join != NULL) {
        join->has_contact = found != NULL;
        join->contact = found != NULL ? found->id : join->contact;
    }
    return found != NULL;
}

void membership_take_effect(World *world, OperationId id)
{
    const Operation *operation = operations_at(world->operations, id);
    if (operation->has_rank) {
        return;
    }
    operations_rank(world->operations, id);
    (operation->kind == KIND_JOIN ? admit : dismiss)(world_peer(world, operation->node));
}

void membership_finish(Peer *reporter, OperationId id, Outcome outcome, const char *result)
{
    World *world = reporter->world;
    const Operation *operation = operations_at(world->operations, id);
    if (operation->kind == KIND_BOOTSTRAP) {
        discharge_founder(reporter);
        return;
    }
    if (outcome == OUTCOME_OK) {
        membership_take_effect(world, id);
    }
    if (!activity_close(world, id, outcome, result)) {
        return;
    }
    if (operation->kind == KIND_JOIN && outcome == OUTCOME_OK) {
        settle(world_peer(world, operation->node));
    } else if (operation->kind == KIND_JOIN || operation->kind == KIND_LEAVE) {
        retire(world_peer(world, operation->node));
    }
}
