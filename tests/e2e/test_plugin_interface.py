"""What plug-ins of a release may count on, and what the extended headers give a new one."""
import csv
import re

from harness import RINGTREE, ROOT
from test_plugin import PluginCase, call

RELEASED = ROOT / "tests/fixtures/plugin-interface-1"

OWN_FIGURES = """
#include <ringtree/extended/metrics.h>
#include <ringtree/extended/workload.h>

static const ProtocolCounter COUNTERS[] = {
    {"greetings", "Greetings <sent>"}, {"asked", .kinds = KIND_BIT(KIND_JOIN)}, {0}};

static double peers_mean(const void *settings, const Inspection *inspection)
{
    double sum = 0;
    for (uint32_t i = 0; i < inspection_members(inspection)->count; i++) {
        sum += ((const Node *)inspection_node(inspection, i))->peers.count;
    }
    return sum / inspection_members(inspection)->count;
}
static const ProtocolGauge GAUGES[] = {{"peers", "Peers of a node", peers_mean}, {0}};

static void write_nodes(const void *settings, const Inspection *inspection, TableWriter *writer)
{
    for (uint32_t i = 0; i < inspection_members(inspection)->count; i++) {
        const Node *node = inspection_node(inspection, i);
        cell_integer(writer, node->id);
        cell_ids(writer, &node->peers);
        cell_real(writer, 0.5);
        cell_text(writer, "=1,2");
    }
}
static const ProtocolTable TABLES[] = {{"nodes", "node,peers,half,note", write_nodes}, {0}};

static void fault_node_7(const void *settings, const Inspection *inspection, Verdict *verdict)
{
    for (uint32_t i = 0; i < inspection_members(inspection)->count; i++) {
        const Node *node = inspection_node(inspection, i);
        if (node->id == 7 && node->peers.count > 0) {
            verdict_fault(verdict, "seven has company");
        }
    }
}

static void draw_pair(Workload *workload)
{
    workload_option(workload, "timeout", "%d", 3);
    workload_add_node(workload, (WorkloadNode){.id = 1, .deadline = 1e9, .is_founder = true});
    workload_add_node(workload, (WorkloadNode){NEWCOMER, 1, 5, 1e9});
    workload_add_event(workload, 50, 1, KIND_BROADCAST, NULL);
    workload_set_horizon(workload, 60);
}

static const Protocol PROTOCOL = {
"""
COUNT = "port_count(port, 0, 1); port_count(port, 1, 1); port_ask("
SWEEP = """\
[experiment]
seeds = 1..2
[parameters]
nodes = 4; 8
[deployment]
nodes = {nodes}
[run]
plugin = changed.so
[plot own]
x = nodes
y = own_peers
"""


def functions(folder):
    """Those that the headers declare, and leave to the program."""
    text = "".join(path.read_text() for path in folder.rglob("*.h"))
    return set(re.findall(r"^(?!static|typedef)[A-Za-z][\w ]*[ *]([a-z_]+)\(", text, re.M))


class Released(PluginCase):
    def compile(self, headers, added=""):
        source = self.write("released.c", (RELEASED / "released.c").read_text() + added)
        call("cc", "-std=c11", "-Wall", "-Wextra", "-Wpedantic", "-Werror", "-shared", "-fPIC",
             "-I", headers, "-o", self.scratch / "released.so", source)
        return "released.so"

    def assert_released_counts(self, library):
        result = self.simulate(ROOT / "tests/fixtures/release-0.1.0/platform.xml",
                               RELEASED / "nodes.xml", "--plugin", library, "--period", 100)
        with open(RELEASED / "messages.csv", newline="") as file:
            expected = list(csv.DictReader(file))
        self.assertEqual([{name: row[name] for name in expected[0]}
                          for row in result.rows("messages.csv")], expected)
        self.ringtree("check", "out", "--plugin", library)
        self.ringtree("explore", "--plugin", library, "--schedules", 20, "--faults")

    def test_the_program_exports_the_headers_functions_and_no_more(self):
        symbols = call("nm", "--dynamic", "--defined-only", RINGTREE)
        exported = set(re.findall(r" T ([a-z]\w*)$", symbols, re.M))
        self.assertEqual(exported, functions(ROOT / "include"))
        self.assertEqual(len(exported & functions(RELEASED)), 46)

    def test_a_library_built_with_the_released_headers_gives_the_released_counts(self):
        self.assert_released_counts(self.compile(RELEASED / "include"))

    def test_its_source_still_compiles_whatever_later_names_it_uses(self):
        later = "".join(path.read_text() for path in ROOT.glob("include/ringtree/extended/*.h"))
        names = set(re.findall(r"^(?:\}|typedef \w+ \w+|#define) (\w+)", later, re.M))
        names |= functions(ROOT / "include/ringtree/extended")
        self.assertLess({"Request", "Operation", "REPAIR", "ids_extend"}, names)
        added = "".join(f"int {name};\n" for name in sorted(names))
        self.assert_released_counts(self.compile(ROOT / "include", added))

    def test_its_own_function_comes_before_a_later_one_of_that_name(self):
        added = ("#include <stdio.h>\nint random_coin(void) { return 42; }\n"
                 "__attribute__((constructor)) static void start(void)"
                 '{ fprintf(stderr, "coin %d\\n", random_coin()); }\n')
        result = self.simulate(*self.inputs, "--plugin", self.compile(RELEASED / "include", added))
        self.assertIn("coin 42", result.stderr)


