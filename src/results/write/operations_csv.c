#include "results/write/operations_csv.h"

#include "base/csv.h"
#include "base/output.h"
#include "ringtree/extended/metrics.h"

static void write_number(FILE *file, bool applies, uint64_t number)
{
    putc_unlocked(',', file);
    if (applies) {
        output_number(file, number);
    }
}

static void write_real(FILE *file, bool applies, double real)
{
    putc_unlocked(',', file);
    if (applies) {
        output_real(file, real);
    }
}

static void write_word(FILE *file, const char *word)
{
    putc_unlocked(',', file);
    fputs_unlocked(word, file);
}

/* The DST's counters. Every run has their columns, so that one script reads them all. */
static const ProtocolCounter FIXED_TALLIES[] = {{"splits", .kinds = KIND_BIT(KIND_JOIN)},
                                                {"merges", .kinds = KIND_BIT(KIND_LEAVE)},
                                                {"transfers", .kinds = KIND_BIT(KIND_LEAVE)}};

static void write_tally(FILE *file, const ProtocolCounter *column, const RunRecord *run,
                        const Operation *operation)
{
    const bool applies = (column->kinds & KIND_BIT(operation->kind)) != 0;
    const ProtocolCounter *own = run->overlay->counters;
    uint32_t count = 0;
    for (uint32_t i = 0; applies && own != NULL && i < MOST_TALLIES && own[i].name != NULL; i++) {
        count += g_str_equal(own[i].name, column->name) ? operation->tallies[i] : 0;
    }
    write_number(file, applies, count);
}

/* The overlay's other tallies, whose columns go last. */
static bool is_own_column(const ProtocolCounter *counter)
{
    bool is_own = counter->kinds != 0;
    for (size_t i = 0; i < G_N_ELEMENTS(FIXED_TALLIES); i++) {
        is_own &= !g_str_equal(counter->name, FIXED_TALLIES[i].name);
    }
    return is_own;
}

static void write_details(FILE *file, const RunRecord *run, const Operation *operation)
{
    static const char *const judgements[] = {
        [ANSWER_UNJUDGED] = "", [ANSWER_CORRECT] = "true", [ANSWER_WRONG] = "false"};
    const bool is_keyed = kind_is_keyed(operation->kind);
    write_number(file, is_keyed || operation->timeouts > 0, operation->timeouts);
    write_word(file, judgements[operation->judgement]);
    write_number(file, operation->has_missed, operation->missed);
    for (size_t i = 0; i < G_N_ELEMENTS(FIXED_TALLIES); i++) {
        write_tally(file, &FIXED_TALLIES[i], run, operation);
    }
    write_number(file, true, operation->bytes);
    write_number(file, true, operation->remote);
    const bool has_stretch = operation->outcome == OUTCOME_OK && operation->direct_seconds > 0;
    write_real(file, has_stretch,
               has_stretch ? (operation->end - operation->start) / operation->direct_seconds : 0);
}

static void write_row(FILE *file, const RunRecord *run, uint32_t row)
{
    const Operation *operation = operations_in_row(run->operations, row);
    fputs_unlocked(kind_name(operation->kind), file);
    write_number(file, true, operation->node);
    write_number(file, operation->has_contact, operation->contact);
    csv_write_text(file, operation->argument);
    write_word(file, operations_outcome_name(operation->outcome));
    putc_unlocked(',', file);
    csv_write_text(file, operation->result);
    write_real(file, true, operation->start);
    write_real(file, operation->has_ended, operation->end);
    write_number(file, true, operation->messages);
    write_number(file, operation->has_hops, operation->hops);
    write_details(file, run, operation);
    write_number(file, true, row + 1);
    for (const ProtocolCounter *own = run->overlay->counters; own != NULL && own->name != NULL;
         own++) {
        if (is_own_column(own)) {
            write_tally(file, own, run, operation);
        }
    }
    fputs_unlocked(CSV_END, file);
}

static void write_header(FILE *file, const ProtocolCounter *own)
{
    fputs("kind,node,argument,status,result,start,end,messages,hops,timeouts,correct,missed,"
          "splits,merges,transfers,bytes,remote,stretch,operation",
          file);
    for (; own != NULL && own->name != NULL; own++) {
        if (is_own_column(own)) {
            fprintf(file, "," OWN_PREFIX "%s", own->name);
        }
    }
    fputs(CSV_END, file);
}

bool operations_csv_write(const RunRecord *run, const char *folder, GError **error)
{
    FILE *file = output_open(folder, "operations.csv", error);
    if (file == NULL) {
        return false;
    }
    write_header(file, run->overlay->counters);
    for (uint32_t row = 0; row < operations_count(run->operations); row++) {
        write_row(file, run, row);
    }
    return output_close(file, "operations.csv", error);
}
