/* What a network does for a world. Nodes go by their index in the scenario, and hosts by number. */
#pragma once

#include "sim/event_queue.h"
#include "sim/peer.h"

/* A message on its way, which follows it in one block. The world owns it. */
typedef struct Packet Packet;
struct Packet {
    Event arrival; /* These two are the network's own. */
    void *carrier;
    Packet *older;
    Packet *newer;
    Message *message;
    Peer *sender;
    Peer *receiver;
    Incarnation *author; /* The incarnations of those two when it was sent. */
    Incarnation *addressee;
    uint64_t bytes;  /* As counted. */
    uint64_t weight; /* Its bytes on the network. */
    double sent;
    uint32_t receiver_host;
    bool is_waiting;   /* In its host's queue, so not yet sent nor counted. */
    bool is_duplicate; /* Made by the network, so it counts nowhere. */
};

typedef struct {
    Packet *oldest;
    Packet *newest;
    uint32_t count;
} PacketList;

typedef struct {
    void *context;
    const double *clock; /* Or else `now`. */
    double (*now)(void *context);
    /* Must return without running any other node. */
    void (*transmit)(void *context, Packet *packet);
    double (*latency)(void *context, uint32_t from_host, uint32_t to_host);
    double (*round_trip)(void *context, uint32_t from_host, uint32_t to_host);
    /* The rest is optional. */
    const uint32_t *hosts; /* By node. Otherwise each node has a host of its own. */
    /* Takes each packet before it is sent, and passes it to world_launch when its turn comes. */
    void (*enqueue)(void *context, Packet *packet);
    /* Gives up the node's waiting packets that packet_matches the letter, to world_lose. */
    uint32_t (*withdraw)(void *context, const Peer *sender, const Letter *letter);
    uint32_t (*site)(void *context, uint32_t node); /* Instead of the scenario's. */
    bool (*is_powered)(void *context, uint32_t node);
    /* Something has been put on the event queue for that time. */
    void (*expect)(void *context, double time);
    /* The node has left or crashed. One that has left may still get messages. */
    void (*retire)(void *context, uint32_t node);
    /* Whether a packet that is still on its way will never arrive. The world then drops it. */
    bool (*has_lost)(void *context, Packet *packet);
    /* A node that had retired starts again. */
    void (*revive)(void *context, uint32_t node);
} Network;
