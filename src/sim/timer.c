#include "sim/activity.h"
#include "sim/ending.h"
#include "sim/observer.h"
#include "sim/post.h"

struct Timer {
    Event event;
    Incarnation *incarnation;
    OperationId operation;
    uint32_t kind;
    uint64_t token;
    double set_seconds;
    NodeId awaited;
    bool is_muted;          /* By the end of the run. */
    bool is_timeout;        /* It waits for that node's answer. */
    bool follows_operation; /* That had ended when the timer was set. */
};

/* Kinds from here on belong to requests and traversals, which end by themselves. */
#define FIRST_SHARED_KIND (UINT32_C(1) << 31)

static bool has_ended(const World *world, OperationId id)
{
    return !is_background(id) && operations_at(world->operations, id)->has_ended;
}

/*
 * A timer that an overlay keeps setting is periodic work, whichever operation set it first. A crash
 * is the exception: it ends at once, and all its repair comes later.
 */
static OperationId cause_of(const World *world, const Timer *timer)
{
    if (timer->kind >= FIRST_SHARED_KIND || !has_ended(world, timer->operation)) {
        return timer->operation;
    }
    const OperationKind kind = operations_at(world->operations, timer->operation)->kind;
    return kind == KIND_BOOTSTRAP || (timer->follows_operation && kind != KIND_CRASH)
               ? MAINTENANCE
               : timer->operation;
}

static void count_timeout(const World *world, const Timer *timer)
{
    const Peer *peer = world_peer(world, timer->awaited);
    counters_timed_out(world->counters, peer->phase != PEER_UNBORN && peer->phase != PEER_OUT &&
                                            peer->started_seconds <= timer->set_seconds);
}

static void expire(void *data)
{
    Timer *timer = data;
    Incarnation *incarnation = timer->incarnation;
    World *world = incarnation->peer->world;
    const OperationId cause = cause_of(world, timer);
    if (ending_mutes(world, cause)) {
        /* Its node does not know, and may yet cancel it. */
        timer->is_muted = true;
        g_ptr_array_add(world->muted_timers, timer);
        return;
    }
    if (!incarnation->is_silent) {
        observers_catch_up(world, world_now(world));
        if (timer->is_timeout) {
            count_timeout(world, timer);
        }
        Port port = {world, incarnation, cause};
        dispatch_timer(&port, timer->kind, timer->token);
        incarnation_read_own_letters(incarnation);
    }
    activity_release(world, timer->operation);
    event_queue_free_timer(&world->event_queue, &timer->event);
}

Timer *port_set_timer(Port *port, double delay_seconds, uint32_t kind, uint64_t token)
{
    World *world = port->world;
    world->longest_timer_seconds = MAX(world->longest_timer_seconds, delay_seconds);
    const double now = world_now(world);
    world_expect(world, now + delay_seconds);
    Timer *timer =
        event_queue_add_timer(&world->event_queue, sizeof(Timer), expire, now, delay_seconds);
    timer->event.subject = &port->incarnation->peer->id;
    *timer =
        (Timer){timer->event,
                port->incarnation,
                .operation = port->operation,
                .kind = kind,
                .token = token,
                .set_seconds = now,
                .follows_operation = kind < FIRST_SHARED_KIND && has_ended(world, port->operation)};
    activity_hold(world, timer->operation);
    return timer;
}

void timer_await(Timer *timer, NodeId node)
{
    timer->is_timeout = true;
    timer->awaited = node;
}

void port_cancel_timer(Port *port, Timer *timer)
{
    const OperationId operation = timer->operation;
    if (!timer->is_muted) {
        event_queue_cancel(&port->world->event_queue, &timer->event);
    }
    activity_release(port->world, operation);
}
