/* The tracing hooks. Every send passes `counters_sent`, and every total comes from there. */
#pragma once

#include "node/overlay.h"

/* A message whose fate is known. */
typedef struct {
    const Message *message;
    const char *type;
    double sent;
    bool has_arrived;
    double received;
} Passage;

typedef void (*MessageObserver)(void *context, const Passage *passage);

typedef struct Counters Counters;

/* Nodes are numbered by their place in the scenario. */
Counters *counters_new(const Overlay *overlay, const Scenario *scenario, Operations *operations);
void counters_free(Counters *counters);

/* A hint that the node is about to be counted. */
void counters_approach(const Counters *counters, uint32_t node);
void counters_started(Counters *counters, uint32_t node);
void counters_sent(Counters *counters, uint32_t sender, uint32_t receiver, const Message *message,
                   double now);
void counters_received(Counters *counters, uint32_t receiver, double now);
void counters_members(Counters *counters, uint32_t members, double now);

uint64_t counters_messages(const Counters *counters);
uint64_t counters_bytes(const Counters *counters);
/* Sent and not received. */
uint64_t counters_lost(const Counters *counters);
uint64_t counters_of_type(const Counters *counters, const char *type);
/* When the last message was sent or received. */
double counters_last_seconds(const Counters *counters);

/* messages.csv, nodes.csv, sites.csv and timeline.csv. */
bool counters_write(const Counters *counters, const char *folder, GError **error);
