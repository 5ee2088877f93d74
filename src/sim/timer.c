#include "sim/activity.h"
#include "sim/ending.h"
#include "sim/post.h"

struct Timer {
    GList link;
    Incarnation *incarnation;
    QueuedEvent *event; /* NULL once the end of the run has muted the timer. */
    OperationId operation;
    uint32_t kind;
    uint64_t token;
};

static void discard(World *world, Timer *timer)
{
    activity_release(world, timer->operation);
    g_queue_unlink(&world->timers, &timer->link);
    g_free(timer);
}

static void expire(void *data)
{
    Timer *timer = data;
    Incarnation *incarnation = timer->incarnation;
    World *world = incarnation->peer->world;
    timer->event = NULL;
    if (ending_mutes(world, timer->operation)) {
        return; /* Its node does not know, and may yet cancel it. */
    }
    if (!incarnation->is_silent) {
        Port port = {world, incarnation, timer->operation};
        world->plan.overlay->expire(incarnation->node, &port, timer->kind, timer->token);
        incarnation_read_own_letters(incarnation);
    }
    discard(world, timer);
}

Timer *port_set_timer(Port *port, double delay_seconds, uint32_t kind, uint64_t token)
{
    World *world = port->world;
    world->longest_timer_seconds = MAX(world->longest_timer_seconds, delay_seconds);
    Timer *timer = g_new(Timer, 1);
    *timer =
        (Timer){.link = {.data = timer},
                .incarnation = port->incarnation,
                .event = world_schedule(world, world_now(world) + delay_seconds, expire, timer),
                .operation = port->operation,
                .kind = kind,
                .token = token};
    g_queue_push_tail_link(&world->timers, &timer->link);
    activity_hold(world, timer->operation);
    return timer;
}

void port_cancel_timer(Port *port, Timer *timer)
{
    if (timer->event != NULL) {
        event_queue_cancel(&port->world->event_queue, timer->event);
    }
    discard(port->world, timer);
}
