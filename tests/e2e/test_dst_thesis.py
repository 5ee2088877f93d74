"""--protocol dst-thesis beside its author's figures."""
import csv
from collections import Counter

from harness import ROOT, Case, needs_data
from test_dst import PUBLISHED, THESIS

CLUSTER = ROOT / "platforms/cluster.xml"
# Requests and replies together, on his 50 nodes.
LOG = {"get_rep": 380, "nb_pred": 720, "add_pred": 1310, "del_pred": 1058, "join_request": 166,
       "connect_split_groups": 396, "new_brother": 134, "split_request": 8, "add_stage": 98,
       "split": 274, "lock": 390, "unlock": 388, "set_state": 190}


class Thesis(Case):
    network = ("--protocol", "dst-thesis")

    def assert_near(self, ours, his, share):
        self.assertLessEqual(abs(ours - his), share * his, (ours, his))

    @needs_data
    def test_his_totals_and_heights(self):
        for nodes, (messages, _, height) in PUBLISHED.items():
            with self.subTest(nodes=nodes):
                summary = self.simulate(THESIS / "cluster_with_4000_hosts.xml",
                                        THESIS / "deployment_file_4000.xml", "--network", "delay",
                                        "--until", 10 * nodes - 5).summary
                self.assertEqual(summary["height"], height)
                # His last total may have a wrong digit: see results/dst-construction.
                if nodes < 4000:
                    self.assert_near(summary["messages"], messages, 0.02)

    @needs_data
    def test_his_log_by_type(self):
        for network in "simgrid", "delay":
            result = self.simulate(THESIS / "cluster_with_50_hosts.xml",
                                   THESIS / "deployment_file_50.xml", "--edition", "later",
                                   "--network", network)
            counts = Counter()
            for row in result.rows("messages.csv"):
                counts[row["type"].removesuffix("_reply")] += int(row["count"])
            self.assertEqual(set(counts), set(LOG))
            self.assert_near(counts.total(), sum(LOG.values()), 0.02)
            for name in set(LOG) - {"connect_split_groups"}:
                self.assert_near(counts[name], LOG[name], 0.03)

    def test_his_run_with_wider_bounds(self):
        result = self.simulate(CLUSTER, self.generate("deployment", "--nodes", 1000),
                               "--network", "delay", "--edition", "later", "--bounds", "3,6")
        self.assert_near(result.summary["messages"], 324577, 0.08)

    def test_his_three_figures_and_their_charts(self):
        for name, until, shape, node, types in [
                ("1.1", 305, "[[[42 48 5 45][25 34 20 29]] [[47 21 43 23][13 56 2 19][24 6 55 3]]]",
                 "40", ["broadcast_merge", "clean_upper_stage"]),
                ("1.2", 305, "[[[16 52 54 14][12 0 7 27][32 46 37]] [[1 61 62][28 50 60][63 35]]]",
                 "9", ["broadcast_merge", "clean_upper_stage"]),
                ("1.2", 325, "[[[16 52 54 14][12 0][7 27 37]] [[1 61 62][28 50 60][63 35]]]",
                 "32", ["transfer", "cut_node", "br_add_bro_array", "update_upper_stage"])]:
            result = self.simulate(CLUSTER, ROOT / f"deployments/thesis-{name}.xml", "--trace",
                                   "--until", until)
            self.assertEqual(result.text("shape.txt"), shape + "\n")
            [row] = [row["operation"] for row in result.operations("leave") if row["node"] == node]
            self.ringtree("report", "out", "--operation", row)
            for word in "del_bro", "merge_request", "get_size", *types:
                self.assertIn(f">{word}<", result.text(f"sequence-{row}.svg"))
            self.ringtree("check", "out")

    def test_operations_take_turns_with_a_warning(self):
        nodes = self.generate("deployment", "--nodes", 40, "--interval", 0, "--leave", 0.4)
        for network in "simgrid", "delay":
            result = self.simulate(CLUSTER, nodes, "--trace", "--network", network)
            self.assertIn("waited for their turn", result.stderr)
            order = [int(row["operation"]) for row in result.rows("trace.csv")]
            self.assertEqual(order, sorted(order))
        spaced = self.simulate(CLUSTER, self.generate("deployment", "--nodes", 40))
        self.assertNotIn("turn", spaced.stderr)

    def test_it_broadcasts_and_searches_as_the_dst_does(self):
        nodes = self.generate("deployment", "--nodes", 60, "--leave", 0.2)
        events = self.generate("events", nodes, "--broadcasts", 2, "--searches", 5)
        result = self.simulate(CLUSTER, nodes, "--events", events)
        self.assertEqual([(row["messages"], row["missed"])
                          for row in result.operations("broadcast")], [("47", "0")] * 2)
        self.assertEqual({row["status"] for row in result.operations("search")} - {"missing"},
                         {"ok"})

    def test_it_repairs_nothing_and_says_so(self):
        result = self.simulate(CLUSTER, ROOT / "deployments/thesis-1.1.xml", "--events",
                               self.write("events", "250 25 crash\n"), status=1)
        self.assertIn("--protocol dst --repair 30", result.stderr)
        self.refused("explore", *self.network, "--faults", saying=["repairs nothing"])
        self.ringtree("explore", *self.network, "--schedules", 200)


class Ours(Case):
    def test_room_is_refused_with_near_groups(self):
        self.refused("run", CLUSTER, ROOT / "deployments/thesis-1.1.xml", "--placement", "room",
                     "--groups", "near", saying=["--placement must be contact"])

    def test_the_load_of_leaders(self):
        self.ringtree("sweep", self.write("e.ini", "[deployment]\nnodes = 30\n"), "--out", "swept")
        [folder] = self.scratch.glob("swept/runs/*/result")
        shape = (folder / "shape.txt").read_text()
        groups = [part.split("]")[0].split() for part in shape.split("[")]
        leaders = {group[0] for group in groups if group}
        loads = {True: [], False: []}
        for row in csv.DictReader((folder / "nodes.csv").read_text().splitlines()):
            loads[row["node"] in leaders].append(int(row["sent"]) + int(row["received"]))
        [run] = csv.DictReader((self.scratch / "swept/runs.csv").read_text().splitlines())
        self.assertAlmostEqual(float(run["leader_load_ratio"]), sum(loads[True]) / len(loads[True])
                               / (sum(loads[False]) / len(loads[False])), places=4)
