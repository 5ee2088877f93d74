/* One Chord node, and the changes to its tables that several algorithms share. */
#pragma once

#include "chord/standbys.h"
#include "chord/tables.h"
#include "ringtree/extended/operation.h"
#include "ringtree/extended/request.h"
#include "ringtree/extended/traversal.h"

typedef enum {
    RING_OUTSIDE, /* It has no tables yet, though others may already point to it. */
    RING_MEMBER,
    RING_FROZEN, /* Its keys are on their way to its successor. */
    RING_GONE,
} RingState;

typedef enum {
    TIMER_MAINTENANCE,
    TIMER_JOIN_AGAIN,
} ChordTimer;

typedef struct ChordNode ChordNode;
typedef void (*NextStep)(ChordNode *node, Port *port);

typedef struct {
    NodeId neighbours[2]; /* On the physical ring. */
    bool is_candidate;
    bool is_beaten;
    uint32_t phase;
    uint32_t returns;
    uint64_t ring_size; /* Known to the leader only. */
} Election;

/* A node that rejoins is another node under the same id. */
typedef struct {
    NodeId id;
    uint64_t incarnation;
} Address;

/* The eager insertion that a successor is carrying out. */
typedef struct {
    Message *join; /* The newcomer's request, or NULL when there is none. */
    Tables tables; /* The newcomer's. */
    Welcome welcome;
    MessageDraft welcome_draft;
} Insertion;

/* A change of owner being made known to the nodes that point into the arc. */
typedef struct {
    Ownership ownership;
    IdList audience;
    uint32_t awaited;
    NextStep then;
} Announcement;

typedef struct {
    NodeId future_predecessor; /* A newcomer's finger lookups start there. */
    Insertion insertion;
    Announcement announcement;
    uint64_t epoch; /* Of its own arc. */
    uint64_t finger_epochs[];
} EagerState;

typedef struct {
    NodeId heir;
    OperationId operation;
    uint32_t attempts;
    bool is_wanted;
    bool has_begun;
    bool has_heir;
} Departure;

struct ChordNode {
    NodeId id;
    const ChordSettings *settings;
    RingState state;
    uint32_t commands; /* Its lookups and stores under way. */
    Tables tables;
    Store *store;     /* Its port's, once it has started. */
    GSList *deferred; /* Messages that wait for its join or departure, latest first. */
    Departure departure;
    Election *election; /* Only in a founder, and only if there is one. */
    EagerState *eager;  /* NULL in a stabilising ring. */
    IdList cache;       /* Nodes seen in passing, the latest last. */
    Standbys standbys;
    GArray *rejoined;   /* The Address of each neighbour that it has heard from after a rejoin, or
                           NULL. */
    Ticket join_ticket; /* Of its latest `join` message. */
    uint16_t fetches;   /* Of copies, that its rejoin still waits for. */
    uint8_t join_attempts;
    bool is_introducing; /* It has its tables, but the nodes after it do not all know it yet. */
    uint8_t checks_due;  /* See reunion.h. */

    /* Each task of maintenance runs once at a time. */
    uint16_t place_turn; /* These two count the paper's rounds, from 1. */
    uint8_t finger_turn;
    uint8_t next_finger;
    bool is_stabilizing;
    bool is_fixing_finger;
    bool is_checking_predecessor;
    bool is_restoring;
    bool is_reuniting;
    bool predecessor_spoke; /* Since the check began. */
    bool check_is_awaited;  /* By deferred requests. */

    NodeId room[]; /* For the tables. */
};

/* Fields of the Protocol. */
size_t chord_node_size(const void *data);
void chord_node_init(void *storage, NodeId id, const void *data);
void chord_node_clear(void *data);

void chord_node_note_address(ChordNode *node, Address address);
/* With the latest incarnation that has spoken here, or 0. */
Address chord_node_address_of(const ChordNode *node, NodeId peer);

static inline bool has_predecessor(const ChordNode *node)
{
    return node->tables.predecessors.count > 0;
}

/* These two give the node itself when it has none. */
static inline NodeId predecessor_of(const ChordNode *node)
{
    return has_predecessor(node) ? node->tables.predecessors.items[0] : node->id;
}

static inline NodeId successor_of(const ChordNode *node)
{
    return node->tables.successors.count > 0 ? node->tables.successors.items[0] : node->id;
}

static inline bool is_alone(const ChordNode *node)
{
    return has_predecessor(node) && predecessor_of(node) == node->id;
}

/* Whether the key lies between a known predecessor and the node. */
static inline bool owns_key(const ChordNode *node, uint64_t key)
{
    return has_predecessor(node) && arc_holds((Arc){predecessor_of(node), node->id}, key);
}

static inline uint64_t start_of_finger(const ChordNode *node, uint32_t finger)
{
    return finger_start(node->id, finger, node->settings->bits);
}

/* Whether a request that was led here ends here, given the dead nodes that its asker met. */
bool chord_node_answers_for(const ChordNode *node, uint64_t key, const IdList *dead);
/* The closest peer ahead that is not dead: a successor, else a finger, else the predecessor. */
bool chord_node_next_alive(const ChordNode *node, const IdList *dead, NodeId *peer);

/* Resets the tables to those of a ring of one. */
void chord_node_stand_alone(ChordNode *node);
/* Both keep as much of `first, rest...` as is in ring order and fits. `rest` may be NULL. */
void chord_node_set_successors(ChordNode *node, NodeId first, const IdList *rest);
void chord_node_set_predecessors(ChordNode *node, NodeId first, const IdList *rest);
/* The same from one list, which may be empty. */
void chord_node_adopt_predecessors(ChordNode *node, const IdList *list);
/* Puts a peer at a place of the successor list, and keeps the entries that lie beyond it. */
void chord_node_insert_successor(ChordNode *node, uint32_t place, NodeId peer);
/* The predecessor becomes the closest standby, or unknown if there is none. */
void chord_node_turn_to_standby(ChordNode *node);
/* The predecessor has changed otherwise than by a join or a departure: the ring may have split. */
void chord_node_doubt_ring(ChordNode *node);

/* What a newcomer or an heir must know besides the tables, as the next part of the draft's list. */
Legacy chord_node_attach_legacy(const ChordNode *node, MessageDraft *draft);
/* Takes it from a message of this type. Standbys closer than a known predecessor are left out. */
#define TAKE_LEGACY(node, message, Type)                                                           \
    chord_node_take_legacy((node), MESSAGE_READ(message, Type).legacy,                             \
                           MESSAGE_PART(message, Type, legacy.standbys))
void chord_node_take_legacy(ChordNode *node, Legacy legacy, IdList standbys);

/* Removes a peer from the successor list, the fingers, their followers and the cache. */
void chord_node_forget(ChordNode *node, NodeId peer);
/* With --cache: the node has just heard from that peer. */
void chord_node_cache(ChordNode *node, NodeId peer);
