/* What is due when. Entries with the same time come in the order in which they were added. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef void (*EventAction)(void *data);
typedef struct QueuedEvent QueuedEvent;
typedef struct HeapEntry HeapEntry;

typedef struct {
    HeapEntry *entries;
    size_t count;
    size_t capacity;
} EventHeap;

/* Two heaps, so that a message never has to climb past a million timers. */
typedef struct {
    EventHeap cancellable;
    EventHeap brief;
    size_t cancelled; /* They stay in the heap until they are first, or too many. */
    uint64_t added;
} EventQueue;

EventQueue event_queue_new(void);
void event_queue_clear(EventQueue *event_queue);

/* The handle is valid until the action starts or is cancelled. */
QueuedEvent *event_queue_add(EventQueue *event_queue, double time, EventAction action, void *data);
void event_queue_cancel(EventQueue *event_queue, QueuedEvent *event);
/* Cheaper, for what is due soon and is never cancelled. */
void event_queue_add_brief(EventQueue *event_queue, double time, EventAction action, void *data);

/* False when the event queue is empty. */
bool event_queue_next_time(const EventQueue *event_queue, double *time);
void event_queue_run_next(EventQueue *event_queue);