class Extended(PluginCase):
    def extend(self, fields, *changes, newcomer=2):
        added = OWN_FIGURES.replace("NEWCOMER", str(newcomer))
        return self.build(("static const Protocol PROTOCOL = {", added + fields),
                          ("port_ask(", COUNT if ".counters" in fields else "port_ask("),
                          ("#include <stdlib.h>",
                           "#include <stdlib.h>\n#include <ringtree/extended/metrics.h>"), *changes)

    def test_counters_gauges_and_tables_reach_the_result_folder(self):
        library = self.extend(".counters = COUNTERS, .gauges = GAUGES, .tables = TABLES,")
        for _ in range(2):  # The second run must know the table for its own, to replace it.
            result = self.simulate(*self.inputs, "--plugin", library)
        hellos = [row for row in result.rows("messages.csv") if row["type"] == "hello"]
        sent = sum(int(row["count"]) for row in hellos)
        self.assertEqual((result.summary["own_greetings"], result.summary["own_peers"]), (sent, 8))
        series = result.rows("series.csv")
        self.assertEqual(sum(int(row["own_greetings"]) for row in series), sent)
        self.assertEqual(max(float(row["own_peers"]) for row in series), 11)
        self.assertEqual(sum(int(row["own_asked"]) for row in result.operations("join")),
                         sum(int(row["count"]) for row in hellos if row["cause"] == "join"))
        self.assertEqual(
            result.rows("table-nodes.csv"),
            [{"node": row["node"], "peers": row["neighbours"], "half": "0.5", "note": "'=1,2"}
             for row in result.rows("links.csv")])
        self.ringtree("report", result.folder)
        self.assertIn("Peers of a node, over time", result.text("plot-sample-2.svg"))
        self.assertIn(", a second", result.text("plot-sample-1.svg"))

    def test_a_sweep_plots_a_gauge(self):
        self.extend(".counters = COUNTERS, .gauges = GAUGES,")
        self.ringtree("sweep", self.write("own.ini", SWEEP), "--out", "swept")
        (self.scratch / "changed.so").unlink()
        self.ringtree("report", "swept")
        with open(self.scratch / "swept/means.csv", newline="") as file:
            means = [float(row["mean"]) for row in csv.DictReader(file)
                     if row["metric"] == "own_peers"]
        self.assertEqual(means, [3, 7])
        self.assertIn("Peers of a node", (self.scratch / "swept/plot-own.svg").read_text())

    def test_a_sweep_refuses_a_metric_that_its_plug_in_lacks(self):
        self.extend(".gauges = GAUGES,")
        self.refused("sweep", self.write("own.ini", SWEEP.replace("own_peers", "own_pears")),
                     "--out", "swept",
                     saying=["own_pears", "own_peers"])

    def test_wrong_figures_are_refused(self):
        fields = ".counters = COUNTERS, .gauges = GAUGES, .tables = TABLES,"
        for change, saying in [(('{"peers",', '{"greetings",'), "'greetings' is taken"),
                               (('{"nodes",', '{"../x",'), "cannot name a table"),
                               (('"Peers of a node"', "0"), "needs a label"),
                               (("node,peers,", "=node,peers,"), "columns such as"),
                               (("half,note", "half,note,more"), "ends within a row")]:
            with self.subTest(saying):
                self.refused("run", *self.inputs, "--plugin", self.extend(fields, change),
                             saying=[saying])

    def test_a_checker_sees_the_nodes(self):
        library = self.extend(".check_nodes = fault_node_7,", ("node->id == 7 &&", ""))
        self.assertIn("seven has company",
                      self.simulate(*self.inputs, "--plugin", library, status=1).stderr)
        self.assertIn("seven has company",
                      self.ringtree("check", "out", "--plugin", library, status=1).stderr)

    def test_the_explorer_takes_a_workload_an_audit_and_an_invariant(self):
        for field in "audit", "invariant":
            for newcomer, status in (2, 0), (7, 1):
                library = self.extend(f".draw_workload = draw_pair, .{field} = fault_node_7,",
                                      newcomer=newcomer)
                done = self.ringtree("explore", "--plugin", library, "--schedules", 3,
                                     status=status)
                self.assertEqual("seven has company" in done.stderr, status == 1)

    def test_an_option_may_be_any_text(self):
        library = self.build(("double period_seconds;", "double period_seconds; const char *note;"),
                             ("    {0},", '{"note", "TEXT", "none", "A note", SETTING_FREE_TEXT, '
                                          "offsetof(Settings, note)}, {0},"))
        result = self.simulate(*self.inputs, "--plugin", library, "--note", 'a "b"')
        self.assertEqual(result.summary["parameters"]["note"], 'a "b"')
