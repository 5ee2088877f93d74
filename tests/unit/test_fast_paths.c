/* Each routine that was written for speed, against the plain way of doing the same. */
#include "base/output.h"
#include "base/parse.h"
#include "base/perfect_hash.h"
#include "base/random.h"
#include "base/text.h"
#include "chord/fingers.h"
#include "ringtree/extended/id_table.h"
#include "scenario/xml.h"
#include "scenario/xml_plain.h"
#include "sim/event_queue.h"
#include "support/suite.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum {
    ID_COUNT = 3000,
    ID_LAWS = 5,
};

/* Spread evenly, in a row, at every scale, with many repeats, or huddled at both ends. */
static NodeId draw_id(GRand *random, int law, uint32_t i)
{
    const uint64_t bits = random_bits(random);
    const NodeId ids[ID_LAWS] = {bits, i, bits >> (i % 64), bits % 5,
                                 i % 2 == 0 ? bits % 9999 : UINT64_MAX - bits % 9999};
    return ids[law];
}

START_TEST(long_lists_are_sorted_and_searched)
{
    g_autoptr(GRand) random = random_stream(1, "test");
    IdList ids = {0};
    for (uint32_t i = 0; i < ID_COUNT; i++) {
        ids_append(&ids, draw_id(random, _i, i));
    }
    g_autofree NodeId *expected = g_memdup2(ids.items, ID_COUNT * sizeof(NodeId));
    qsort(expected, ID_COUNT, sizeof(NodeId), ids_compare);
    for (uint32_t count = 0; count < ID_COUNT; count = 2 * count + 1) {
        ids_sort(&(IdList){ids.items, .count = count});
        for (uint32_t i = 1; i < count; i++) {
            ck_assert(ids.items[i - 1] <= ids.items[i]);
        }
    }
    ids_sort(&ids);
    ck_assert_mem_eq(ids.items, expected, ID_COUNT * sizeof(NodeId));
    for (uint32_t i = 0; i < 3 * ID_COUNT; i++) {
        const NodeId id = expected[i / 3] + i % 3 - 1;
        const uint32_t position = ids_lower_bound(&ids, id);
        ck_assert(position == ID_COUNT || expected[position] >= id);
        ck_assert(position == 0 || expected[position - 1] < id);
    }
    ids_clear(&ids);
}
END_TEST

START_TEST(a_table_gives_each_id_its_first_number)
{
    g_autoptr(GRand) random = random_stream(1, "test");
    IdList ids = {0};
    IdTable table = id_table_new(ID_COUNT);
    for (uint32_t i = 0; i < ID_COUNT; i++) {
        ids_append(&ids, draw_id(random, _i, i));
        id_table_add(&table, ids.items[i], i);
    }
    for (uint32_t i = 0; i < 2 * ID_COUNT; i++) {
        const NodeId id = ids.items[i / 2] + i % 2;
        const uint32_t position = ids_position(&ids, id);
        ck_assert_uint_eq(id_table_find(&table, id), position < ID_COUNT ? position : ID_ABSENT);
    }
    id_table_clear(&table);
    ids_clear(&ids);
}
END_TEST

static void expect_as_printf(double real, uint64_t number)
{
    char written[500] = "";
    FILE *file = fmemopen(written, sizeof written, "w");
    output_real(file, real);
    fputc(' ', file);
    output_number(file, number);
    fputc(' ', file);
    output_ids(file, (NodeId[]){number, number, number / 7}, 3);
    fclose(file);
    g_autofree char *expected = g_strdup_printf("%.9f %" PRIu64 " %" PRIu64 " %" PRIu64 " %" PRIu64,
                                                real, number, number, number, number / 7);
    ck_assert_str_eq(written, expected);
}

START_TEST(numbers_are_written_as_printf_would)
{
    static const double EDGES[] = {0,    0.9999999995, 0.9999999996, 1.5e-9, 0x1p-10, 3 * 0x1p-10,
                                   -0.0, -2.5,         1e15,         1e300,  INFINITY};
    for (size_t i = 0; i < G_N_ELEMENTS(EDGES); i++) {
        expect_as_printf(EDGES[i], UINT64_MAX);
    }
    g_autoptr(GRand) random = random_stream(1, "test");
    for (int i = 0; i < 10000; i++) {
        const double tie = (random_below(random, 1U << 30) + 0.5) / 1e9;
        expect_as_printf(i % 4 == 0 ? tie : ldexp(g_rand_double(random), i % 90 - 35),
                         random_bits(random) >> (i % 64));
    }
}
END_TEST

START_TEST(numbers_are_read_as_strtod_would)
{
    g_autoptr(GRand) random = random_stream(1, "test");
    for (int i = 0; i < 10000; i++) {
        g_autofree char *text =
            g_strdup_printf("%.*f", i % 19, ldexp(g_rand_double(random), i % 70));
        double real = 0;
        ck_assert(parse_real("it", text, 0, INFINITY, &real, NULL));
        ck_assert(real == g_ascii_strtod(text, NULL));
    }
    uint64_t number = 0;
    ck_assert(parse_integer("it", "18446744073709551615", 0, UINT64_MAX, &number, NULL));
    ck_assert_uint_eq(number, UINT64_MAX);
    ck_assert(!parse_integer("it", "18446744073709551616", 0, UINT64_MAX, &number, NULL));
}
END_TEST

