/* The thesis's figures, and our corrections to its departure chapter. */
#include "dst/check/model.h"
#include "dst/node.h"
#include "support/dst_shape.h"
#include "support/suite.h"

enum {
    SEEDS = 20
};

static const struct {
    OperationKind kind;
    NodeId node;
    const char *before;
    const char *after;
    uint32_t tallies[MOST_TALLIES];
} FIGURES[] = {
    {KIND_JOIN,
     52,
     "[[1 42 50 51][8 21][14 38][32 48]]",
     "[[[1 50 52][14 38][42 51]] [[8 21][32 48]]]",
     {[TALLY_SPLITS] = 2}},
    {KIND_JOIN,
     54,
     "[[[1 50 52 53][14 38][42 51]] [[8 21][32 48]]]",
     "[[[1 52 54][14 38][42 51][50 53]] [[8 21][32 48]]]",
     {[TALLY_SPLITS] = 1}},
    {KIND_LEAVE,
     40,
     "[[[42 48 5 45][25 40][34 20 29]] [[47 21 43 23][13 56 2 19][24 6 55 3]]]",
     "[[[42 48 5 45][25 34 20 29]] [[47 21 43 23][13 56 2 19][24 6 55 3]]]",
     {[TALLY_MERGES] = 1}},
    {KIND_LEAVE,
     9,
     "[[[9 16][52 54 14]] [[12 0 7 27][32 46 37]] [[1 61 62][28 50 60][63 35]]]",
     "[[[16 52 54 14][12 0 7 27][32 46 37]] [[1 61 62][28 50 60][63 35]]]",
     {[TALLY_MERGES] = 2}},
    {KIND_LEAVE,
     32,
     "[[[16 52 54 14][12 0 7 27][32 37]] [[1 61 62][28 50 60][63 35]]]",
     "[[[16 52 54 14][12 0][7 27 37]] [[1 61 62][28 50 60][63 35]]]",
     {[TALLY_TRANSFERS] = 1}},
    {KIND_LEAVE,
     8,
     "[[[[1 70 72][64 67][68 71]] [[52 55][58 61]] [[60 63][66 69]]]"
     " [[[8 21][32 48]] [[42 51][54 57]]] [[[14 38][50 53]] [[56 59][62 65]]]]",
     "[[[[1 70 72][64 67][68 71]] [[52 55][58 61]] [[60 63][66 69]] [[21 32 48][42 51][54 57]]]"
     " [[[14 38][50 53]] [[56 59][62 65]]]]",
     {[TALLY_MERGES] = 3}},
};

START_TEST(the_handlers_draw_the_figure)
{
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        g_autoptr(Story) story = story_from_shape("2,4", FIGURES[_i].before, seed);
        if (FIGURES[_i].kind == KIND_JOIN) {
            story_join(story, FIGURES[_i].node, 1, 1, STAYS);
        } else {
            story_leave(story, FIGURES[_i].node, 1);
        }
        expect_shape(story, FIGURES[_i].after);
        ck_assert_mem_eq(story_operation(story, FIGURES[_i].kind, 0)->tallies, FIGURES[_i].tallies,
                         sizeof FIGURES[_i].tallies);
    }
}

START_TEST(the_model_draws_the_figure)
{
    g_autoptr(Model) model = model_from_shape(2, 4, FIGURES[_i].before);
    ck_assert(FIGURES[_i].kind == KIND_JOIN ? model_join(model, FIGURES[_i].node, 1)
                                            : model_leave(model, FIGURES[_i].node));
    g_autofree char *shape = model_shape(model);
    ck_assert_str_eq(shape, FIGURES[_i].after);
}

static void expect_departure(const char *bounds, const char *before, NodeId leaver,
                             const char *after)
{
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        g_autoptr(Story) story = story_from_shape(bounds, before, seed);
        story_leave(story, leaver, 1);
        expect_shape(story, after);
    }
}

START_TEST(a_donor_that_is_not_full_still_keeps_the_least_size)
{
    expect_departure("3,6", "[[1 2 3][4 5 6 7 8]]", 1, "[[2 3 4 5][6 7 8]]");
    expect_departure("3,6", "[[4 5 6 7 8][1 2 3]]", 1, "[[4 5 6][7 8 2 3]]");
}

START_TEST(positions_decide_the_side_of_a_merge_even_at_the_ends_of_a_row)
{
    expect_departure("2,4", "[[1 2][3 4 5 6][7 8]]", 1, "[[3 4 5 6][2 7 8]]");
    expect_departure("2,4", "[[1 2][3 4 5 6][7 8]]", 8, "[[1 2 7][3 4 5 6]]");
}

START_TEST(a_merge_reaches_each_node_once_even_where_sizes_coincide)
{
    /* The merged row has as many entries as the host's neighbour and as the parent. */
    g_autoptr(Story) story = story_from_shape("2,4", "[[1 2][3 4][5 6 7]]", 1);
    story_leave(story, 1, 1);
    expect_shape(story, "[[2 3 4][5 6 7]]");
    ck_assert_uint_eq(story_messages(story, "merge"), 2); /* Node 2 starts it. */
    ck_assert_uint_eq(story_messages(story, "clean_upper_stage"), 3);
}

