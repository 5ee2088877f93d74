/* The metrics of a result folder small enough to sum by hand. */
#include "base/files.h"
#include "support/suite.h"
#include "sweep/metrics.h"

#include <math.h>

static const char OPERATIONS[] =
    "kind,node,argument,status,start,end,messages,hops,timeouts,correct,merges,transfers,bytes,"
    "result,missed,remote,stretch\n"
    "lookup,1,k,ok,0,2,4,1,0,true,,,100,,,1,1.5\n"
    "lookup,1,k,ok,1,4,6,3,2,false,,,200,,,2,4\n"
    "lookup,1,k,missing,10,11,8,5,1,false,,,600,,,3,2\n"
    "lookup,1,k,failed,10,50,30,9,7,false,,,900,,,4,\n"
    "lookup,1,k,ok,12,,2,,0,,,,50,,,0,\n"
    "leave,4,,ok,20,21,10,,,,0,0,10,,,0,\n"
    "leave,5,,ok,22,23,20,,,,2,0,10,,,0,\n"
    "leave,6,,ok,24,25,40,,,,1,1,10,,,0,\n"
    "leave,7,,failed,26,,5,,,,1,0,10,,,0,\n"
    /* It lies within the second lookup, and the offer overlaps both. */
    "broadcast,1,,ok,2,3,0,,,,,,0,6,2,0,\n"
    "offer,1,s,ok,2.5,3.5,0,,,,,,0,,,0,\n";

static const char TABLES[] =
    "<dst a='2' b='4' height='2'>"
    "<node id='1'><stage value='0'><member value='1'/><member value='2'/></stage>"
    "<stage value='1'><member value='1'/><member value='2'/><member value='3'/></stage></node>"
    "<node id='2'><stage value='0'><member value='1'/><member value='2'/></stage></node></dst>";

static const char RING[] = "node,predecessor,successors,fingers,inverse,keys\n"
                           "1,9,2 3,2 2 5 1,7,0\n2,1,2,2 2 2 2,,0\n";

static json_t *measure(const char *protocol, double from_seconds)
{
    g_autofree char *summary = g_strdup_printf(
        "{\"format\": 1, \"protocol\": \"%s\", \"nodes\": 2, \"messages\": 200, \"height\": 2,"
        " \"healing_seconds\": 7.5}",
        protocol);
    const char *const files[][2] = {
        {"summary.json", summary},
        {"operations.csv", OPERATIONS},
        {"nodes.csv", "node,host,sent,received\n1,a,150,10\n2,a,50,110\n3,a,0,0\n4,a,0,80\n"},
        {"messages.csv", "type,cause,count\na,maintenance,75\na,crash,3\nb,repair,4\nb,leave,9\n"},
        {"sites.csv", "from,to,count\nx,x,150\nx,y,20\ny,x,30\n"},
        {"windows.csv", "start,messages,bytes,maintenance_messages,repair_messages,remote_messages,"
                        "node_seconds\n0,180,9000,70,7,45,100\n10,120,4000,60,4,30,80\n"},
        {"tables.xml", TABLES},
        {"ring.csv", RING},
        {"keys.csv", "key,node,role,name\n"},
    };
    g_autofree char *folder = g_dir_make_tmp(NULL, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        ck_assert(files_write(folder, files[i][0], files[i][1], NULL));
    }
    g_autoptr(GError) error = NULL;
    json_t *metrics = metrics_measure(folder, from_seconds, &error);
    files_remove(folder, "");
    ck_assert_msg(metrics != NULL, "%s", error->message);
    return metrics;
}

/* NAN for a metric that must be absent. */
static const struct {
    const char *protocol;
    double from_seconds;
    const char *metric;
    double value;
} EXPECTED[] = {
    {"dst", 0, "members", 2},
    {"dst", 0, "height", 2},
    {"dst", 0, "maintenance_messages", 75},
    {"dst", 0, "busiest_percent", 40},
    {"dst", 0, "lookup_count", 5},
    {"dst", 0, "lookup_failed", 2},
    {"dst", 0, "lookup_missing", 1},
    {"dst", 0, "lookup_wrong", 2},
    {"dst", 0, "lookup_errors_per_10000", 8000},
    {"dst", 0, "lookup_messages", 50},
    {"dst", 0, "lookup_messages_mean", 6},
    {"dst", 0, "lookup_messages_max", 8},
    {"dst", 0, "lookup_bytes_mean", 300},
    {"dst", 0, "lookup_hops_mean", 3},
    {"dst", 0, "lookup_hops_max", 5},
    {"dst", 0, "lookup_timeouts_mean", 1},
    {"dst", 0, "lookup_seconds", 6},
    {"dst", 0, "lookup_seconds_mean", 2},
    {"dst", 0, "lookup_seconds_max", 3},
    {"dst", 0, "leave_hops_mean", NAN},
    {"dst", 0, "leave_plain_messages", 10},
    {"dst", 0, "leave_merge_messages", 20},
    {"dst", 0, "leave_transfer_messages", 40},
    {"dst", 0, "operation_count", 11},
    {"dst", 0, "lookup_hops_median", 3},
    {"dst", 0, "lookup_messages_p1", 4},
    {"dst", 0, "lookup_seconds_p99", 3},
    {"dst", 0, "lookup_remote_percent", 20},
    {"dst", 0, "lookup_stretch_median", 2},
    {"dst", 0, "broadcast_missed", 2},
    {"dst", 0, "broadcast_reach_percent", 75},
    {"dst", 0, "remote_percent", 25},
    {"dst", 0, "repair_messages", 7},
    {"dst", 0, "healing_seconds", 7.5},
    {"dst", 0, "unhealed_percent", 0},
    {"dst", 0, "invalid_percent", 100},
    {"dst", 0, "span_seconds", 25},
    {"dst", 0, "busy_seconds", 8},
    {"dst", 0, "window_messages", 180},
    {"dst", 0, "maintenance_per_node_second", 0.7},
    {"dst", 10, "window_messages", 120},
    {"dst", 10, "bytes_per_node_second", 50},
    {"dst", 10, "repair_per_node_second", 0.05},
    {"dst", 10, "window_remote_percent", 25},
    {"dst", 5, "window_messages", NAN},
    {"dst", 0, "leave_per_second", 3.0 / 8},
    {"dst", 0, "table_mean", 1.5},
    {"dst", 10, "lookup_count", 3},
    {"dst", 10, "span_seconds", 15},
    {"dst", 10, "maintenance_messages", 75},
    {"dst", 10, "busiest_percent", NAN},
    {"chord", 0, "table_mean", 2.5},
    {"chord", 0, "table_max", 4},
    {"chord", 0, "leave_plain_count", 3},
    {"unknown", 0, "leave_count", 4},
    {"unknown", 0, "leave_plain_count", NAN},
    {"unknown", 0, "table_mean", NAN},
};

START_TEST(a_metric_has_its_value)
{
    json_auto_t *metrics = measure(EXPECTED[_i].protocol, EXPECTED[_i].from_seconds);
    const json_t *value = json_object_get(metrics, EXPECTED[_i].metric);
    ck_assert_ptr_nonnull(metric_find(EXPECTED[_i].metric));
    ck_assert_msg(isnan(EXPECTED[_i].value)
                      ? value == NULL
                      : fabs(json_number_value(value) - EXPECTED[_i].value) < 1e-9,
                  "%s is %g", EXPECTED[_i].metric, json_number_value(value));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_metric_has_its_value, 0, G_N_ELEMENTS(EXPECTED));
}