typedef struct {
    Event arrival;
    double time;
    Event *handle;
    bool is_pending;
} Plan;

static void mark_done(void *data)
{
    Plan *plan = data;
    ck_assert(plan->is_pending);
    *plan = (Plan){0};
}

static void expect_earliest(EventQueue *event_queue, const Plan *plans, uint32_t count)
{
    const Plan *first = NULL;
    for (const Plan *plan = plans; plan < plans + count; plan++) {
        first = plan->is_pending && (first == NULL || plan->time < first->time) ? plan : first;
    }
    double time = 0;
    ck_assert(event_queue_next_time(event_queue, &time) == (first != NULL));
    if (first != NULL) {
        ck_assert(time == first->time);
        event_queue_run_next(event_queue);
        ck_assert(!first->is_pending);
    }
}

/* A few delays, so that events are chained; and a clock that also goes back, so that chains end. */
START_TEST(the_event_queue_goes_by_time_then_by_order_of_adding)
{
    g_autoptr(GRand) random = random_stream(1, "test");
    g_autofree Plan *plans = g_new0(Plan, ID_COUNT);
    EventQueue event_queue = {0};
    for (uint32_t count = 1; count <= ID_COUNT; count++) {
        Plan *plan = &plans[count - 1];
        const double now =
            floor(count / 20.0) + (random_below(random, 8) == 0 ? random_below(random, 9) : 9);
        const double delay = random_below(random, 5);
        *plan = (Plan){{.action = mark_done}, now + delay, .is_pending = true};
        if (random_below(random, 3) == 0) {
            event_queue_add_arrival(&event_queue, &plan->arrival, now, delay);
            expect_earliest(&event_queue, plans, count);
        } else {
            plan->time = now;
            plan->handle = event_queue_add(&event_queue, now, mark_done, plan);
        }
        const uint32_t reach = random_coin(random) ? 2 : 200;
        Plan *victim = &plans[count - 1 - random_below(random, MIN(count, reach))];
        if (victim->handle != NULL && random_coin(random)) {
            event_queue_cancel(&event_queue, victim->handle);
            *victim = (Plan){0};
        }
    }
    for (uint32_t i = 0; i < ID_COUNT; i++) {
        expect_earliest(&event_queue, plans, ID_COUNT);
    }
    event_queue_clear(&event_queue);
}
END_TEST

START_TEST(a_perfect_hash_gives_each_id_a_slot_of_its_own)
{
    g_autoptr(GRand) random = random_stream(1, "test");
    IdList ids = {0};
    for (uint32_t i = 0; i < ID_COUNT; i++) {
        const NodeId id = draw_id(random, _i, i);
        if (!ids_contain(&ids, id)) {
            ids_append(&ids, id);
        }
    }
    for (IdList some = ids; some.count > 0; some.count = some.count * 4 / 5) {
        PerfectHash hash = perfect_hash_new(&some);
        g_autofree bool *is_taken = g_new0(bool, hash.slot_count);
        for (uint32_t i = 0; i < some.count; i++) {
            const uint32_t slot = perfect_hash_slot(&hash, some.items[i]);
            ck_assert(slot < hash.slot_count && !is_taken[slot]);
            is_taken[slot] = true;
        }
        perfect_hash_clear(&hash);
    }
    ids_clear(&ids);
}
END_TEST

START_TEST(a_list_in_place_moves_to_the_heap_whole)
{
    NodeId storage[3];
    IdList list = ids_in_place(storage, G_N_ELEMENTS(storage));
    ids_append(&list, 7);
    ids_clear(&list);
    for (NodeId id = 0; id < 20; id++) {
        ids_insert(&list, 0, &id, 1);
        ck_assert((list.items == storage) == (id < 3));
        ck_assert(list.count == id + 1 && list.items[0] == id && list.items[id] == 0);
    }
    ids_clear(&list);
}
END_TEST

START_TEST(runs_of_fingers_change_as_an_array_would)
{
    const uint32_t bits = (uint32_t[]){1, 7, 64}[_i];
    g_autoptr(GRand) random = random_stream(1, "test");
    NodeId plain[MOST_FINGERS] = {0};
    Fingers fingers = {0};
    fingers_assign(&fingers, plain, bits);
    for (int step = 0; step < 3000; step++) {
        const NodeId old = random_below(random, 4);
        const NodeId new = random_below(random, 4);
        const FingerSet sparse = random_bits(random);
        const uint32_t place = random_below(random, bits);
        const FingerSet which = (step % 2 == 0 ? sparse : UINT64_C(7) << place) & largest_id(bits);
        const int change = step % 5;
        NodeId farther = new;
        for (uint32_t i = bits; i-- > 0; farther = plain[i]) {
            const bool is_changed = change < 3 ? (which >> i & 1) != 0 : plain[i] == old;
            plain[i] = !is_changed ? plain[i] : change == 4 ? farther : new;
        }
        if (change < 3) {
            fingers_point(&fingers, which, new);
        } else {
            (change == 3 ? fingers_replace : fingers_forget)(&fingers, old, new);
        }
        const IdList listed = fingers_list(&fingers, FINGER_STORAGE);
        ck_assert_uint_eq(listed.count, bits);
        ck_assert_mem_eq(listed.items, plain, bits * sizeof(NodeId));
        ck_assert_uint_eq(fingers_at(&fingers, place), plain[place]);
    }
    ids_clear(&fingers.nodes);
}
END_TEST

