/* One Chord node, and the changes to its tables that several algorithms share. */
#pragma once

#include "chord/store.h"
#include "chord/tables.h"

typedef enum {
    NODE_OUTSIDE, /* It has no tables yet, though others may already point to it. */
    NODE_MEMBER,
    NODE_FROZEN, /* Its keys are on their way to its successor. */
    NODE_GONE,
} NodeState;

typedef enum {
    TIMER_REQUEST, /* The token is a ticket. */
    TIMER_MAINTENANCE,
    TIMER_JOIN_AGAIN,
} ChordTimer;

typedef struct {
    NodeId neighbours[2]; /* On the physical ring. */
    bool is_candidate;
    bool is_beaten;
    uint32_t phase;
    uint32_t returns;
    uint64_t ring_size; /* Known to the leader only. */
} Election;

/* The eager insertion that a successor is carrying out. */
typedef struct {
    Message *join; /* The newcomer's request, or NULL when there is none. */
    Tables tables; /* The newcomer's. */
    Payload welcome;
} Insertion;

/* In an eager ring: "this arc now belongs to this owner". A later epoch overrides an earlier one.
 */
typedef struct {
    Arc arc;
    NodeId owner;
    uint64_t epoch;
} Claim;

typedef struct ChordNode ChordNode;
typedef void (*Continuation)(ChordNode *node, Port *port);

/* A claim being made known to the nodes that point into its arc. */
typedef struct {
    Claim claim;
    IdList audience;
    uint32_t awaited;
    Continuation then;
} Announcement;

typedef struct {
    bool is_wanted;
    bool has_begun;
    OperationId operation;
    bool has_heir;
    NodeId heir; /* The node that took its keys. */
} Departure;

struct ChordNode {
    NodeId id;
    const ChordSettings *settings;
    NodeState state;
    Tables tables;
    Store store;
    Traveller traveller;

    GHashTable *requests; /* By ticket. */
    Ticket last_ticket;
    GQueue held;       /* Messages that wait for this node's join or departure. */
    uint32_t commands; /* Its lookups and stores under way. */

    Election election;
    uint32_t join_attempts;
    Departure departure;

    /* Eager rings. */
    uint64_t epoch;
    uint64_t *finger_epochs;
    NodeId guide; /* A newcomer's future predecessor, where its finger lookups start. */
    Insertion insertion;
    Announcement announcement;

    /* Stabilising rings. */
    uint32_t next_finger;
    bool is_stabilizing;
    bool is_fixing_finger;
    bool is_checking_predecessor;
    bool is_restoring;
};

/* Handles one type of message. */
typedef void (*Handler)(ChordNode *node, Port *port, const Message *message);

void *node_create(NodeId id, const void *settings);
void node_destroy(void *data);

uint64_t node_finger_start(const ChordNode *node, uint32_t finger);
/* Points this finger and the next ones that the owner also covers. Returns the first one left. */
uint32_t node_cover_fingers(const ChordNode *node, NodeId origin, IdList *fingers, uint32_t finger,
                            NodeId owner);

bool node_has_predecessor(const ChordNode *node);
/* The node itself when it has none. */
NodeId node_predecessor(const ChordNode *node);
NodeId node_successor(const ChordNode *node);

bool node_is_alone(const ChordNode *node);
/* Resets the tables to those of a ring of one. */
void node_stand_alone(ChordNode *node);

/* Whether the key lies between a known predecessor and the node. */
bool node_owns(const ChordNode *node, uint64_t key);
/* Whether a request that was led here ends here, given the dead nodes that its asker met. */
bool node_answers_for(const ChordNode *node, uint64_t key, const IdList *dead);

/* Both keep as much of `first, rest...` as is in ring order and fits. */
void node_set_successors(ChordNode *node, NodeId first, const IdList *rest);
void node_set_predecessors(ChordNode *node, NodeId first, const IdList *rest);
/* The same from one list, which may be empty. */
void node_adopt_predecessors(ChordNode *node, const IdList *list);
/* Removes a peer from the successor list and the fingers. */
void node_forget(ChordNode *node, NodeId peer);
/* The closest peer ahead that is not dead: a successor, else a finger, else the predecessor. */
bool node_next_alive(const ChordNode *node, const IdList *dead, NodeId *peer);

/* A number above `earlier` that also grows with time, for versions and epochs. */
uint64_t later_stamp(const Port *port, uint64_t earlier);
