"""What means, fits and plots leave out, in every place where they are shown."""
import re
import statistics
import struct
import subprocess
import zlib

from harness import ROOT, need
from pictures import PictureCase, labels_of, series_of
from sweeping import EXPERIMENT

CLUSTER = ROOT / "platforms" / "cluster.xml"
CRASHES = """\
[experiment]
seeds = 1..3
[parameters]
crash = 0; 0.1; 0.7
[deployment]
nodes = 40
founders = 40
deadline = 300
[events]
crash-fraction = {crash}
lookups = 50
broadcasts = 2
[run]
protocol = chord
successors = 2
stabilize = 0
network = delay
"""
STUDENT_T_2_DEGREES = 4.302652730


class Caveats(PictureCase):
    def report(self, *options, out="sweep"):
        self.assertNotIn("arning", self.ringtree("report", out, *options).stderr)
        return (self.scratch / out / "report.md").read_text(encoding="utf-8")

    def shown(self, name, out="sweep"):
        """The words of a plot, from its SVG and from the page of its PDF."""
        path = self.scratch / out / f"plot-{name}.svg"
        printed = subprocess.check_output(
            [need("pdftotext"), "-raw", path.with_suffix(".pdf"), "-"], encoding="utf-8")
        return " ".join(labels_of(path)), " ".join(printed.split())

    def assert_shown(self, name, *phrases, out="sweep"):
        for words in self.shown(name, out):
            for phrase in phrases:
                self.assertIn(phrase, words)

    def test_failed_operations_misses_and_runs_that_never_healed(self):
        plots = {"hops": "lookup_hops_mean", "healing": "healing_seconds",
                 "depth": "broadcast_hops_mean"}
        said = self.sweep(CRASHES + "".join(f"[plot {name}]\nx = crash\ny = {metric}\n"
                                            for name, metric in plots.items()))
        total = sum(int(row["operation_failed"]) for row in self.table("runs.csv"))
        self.assertIn(f"left out of the means: {total};", said)
        runs = self.table("runs.csv")[-3:]
        failed = 100 * sum(int(row["lookup_failed"]) for row in runs) / 150
        missed = 100 - statistics.mean(float(row["broadcast_reach_percent"]) for row in runs)
        self.assertTrue(50 < failed < 99 and 50 < missed < 99)
        means = {row["metric"]: row for row in self.table("means.csv") if row["crash"] == "0.7"}
        self.assertAlmostEqual(float(means["lookup_hops_mean"]["failed_percent"]), failed)
        self.assertEqual(means["lookup_messages"]["failed_percent"], "")
        self.assertAlmostEqual(float(means["broadcast_hops_mean"]["missed_percent"]), missed, 6)
        healing = means["healing_seconds"]
        self.assertEqual((healing["runs"], healing["mean"], healing["runs_left_out"]),
                         ("0", "", "3"))
        page = self.report("--format", "pdf")
        for phrase in f"{failed:.0f}% failed", f"({missed:.0f}% missed)", "(3 of 3 never healed)":
            self.assertRegex(page, r"\n\| 0.7 \| [^|]*" + re.escape(phrase))
        self.assertNotIn("over the seeds, where", page)
        self.assert_shown("hops", f"{failed:.0f}% at 0.7", f"{failed:.0f}% failed")
        self.assert_shown("depth", f"{missed:.0f}% at 0.7")
        self.assert_shown("healing", "never healed: 3 of 3 at 0.1; 3 of 3 at 0.7")
        self.browse(self.scratch / "sweep", width=360)

    def test_a_mean_of_some_runs_and_a_mean_with_invalid_ones(self):
        text = ("[experiment]\nseeds = 1..6\n[parameters]\nsettle = 9000\n[deployment]\n"
                "nodes = 30\nfounders = 30\ndeadline = 30\n[events]\ncrashes = 3\ncrash-time = 30\n"
                "[run]\nprotocol = chord\nnetwork = delay\nsettle = {settle}\n"
                "[plot healing]\nx = settle\ny = healing_seconds\n"
                "[plot all]\nx = settle\ny = messages\n")
        self.sweep(text)
        times = [float(row["healing_seconds"]) for row in self.table("runs.csv")]
        middle = round(statistics.mean(times))
        self.sweep(text.replace("9000", f"0; {middle}; 9000"), status=1)
        never = sum(row["healing_seconds"] == "" for row in self.table("runs.csv")[6:12])
        self.assertTrue(0 < never < 6)
        self.assertIn(f"({never} of 6 never healed)", self.report("--format", "pdf"))
        self.assert_shown("healing", f"6 of 6 at 0; {never} of 6 at {middle}.")
        self.assert_shown("all", "† The mean includes invalid runs", "sent after the horizon")

    def test_a_metric_as_x_and_paired_differences(self):
        self.sweep("[experiment]\nseeds = 1..3\n[parameters]\nperiod = 10; 40\n[deployment]\n"
                   "nodes = 12\ndeadline = 300\n[run]\nnetwork = delay\n"
                   "[case dst]\nrun.repair = {period}\n[case none]\nseeds = 9; 3; 2; 1\n"
                   "[plot trade]\nx = maintenance_per_node_second\ny = window_messages\n"
                   "[plot p]\nx = period\ny = window_messages\nfit = linear\n")
        page = self.report()
        runs = {(row["case"], row["period"], row["seed"]): row for row in self.table("runs.csv")}
        points = series_of(self.scratch / "sweep" / "plot-trade.dat")["dst"]
        for period, point in zip(("40", "10"), points, strict=True):
            own = [runs["dst", period, seed] for seed in "123"]
            for metric, value in zip(("maintenance_per_node_second", "window_messages"), point):
                self.assertAlmostEqual(value, statistics.mean(float(row[metric]) for row in own), 5)
            gaps = [int(runs["none", "", row["seed"]]["window_messages"]) -
                    int(row["window_messages"]) for row in own]
            row, = [row for row in self.table("differences.csv")
                    if (row["period"], row["metric"]) == (period, "window_messages")]
            self.assertEqual((row["case"], row["baseline"], row["pairs"]), ("none", "dst", "3"))
            self.assertAlmostEqual(float(row["difference"]), statistics.mean(gaps), 6)
            self.assertAlmostEqual(float(row["ci95"]),
                                   STUDENT_T_2_DEGREES * statistics.stdev(gaps) / 3 ** 0.5, 5)
            self.assertRegex(page, rf"\| none − dst \| {period} \| -[\d,]+\s±\s[\d,]+ \| 3 \| yes")
        self.assertIn("No law is fitted to ringtree: that needs three points", page)
        self.assertIn("Not shown: the case none, which does not use period.",
                      labels_of(self.scratch / "sweep" / "plot-p.svg"))

    def test_the_default_plots_show_the_window_beside_published_totals(self):
        self.sweep(EXPERIMENT.replace("1..3", "1") + "deadline = 400\n[run]\nprotocol = chord\n"
                   "[measure]\nfrom = 100\n[published them]\nnodes = 8\nmessages = 77\n")
        self.report()
        series = series_of(self.scratch / "sweep" / "plot-messages.dat")
        self.assertEqual([point[1] for point in series["ringtree"]],
                         [int(row["window_messages"]) for row in self.table("runs.csv")])
        self.assertEqual(series["published (them)"][0][:2], (8, 77))
        self.assertTrue((self.scratch / "sweep" / "plot-upkeep.svg").is_file())

    def test_every_entry_of_a_long_legend_is_there(self):
        names = [f"the case number {i} of many" for i in range(10, 25)]
        self.sweep(EXPERIMENT.replace("1..3", "1").replace("8; 20", "4; 5; 6") +
                   "[run]\nnetwork = delay\n" + "".join(f"[case {name}]\n" for name in names) +
                   "[plot lines]\nx = nodes\ny = messages\nx-label = size[n[i]]>1 &#x41;\n"
                   "[plot fits]\nx = nodes\ny = messages\nfit = best\nwhere = " +
                   "; ".join(f"case={name}" for name in names[:5]) + "\n")
        self.assertIn("the best law is", self.report("--format", "pdf,png"))
        self.assert_shown("lines", *names, "size[n[i]]>1 &#x41;")
        self.assert_shown("fits", *(f"{name}, fitted:" for name in names[:5]))
        self.assertEqual(self.shown("fits")[1].count("residual"), 5)
        self.browse(self.scratch / "sweep")

        self.report()
        image = (self.scratch / "sweep" / "plot-lines.png").read_bytes()
        chunk = image[image.index(b"pHYs"):][:17]
        self.assertEqual(struct.unpack(">4xIIBI", chunk), (11811, 11811, 1, zlib.crc32(chunk[:13])))
        self.assertTrue((self.scratch / "sweep" / "plot-lines.pdf").is_file())

    def test_runs_side_by_side_name_all_that_differs_and_fit_a_page(self):
        nodes = self.generate("deployment", "--nodes", 12, "--leave", 0.3, "--deadline", 400)
        runs = {"chord": ("--protocol", "chord"), "dst, loss 0.001": ("--loss", 0.001),
                "dst, network delay": ("--network", "delay"),
                "dst, broadcast acknowledged": ("--broadcast", "acknowledged")}
        for number, (label, options) in enumerate(runs.items()):
            self.simulate(CLUSTER, nodes, *options, *(("--repair", 50) * (number > 0)),
                          out=str(number))
            if number > 0:
                self.ringtree("report", 0, number, "--out", "pair")
                header = re.search(r"\| Result .*", (self.scratch / "pair/report.md").read_text())
                self.assertIn(label.removeprefix("dst, "), header[0])
        for seed in range(4, 9):
            self.simulate(CLUSTER, nodes, "--seed", seed, out=str(seed))
        self.ringtree("report", *range(9), "--out", "all", "--format", "pdf")
        self.assert_shown("types", *(f"seed {seed}" for seed in range(4, 9)), out="all")
        self.assert_shown("cost", "maintenance", out="all")
        size = subprocess.check_output([need("pdfinfo"), self.scratch / "all/plot-types.pdf"],
                                       text=True)
        self.assertLess(float(re.search(r"x ([\d.]+) pts", size)[1]), 8.5 * 72)
        self.browse(self.scratch / "all")

    def test_a_run_over_time_has_its_faults_marked(self):
        nodes = self.generate("deployment", "--nodes", 12, "--sequential", "--deadline", 500)
        events = self.write("events", "200 3 crash\n210 3 lookup k\n260 3 rejoin\n"
                                      "300 4 disconnect\n320 4 reconnect\n")
        result = self.simulate(CLUSTER, nodes, "--protocol", "chord", "--events", events,
                               "--measure-from", 150)
        rows = result.text("series.csv").splitlines()
        (result.folder / "series.csv").write_text(
            "".join(f"{row},{-number or '<b>own'}\n" for number, row in enumerate(rows)))
        self.report(out="out")
        for name in "members", "traffic", "losses", "failures", "sample-1":
            series = series_of(result.folder / f"plot-{name}.dat")
            self.assertEqual([series[kind][0][0] for kind in
                              ("crash", "rejoin", "disconnect", "reconnect")], [200, 260, 300, 320])
        for name, label, count in [("traffic", "all messages", result.summary["messages"]),
                                   ("losses", "lost", result.summary["lost"]),
                                   ("failures", "failed", 1)]:
            curve = series_of(result.folder / f"plot-{name}.dat")[label]
            self.assertAlmostEqual(sum((b[0] - a[0]) * a[1] for a, b in zip(curve, curve[1:])),
                                   count, 3)
        self.browse(result.folder)
