#include "sim/observer.h"

#include "sim/state.h"

#include <math.h>

Observer *world_observe(World *world, Observer observer)
{
    Observer *own = g_memdup2(&observer, sizeof observer);
    g_ptr_array_add(world->observers, own);
    world->shows_arrivals |= observer.arrived != NULL;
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
