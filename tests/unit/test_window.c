#include "report/replay/window.h"
#include "support/suite.h"

/* A trace is by arrival, so its times of sending come in any order. */
START_TEST(a_window_keeps_the_earliest_messages_from_its_start)
{
    const uint64_t total = 100003;
    g_auto(Window) window = window_new(500);
    for (uint64_t i = 0; i < total; i++) {
        window_add(&window, &(TraceRow){.sent = (double)(i * 7919 % total), .to = 1, .place = i});
    }
    IdList nodes = window_close(&window);
    ck_assert(window.total == total && window.messages->len == WINDOW_MESSAGES && nodes.count == 2);
    for (guint i = 0; i < WINDOW_MESSAGES; i++) {
        ck_assert_double_eq(g_array_index(window.messages, TraceRow, i).sent, 500 + i);
    }
    ids_clear(&nodes);
}
END_TEST

START_TEST(a_window_ends_before_it_has_too_many_nodes)
{
    g_auto(Window) window = window_new(0);
    for (uint64_t i = 0; i < 1000; i++) {
        window_add(&window, &(TraceRow){.sent = (double)i, .to = i + 1, .place = i});
    }
    IdList nodes = window_close(&window);
    ck_assert(nodes.count == WINDOW_NODES && window.messages->len == WINDOW_NODES - 1);
    ids_clear(&nodes);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_window_keeps_the_earliest_messages_from_its_start);
    tcase_add_test(tests, a_window_ends_before_it_has_too_many_nodes);
}
