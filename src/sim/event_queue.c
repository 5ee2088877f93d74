#include "sim/event_queue.h"

#include <assert.h>

enum {
    ARITY = 4,
    LEAST_PURGED = 32
};

struct QueuedEvent {
    void *data;
    bool is_cancelled;
};

struct HeapEntry {
    double time;
    uint64_t rank;
    EventAction action;
    void *data; /* Among the appointments, the QueuedEvent. */
};

static inline bool precedes(const HeapEntry *a, const HeapEntry *b)
{
    return a->time < b->time || (a->time == b->time && a->rank < b->rank);
}

static inline void push(EventHeap *heap, HeapEntry entry)
{
    if (heap->count == heap->capacity) {
        heap->capacity = MAX(2 * heap->capacity, 64);
        heap->entries = g_renew(HeapEntry, heap->entries, heap->capacity);
    }
    size_t place = heap->count++;
    while (place > 0 && precedes(&entry, &heap->entries[(place - 1) / ARITY])) {
        heap->entries[place] = heap->entries[(place - 1) / ARITY];
        place = (place - 1) / ARITY;
    }
    heap->entries[place] = entry;
}

static inline void sink(EventHeap *heap, size_t place, HeapEntry entry)
{
    HeapEntry *entries = heap->entries;
    for (size_t first = place * ARITY + 1; first < heap->count; first = place * ARITY + 1) {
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

static HeapEntry pop(EventHeap *heap)
{
    assert(heap->count > 0);
    const HeapEntry first = heap->entries[0];
    heap->count--;
    sink(heap, 0, heap->entries[heap->count]);
    return first;
}

static bool is_cancelled(const HeapEntry *entry)
{
    return ((const QueuedEvent *)entry->data)->is_cancelled;
}

static void purge(EventHeap *heap)
{
    size_t kept = 0;
    for (size_t i = 0; i < heap->count; i++) {
        if (is_cancelled(&heap->entries[i])) {
            g_free(heap->entries[i].data);
        } else {
            heap->entries[kept++] = heap->entries[i];
        }
    }
    heap->count = kept;
    for (size_t place = (kept + ARITY - 1) / ARITY; place-- > 0;) {
        sink(heap, place, heap->entries[place]);
    }
}

/* The first appointment is never a cancelled one. */
static void drop_cancelled(EventQueue *event_queue)
{
    EventHeap *heap = &event_queue->cancellable;
    if (event_queue->cancelled >= LEAST_PURGED && 2 * event_queue->cancelled > heap->count) {
        purge(heap);
        event_queue->cancelled = 0;
    }
    while (event_queue->cancelled > 0 && is_cancelled(&heap->entries[0])) {
        g_free(pop(heap).data);
        event_queue->cancelled--;
    }
}

EventQueue event_queue_new(void)
{
    return (EventQueue){0};
}

void event_queue_clear(EventQueue *event_queue)
{
    for (size_t i = 0; i < event_queue->cancellable.count; i++) {
        g_free(event_queue->cancellable.entries[i].data);
    }
    g_free(event_queue->cancellable.entries);
    g_free(event_queue->brief.entries);
}

QueuedEvent *event_queue_add(EventQueue *event_queue, double time, EventAction action, void *data)
{
    QueuedEvent *event = g_new(QueuedEvent, 1);
    *event = (QueuedEvent){data, false};
    push(&event_queue->cancellable, (HeapEntry){time, event_queue->added++, action, event});
    return event;
}

void event_queue_add_brief(EventQueue *event_queue, double time, EventAction action, void *data)
{
    push(&event_queue->brief, (HeapEntry){time, event_queue->added++, action, data});
}

void event_queue_cancel(EventQueue *event_queue, QueuedEvent *event)
{
    event->is_cancelled = true;
    event_queue->cancelled++;
    drop_cancelled(event_queue);
}

static bool is_brief_next(const EventQueue *event_queue)
{
    return event_queue->brief.count > 0 &&
           (event_queue->cancellable.count == 0 ||
            precedes(event_queue->brief.entries, event_queue->cancellable.entries));
}

bool event_queue_next_time(const EventQueue *event_queue, double *time)
{
    const EventHeap *heap =
        is_brief_next(event_queue) ? &event_queue->brief : &event_queue->cancellable;
    if (heap->count > 0) {
        *time = heap->entries[0].time;
    }
    return heap->count > 0;
}

void event_queue_run_next(EventQueue *event_queue)
{
    if (is_brief_next(event_queue)) {
        const HeapEntry due = pop(&event_queue->brief);
        due.action(due.data);
        return;
    }
    const HeapEntry due = pop(&event_queue->cancellable);
    void *data = ((QueuedEvent *)due.data)->data;
    g_free(due.data);
    drop_cancelled(event_queue);
    due.action(data);
}
