/* All that a DST node knows. */
#pragma once

#include "dst/messages.h"
#include "dst/settings.h"
#include "dst/table.h"
#include "ringtree/extended/metrics.h"

typedef struct Step Step;
typedef void (*NextStep)(Step *step);

typedef struct {
    bool is_held;
    bool is_committed; /* Its holder has taken effect, so it will never wait for another lock. */
    bool is_survey;
    bool is_resting; /* It takes no new transaction, so that probes get their turn. */
    bool spans_root; /* When it was taken; the height may have changed since. */
    Attempt holder;
    IdList edges;    /* Where the lock went on from here, for the release to retrace. */
    GQueue sharers;  /* lock_pred messages, granted: leavers need only keep the holder out. */
    GQueue waiters;  /* Lock messages. */
    GQueue awaiters; /* `await` messages of attempts that this node refused. */
    NextStep when_free;
} Lock;

/* A leader's side of the operations of its group. */
typedef struct {
    GQueue queue;
    Message *current;
    uint64_t attempts;
    bool is_parked; /* Its last attempt was refused, and it has not been woken since. */
    NodeId refuser;
    bool has_lost_subject;
    uint32_t splits_left;
} Leader;

/* What the highest split of a join leaves to be sent with the release. */
typedef struct {
    uint32_t stage;
    bool has_moved;
    IdList preds;
    IdList new_reps;
} Connections;

/* Where merge_request has got to. */
typedef struct {
    uint32_t stage;
    uint32_t asked; /* The position of the sibling whose size is awaited. */
    uint32_t donor_size;
} Refill;

typedef struct Survey Survey;

/* What a node keeps only with --repair. */
typedef struct {
    const RequestKind *delivery; /* What to do when a transaction's message gets no receipt. */
    double lease_end_seconds;    /* Of its lock, or of the shares in it. */

    /* Its own join or departure. */
    double retry_seconds;
    uint32_t retries;
    bool needs_another_contact;

    GArray *neighbours; /* See probe.c. */
    double located_seconds;
    int32_t credit;
    uint32_t passes;        /* Of requests that came back or that a repair started, this period. */
    uint32_t interruptions; /* Of transactions, by surveys, since its last probes. */

    Survey *survey;
    void (*free_survey)(Survey *survey);
    uint64_t installed_serial; /* Of its last survey, whose `install` messages may be under way. */
    double installed_seconds;
    double holder_seen_seconds; /* When the survey that holds it was last known to be running. */
    bool is_checking_holder;

    /* For the explorer's audit. */
    uint32_t surveys;
    uint32_t silent_probes;
    double abandoned_seconds;
    bool has_forgotten_a_hold; /* A node was still held long after its survey had given up. */
} Repair;

typedef struct {
    Table table;
    const DstSettings *settings;
    Lock lock;
    Leader leader;
    uint32_t turn; /* Rotates the choices of the balanced policy. */
    Connections connections;
    IdList inherited_preds; /* Handed over by the other half before the split got here. */
    IdList locked_preds;    /* A leaver's, outside its scope. */
    IdList far_heirs; /* For each of those: a stage, itself and the brother that takes over. */
    Refill refill;
    /* Its own join or departure, and when that first started, in microseconds. */
    OperationId operation;
    uint64_t age;
    NodeId welcomer;
    bool is_newcomer;
    bool is_leaving;
    bool has_left;
    uint32_t version; /* Changes whenever a transaction or a repair touches the node. */
    Repair *repair;   /* NULL without --repair. */
    NodeId edge_room[USUAL_ROW_LENGTH];
    Stage stage_room[USUAL_MOST_STAGES];
} DstNode;

static inline bool lock_is_free(const Lock *lock)
{
    return !lock->is_held && lock->sharers.length == 0;
}

static inline bool lock_is_open(const Lock *lock)
{
    return lock_is_free(lock) && !lock->is_resting;
}

static inline bool dst_has_left(const DstNode *node)
{
    return node->has_left;
}

/* Whether it has a whole table, with itself in every row. */
static inline bool dst_is_in_tree(const DstNode *node)
{
    return !node->is_newcomer && !dst_has_left(node);
}

static inline bool dst_is_in_transaction(const DstNode *node)
{
    return node->lock.is_held && !node->lock.is_survey && dst_is_in_tree(node);
}

/* Frees what it remembers of the transaction that holds its lock. */
void dst_node_clear_transaction(DstNode *node);
void dst_node_clear(void *state);
/* For a node that has left, once its lock is released. From then on it only answers `gone`. */
void dst_node_end_departure(DstNode *node, Port *port);
