/* The tracing hooks. Every send passes `counters_sent`, and every total comes from there. */
#pragma once

#include "sim/packet.h"

/* What was sent over some time, and the members summed over it. */
typedef struct {
    uint64_t messages;
    uint64_t bytes;
    uint64_t carried_bytes; /* What the messages weighed on the network. */
    uint64_t maintenance;   /* These three are messages too. */
    uint64_t repair;        /* Whether or not they could be charged to a crash. */
    uint64_t remote;
    double node_seconds;
} Totals;

/* Waits for a node's answer that ran out. Each try counts. */
typedef struct {
    uint64_t count;
    uint64_t on_live_nodes;
} Timeouts;

typedef struct Counters Counters;

/* The arguments must outlive the counters. */
Counters *counters_new(const WorldPlan *plan, const PeerTable *peers, Operations *operations);
void counters_free(Counters *counters);

/* Takes what peer_table_place does. */
void counters_place(Counters *counters, const uint32_t *hosts);

void counters_sent(Counters *counters, const Packet *packet);
void counters_received(Counters *counters, const Packet *packet, double now);
void counters_dropped(Counters *counters, bool is_lost);
void counters_timed_out(Counters *counters, bool was_alive);
void counters_members(Counters *counters, uint32_t members, double now);

uint64_t counters_messages(const Counters *counters);
/* From time 0 to the given one, since which nothing has been counted. */
Totals counters_totals(const Counters *counters, double time);
Timeouts counters_timeouts(const Counters *counters);
uint64_t counters_lost(const Counters *counters);
uint64_t counters_of_type(const Counters *counters, const char *type);
/* When the last message was sent or received. */
double counters_last_seconds(const Counters *counters);

/* messages.csv, nodes.csv, sites.csv and timeline.csv. */
bool counters_write(const Counters *counters, const char *folder, GError **error);

/* Whether each message that was sent has been counted as received or as lost, once. */
bool counters_are_balanced(const Counters *counters);
