#include "sim/activity.h"

#include "sim/reach.h"

#include <inttypes.h>
#include <stdio.h>

typedef struct {
    uint32_t holds;
    uint32_t seat; /* Among the open operations. */
    double last_seconds;
    Reach *reached;
    GHashTable *notes; /* By Incarnation. */
} Activity;

static Activity *activity_of(World *world, OperationId id)
{
    if (world->activities->pdata[id] == NULL) {
        Activity *activity = pool_take(&world->event_queue.pool, sizeof(Activity));
        *activity = (Activity){0};
        world->activities->pdata[id] = activity;
    }
    return world->activities->pdata[id];
}

void activity_forget(World *world, OperationId id)
{
    Activity *activity = g_steal_pointer(&world->activities->pdata[id]);
    if (activity == NULL) {
        return;
    }
    if (activity->reached != NULL) {
        reach_show(activity->reached, world);
        reach_free(activity->reached);
    }
    g_clear_pointer(&activity->notes, g_hash_table_unref);
    pool_return(&world->event_queue.pool, activity, sizeof(Activity));
}

OperationId activity_open(World *world, OperationKind kind, NodeId node, double start)
{
    const OperationId id = operations_add(world->operations, kind, node, start);
    g_ptr_array_add(world->activities, NULL);
    activity_of(world, id)->seat = world->open_operations->len;
    g_array_append_val(world->open_operations, id);
    world->open_keyed_requests += kind_is_keyed(kind);
    if (kind != KIND_JOIN && kind != KIND_LEAVE) {
        operations_rank(world->operations, id);
    }
    return id;
}

static void count_missed(const World *world, Operation *operation, const Activity *activity)
{
    operation->has_missed = true;
    for (uint32_t i = 0; i < world->peers.count; i++) {
        const Peer *peer = peer_at(&world->peers, i);
        const bool was_member_throughout =
            peer->joined_seconds <= operation->start && peer->left_seconds > operation->end;
        operation->missed +=
            was_member_throughout && !reach_has(activity->reached, peer->incarnation);
    }
}

static void close_at(World *world, OperationId id, Outcome outcome, const char *result, double time)
{
    Operation *operation = operations_at(world->operations, id);
    assert(!operation->has_ended);
    operation->has_ended = true;
    operation->outcome = outcome;
    operations_set_result(world->operations, id, result);
    operation->end = time;
    world->last_ending_seconds = world_now(world);
    operations_rank(world->operations, id);
    const Activity *activity = activity_of(world, id);
    GArray *open = world->open_operations;
    activity_of(world, g_array_index(open, OperationId, open->len - 1))->seat = activity->seat;
    g_array_remove_index_fast(open, activity->seat);
    world->open_keyed_requests -= kind_is_keyed(operation->kind);

    /* A search that succeeds stops early, so it misses nobody whom it meant to reach. */
    const bool meant_everyone = operation->kind == KIND_BROADCAST || outcome != OUTCOME_OK;
    if (activity->reached != NULL && meant_everyone) {
        count_missed(world, operation, activity);
    }
}

bool activity_close(World *world, OperationId id, Outcome outcome, const char *result)
{
    if (operations_at(world->operations, id)->has_ended) {
        return false;
    }
    close_at(world, id, outcome, result, world_now(world));
    if (activity_of(world, id)->holds == 0) {
        activity_forget(world, id);
    }
    return true;
}

void activity_hold(World *world, OperationId id)
{
    if (!is_background(id)) {
        activity_of(world, id)->holds++;
    }
}

/* No node can tell that a broadcast is over, or that a search will never be answered. */
static void close_when_quiet(World *world, OperationId id, const Activity *activity)
{
    const Operation *operation = operations_at(world->operations, id);
    const double end = MAX(operation->start, activity->last_seconds);
    if (operation->kind == KIND_BROADCAST) {
        char reached[16];
        snprintf(reached, sizeof reached, "%u", reach_count(activity->reached));
        close_at(world, id, OUTCOME_OK, reached, end);
    } else if (operation->kind == KIND_SEARCH &&
               (!world->plan.overlay->waits_forever || world_maintenance_period(world) > 0)) {
        close_at(world, id, OUTCOME_FAILED, NULL, end);
    }
}

void activity_release(World *world, OperationId id)
{
    if (is_background(id)) {
        return;
    }
    Activity *activity = world->activities->pdata[id];
    assert(activity != NULL && activity->holds > 0);
    if (--activity->holds > 0) {
        return;
    }
    const GList *turn = world->turns.operations.head;
    if (turn != NULL && GPOINTER_TO_UINT(turn->data) == id) {
        world_schedule(world, world_now(world), world->turns.pass, world);
    }
    const Operation *operation = operations_at(world->operations, id);
    if (!operation->has_ended && !world->was_stopped) {
        close_when_quiet(world, id, activity);
    }
    if (operation->has_ended) {
        activity_forget(world, id);
    }
}

void activity_note_arrival(World *world, const Packet *packet, bool has_payload)
{
    const OperationId id = packet->message->cause;
    if (is_background(id)) {
        return;
    }
    const double now = world_now(world);
    Activity *activity = activity_of(world, id);
    activity->last_seconds = now;
    if (has_payload && activity->reached != NULL) {
        reach_note_copy(activity->reached, packet->receiver->index);
    }
    /* Tables are still changing until the last message of a join, departure or repair is in. */
    Operation *operation = operations_at(world->operations, id);
    if (operation->has_ended && (operation->kind == KIND_JOIN || operation->kind == KIND_LEAVE ||
                                 operation->kind == KIND_CRASH)) {
        operation->end = now;
    }
}

void activity_deliver(World *world, OperationId id, const Incarnation *incarnation, uint64_t hops)
{
    Activity *activity = activity_of(world, id);
    const Operation *operation = operations_at(world->operations, id);
    if (activity->reached == NULL && !operation->has_ended) {
        activity->reached = reach_new(world, operation);
    }
    activity->last_seconds = world_now(world);
    world->repeated_deliveries +=
        activity->reached != NULL &&
        !reach_add(activity->reached, incarnation, activity->last_seconds, hops);
}

void *activity_note(World *world, OperationId id, const Incarnation *incarnation, size_t size)
{
    assert(!is_background(id));
    Activity *activity = activity_of(world, id);
    if (activity->notes == NULL) {
        activity->notes = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    }
    void *note = g_hash_table_lookup(activity->notes, incarnation);
    if (note == NULL) {
        note = g_malloc0(size);
        g_hash_table_insert(activity->notes, (gpointer)incarnation, note);
    }
    return note;
}

static gint compare_operations(gconstpointer left, gconstpointer right)
{
    return (GPOINTER_TO_UINT(left) > GPOINTER_TO_UINT(right)) -
           (GPOINTER_TO_UINT(left) < GPOINTER_TO_UINT(right));
}

void activities_abandon(World *world, const Peer *peer)
{
    g_autoptr(GSList) own = NULL;
    for (guint i = 0; i < world->open_operations->len; i++) {
        const OperationId id = g_array_index(world->open_operations, OperationId, i);
        const Operation *operation = operations_at(world->operations, id);
        const bool outlives_node =
            operation->kind == KIND_BROADCAST || operation->kind == KIND_BOOTSTRAP;
        if (operation->node == peer->id && !outlives_node) {
            own = g_slist_insert_sorted(own, GUINT_TO_POINTER(id), compare_operations);
        }
    }
    for (const GSList *item = own; item != NULL; item = item->next) {
        activity_close(world, GPOINTER_TO_UINT(item->data), OUTCOME_FAILED, NULL);
    }
}
