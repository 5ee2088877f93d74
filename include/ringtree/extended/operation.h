/* The rows of operations.csv. Audits read them; handlers never do. */
#pragma once

#include "ringtree/port.h"

/* What a deployment asks for, then the verbs of an events file. */
typedef enum {
    KIND_BOOTSTRAP,
    KIND_JOIN,
    KIND_LEAVE, /* The first verb. */
    KIND_CRASH,
    KIND_LOOKUP,
    KIND_PUT,
    KIND_GET,
    KIND_DELETE,
    KIND_BROADCAST,
    KIND_OFFER,
    KIND_SEARCH,
    KIND_REJOIN, /* Its row is a join. */
    KIND_DISCONNECT,
    KIND_RECONNECT,
    KIND_COUNT,
} OperationKind;

typedef uint32_t KindSet;
#define KIND_BIT(kind) (1U << (kind))

const char *kind_name(OperationKind kind);

enum {
    MOST_TALLIES = 4
};

typedef enum {
    ANSWER_UNJUDGED,
    ANSWER_CORRECT,
    ANSWER_WRONG,
} Judgement;

/* Read only. Later releases may add fields at its end. */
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
    uint32_t tallies[MOST_TALLIES]; /* Its share of the overlay's first counters. */
} Operation;

/* Of one that failed: whether it was refused on the spot, as when its node was no member. */
static inline bool operation_never_began(const Operation *operation)
{
    return operation->has_ended && operation->end <= operation->start && operation->messages == 0;
}

typedef struct Operations Operations;

uint32_t operations_count(const Operations *operations);
/* In the order in which they began. A record stays where it is as others are added. */
Operation *operations_at(const Operations *operations, OperationId id);
/* In the order in which they took effect. Once the run is over, every operation has a row. */
const Operation *operations_in_row(const Operations *operations, uint32_t row);

/*
 * What a read may give, going by the operations alone: each key is a regular register. A read gives
 * the value of the last write that ended before it began, or of one that overlapped either. A write
 * that failed may take effect at any time after its start, or never.
 */
typedef struct Registers Registers;

/* `bits` is the width of keys, as for store_key. */
Registers *registers_new(const Operations *operations, uint32_t bits);
void registers_free(Registers *registers);

/* For a read between two times. The key is the user's text, and the value NULL for "missing". */
bool registers_allow(const Registers *registers, const char *key, const char *value, double start,
                     double end);
