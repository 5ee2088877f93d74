#include "sim/operations.h"

#include <assert.h>
#include <stdio.h>

enum {
    BLOCK_LENGTH = 256
};

struct Operations {
    GPtrArray *blocks; /* Of records, by id. */
    uint32_t count;
    GArray *rows; /* OperationId. */
    GStringChunk *results;
};

Operations *operations_new(void)
{
    Operations *operations = g_new(Operations, 1);
    *operations =
        (Operations){g_ptr_array_new_with_free_func(g_free), 0,
                     g_array_new(FALSE, FALSE, sizeof(OperationId)), g_string_chunk_new(BUFSIZ)};
    return operations;
}

void operations_free(Operations *operations)
{
    g_ptr_array_unref(operations->blocks);
    g_array_unref(operations->rows);
    g_string_chunk_free(operations->results);
    g_free(operations);
}

OperationId operations_add(Operations *operations, OperationKind kind, NodeId node, double start)
{
    const OperationId id = operations->count++;
    if (id % BLOCK_LENGTH == 0) {
        g_ptr_array_add(operations->blocks, g_new(Operation, BLOCK_LENGTH));
    }
    *operations_at(operations, id) =
        (Operation){.kind = kind, .node = node, .outcome = OUTCOME_FAILED, .start = start};
    return id;
}

uint32_t operations_count(const Operations *operations)
{
    return operations->count;
}

Operation *operations_at(const Operations *operations, OperationId id)
{
    assert(id < operations->count);
    return (Operation *)operations->blocks->pdata[id / BLOCK_LENGTH] + id % BLOCK_LENGTH;
}

void operations_set_result(Operations *operations, OperationId id, const char *result)
{
    operations_at(operations, id)->result =
        result != NULL ? g_string_chunk_insert(operations->results, result) : NULL;
}

void operations_rank(Operations *operations, OperationId id)
{
    Operation *operation = operations_at(operations, id);
    if (!operation->has_rank) {
        operation->has_rank = true;
        g_array_append_val(operations->rows, id);
    }
}

uint32_t operations_row_count(const Operations *operations)
{
    return operations->rows->len;
}

const Operation *operations_in_row(const Operations *operations, uint32_t row)
{
    assert(row < operations->rows->len);
    return operations_at(operations, g_array_index(operations->rows, OperationId, row));
}

const char *operations_outcome_name(Outcome outcome)
{
    static const char *const names[] = {
        [OUTCOME_OK] = "ok", [OUTCOME_MISSING] = "missing", [OUTCOME_FAILED] = "failed"};
    return names[outcome];
}
