#include "results/write/spool.h"
#include "ringtree/extended/ids.h"
#include "support/suite.h"

enum {
    BATCH = 300
};

/* Around the edges of a batch and of a reading window. */
static const uint64_t COUNTS[] = {0, 1, 128, 129, BATCH, BATCH + 1, 5000};

static void expect_next(void *context, const void *record)
{
    uint64_t *next = context;
    ck_assert_uint_eq(*(const uint64_t *)record, (*next)++);
}

START_TEST(every_record_comes_back_once_and_in_order)
{
    const uint64_t count = COUNTS[_i];
    Spool *spool = spool_new(g_get_tmp_dir(), sizeof(uint64_t), BATCH, ids_compare, NULL);
    for (uint64_t i = 0; i < count; i++) {
        const uint64_t shuffled = i * 7919 % count; /* A prime, so this is a permutation. */
        spool_add(spool, &shuffled);
    }
    uint64_t next = 0;
    ck_assert(spool_drain(spool, expect_next, &next, NULL));
    ck_assert_uint_eq(next, count);
    spool_free(spool);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_record_comes_back_once_and_in_order, 0, G_N_ELEMENTS(COUNTS));
}
