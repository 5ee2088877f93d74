"""The window, the outcomes and the time series of a run, against its trace."""
import bisect
import re
import subprocess
from collections import Counter

from harness import ROOT, Case, need
from inputs import LINK, actor, document, host, route, zone
from test_plugin import PluginCase

CLUSTER = ROOT / "platforms" / "cluster.xml"
OVERLAYS = {"dst": ("--repair", 10), "chord": ("--stabilize", 10), "kademlia": ("--refresh", 40),
            "gossipsub": ("--keepalive", 10), "tree": (), "graph": ()}


def total(rows, column):
    return sum(int(row[column]) for row in rows)


class Window(Case):
    def run_overlay(self, protocol, *options, out="out"):
        """Broadcasts start exactly at both ends of the window, which is from 30 to 100 s."""
        nodes = self.generate("deployment", "--nodes", 12, "--sequential", "--interval", 1,
                              "--deadline", 100)
        faults = "50 7 crash\n95 8 crash\n" if OVERLAYS[protocol] else ""
        events = self.write("events", faults + "".join(f"{time} 2 broadcast\n"
                                                       for time in (20, 30, 45, 100)))
        return self.simulate(CLUSTER, nodes, "--protocol", protocol, *OVERLAYS[protocol],
                             "--events", events, "--measure-from", 30, "--trace", *options,
                             out=out, status=int("--settle" in options))

    def check_window(self, result):
        trace = result.rows("trace.csv")
        inside = [row for row in trace if 30 <= float(row["sent"]) <= 100]
        window = result.summary["window"]
        self.assertTrue(0 < len(inside) < len(trace))
        self.assertEqual((window["from"], window["to"], window["messages"], window["bytes"]),
                         (30, 100, len(inside), total(inside, "bytes")))
        types = result.rows("messages.csv")
        causes = Counter()
        for row in types:
            causes[row["cause"]] += int(row["window_count"])
        self.assertEqual(causes["maintenance"], window["maintenance_messages"])
        self.assertEqual(causes["maintenance"] + causes["repair"],
                         sum(row["operation"] == "" for row in inside))
        self.assertEqual(total(result.rows("sites.csv"), "window_bytes"), window["bytes"])
        arrived = [row for row in trace if row["received"]]
        for node in result.rows("nodes.csv"):
            mine = [row for row in arrived if row["to"] == node["node"]]
            sent = [row for row in trace if row["from"] == node["node"]]
            self.assertEqual(
                [int(node[key]) for key in ("bytes_sent", "bytes_received", "window_sent",
                                            "window_received")],
                [total(sent, "bytes"), total(mine, "bytes"),
                 sum(row["from"] == node["node"] for row in inside),
                 sum(30 <= float(row["received"]) <= 100 for row in mine)])
        crashes = [float(row["start"]) for row in result.operations("crash")]
        self.assertAlmostEqual(window["node_seconds"], 12 * 70 - sum(100 - at for at in crashes))
        for row in result.rows("windows.csv"):
            self.assertEqual(int(row["messages"]), sum(
                float(row["start"]) <= float(each["sent"]) <= 100 for each in trace))

    def check_series(self, result):
        slots = result.rows("series.csv")
        ends = [float(row["time"]) for row in slots]
        expected = [Counter() for _ in slots]
        for row in result.rows("trace.csv"):
            expected[bisect.bisect_left(ends, float(row["sent"]))].update(
                messages=1, bytes=int(row["bytes"]), lost=row["lost"] not in ("", "stopped"))
        for row in result.rows("operations.csv"):
            expected[bisect.bisect_left(ends, float(row["start"]))].update(
                started=1, failed=row["status"] == "failed")
        for column in "messages", "bytes", "lost", "started", "failed":
            self.assertEqual([int(row[column]) for row in slots],
                             [counts[column] for counts in expected], column)
        self.assertEqual(total(slots, "maintenance_messages"), total(
            [row for row in result.rows("messages.csv") if row["cause"] == "maintenance"], "count"))
        self.assertEqual(int(slots[-1]["members"]), result.summary["nodes"])

    def test_the_window_and_the_slots_are_a_recount_of_the_trace(self):
        for protocol in OVERLAYS:
            with self.subTest(protocol):
                whole = self.run_overlay(protocol)
                self.check_window(whole)
                self.check_series(whole)
                cut = self.run_overlay(protocol, "--settle", 0, "--interval", 0.7, out="cut")
                self.check_series(cut)
                self.assertEqual(cut.summary["window"], whole.summary["window"])
                self.assertLessEqual(cut.summary["simulated_seconds"], 100)
                self.assertEqual(cut.operations("broadcast")[-1]["end"], "")
                self.assertIn("--settle stopped the run", cut.stderr)

    def test_the_trace_says_why_each_message_was_lost(self):
        self.write("profile", "10 0\n20 1\n")
        link = LINK.replace("/>", ' state_file="profile"/>')
        platform = self.write("platform", document(
            zone("Full", host("a"), host("b"), link, route("a", "b"))))
        nodes = self.write("nodes", document(actor(1, 100), actor(2, 1, 1, 100, host="b")))
        for events, options, reason, status in [
                ("5 1 broadcast", ("--loss", 1), "random", 0),
                ("15 1 broadcast", (), "failed_link", 0),
                ("4 2 disconnect\n5 1 broadcast", (), "partition", 0),
                ("4 2 crash\n5 1 broadcast", (), "dead_receiver", 1),
                ("100 1 broadcast", ("--settle", 0), "stopped", 1)]:
            with self.subTest(reason):
                result = self.simulate(platform, nodes, "--protocol", "tree", "--trace", "--events",
                                       self.write("events", events), *options, status=status)
                self.assertEqual([row["lost"] for row in result.rows("trace.csv")], [reason])
                self.assertEqual(result.summary["lost"], int(reason != "stopped"))


