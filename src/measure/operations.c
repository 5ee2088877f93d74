#include "measure/operations.h"

#include "base/csv.h"
#include "base/output.h"

struct Operations {
    GPtrArray *by_id;
    GPtrArray *by_row;
};

static void free_operation(void *operation)
{
    g_free(((Operation *)operation)->result);
    g_free(operation);
}

Operations *operations_new(void)
{
    Operations *operations = g_new(Operations, 1);
    operations->by_id = g_ptr_array_new_with_free_func(free_operation);
    operations->by_row = g_ptr_array_new();
    return operations;
}

void operations_free(Operations *operations)
{
    g_ptr_array_unref(operations->by_row);
    g_ptr_array_unref(operations->by_id);
    g_free(operations);
}

OperationId operations_add(Operations *operations, OperationKind kind, NodeId node, double start)
{
    Operation *operation = g_new(Operation, 1);
    *operation = (Operation){.kind = kind, .node = node, .outcome = OUTCOME_FAILED, .start = start};
    g_ptr_array_add(operations->by_id, operation);
    return operations->by_id->len - 1;
}

uint32_t operations_count(const Operations *operations)
{
    return operations->by_id->len;
}

Operation *operations_at(const Operations *operations, OperationId id)
{
    assert(id < operations->by_id->len);
    return operations->by_id->pdata[id];
}

void operations_rank(Operations *operations, OperationId id)
{
    Operation *operation = operations_at(operations, id);
    if (!operation->has_rank) {
        operation->has_rank = true;
        g_ptr_array_add(operations->by_row, operation);
    }
}

const Operation *operations_in_row(const Operations *operations, uint32_t row)
{
    assert(row < operations->by_row->len);
    return operations->by_row->pdata[row];
}

static void write_number(FILE *file, bool applies, uint64_t number)
{
    fputc(',', file);
    if (applies) {
        output_number(file, number);
    }
}

static void write_word(FILE *file, const char *word)
{
    fputc(',', file);
    fputs(word, file);
}

static void write_details(FILE *file, const Operation *operation)
{
    static const char *const judgements[] = {
        [ANSWER_UNJUDGED] = "", [ANSWER_CORRECT] = "true", [ANSWER_WRONG] = "false"};
    const OperationKind kind = operation->kind;
    const uint32_t *tallies = operation->tallies;
    const bool is_keyed = kind >= KIND_LOOKUP && kind <= KIND_DELETE;
    write_number(file, is_keyed || tallies[TALLY_TIMEOUTS] > 0, tallies[TALLY_TIMEOUTS]);
    write_word(file, judgements[operation->judgement]);
    write_number(file, operation->has_missed, operation->missed);
    write_number(file, kind == KIND_JOIN, tallies[TALLY_SPLITS]);
    write_number(file, kind == KIND_LEAVE, tallies[TALLY_MERGES]);
    write_number(file, kind == KIND_LEAVE, tallies[TALLY_TRANSFERS]);
    write_number(file, true, operation->bytes);
}

static void write_row(FILE *file, const Operation *operation)
{
    static const char *const outcomes[] = {
        [OUTCOME_OK] = "ok", [OUTCOME_MISSING] = "missing", [OUTCOME_FAILED] = "failed"};
    fputs(kind_name(operation->kind), file);
    write_number(file, true, operation->node);
    write_number(file, operation->has_contact, operation->contact);
    csv_write_text(file, operation->argument);
    write_word(file, outcomes[operation->outcome]);
    fputc(',', file);
    csv_write_text(file, operation->result);
    fprintf(file, ",%.9f,", operation->start);
    if (operation->has_ended) {
        fprintf(file, "%.9f", operation->end);
    }
    write_number(file, true, operation->messages);
    write_number(file, operation->has_hops, operation->hops);
    write_details(file, operation);
    fputs(CSV_END, file);
}

bool operations_write(const Operations *operations, const char *folder, GError **error)
{
    FILE *file = output_open(folder, "operations.csv", error);
    if (file == NULL) {
        return false;
    }
    fputs("kind,node,argument,status,result,start,end,messages,hops,"
          "timeouts,correct,missed,splits,merges,transfers,bytes" CSV_END,
          file);
    for (uint32_t row = 0; row < operations_count(operations); row++) {
        write_row(file, operations_in_row(operations, row));
    }
    return output_close(file, "operations.csv", error);
}
