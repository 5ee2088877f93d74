/* Finding the owner of a key, and covering the ring. */
#pragma once

#include "chord/node.h"

/* next_hop.c */

typedef enum {
    HOP_ONWARD,
    HOP_OWNER, /* The peer should own the key. It may be the node itself. */
    HOP_NONE,  /* Every peer that could help is dead. */
} HopKind;

typedef struct {
    HopKind kind;
    NodeId peer;
} Hop;

/*
 * One node's step of a lookup. With `both_ways`, a key in the far half of the ring is approached
 * through the inverse table, which takes no account of the dead.
 */
Hop chord_find_successor(const ChordNode *node, uint64_t key, const IdList *dead, bool both_ways);

/*
 * With --samples: of a finger and its followers before the key, the one nearest to `sender`, the
 * node that will send the lookup there. Of equals, the one closest to the key.
 */
NodeId chord_nearest_sample(const ChordNode *node, const Port *port, NodeId finger, uint64_t key,
                            const IdList *dead, NodeId sender);

bool chord_forward_is_lookup(const Message *message);

/* Sends a lookup one hop further. `path` holds the nodes that it has been through. */
void chord_forward_send(const ChordNode *node, Port *port, uint32_t type, Forward body, IdList path,
                        NodeId peer);
void chord_forward_to_owner(Port *port, Forward body, NodeId owner);
/* Takes a lookup past its addressee, which has left. */
void chord_forward_to_heir(Port *port, const Message *lookup, NodeId heir);
/* Sends an answer one hop back along a path that starts with the asker. */
void chord_forward_retrace(Port *port, LookupAnswer answer, IdList path);

/* query.c */

typedef struct Query Query;
typedef void (*QueryCallback)(ChordNode *node, Port *port, Query *query);

/* What a query is for. A callback that ends it may send it again; otherwise it is freed. */
typedef struct {
    ChordMessage type; /* Of the visit. CHORD_CONFIRM only asks who the owner is. */
    /* The word of the key's predecessor is enough: the owner is not visited, and becomes `peer`. */
    bool is_hint;
    /* It fails if the node that was named as the owner names another. */
    bool visits_once;
    /* Optional. Writes what follows the Ask, each time that the visit is sent. */
    void (*compose)(ChordNode *node, Query *query, Question *question, MessageDraft *draft);
    void (*answered)(ChordNode *node, Port *port, Query *query, const Message *answer);
    /* Optional. No way is left. */
    QueryCallback failed;
    /* Optional. A visit timed out. Without it, the query looks for another owner. */
    QueryCallback unanswered;
    /* Optional. The peer will answer later, and the query stays open. */
    QueryCallback delayed;
} QueryKind;

typedef enum {
    STAGE_FORWARDED, /* A recursive or backtracking lookup is out. */
    STAGE_STEPPING,
    STAGE_VISITING,
} QueryStage;

/* The first member of a larger struct, where its kind needs to remember more. */
struct Query {
    Request request;
    const QueryKind *kind;
    uint64_t key;
    NodeId peer;   /* The one asked last. */
    NodeId origin; /* The last resort when peers are dead, if `has_origin`. */
    IdList path;   /* The nodes to fall back on before that, the closest to the key last. */
    IdList dead;
    GArray *silent; /* The Address under which each of those was asked, or NULL. */
    uint64_t peer_incarnation;
    GArray *holders; /* Of a chain, else NULL. */
    IdList ids;      /* For its kind's own use, like `finger`. */
    uint32_t finger;
    uint32_t hops;
    uint32_t redirections;
    uint32_t silences; /* Of the current peer. */
    uint32_t pardons;
    uint32_t returns;            /* Of dead nodes, in a later incarnation. */
    void (*clear)(Query *query); /* Optional. Frees what the larger struct owns. */
    QueryStage stage;
    bool has_origin;
    bool both_ways;
    bool has_lost_visit;   /* One went unanswered, and may have had its effect. */
    bool is_waiting;       /* The peer said that it is busy. */
    bool found_ring_empty; /* It met the last member, which had left. */
};

/* A new query must be sent at once, by one of the next four. */
void *chord_query_new(const Port *port, const QueryKind *kind, uint64_t key, size_t size);
#define NEW_QUERY(Type, port, kind, key) ((Type *)chord_query_new(port, kind, key, sizeof(Type)))

/* Looks the key up, starting at `first`, which may be the node itself; then visits the owner. */
void chord_query_locate(ChordNode *node, Port *port, Query *query, NodeId first);
/* The same hop by hop, whatever the mode, so that the nodes found dead so far are avoided. */
void chord_query_locate_stepwise(ChordNode *node, Port *port, Query *query, NodeId first);
void chord_query_visit(ChordNode *node, Port *port, Query *query, NodeId peer);
/* Only awaits an answer, to a message that the caller sends with the returned ticket. */
Ticket chord_query_await(ChordNode *node, Port *port, Query *query, double seconds);

/* Takes any answer, or the `gone` of a peer that has left. Late ones are dropped. */
void chord_query_on_answer(ChordNode *node, Port *port, Ticket ticket, const Message *answer);

/* lookup.c */

void chord_lookup_start(ChordNode *node, Port *port, uint64_t key);

/* Recursive and backtracking lookups. */
void chord_lookup_on_forward(ChordNode *node, Port *port, const Message *message);
void chord_lookup_on_owner(ChordNode *node, Port *port, const Message *message);
void chord_lookup_on_back(ChordNode *node, Port *port, const Message *message);
/* Iterative ones. */
void chord_lookup_on_next_hop(ChordNode *node, Port *port, const Message *message);
void chord_lookup_on_confirm(ChordNode *node, Port *port, const Message *message);

/* coverage.c */

void chord_cover_all(const void *data, Branches *branches);
void chord_cover_scope(const void *data, NodeId sender, uint64_t end, Branches *branches);
void chord_cover_round(const void *data, uint32_t round, Branches *branches);
DetourKind chord_detour(const void *data, NodeId silent, uint64_t end, const IdList *tried,
                        NodeId *peer);