class WindowOnDelays(Window):
    network = ("--network", "delay")


class Closing(Case):
    network = ("--network", "delay")

    def test_a_long_overrun_is_no_part_of_the_cost_and_can_be_bounded(self):
        nodes = self.generate("deployment", "--nodes", 30, "--founders", 30, "--deadline", 20)
        options = "--protocol", "chord", "--events", self.write(
            "events", "".join(f"19 {row['node']} crash\n" for row in self.simulate(
                CLUSTER, nodes, "--protocol", "chord").rows("nodes.csv")[:10]))
        result = self.simulate(CLUSTER, nodes, *options)
        window = result.summary["window"]
        self.assertRegex(result.stderr, r"warning: .* \d+% of its messages after its horizon at 20")
        self.assertIn(f"Cost from 0 to 20 s: {window['messages']} messages", result.stderr)
        self.ringtree("report", result.folder)
        self.assertIn("of its messages after its horizon", result.text("report.md"))
        for name in "types", "causes":
            bars = re.findall(r"(?m)^\d+ (\d+)", result.text(f"plot-{name}.dat"))
            self.assertEqual(sum(map(int, bars)), window["messages"])
        bounded = self.simulate(CLUSTER, nodes, *options, "--settle", 5, status=1)
        self.assertTrue(20 < bounded.summary["simulated_seconds"] <= 25)

    def test_wrong_answers_and_time_outs_on_live_nodes_are_told(self):
        nodes = self.generate("deployment", "--nodes", 100, "--founders", 100, "--deadline", 500)
        events = self.generate("events", nodes, "--lookups", 1000, "--rate", 100)
        result = self.simulate(CLUSTER, nodes, "--protocol", "kademlia", "--flops", "1e8",
                               "--events", events)
        lookups = result.operations("lookup")
        wrong = sum(row["correct"] == "false" and row["status"] != "failed" for row in lookups)
        self.assertGreater(wrong, 0)
        self.assertEqual(result.summary["outcomes"]["lookup"],
                         {"count": 1000, "missing": 0, "wrong": wrong,
                          "failed": sum(row["status"] == "failed" for row in lookups)})
        self.assertEqual(total(result.rows("series.csv"), "wrong"), wrong)
        timeouts = result.summary["timeouts"]
        self.assertTrue(0 < timeouts["on_live_nodes"] == timeouts["count"])
        self.ringtree("report", result.folder)
        for text in result.stderr, result.text("report.md").split("\n## ")[0]:
            self.assertIn(f"{wrong} gave a wrong answer", text)
            self.assertIn(f"Time-outs on live nodes: {timeouts['count']} of", text)

    def test_time_outs_on_dead_nodes_and_on_cut_off_ones_are_told_apart(self):
        nodes = self.generate("deployment", "--nodes", 8, "--sequential", "--deadline", 400)
        for protocol in "dst", "chord", "kademlia", "gossipsub":
            for events, are_alive in ("100 3 crash", 0), ("100 3 disconnect\n200 3 reconnect", 1):
                timeouts = self.simulate(
                    CLUSTER, nodes, "--protocol", protocol, *OVERLAYS[protocol], "--events",
                    self.write("events", events)).summary["timeouts"]
                self.assertGreater(timeouts["count"], 0)
                self.assertEqual(timeouts["on_live_nodes"], are_alive * timeouts["count"])

    def test_bytes_that_the_network_did_not_carry_are_told(self):
        nodes = self.generate("deployment", "--nodes", 10)
        for size, is_told in (1, True), (40, False), (10000, True), ("actual", False):
            result = self.simulate(CLUSTER, nodes, "--message-size", size)
            window = result.summary["window"]
            carried = window["bytes"] if size == "actual" else size * window["messages"]
            self.assertEqual(window["carried_bytes"], carried)
            self.assertEqual(f"The network carried {carried} bytes" in result.stderr, is_told)

    def test_a_fault_that_does_nothing_is_none(self):
        nodes = self.write("nodes", document(actor(5, 1000, host="host-0"), *(
            actor(5 + 30 * i, 5, 5 * i, 900 if i == 1 else 1000, host=f"host-{i}")
            for i in range(1, 8))))
        platform = self.generate("platform", "--hosts", 8)

        def healing(events, *options):
            return self.simulate(platform, nodes, "--repair", 30, *options, "--events", self.write(
                "events", "100 35 crash\n" + events)).summary["healing_seconds"]

        alone = healing("")
        self.assertLess(alone, 60)
        self.assertEqual(healing("", "--departures", "crash"), alone)
        for idle in ("800 35 crash", "800 65 reconnect", "800 65 rejoin", "800 35 disconnect",
                     "500 65 leave\n800 65 crash"):
            self.assertEqual(healing(idle), alone, idle)

    def test_no_node_is_sent_back_past_its_deadline_unawares(self):
        nodes = self.generate("deployment", "--nodes", 30, "--founders", 30, "--churn-rate", 0.1,
                              "--churn-duration", 1000)
        events = self.generate("events", nodes, "--start", 100, "--crashes", 30, "--crash-spread",
                               500, "--rejoin-after", 200)
        deadlines = {values[0]: float(values[-1]) for values in (
            re.findall(r'value="([^"]*)"', text) for text in nodes.read_text().split("<actor")[1:])}
        lines = [line.split() for line in events.read_text().splitlines()[1:]]
        rejoins = [(float(time), node) for time, node, verb in lines if verb == "rejoin"]
        self.assertTrue(0 < len(rejoins) < 30)
        self.assertTrue(all(time < deadlines[node] for time, node in rejoins))
        options = CLUSTER, nodes, "--protocol", "chord", "--events"
        self.assertNotIn("deadline", self.simulate(*options, events).stderr)
        early = min(deadlines, key=deadlines.get)
        self.assertIn(f"late:1: node {early} rejoins past its deadline",
                      self.simulate(*options, self.write("late", f"900 {early} rejoin")).stderr)

    def test_stored_keys_are_distinct_and_uniformly_random(self):
        nodes = self.generate("deployment", "--nodes", 3)
        events = self.generate("events", nodes, "--stores", 20000, "--bits", 24).read_text()
        keys = sorted(map(int, re.findall(r"put (\d+)", events)))
        self.assertEqual(len(set(keys)), 20000)
        self.assertEqual(sorted(map(int, re.findall(r"get (\d+)", events))), keys)
        # Gaps between uniform points are exponential: e^-2 of them exceed twice the mean.
        wide = sum(b - a > 2 * 2 ** 24 / 20000 for a, b in zip(keys, keys[1:]))
        self.assertAlmostEqual(wide / 20000, 0.1353, delta=0.01)

    def test_a_window_or_slots_that_cannot_be_are_refused(self):
        run = "run", CLUSTER, self.generate("deployment", "--nodes", 3, "--deadline", 100)
        self.refused(*run, "--measure-from", 101, saying=["after the horizon at 100"])
        self.refused(*run, "--interval", "1e-5", saying=["--interval", "0.0001 or more"])
        self.refused(*run, "--interval", 0, saying=["--interval"])
        self.refused(*run, "--settle", -1, saying=["--settle"])

    def test_slots_grow_with_a_run_that_overruns_by_far(self):
        nodes = self.generate("deployment", "--nodes", 6, "--founders", 6, "--deadline", 100)
        result = self.simulate(CLUSTER, nodes, "--protocol", "chord", "--until", 0.5, "--events",
                               self.generate("events", nodes, "--crashes", 1, "--crash-time", 0.4,
                                             "--pause", 0.1))
        self.assertGreater(result.summary["simulated_seconds"], 30)
        self.assertTrue(500 <= len(result.rows("series.csv")) <= 5000)


