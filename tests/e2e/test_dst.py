"""The DST on SimGrid: the thesis's files, overlapping operations and `check`."""
import re

from harness import DATA, Case, needs_data

THESIS = DATA / "thesis"

# Nodes: messages, costliest join and height, as published in the thesis.
PUBLISHED = {
    10: (352, 119, 2), 50: (4228, 811, 4), 100: (13016, 1389, 4), 200: (28720, 2876, 5),
    500: (91770, 8009, 6), 1000: (215608, 13912, 6), 1500: (361486, 27107, 7),
    2000: (517620, 34602, 7), 2500: (662382, 34668, 7), 3000: (824214, 41898, 7),
    3500: (943086, 41701, 7), 4000: (1177142, 41718, 7),
}


def total(rows, column):
    return sum(int(row[column]) for row in rows)


@needs_data
class Thesis(Case):
    def test_the_departures_end_in_the_known_tree(self):
        result = self.simulate(THESIS / "cluster_with_50_hosts.xml",
                               THESIS / "deployment_file_50_deadline.xml")
        self.assertEqual(result.text("shape.txt"), "[[[42 48 5][25 20][17 29][45 26]] "
                         "[[39 15 19 51][52 54 14][0 27 37][1 62 35 60]]]\n")
        joins, leaves = result.operations("join"), result.operations("leave")
        self.assertEqual((len(joins), len(leaves)), (49, 27))
        self.assertEqual((total(joins, "splits"), total(leaves, "merges"),
                          total(leaves, "transfers")), (22, 14, 2))
        self.assertLessEqual({"merge", "transfer", "cut_node"},
                             {row["type"] for row in result.rows("messages.csv")})

    def test_joins_that_start_together(self):
        result = self.simulate(THESIS / "msg_platform.xml", THESIS / "deployment_dst.xml")
        self.assertEqual(result.summary["nodes"], 48)

    def test_each_prefix_has_the_published_height_and_costs_less(self):
        for nodes, (messages, costliest, height) in PUBLISHED.items():
            with self.subTest(nodes=nodes):
                result = self.simulate(THESIS / "cluster_with_4000_hosts.xml",
                                       THESIS / "deployment_file_4000.xml",
                                       "--until", 10 * nodes - 5,
                                       "--network", "simgrid" if nodes == 4000 else "delay")
                self.assertEqual(result.summary["nodes"], nodes)
                self.assertEqual(result.summary["height"], height)
                self.assertLess(result.summary["messages"], messages)
                self.assertLess(max(int(row["messages"]) for row in result.operations("join")),
                                costliest)
        # Every version of SimGrid must give this figure.
        self.assertEqual(result.summary["messages"], 387087)
        self.assertLessEqual(result.summary["preds_max"], 300)

    def test_load_stays_spread_once_half_of_the_nodes_have_left(self):
        nodes = re.findall(r'function="node"><argument value="(\d+)"',
                           (THESIS / "deployment_file_4000.xml").read_text())
        events = self.write("events", "".join(
            f"{40000 + place} {node} leave\n" for place, node in enumerate(nodes[::2])))
        result = self.simulate(THESIS / "cluster_with_4000_hosts.xml",
                               THESIS / "deployment_file_4000.xml", "--events", events)
        self.assertEqual(result.summary["nodes"], 2000)
        self.assertLessEqual(result.summary["preds_max"], 300)


