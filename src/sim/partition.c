#include "sim/partition.h"

#include "sim/activity.h"
#include "sim/healing.h"
#include "sim/observer.h"

static uint32_t side_named(World *world, const char *name)
{
    if (name == NULL) {
        return ++world->last_side;
    }
    if (!g_hash_table_contains(world->sides, name)) {
        g_hash_table_insert(world->sides, (gpointer)name, GUINT_TO_POINTER(++world->last_side));
    }
    return GPOINTER_TO_UINT(g_hash_table_lookup(world->sides, name));
}

void partition_apply(Peer *peer, const EventSpec *event)
{
    World *world = peer->world;
    const bool is_idle = peer_keeps_side(peer, event);
    const bool is_cut = event->kind == KIND_DISCONNECT;
    peer->is_cut_off_alone = is_cut && event->argument == NULL;
    peer->side = is_cut ? side_named(world, event->argument) : SIDE_CONNECTED;
    const OperationId id = activity_open(world, event->kind, peer->id, event->time);
    operations_at(world->operations, id)->argument = event->argument;
    activity_close(world, id, is_idle ? OUTCOME_FAILED : OUTCOME_OK, NULL);
    if (!is_idle) {
        observers_show_change(world, peer->id, is_cut ? NODE_DISCONNECTED : NODE_RECONNECTED,
                              event->argument);
    }
    if (!is_idle && peer->phase != PEER_UNBORN && peer->phase != PEER_OUT) {
        healing_note_fault(world);
    }
}
