/*
 * What is due when. Events with the same time come in the order in which they were added.
 *
 * Events that are added with the same delay fall due in that order too, so they are chained, and
 * only the first of each chain is in a heap. On a cluster the heap then holds next to nothing.
 */
#pragma once

#include "base/pool.h"

#include <stdbool.h>

typedef void (*EventAction)(void *data);

/* The first member of whatever falls due. Its owner sets `action` and `subject`. */
typedef struct Event Event;
struct Event {
    Event *next; /* In its chain. */
    Event *previous;
    double time;
    uint64_t rank;
    EventAction action;  /* It gets the event. NULL once that is cancelled. */
    const void *subject; /* What the action will read, to fetch from memory in time; or NULL. */
    uint32_t size;       /* Of its block in the pool. */
    uint32_t lane;
};

enum {
    LANE_BITS = 6
};

typedef struct HeapEntry HeapEntry;

typedef struct {
    HeapEntry *entries;
    size_t count;
    size_t capacity;
    /* The ends of some chains, by a hash of their delay. */
    struct {
        Event *last;
        double time;
    } lanes[1 << LANE_BITS];
} EventHeap;

/* Two heaps, so that a message never has to climb past a million timers. All zero is empty. */
typedef struct {
    EventHeap timers;
    EventHeap arrivals;
    Pool pool;
    uint64_t added;
    size_t subject_bytes;
} EventQueue;

void event_queue_clear(EventQueue *event_queue);

/* For an event that stays its owner's, and is never cancelled. */
void event_queue_add_arrival(EventQueue *event_queue, Event *event, double now, double delay);
/*
 * A block of `size` bytes that starts with the event, for the caller to fill in. The queue frees it
 * if it is cancelled. Otherwise the action must, with g_free or the next function.
 */
void *event_queue_add_timer(EventQueue *event_queue, size_t size, EventAction action, double now,
                            double delay);
void event_queue_free_timer(EventQueue *event_queue, Event *event);
/* A plain call. */
Event *event_queue_add(EventQueue *event_queue, double time, EventAction action, void *data);
/* For a timer or a call, until its action starts. */
void event_queue_cancel(EventQueue *event_queue, Event *event);

/* False when the event queue is empty. */
bool event_queue_next_time(const EventQueue *event_queue, double *time);
void event_queue_run_next(EventQueue *event_queue);
