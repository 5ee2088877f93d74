"""The numbers that reports show, against the result files that they come from."""
import re
import statistics
from collections import Counter

from pictures import series_of
from sweeping import EXPERIMENT, SweepCase


class FiguresTest(SweepCase):
    def test_growth_stops_at_a_departure_and_types_add_up_over_causes(self):
        deployment = self.generate("deployment", "--nodes", 30, "--sequential")
        events = self.write("events", "195 3 leave\n")
        result = self.simulate(self.generate("platform"), deployment, "--events", events)
        self.ringtree("report", result.folder)
        early = [row for row in result.operations("join") if float(row["start"]) < 195]
        self.assertEqual(series_of(result.folder / "plot-growth.dat")["this run"][-1][:2],
                         (20, sum(int(row["messages"]) for row in early)))
        totals = Counter()
        for row in result.rows("messages.csv"):
            totals[row["type"]] += int(row["count"])
        self.assertLess(len(totals), len(result.rows("messages.csv")))
        for name, count in totals.items():
            shown = name.replace("_", "\\_")
            self.assertIn(f"| {shown} | {count:,} |", result.text("report.md"))

    def test_a_plot_shows_only_the_points_that_it_selects(self):
        self.sweep(EXPERIMENT.replace("8; 20", "8; 9; 10").replace("1..3", "1") +
                   "[plot p]\nx = nodes\ny = members\nwhere = nodes=8; nodes=10\n")
        self.ringtree("report", "sweep")
        self.assertEqual([point[:2] for point in
                          series_of(self.scratch / "sweep" / "plot-p.dat")["ringtree"]],
                         [(8, 8), (10, 10)])

    def test_invalid_runs_count_in_the_means_and_are_marked(self):
        self.sweep("[experiment]\nseeds = 1..8\n[parameters]\nloss = 0; 0.01\n[deployment]\n"
                   "nodes = 8\n[events]\nbroadcasts = 4\n[run]\nloss = {loss}\n", status=1)
        runs = [row for row in self.table("runs.csv") if row["loss"] == "0.01"]
        means = {row["metric"]: row for row in self.table("means.csv") if row["loss"] == "0.01"}
        valid = [row for row in runs if row["status"] == "ok"]
        self.assertTrue(0 < len(valid) < 8)
        for metric in "messages", "broadcast_missed":
            mean = means[metric]
            values = [float(row[metric]) for row in runs]
            self.assertEqual((mean["runs"], mean["invalid"]), ("8", str(8 - len(valid))))
            self.assertAlmostEqual(float(mean["mean"]), statistics.mean(values))
            self.assertAlmostEqual(float(mean["median"]), statistics.median(values))
            self.assertAlmostEqual(float(mean["valid_mean"]),
                                   statistics.mean(float(row[metric]) for row in valid))
        self.assertEqual(float(means["invalid_percent"]["mean"]), 100 * (8 - len(valid)) / 8)
        self.ringtree("report", "sweep")
        page = (self.scratch / "sweep" / "report.md").read_text(encoding="utf-8")
        self.assertIn(f"| loss=0.01 | 8 | {8 - len(valid)} | 0 |", page)
        self.assertRegex(page, r"\n\| 0.01 \| [^|]*†")
        self.assertNotRegex(page, r"±\s0(\.0*)?\s")

    def test_each_point_shows_its_own_percentiles_and_no_series_is_hidden(self):
        self.sweep(EXPERIMENT.replace("1..3", "1") + "[case a]\n[case b]\n"
                   "[plot p]\nx = nodes\ny = join_messages_mean\n")
        self.ringtree("report", "sweep")
        page = (self.scratch / "sweep" / "report.md").read_text(encoding="utf-8")
        for run in self.table("runs.csv"):
            cells = re.search(rf"^\| {run['nodes']} \| {run['case']} \|(.*)\|$", page, re.M)[1]
            self.assertEqual(list(map(float, cells.split("|")[1:])),
                             [float(run[f"join_messages_{name}"])
                              for name in ("p1", "median", "p90", "p99")])
        under, over = re.findall(r"linewidth ([\d.]+) pointsize ([\d.]+)",
                                 (self.scratch / "sweep" / "plot-p.gp").read_text())
        self.assertTrue(all(float(a) > float(b) for a, b in zip(under, over)), (under, over))
        self.assertIn("“a” lies under “b”", page)

    def test_inputs_of_one_name_are_told_apart_by_their_digests(self):
        platform = self.generate("platform")
        digests = [self.simulate(platform, self.generate("deployment", "--nodes", n),
                                 out=n).summary["inputs"]["deployment"]["sha256"] for n in "23"]
        self.ringtree("report", 2, 3, "--out", "both")
        self.assertIn("| Result | deployment ({:.6}) | deployment ({:.6}) |".format(*digests),
                      (self.scratch / "both" / "report.md").read_text())

    def test_pruning_keeps_the_evidence_of_an_invalid_run(self):
        self.sweep("[case crashed]\nevents.crashes = 1\n[case fine]\n", "--prune", status=1)
        self.assertEqual([(self.scratch / "sweep" / "runs" / row["folder"] / "result").exists()
                          for row in self.table("runs/index.csv")], [True, False])
