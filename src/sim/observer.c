#include "sim/observer.h"

#include "sim/state.h"

#include <math.h>

const char *const NODE_CHANGE_NAMES[] = {"member",       "left",        "restarted", "crashed",
                                         "disconnected", "reconnected", NULL};

Observer *world_observe(World *world, Observer observer)
{
    Observer *own = g_memdup2(&observer, sizeof observer);
    g_ptr_array_add(world->observers, own);
    world->shows_arrivals |= observer.arrived != NULL;
    world->shows_states |= observer.handled != NULL;
    observer_move_sample(world, own, observer.sample != NULL ? observer.sample_seconds : INFINITY);
    return own;
}

void observer_move_sample(World *world, Observer *observer, double time)
{
    observer->sample_seconds = time;
    world->next_sample_seconds = MIN(world->next_sample_seconds, time);
}

void observers_show(const World *world, const Passage *passage)
{
    for (guint i = 0; i < world->observers->len; i++) {
        const Observer *observer = world->observers->pdata[i];
        void (*show)(void *context, const Passage *passage) =
            passage->fate == FATE_ARRIVED ? observer->arrived : observer->lost;
        if (show != NULL) {
            show(observer->context, passage);
        }
    }
}

void observers_show_change(const World *world, NodeId node, NodeChangeKind kind, const char *side)
{
    for (guint i = 0; i < world->observers->len; i++) {
        const Observer *observer = world->observers->pdata[i];
        if (observer->changed != NULL) {
            observer->changed(observer->context, &(NodeChange){world_now(world), node, kind, side});
        }
    }
}

void observers_show_state(const World *world, const Peer *peer)
{
    const NodeState state = {world_now(world), peer->id, peer->index,
                             peer->incarnation->runtime->node};
    for (guint i = 0; i < world->observers->len; i++) {
        const Observer *observer = world->observers->pdata[i];
        if (observer->handled != NULL) {
            observer->handled(observer->context, &state);
        }
    }
}

void observers_show_spread(const World *world, const Spread *spread)
{
    for (guint i = 0; i < world->observers->len; i++) {
        const Observer *observer = world->observers->pdata[i];
        if (observer->spread != NULL) {
            observer->spread(observer->context, spread);
        }
    }
}

void observers_catch_up(World *world, double time)
{
    if (time <= world->next_sample_seconds) {
        return;
    }
    world->next_sample_seconds = INFINITY;
    for (guint i = 0; i < world->observers->len; i++) {
        Observer *observer = world->observers->pdata[i];
        while (observer->sample_seconds < time) {
            const double due = observer->sample_seconds;
            observer->sample_seconds = observer->sample(observer->context, due);
            assert(observer->sample_seconds > due);
        }
        observer_move_sample(world, observer, observer->sample_seconds);
    }
}
