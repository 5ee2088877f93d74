/* The simulator's side of the records of operations. */
#pragma once

#include "ringtree/extended/operation.h"

#include <glib.h>

Operations *operations_new(void);
void operations_free(Operations *operations);

OperationId operations_add(Operations *operations, OperationKind kind, NodeId node, double start);
/* Keeps a copy. It may be NULL. */
void operations_set_result(Operations *operations, OperationId id, const char *result);
/* Gives the operation the next row, unless it has one. */
void operations_rank(Operations *operations, OperationId id);
uint32_t operations_row_count(const Operations *operations);

static inline bool operation_is_wrong(const Operation *operation)
{
    return operation->outcome != OUTCOME_FAILED && operation->judgement == ANSWER_WRONG;
}

const char *operations_outcome_name(Outcome outcome);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Registers, registers_free)
/* Once the run is over: a get that gave what it may not is wrong, whoever answered it. */
void registers_judge_reads(const Operations *operations, uint32_t bits);
