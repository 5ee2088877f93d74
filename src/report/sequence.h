/* The messages of one operation, folded to fit a chart: which lifelines and which rows it has. */
#pragma once

#include "results/read/trace_rows.h"
#include "sweep/result.h"

/* An arrow, or a fold that stands for several messages of one type. */
typedef struct {
    const TraceRow *first;
    const char *phase; /* NULL until a type has one. */
    bool is_fold;
    uint32_t count;
    double last_sent;
    uint32_t from; /* Lifelines. A fold spans these two. */
    uint32_t to;
    const char *remark; /* On the receiver, or NULL. */
} SequenceRow;

typedef struct {
    const Result *result;
    uint32_t index;   /* Of the operation. */
    GArray *messages; /* TraceRow, by sending. */
    uint64_t omitted; /* Further messages, which were too many to hold. */
    Explanation explanation;
    IdList lifelines;
    uint32_t other_nodes; /* They share one more lifeline, the last. */
    uint32_t id_digits;
    GArray *rows; /* SequenceRow. */
} Sequence;

Sequence *sequence_new(const Result *result, uint32_t index);
void sequence_free(Sequence *sequence);

void sequence_add(Sequence *sequence, const TraceRow *message);
/* Once every message is added. Each is then in exactly one row. */
void sequence_fold(Sequence *sequence);

const OperationRecord *sequence_operation(const Sequence *sequence);
/* "leave with a transfer". */
const char *sequence_noun(const OperationRecord *operation);
/* "lookup, by node 5, for 20". Free it, and the next, with g_free. */
char *sequence_name(const OperationRecord *operation);
/* What follows the operation in a sentence: "failed", or "named node 23 as the owner". */
char *sequence_outcome(const OperationRecord *operation);