START_TEST(times_are_appended_as_printf_would)
{
    g_autoptr(GRand) random = random_stream(1, "test");
    for (uint32_t i = 0; i < 10 * ID_COUNT; i++) {
        const double real = (double)(random_bits(random) >> (i % 64)) / pow(10, i % 9);
        g_autoptr(GString) text = g_string_new(NULL);
        text_append_real(text, real);
        g_autofree char *expected = g_strdup_printf("%.15g", real);
        ck_assert_str_eq(text->str, expected);
    }
}
END_TEST

static bool log_opening(void *log, const XmlElement *element, GError **error)
{
    g_string_append_printf(log, "(%s %u %u", element->name, element->depth, element->line);
    for (uint32_t i = 0; i < element->attribute_count; i++) {
        g_string_append_printf(log, " %s=[%s]", element->attributes[i].name,
                               element->attributes[i].value);
    }
    return !xml_is(element, "host") || xml_require(element, "id", error) != NULL;
}

static bool log_closing(void *log, const XmlElement *element, char *text,
                        G_GNUC_UNUSED GError **error)
{
    g_string_append_printf(log, " %s %u [%s])", element->name, element->line, text_trim(text));
    return true;
}

static char *log_xml(const char *text)
{
    static const XmlHandlers handlers = {log_opening, log_closing};
    GString *log = g_string_new(NULL);
    g_autoptr(GError) error = NULL;
    if (!xml_parse("file", text, &handlers, log, &error)) {
        g_string_append(log, error->message);
    }
    return g_string_free(log, FALSE);
}

static bool is_plain(const char *text)
{
    g_autofree PlainXml *xml = plain_xml_new(text);
    PlainStep step = PLAIN_OPEN;
    while (step == PLAIN_OPEN || step == PLAIN_CLOSE) {
        step = plain_xml_next(xml, &(XmlElement){0});
    }
    return step == PLAIN_END;
}

START_TEST(plain_xml_is_read_as_libxml2_would)
{
    static const char *const PIECES[] = {
        "",     "<",       ">",       "/",         "\"",           "'",      " ",      "\n", "\t",
        "-",    "--",      "&amp;",   "\x01",      "\xEF\xBF\xBE", "\u00A0", "\u00E9", ":",  "x",
        "<a/>", "</zone>", "<!---->", " id=\"b\"", " xmlns=\"u\"", "]]>"};
    static const char BODY[] = "\n" XML_DOCTYPE "\n<platform version=\"4.1\">\n<!-- a - b -->\n"
                               "<zone id=\"z\"\n routing=\" Full \"><host id=\"a\" speed=\"\" />\n"
                               "<trace>\n</trace></zone></platform>\n<!-- end -->\n";
    uint32_t plain_count = 0;
    for (size_t place = 0; place < sizeof BODY - 1; place++) {
        for (size_t i = 0; i < 2 * G_N_ELEMENTS(PIECES); i++) {
            g_autofree char *body =
                g_strdup_printf("%.*s%s%s", (int)place, BODY, PIECES[i / 2], BODY + place + i % 2);
            g_autofree char *usual = g_strconcat(XML_HEADER, body, NULL);
            g_autofree char *odd = g_strconcat("<?xml version=\"1.1\"?>", body, NULL);
            g_autofree char *log = log_xml(usual);
            g_autofree char *expected = log_xml(odd);
            ck_assert(!is_plain(odd));
            ck_assert_str_eq(log, expected);
            plain_count += is_plain(usual);
        }
    }
    ck_assert_uint_gt(plain_count, sizeof BODY);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, times_are_appended_as_printf_would);
    tcase_add_test(tests, plain_xml_is_read_as_libxml2_would);
    tcase_add_loop_test(tests, long_lists_are_sorted_and_searched, 0, ID_LAWS);
    tcase_add_loop_test(tests, a_table_gives_each_id_its_first_number, 0, ID_LAWS);
    tcase_add_loop_test(tests, a_perfect_hash_gives_each_id_a_slot_of_its_own, 0, ID_LAWS);
    tcase_add_test(tests, a_list_in_place_moves_to_the_heap_whole);
    tcase_add_loop_test(tests, runs_of_fingers_change_as_an_array_would, 0, 3);
    tcase_add_test(tests, numbers_are_written_as_printf_would);
    tcase_add_test(tests, numbers_are_read_as_strtod_would);
    tcase_add_test(tests, the_event_queue_goes_by_time_then_by_order_of_adding);
}
