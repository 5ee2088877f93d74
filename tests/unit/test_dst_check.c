/* The checker must fail, and say where, for each way in which tables can be wrong. */
#include "dst/check/check.h"
#include "dst/node.h"
#include "support/dst_shape.h"
#include "support/suite.h"

static const char SHAPE[] = "[[[1 2][3 4 5]] [[6 7][8 9][10 11 12 13]]]";

static Story *story;

static void plant(void)
{
    story = story_from_shape("2,4", SHAPE, 1);
    expect_shape(story, SHAPE);
}

static void uproot(void)
{
    story_free(story);
}

static Table *table_of(NodeId id)
{
    return &((DstNode *)story_node(story, id))->table;
}

static NodeId *row_of(NodeId id, uint32_t stage)
{
    return table_row(table_of(id), stage)->items;
}

static void expect_fault(const char *phrase)
{
    dst_check(story->settings->own, world_inspection(story->world), &story->verdict);
    ck_assert_msg(strstr(story_faults(story), phrase) != NULL, "got: %s", story_faults(story));
}

START_TEST(a_group_is_too_small)
{
    *(DstSettings *)story->settings->own = (DstSettings){.least = 3, .most = 6};
    expect_fault("node 1, stage 0, rule 1");
}

START_TEST(a_group_is_too_large)
{
    ((DstSettings *)story->settings->own)->most = 3;
    expect_fault("node 10, stage 0, rule 1");
}

START_TEST(the_root_has_one_child)
{
    for (NodeId id = 1; id <= 13; id++) {
        table_add_stage(table_of(id));
    }
    expect_fault("node 1, stage 3, rule 1");
}

START_TEST(a_node_has_another_height)
{
    table_add_stage(table_of(9));
    expect_fault("node 9, stage 3, rule 2");
}

START_TEST(a_node_orders_children_otherwise)
{
    NodeId *row = row_of(7, 1);
    const NodeId second = row[1];
    row[1] = row[2];
    row[2] = second;
    expect_fault("node 7, stage 1, rule 2");
}

START_TEST(a_node_misses_a_child)
{
    table_del_member(table_of(7), 1, 2, 1);
    expect_fault("node 7, stage 1, rule 2");
}

START_TEST(two_trees_stand_side_by_side)
{
    for (NodeId id = 1; id <= 13; id++) {
        table_set_row(table_of(id), 2, &id, 1);
        table_del_root(table_of(id));
    }
    expect_fault("node 6, stage 1, rule 2");
}

START_TEST(a_representative_is_dead)
{
    row_of(4, 2)[1] = 99;
    expect_fault("node 4, stage 2, rule 3");
}

START_TEST(a_representative_is_in_the_wrong_child)
{
    row_of(7, 1)[1] = 3;
    expect_fault("node 7, stage 1, rule 3");
}

START_TEST(a_node_is_not_its_own_representative)
{
    row_of(7, 1)[0] = 6;
    expect_fault("node 7, stage 1, rule 3");
}

START_TEST(a_predecessor_is_missing)
{
    const NodeId rep = row_of(1, 2)[1];
    table_del_pred(table_of(rep), 2, 1);
    g_autofree char *place = g_strdup_printf("node %d, stage 2, rule 4", (int)rep);
    expect_fault(place);
}

START_TEST(a_predecessor_is_stale)
{
    table_add_pred(table_of(3), 1, 12);
    expect_fault("node 3, stage 1, rule 4");
}

START_TEST(a_predecessor_is_listed_twice)
{
    ids_append((IdList *)table_preds(table_of(row_of(1, 2)[1]), 2), 1);
    expect_fault("stage 2, rule 4");
}

START_TEST(a_lock_was_never_released)
{
    ((DstNode *)story_node(story, 5))->lock.is_held = true;
    expect_fault("node 5 is still locked");
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, plant, uproot);
    tcase_add_test(tests, a_group_is_too_small);
    tcase_add_test(tests, a_group_is_too_large);
    tcase_add_test(tests, the_root_has_one_child);
    tcase_add_test(tests, a_node_has_another_height);
    tcase_add_test(tests, a_node_orders_children_otherwise);
    tcase_add_test(tests, a_node_misses_a_child);
    tcase_add_test(tests, two_trees_stand_side_by_side);
    tcase_add_test(tests, a_representative_is_dead);
    tcase_add_test(tests, a_representative_is_in_the_wrong_child);
    tcase_add_test(tests, a_node_is_not_its_own_representative);
    tcase_add_test(tests, a_predecessor_is_missing);
    tcase_add_test(tests, a_predecessor_is_stale);
    tcase_add_test(tests, a_predecessor_is_listed_twice);
    tcase_add_test(tests, a_lock_was_never_released);
}