static Table table_with_upper_row(NodeId self, NodeId left, NodeId right)
{
    Table table = {.self = self};
    table_reset(&table, 2);
    table_set_row(&table, 1, (const NodeId[]){left, right}, 2);
    return table;
}

START_TEST(shift_bro_stops_at_the_end_of_a_row_that_is_not_full)
{
    Table table = table_with_upper_row(2, 1, 2);
    NodeId lost = 0;
    ck_assert(!table_shift_bro(&table, 1, 9, SIDE_RIGHT, &lost));
    ck_assert(table_shift_bro(&table, 1, 9, SIDE_LEFT, &lost));
    ck_assert_uint_eq(lost, 1);
    ck_assert_uint_eq(table_row(&table, 1)->items[0], 2);
    ck_assert_uint_eq(table_row(&table, 1)->items[1], 9);
    ck_assert(!table_shift_bro(&table, 1, 8, SIDE_LEFT, &lost));
    table_reset(&table, 0);
}

START_TEST(replace_bro_never_replaces_the_node_itself)
{
    Table table = table_with_upper_row(2, 1, 2);
    ck_assert(!table_replace_bro(&table, 1, 2, 9));
    ck_assert(table_replace_bro(&table, 1, 1, 9));
    ck_assert_uint_eq(table_row(&table, 1)->items[0], 9);
    ck_assert_uint_eq(table_row(&table, 1)->items[1], 2);
    table_reset(&table, 0);
}

static uint32_t pred_count(const Story *story, NodeId id, uint32_t stage)
{
    return table_preds(&((const DstNode *)story_node(story, id))->table, stage)->count;
}

START_TEST(no_single_node_represents_the_donor_after_a_transfer)
{
    g_autoptr(Story) story = story_from_shape(
        "3,6", "[[1 2 3 4 5 6][7 8 9][10 11 12 13 14 15][16 17 18 19 20 21]]", (uint64_t)_i);
    story_leave(story, 9, 1);
    expect_shape(story, "[[1 2 3][4 5 6 7 8][10 11 12 13 14 15][16 17 18 19 20 21]]");
    for (NodeId kept = 1; kept <= 3; kept++) {
        ck_assert_uint_lt(pred_count(story, kept, 1), 14); /* Of 17 in all. */
    }
}

START_TEST(no_single_node_represents_the_orphans_after_a_merge)
{
    g_autoptr(Story) story = story_from_shape(
        "2,4", "[[[1 2][3 4 5]] [[6 7 8 9][10 11 12 13][14 15 16 17]]]", (uint64_t)_i);
    story_leave(story, 1, 1);
    expect_shape(story, "[[2 3 4 5][6 7 8 9][10 11 12 13][14 15 16 17]]");
    for (NodeId orphan = 2; orphan <= 5; orphan++) {
        ck_assert_uint_lt(pred_count(story, orphan, 1), 9); /* Of 12 in all. */
    }
}

START_TEST(departures_from_one_group_at_one_instant_are_synchronised)
{
    g_autoptr(Story) story = story_from_shape("2,4", "[[1 2][3 4][5 6 7 8]]", (uint64_t)_i);
    for (NodeId id = 5; id <= 8; id++) {
        story_leave(story, id, 1);
    }
    expect_shape(story, "[[1 2][3 4]]");
}

START_TEST(a_transfer_is_made_of_the_thesis_s_messages)
{
    g_autoptr(Story) story = story_from_shape("2,4", "[[1 2 3 4][5 6]]", 1);
    story_leave(story, 6, 1);
    expect_shape(story, "[[1 2][3 4 5]]");
    ck_assert_uint_eq(story_messages(story, "transfer"), 1);
    ck_assert_uint_eq(story_messages(story, "cut_node"), 3);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_handlers_draw_the_figure, 0, G_N_ELEMENTS(FIGURES));
    tcase_add_loop_test(tests, the_model_draws_the_figure, 0, G_N_ELEMENTS(FIGURES));
    tcase_add_test(tests, a_donor_that_is_not_full_still_keeps_the_least_size);
    tcase_add_test(tests, positions_decide_the_side_of_a_merge_even_at_the_ends_of_a_row);
    tcase_add_test(tests, a_merge_reaches_each_node_once_even_where_sizes_coincide);
    tcase_add_test(tests, shift_bro_stops_at_the_end_of_a_row_that_is_not_full);
    tcase_add_test(tests, replace_bro_never_replaces_the_node_itself);
    tcase_add_loop_test(tests, no_single_node_represents_the_donor_after_a_transfer, 0, 5);
    tcase_add_loop_test(tests, no_single_node_represents_the_orphans_after_a_merge, 0, 5);
    tcase_add_loop_test(tests, departures_from_one_group_at_one_instant_are_synchronised, 0, 10);
    tcase_add_test(tests, a_transfer_is_made_of_the_thesis_s_messages);
}