class Reading(Case):
    """The manual's ways of reading a result, on ids that no double can hold."""

    def owners(self, language, *program):
        nodes = self.generate("deployment", "--nodes", 20, "--founders", 20, "--bits", 64)
        events = self.generate("events", nodes, "--lookups", 30, "--bits", 64)
        result = self.simulate(CLUSTER, nodes, "--protocol", "chord", "--bits", 64, "--stabilize",
                               0, "--events", events, out="ringtree-out")
        script, = re.findall(rf"```{language}\n(.*?)```",
                             (ROOT / "docs" / "results.md").read_text(encoding="utf-8"), re.S)
        last = {"python": 'print(*operations["result"].dropna(), operations["messages"].sum())',
                "r": 'cat(na.omit(operations$result), sum(operations$messages))'}[language]
        said = subprocess.check_output([*program, self.write("script", script + last)],
                                       cwd=self.scratch, text=True)
        self.assertEqual(said.split(), [row["result"] for row in result.operations("lookup")] +
                         [str(result.summary["messages"])])

    def test_pandas(self):
        python = need("/usr/bin/python3")
        if subprocess.run([python, "-c", "import pandas"], capture_output=True).returncode != 0:
            self.skipTest("pandas is not installed")
        self.owners("python", python)

    def test_r(self):
        self.owners("r", need("Rscript"))


