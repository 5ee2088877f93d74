/*
 * What the simulator keeps for one node beside the overlay's own state. The overlay sees none of
 * these structures, so they are free to change.
 */
#pragma once

#include "node/message.h"
#include "node/settings.h"
#include "ringtree/extended/store.h"

typedef struct RequestState RequestState;

/* A node's open requests. All zero is none. */
typedef struct {
    Ticket last_ticket;
    uint32_t count;
    uint32_t mask;
    RequestState *chain; /* The only one; or with a mask, the address of an array of them. */
} Requests;

/* All zero is an empty store, which costs no memory. */
struct Store {
    GTree *records;
    uint64_t arrivals;
};

typedef struct {
    const ProtocolSettings *settings;
    void *node; /* The overlay's. */
    Requests requests;
    Store store;
    GArray *taken;      /* The requests that it must not take twice, or NULL. */
    GHashTable *offers; /* A set of services, or NULL. */
} NodeRuntime;

/* The kinds of timer that are the simulator's. */
#define MAINTENANCE_TIMER (UINT32_C(1) << 31)
#define REQUEST_TIMER (UINT32_MAX - 1)
#define TRAVERSAL_TIMER UINT32_MAX

/* The rest is what sim/ does for this layer alone. */

NodeRuntime *port_runtime(const Port *port);
/* The timer waits for that node's answer, so the results count its expiry as a time-out. */
void timer_await(Timer *timer, NodeId node);
/* Whether its join has ended and its departure has not begun. */
bool port_is_settled(const Port *port);
/* If its departure has ended or its join has failed, it falls silent and its operations fail. */
void port_vanish_if_out(Port *port);
