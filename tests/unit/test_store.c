/* The key store that overlays share. */
#include "node/runtime.h"
#include "support/suite.h"

static const Record COPIES[] = {
    {{7, "a"}, "old", .version = 1},   {{7, "a"}, NULL, .version = 2},
    {{7, "b"}, "", .version = 1},      {{8, ""}, "first", .version = 3},
    {{8, ""}, "second", .version = 4},
};

static Store merge_from(uint32_t first, uint32_t stride)
{
    Store store = {0};
    for (uint32_t i = 0; i < G_N_ELEMENTS(COPIES); i++) {
        store_merge(&store, &COPIES[(first + i * stride) % G_N_ELEMENTS(COPIES)]);
    }
    return store;
}

static bool is_odd(G_GNUC_UNUSED const void *context, uint64_t id)
{
    return id % 2 == 1;
}

static const KeyFilter ODD_KEYS = {.accepts = is_odd};

START_TEST(the_latest_version_wins_in_any_order)
{
    Store store = merge_from((uint32_t)_i % 5, 1 + (uint32_t)_i / 5);
    ck_assert_ptr_null(store_find(&store, (Key){7, "a"})->value);
    ck_assert_str_eq(store_find(&store, (Key){7, "b"})->value, "");
    ck_assert_str_eq(store_find(&store, (Key){8, ""})->value, "second");
    ck_assert_ptr_null(store_find(&store, (Key){8, "a"}));
    store_clear(&store);
}

START_TEST(a_digest_tells_versions_and_names_apart)
{
    Store left = merge_from(0, 1);
    Store right = merge_from(3, 2);
    ck_assert_uint_eq(store_digest(&left, ALL_KEYS), store_digest(&right, ALL_KEYS));
    store_merge(&right, &(Record){{8, ""}, "third", .version = 5});
    ck_assert_uint_ne(store_digest(&left, ALL_KEYS), store_digest(&right, ALL_KEYS));
    ck_assert_uint_eq(store_digest(&left, ODD_KEYS), store_digest(&right, ODD_KEYS));
    store_merge(&left, &(Record){{9, "x"}, "same", .version = 1});
    store_merge(&right, &(Record){{9, "y"}, "same", .version = 1});
    ck_assert_uint_ne(store_digest(&left, ODD_KEYS), store_digest(&right, ODD_KEYS));
    store_clear(&left);
    store_clear(&right);
}

START_TEST(records_and_markers_survive_a_message)
{
    Store sent = merge_from(0, 1);
    Store got = {0};
    __attribute__((cleanup(message_draft_clear))) MessageDraft draft = {0};
    store_attach(&sent, ALL_KEYS, &draft);
    g_autofree Message *message = message_new(1, 0, &(Letter){WITH_DRAFT(draft)});
    store_merge_attached(&got, ODD_KEYS, message, message_ids(message));
    ck_assert_ptr_null(store_find(&got, (Key){7, "a"})->value);
    ck_assert_ptr_null(store_find(&got, (Key){8, ""}));
    store_merge_attached(&got, ALL_KEYS, message, message_ids(message));
    ck_assert_str_eq(store_find(&got, (Key){8, ""})->value, "second");
    ck_assert_uint_eq(store_digest(&got, ALL_KEYS), store_digest(&sent, ALL_KEYS));
    store_drop(&got, ODD_KEYS);
    ck_assert_ptr_null(store_find(&got, (Key){7, "b"}));
    ck_assert_ptr_nonnull(store_find(&got, (Key){8, ""}));
    store_clear(&sent);
    store_clear(&got);
}

START_TEST(even_an_old_copy_counts_as_an_arrival)
{
    Store store = merge_from(0, 1);
    const uint64_t before = store.arrivals;
    store_merge(&store, &COPIES[0]);
    ck_assert_uint_gt(store_find(&store, COPIES[0].key)->arrival, before);
    store_clear(&store);
}

START_TEST(two_values_of_one_version_settle_on_the_same)
{
    static const Record RIVALS[] = {{{1, ""}, "east", .version = 9},
                                    {{1, ""}, "west", .version = 9}};
    Store stores[2] = {0};
    store_merge(&stores[0], &RIVALS[0]);
    store_merge(&stores[1], &RIVALS[1]);
    ck_assert_uint_ne(store_digest(&stores[0], ALL_KEYS), store_digest(&stores[1], ALL_KEYS));
    for (int i = 0; i < 2; i++) {
        store_merge(&stores[i], &RIVALS[!i]);
        ck_assert_str_eq(store_find(&stores[i], RIVALS[0].key)->value, "west");
        store_clear(&stores[i]);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, two_values_of_one_version_settle_on_the_same);
    tcase_add_loop_test(tests, the_latest_version_wins_in_any_order, 0, 20);
    tcase_add_test(tests, a_digest_tells_versions_and_names_apart);
    tcase_add_test(tests, records_and_markers_survive_a_message);
    tcase_add_test(tests, even_an_old_copy_counts_as_an_arrival);
}
