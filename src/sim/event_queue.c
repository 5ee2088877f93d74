#include "sim/event_queue.h"

#include "base/prefetch.h"

#include <assert.h>
#include <string.h>

enum {
    ARITY = 4,
    USUAL_EVENT_BYTES = 256,
};

struct HeapEntry {
    double time;
    uint64_t rank;
    Event *event;
};

static inline bool precedes(const HeapEntry *a, const HeapEntry *b)
{
    return a->time < b->time || (a->time == b->time && a->rank < b->rank);
}

static void push(EventHeap *heap, Event *event)
{
    if (heap->count == heap->capacity) {
        heap->capacity = MAX(2 * heap->capacity, 64);
        heap->entries = g_renew(HeapEntry, heap->entries, heap->capacity);
    }
    const HeapEntry entry = {event->time, event->rank, event};
    size_t place = heap->count++;
    while (place > 0 && precedes(&entry, &heap->entries[(place - 1) / ARITY])) {
        heap->entries[place] = heap->entries[(place - 1) / ARITY];
        place = (place - 1) / ARITY;
    }
    heap->entries[place] = entry;
}

static inline void replace_first(EventHeap *heap, HeapEntry entry)
{
    HeapEntry *entries = heap->entries;
    size_t place = 0;
    for (size_t first = 1; first < heap->count; first = place * ARITY + 1) {
        size_t least = first;
        for (size_t child = first + 1; child < MIN(first + ARITY, heap->count); child++) {
            least = precedes(&entries[child], &entries[least]) ? child : least;
        }
        if (!precedes(&entries[least], &entry)) {
            break;
        }
        entries[place] = entries[least];
        place = least;
    }
    entries[place] = entry;
}

static inline void insert(EventQueue *event_queue, EventHeap *heap, Event *event, double now,
                          double delay)
{
    uint64_t bits = 0;
    memcpy(&bits, &delay, sizeof bits);
    const uint32_t lane = (uint32_t)(bits * UINT64_C(0x9E3779B97F4A7C15) >> (64 - LANE_BITS));
    event->time = now + delay;
    event->rank = event_queue->added++;
    event->lane = lane;
    event->next = NULL;
    event->previous = heap->lanes[lane].time <= event->time ? heap->lanes[lane].last : NULL;
    if (event->previous != NULL) {
        event->previous->next = event;
    } else {
        push(heap, event);
    }
    heap->lanes[lane].last = event;
    heap->lanes[lane].time = event->time;
}

static inline Event *pop(const EventQueue *event_queue, EventHeap *heap)
{
    assert(heap->count > 0);
    Event *event = heap->entries[0].event;
    Event *next = event->next;
    if (next != NULL) {
        next->previous = NULL;
        prefetch(next->next, USUAL_EVENT_BYTES);
        prefetch(next->subject, (ptrdiff_t)event_queue->subject_bytes);
        replace_first(heap, (HeapEntry){next->time, next->rank, next});
        return event;
    }
    if (heap->lanes[event->lane].last == event) {
        heap->lanes[event->lane].last = NULL;
    }
    if (--heap->count > 0) {
        replace_first(heap, heap->entries[heap->count]);
        prefetch(heap->entries[0].event, USUAL_EVENT_BYTES);
    }
    return event;
}

void event_queue_free_timer(EventQueue *event_queue, Event *event)
{
    pool_return(&event_queue->pool, event, event->size);
}

void event_queue_clear(EventQueue *event_queue)
{
    while (event_queue->timers.count > 0) {
        event_queue_free_timer(event_queue, pop(event_queue, &event_queue->timers));
    }
    g_free(event_queue->timers.entries);
    g_free(event_queue->arrivals.entries);
    pool_clear(&event_queue->pool);
}

void event_queue_add_arrival(EventQueue *event_queue, Event *event, double now, double delay)
{
    insert(event_queue, &event_queue->arrivals, event, now, delay);
}

void *event_queue_add_timer(EventQueue *event_queue, size_t size, EventAction action, double now,
                            double delay)
{
    Event *event = pool_take(&event_queue->pool, size);
    *event = (Event){.action = action, .size = (uint32_t)size};
    insert(event_queue, &event_queue->timers, event, now, delay);
    return event;
}

typedef struct {
    Event event;
    EventQueue *event_queue;
    EventAction action;
    void *data;
} Call;

static void make_call(void *event)
{
    const Call call = *(Call *)event;
    event_queue_free_timer(call.event_queue, event);
    call.action(call.data);
}

Event *event_queue_add(EventQueue *event_queue, double time, EventAction action, void *data)
{
    Call *call = event_queue_add_timer(event_queue, sizeof(Call), make_call, time, 0);
    call->event_queue = event_queue;
    call->action = action;
    call->data = data;
    return &call->event;
}

/* One that heads its chain stays in the heap until it is the first of all. */
static void drop_cancelled(EventQueue *event_queue)
{
    EventHeap *heap = &event_queue->timers;
    while (heap->count > 0 && heap->entries[0].event->action == NULL) {
        event_queue_free_timer(event_queue, pop(event_queue, heap));
    }
}

void event_queue_cancel(EventQueue *event_queue, Event *event)
{
    if (event->previous == NULL) {
        event->action = NULL;
        drop_cancelled(event_queue);
        return;
    }
    event->previous->next = event->next;
    if (event->next != NULL) {
        event->next->previous = event->previous;
    } else if (event_queue->timers.lanes[event->lane].last == event) {
        event_queue->timers.lanes[event->lane].last = event->previous;
    }
    event_queue_free_timer(event_queue, event);
}

static bool is_arrival_next(const EventQueue *event_queue)
{
    return event_queue->arrivals.count > 0 &&
           (event_queue->timers.count == 0 ||
            precedes(event_queue->arrivals.entries, event_queue->timers.entries));
}

bool event_queue_next_time(const EventQueue *event_queue, double *time)
{
    const EventHeap *heap =
        is_arrival_next(event_queue) ? &event_queue->arrivals : &event_queue->timers;
    if (heap->count > 0) {
        *time = heap->entries[0].time;
    }
    return heap->count > 0;
}

void event_queue_run_next(EventQueue *event_queue)
{
    if (is_arrival_next(event_queue)) {
        Event *arrival = pop(event_queue, &event_queue->arrivals);
        arrival->action(arrival);
        return;
    }
    Event *timer = pop(event_queue, &event_queue->timers);
    drop_cancelled(event_queue);
    timer->action(timer);
}
