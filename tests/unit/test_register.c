/* The model that reads are judged by. */
#include "sim/operations.h"
#include "support/suite.h"

static void add_write(Operations *operations, const char *key, const char *value, double start,
                      double end, Outcome outcome)
{
    const OperationId id =
        operations_add(operations, value != NULL ? KIND_PUT : KIND_DELETE, 0, start);
    Operation *write = operations_at(operations, id);
    write->argument = key;
    write->value = value;
    write->end = end;
    write->has_ended = true;
    write->outcome = outcome;
}

static const struct {
    const char *key;
    const char *value;
    double start;
    double end;
    bool is_allowed;
} READS[] = {
    {"7", NULL, 0, 0.5, true},    {"7", "a", 0, 0.5, false},     {"7", "a", 0, 1, true},
    {"7", NULL, 1.5, 3, true},    {"7", NULL, 2.5, 2.6, false},  {"07", "a", 2.5, 2.6, true},
    {"7", "a", 4.5, 9, true},     {"7", "a", 5.5, 5.6, false},   {"7", "b", 9, 9, true},
    {"7", "c", 9, 9, true},       {"7", "b", 12, 12, false},     {"7", NULL, 12, 12, true},
    {"7", "failed", 2, 2, false}, {"7", "failed", 99, 99, true}, {"7", "refused", 99, 99, false},
    {"7", "a", 22, 22, true},     {"7", "", 12, 12, false},      {"8", "a", 3, 3, false},
    {"8", NULL, 3, 3, true},
};

START_TEST(a_read_gives_the_last_write_or_one_that_overlaps)
{
    Operations *operations = operations_new();
    add_write(operations, "7", "a", 20, 21, OUTCOME_OK);
    add_write(operations, "7", "a", 1, 2, OUTCOME_OK);
    add_write(operations, "7", "b", 4, 5, OUTCOME_OK);
    add_write(operations, "7", "c", 3, 6, OUTCOME_OK);
    add_write(operations, "7", NULL, 10, 11, OUTCOME_MISSING);
    add_write(operations, "7", "failed", 3, 4, OUTCOME_FAILED);
    add_write(operations, "7", "refused", 3, 3, OUTCOME_FAILED);
    g_autoptr(Registers) registers = registers_new(operations, 6);
    ck_assert_int_eq(
        registers_allow(registers, READS[_i].key, READS[_i].value, READS[_i].start, READS[_i].end),
        READS[_i].is_allowed);
    operations_free(operations);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_read_gives_the_last_write_or_one_that_overlaps, 0,
                        G_N_ELEMENTS(READS));
}