class Overlap(Case):
    """The times here are simulated, so these are not timed tests."""

    def operations(self, *workload):
        platform = self.generate("platform", "--hosts", 2500)
        deployment = self.generate("deployment", "--hosts", 2500, *workload)
        return self.simulate(platform, deployment).operations("join", "leave")

    def gains(self, joins, leaves):
        """How much sooner a burst ends, and how many times more it costs, than spaced out."""
        burst, spaced = (
            self.operations("--nodes", 2000, "--burst-joins", joins, "--burst-leaves", leaves,
                            "--burst-interval", interval)[1999:] for interval in (0, 10))
        self.assertEqual(len(burst), joins + leaves)
        span = max(float(row["end"]) for row in burst) - float(burst[0]["start"])
        durations = sum(float(row["end"]) - float(row["start"]) for row in spaced)
        return durations / span, total(burst, "messages") / total(spaced, "messages")

    def test_a_burst_of_joins(self):
        sooner, dearer = self.gains(500, 0)
        self.assertGreaterEqual(sooner, 8)
        self.assertLessEqual(dearer, 2)

    def test_a_burst_of_joins_and_departures(self):
        sooner, dearer = self.gains(250, 250)
        self.assertGreaterEqual(sooner, 5)
        self.assertLessEqual(dearer, 4)

    def test_a_crowd_at_one_founder(self):
        crowd, spaced = (self.operations("--nodes", 1001, "--contacts", "founder",
                                         "--interval", interval) for interval in (0, 10))
        self.assertLessEqual(total(crowd, "messages"), 1.25 * total(spaced, "messages"))

    def test_the_explorer_passes(self):
        self.assertIn("5000 schedules passed", self.ringtree("explore", "--schedules", 5000).stderr)

    def test_a_replay_logs_the_same_messages_each_time(self):
        first, second = (self.ringtree("explore", "--seed", 7, "--schedules", 1, "--verbose").stdout
                         for _ in range(2))
        self.assertRegex(first, r"\d+ -> \d+ +join_request +\(join of \d+\)")
        self.assertEqual(first, second)


class Results(Case):
    def churn(self, *options, **settings):
        platform = self.generate("platform", "--hosts", 40)
        deployment = self.generate("deployment", "--nodes", 60, "--hosts", 40, "--interval", 0.01,
                                   "--churn-rate", 50, "--churn-duration", 3, "--sequential")
        return self.simulate(platform, deployment, *options, **settings)

    def test_one_seed_gives_the_same_bytes_and_another_does_not(self):
        first = self.churn("--seed", 5, "--trace", out="first").files()
        self.assertEqual(first, self.churn("--seed", 5, "--trace", out="second").files())
        self.assertNotEqual(first["tables.xml"], self.churn("--seed", 6).files()["tables.xml"])

    def test_every_policy_and_wide_bounds_give_a_tree_that_checks(self):
        for options in (["--reps", "random"], ["--reps", "nearest"], ["--bounds", "3,1000"],
                        ["--message-size", "actual"]):
            with self.subTest(options=options):
                self.churn(*options)
                self.assertIn("is valid", self.ringtree("check", "out").stderr)

    def test_everyone_may_leave(self):
        result = self.simulate(self.generate("platform"),
                               self.generate("deployment", "--leave", 1), "--until", 1e6)
        self.assertEqual((result.text("shape.txt"), result.summary["height"]), ("[]\n", 0))
        self.ringtree("check", "out")

    def test_check_notices_an_edited_file(self):
        edits = [("tables.xml", 'b="4"', 'b="2"', "rule 1"),
                 ("tables.xml", r'(<stage value="0">)(<member [^>]*>)(<member [^>]*>)', r"\1\3\2",
                  "stage 0, rule 2"),
                 ("tables.xml", r'(<stage value="1">.*?value=")\d+', r"\g<1>99999",
                  "stage 1, rule 3"),
                 ("preds.xml", "</stage>", '<member value="99999"/></stage>', "stage 0, rule 4"),
                 ("shape.txt", r"(\d+) (\d+)", r"\2 \1", "shape.txt"),
                 ("summary.json", r'"nodes": ', '"nodes": 1', "summary.json")]
        result = self.churn()
        for name, pattern, replacement, fault in edits:
            with self.subTest(fault=fault):
                sound = result.text(name)
                self.write("out/" + name, re.sub(pattern, replacement, sound, count=1))
                self.assertIn(fault, self.ringtree("check", "out", status=1).stderr)
                self.write("out/" + name, sound)
        self.write("out/preds.xml", result.text("preds.xml")[:500])
        self.refused("check", "out", saying=["preds.xml", "truncated"])
        self.refused("check", "nowhere", saying=["summary.json"])

    def test_a_crash_is_reported_and_the_run_ends(self):
        deployment = self.generate("deployment", "--nodes", 30, "--sequential")
        events = self.write("events", "400 3 crash\n410 7 broadcast\n420 7 search nothing\n")
        result = self.simulate(self.generate("platform"), deployment, "--events", events, status=1)
        self.assertIn("is 3, not a live member", result.stderr)
        self.assertIn("the search of node 7", result.stderr)
        broadcast, = result.operations("broadcast")
        self.assertEqual(int(broadcast["result"]) + int(broadcast["missed"]), 29)
        self.assertEqual(result.operations("search")[0]["end"], "")
        self.ringtree("check", "out", status=1)
