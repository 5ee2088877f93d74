/* What a network does for a world. Nodes go by their place in the scenario. */
#pragma once

#include "sim/plan.h"

/* A message on its way. The world owns it. */
typedef struct {
    GList link;
    Message *message;
    uint32_t sender;
    uint32_t receiver;
    Incarnation *author;
    Incarnation *addressee; /* The receiver's incarnation when it was sent. */
    uint64_t bytes;         /* As counted. */
    uint64_t weight;        /* Its bytes on the network. */
    bool is_waiting;        /* In its host's queue, so not yet sent nor counted. */
    bool is_duplicate;      /* Made by the network, so it counts nowhere. */
    double sent;
    void *carrier; /* The network's own. */
} Packet;

typedef struct {
    void *context;
    double (*now)(void *context);
    /* Must return without running any other node. */
    void (*transmit)(void *context, Packet *packet);
    double (*latency)(void *context, uint32_t from, uint32_t to);
    double (*round_trip)(void *context, uint32_t from, uint32_t to);
    /* The rest is optional. */
    /* Takes each packet before it is sent, and passes it to world_launch when its turn comes. */
    void (*enqueue)(void *context, Packet *packet);
    /* Gives up the node's waiting packets that packet_matches the letter, to world_lose. */
    uint32_t (*withdraw)(void *context, uint32_t node, const Letter *letter);
    uint32_t (*site)(void *context, uint32_t node); /* Instead of the scenario's. */
    bool (*is_powered)(void *context, uint32_t node);
    /* The node is about to get a message: a hint, to prefetch what that will touch. */
    void (*approach)(void *context, uint32_t node);
    /* Something has been put on the event queue for that time. */
    void (*expect)(void *context, double time);
    /* The node has left or crashed. One that has left may still get messages. */
    void (*retire)(void *context, uint32_t node);
    /* Whether a packet that is still on its way will never arrive. The world then drops it. */
    bool (*has_lost)(void *context, Packet *packet);
    /* A node that had retired starts again. */
    void (*revive)(void *context, uint32_t node);
} Network;
