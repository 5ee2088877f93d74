/*
 * A node's actor and mailbox. The actor sleeps on a semaphore until it has something to do.
 *
 * Actors with work at the same instant take turns, in the order in which the work came. A turn
 * handles messages until there is something to send, and sends it. So the order of events does not
 * depend on how many scheduling rounds a send costs, which varies with SimGrid's version and tools.
 */
#pragma once

#include "net/simgrid/transfer.h"
#include "sim/network.h"

typedef struct NodeActor NodeActor;

typedef struct {
    World *world;
    NodeActor *node_actors; /* By node. */
    double request_flops;
    bool is_watched;          /* See TransferPlan. */
    bool has_profiles;        /* Without any, no host need be asked whether it is on. */
    bool checks_speed;        /* See node_actor_check_speed. */
    NodeActor *current;       /* Whose turn it is. NULL only when none is waiting. */
    GQueue waiting;           /* NodeActor. */
    NodeActor *first_arrival; /* The first that an arrival put in line, until its turn begins. */
    GQueue unreceived;        /* Transfer: the detached sends of this turn. */
    GQueue in_flight;         /* Transfer. */
    const NodeActor *stalled; /* One that had to compute on a host with no speed. */
} ActorNetwork;

struct NodeActor {
    ActorNetwork *actors;
    sg_host_t host;
    sg_mailbox_t mailbox;
    sg_sem_t bell;
    sg_actor_t actor;      /* NULL while it has none. */
    const char *stack_top; /* NULL while its actor is not running. */
    GList place;           /* In the network's queue. */
    bool is_waiting;
    bool is_asleep;
    bool is_computing;
    bool has_computed; /* For the first message of the inbox. */
    bool is_addressed; /* A send to it lacks its receive as yet. */
    bool is_retired;
    uint32_t sending; /* Transfers of its own that are in flight and not detached. */
    GQueue inbox;     /* Packet. */
    GQueue outbox;    /* Packet. */
    GQueue unsettled; /* Transfer. */
};

/* Its actor starts with its first message. */
void node_actor_init(NodeActor *node_actor, ActorNetwork *actors, NodeId id, sg_host_t host);

/* From a handler. The others are for the kernel, between actors. */
void node_actor_send(ActorNetwork *actors, Packet *packet);

void node_actor_arrive(ActorNetwork *actors, Transfer *transfer);
/* If so, the network has let go of the packet. */
bool node_actor_has_lost(ActorNetwork *actors, Packet *packet);
/* Its actor ends once it is idle, to free its stack, and starts again for a late message. */
void node_actor_retire(NodeActor *node_actor);
/* All that it holds, or that travels to or from it, is lost. It works again once its host is on. */
void node_actor_power_off(NodeActor *node_actor);
/* Stops the run if the node actor computes at no speed, which SimGrid would abort on. */
void node_actor_check_speed(NodeActor *node_actor);
