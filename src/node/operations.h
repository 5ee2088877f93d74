/* One record for each operation: the rows of operations.csv. Audits read them; handlers never do.
 */
#pragma once

#include "node/port.h"
#include "scenario/kind.h"

typedef enum {
    ANSWER_UNJUDGED,
    ANSWER_CORRECT,
    ANSWER_WRONG,
} Judgement;

typedef struct {
    OperationKind kind;
    NodeId node;
    bool has_contact; /* Of a join, or false when it founded an overlay. */
    NodeId contact;
    const char *argument;
    const char *value;
    const char *result;
    Outcome outcome; /* OUTCOME_FAILED until it ends. */
    bool has_ended;
    bool has_rank;
    bool has_hops;
    bool has_missed;
    Judgement judgement;
    double start;
    double end;
    uint64_t messages;
    uint64_t bytes;
    uint64_t remote;       /* Its messages that crossed sites. */
    double direct_seconds; /* A lookup's round trip between asker and owner, or 0. */
    uint64_t hops;
    uint32_t missed;
    uint32_t timeouts;
    uint32_t tallies[MOST_TALLIES];
} Operation;

/* Of one that failed: whether it was refused on the spot, as when its node was no member. */
static inline bool operation_never_began(const Operation *operation)
{
    return operation->has_ended && operation->end <= operation->start && operation->messages == 0;
}

static inline bool operation_is_wrong(const Operation *operation)
{
    return operation->outcome != OUTCOME_FAILED && operation->judgement == ANSWER_WRONG;
}

typedef struct Operations Operations;

Operations *operations_new(void);
void operations_free(Operations *operations);

OperationId operations_add(Operations *operations, OperationKind kind, NodeId node, double start);
uint32_t operations_count(const Operations *operations);
/* The record stays where it is as others are added. */
Operation *operations_at(const Operations *operations, OperationId id);

/* Keeps a copy. It may be NULL. */
void operations_set_result(Operations *operations, OperationId id, const char *result);

/* Gives the operation the next row, unless it has one. */
void operations_rank(Operations *operations, OperationId id);
/* The operation of a row. Once the run is over, every operation has one. */
const Operation *operations_in_row(const Operations *operations, uint32_t row);

const char *operations_outcome_name(Outcome outcome);
