#include "base/result_folder.h"
#include "support/suite.h"

#include <stdio.h>

static void put(const char *folder, const char *name, const char *text)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    ck_assert(g_file_set_contents(path, text, -1, NULL));
}

START_TEST(the_tables_of_a_new_overlay_count_as_part_of_its_result)
{
    g_autofree char *parent = g_dir_make_tmp("ringtree-test-XXXXXX", NULL);
    g_autofree char *out = g_build_filename(parent, "out", NULL);
    {
        g_autoptr(ResultFolder) first = result_folder_open(out, NULL);
        put(first->draft, "summary.json", "{\"format\": 1, \"protocol\": \"kademlia\"}");
        put(first->draft, "buckets.csv", "node\n");
        ck_assert(result_folder_commit(first, NULL));
    }
    {
        g_autoptr(ResultFolder) second = result_folder_open(out, NULL);
        ck_assert_ptr_nonnull(second);
        put(out, "mine.csv", "written during the run");
        ck_assert(!result_folder_commit(second, NULL));
        g_autofree char *mine = g_build_filename(out, "mine.csv", NULL);
        ck_assert_int_eq(remove(mine), 0);
        ck_assert(result_folder_commit(second, NULL));
    }
    /* The second result was empty, and nothing else is left. */
    ck_assert_int_eq(remove(out), 0);
    ck_assert_int_eq(remove(parent), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_tables_of_a_new_overlay_count_as_part_of_its_result);
}