class Timers(PluginCase):
    TICK = """
static void tick(void *node, Port *port, uint32_t kind, uint64_t token)
{
    port_send(port, &(Letter){(port_self(port) + 1) % 10, GOODBYE});
    port_set_timer(port, 1, kind, token);
}
static void found("""

    def test_a_timer_that_is_set_for_ever_is_maintenance_and_ends_with_the_run(self):
        plugin = self.build(
            ("static void found(", self.TICK),
            ("    (void)port;\n    for (uint32_t i = 0; i < founders",
             "    port_set_timer(port, 1, 0, 0);\n    for (uint32_t i = 0; i < founders"),
            (".receive = receive,", ".receive = ignore, .expire = tick,"),
            ("static void join(", "static void ignore(void *n, Port *p, const Message *m) {}\n"
                                  "static void join("))
        nodes = self.generate("deployment", "--nodes", 10, "--founders", 10, "--sequential",
                              "--deadline", 100)
        result = self.simulate(self.inputs[0], nodes, "--plugin", plugin, "--period", 1000)
        self.assertEqual([(row["cause"], row["count"]) for row in result.rows("messages.csv")],
                         [("maintenance", "990")])

    def test_a_plug_in_keeps_an_option_whose_name_the_program_took_later(self):
        plugin = self.build(('"period"', '"interval"'))
        result = self.simulate(*self.inputs, "--plugin", plugin, "--interval", 77)
        self.assertEqual(result.summary["parameters"]["interval"], 77)
        self.assertNotEqual(result.summary["interval"], 77)
