"""ringtree sweep, on this machine."""
import os
import re
import signal
import statistics
import subprocess
import time

from harness import RINGTREE, ROOT, Result
from sweeping import AWKWARD, EXPERIMENT, SweepCase, platform_of

STUDENT_T_2_DEGREES = 4.302652730


class ResultsTest(SweepCase):
    def result_of(self, row):
        return Result(self.scratch / "sweep" / "runs" / row["folder"] / "result", "")

    def test_rows_are_those_of_single_runs_and_means_have_student_intervals(self):
        self.assertIn("s left", self.sweep(EXPERIMENT))
        runs = self.table("runs.csv")
        self.assertEqual([(row["nodes"], row["seed"], row["status"]) for row in runs],
                         [(nodes, seed, "ok") for nodes in ("8", "20") for seed in "123"])
        platform = self.generate("platform", "--hosts", 5)
        deployment = self.generate("deployment", "--nodes", 20, "--seed", 3, "--hosts", 5)
        alone = self.simulate(platform, deployment, "--seed", 3)
        self.assertEqual(int(runs[-1]["messages"]), alone.summary["messages"])
        self.assertEqual(int(runs[-1]["join_messages_max"]),
                         max(int(row["messages"]) for row in alone.operations("join")))

        values = [int(row["messages"]) for row in runs[3:]]
        mean, = [row for row in self.table("means.csv")
                 if (row["nodes"], row["metric"]) == ("20", "messages")]
        self.assertEqual(mean["runs"], "3")
        self.assertAlmostEqual(float(mean["mean"]), statistics.mean(values), 6)
        self.assertAlmostEqual(float(mean["ci95"]),
                               STUDENT_T_2_DEGREES * statistics.stdev(values) / 3 ** 0.5, 5)

    def test_a_case_crosses_only_the_parameters_that_it_uses(self):
        self.sweep("[parameters]\nnodes = 6; 9\nbounds = 2,4; 3,6\n[deployment]\nnodes = {nodes}\n"
                   "[case a]\nrun.bounds = {bounds}\nnodes = 7\n"
                   "[case b]\nrun.protocol = tree\nseeds = 5\n")
        self.assertEqual([(row["case"], row["members"], row["bounds"], row["seed"])
                          for row in self.table("runs.csv")],
                         [("a", "7", "2,4", "1"), ("a", "7", "3,6", "1"),
                          ("b", "6", "", "5"), ("b", "9", "", "5")])

    def test_measuring_from_a_time_leaves_out_what_came_before(self):
        self.sweep("[deployment]\nnodes = 30\nburst-joins = 5\nburst-leaves = 4\n"
                   "[run]\ntrace = true\n[measure]\nfrom = 300\n")
        row, = self.table("runs.csv")
        result = self.result_of(self.table("runs/index.csv")[0])
        burst = [each for each in result.rows("operations.csv") if float(each["start"]) >= 300]
        self.assertEqual((row["join_count"], row["leave_count"]), ("5", "4"))
        self.assertEqual(int(row["operation_messages"]),
                         sum(int(each["messages"]) for each in burst))
        self.assertAlmostEqual(float(row["busy_seconds"]),
                               max(float(each["end"]) for each in burst) - 390, 7)
        ends = [message[end] for message in result.rows("trace.csv") for end in ("from", "to")
                if float(message["sent"]) >= 300]
        self.assertAlmostEqual(float(row["busiest_percent"]),
                               100 * max(map(ends.count, set(ends))) / len(ends), 6)

    def test_a_seed_without_transfers_counts_as_zero_of_them(self):
        self.sweep("[experiment]\nseeds = 1..8\n[deployment]\nnodes = 40\nleave = 0.5\n")
        counts = [sum(int(row["transfers"]) > 0 for row in self.result_of(run).operations("leave"))
                  for run in self.table("runs/index.csv")]
        self.assertTrue(min(counts) == 0 < max(counts), counts)
        means = {row["metric"]: float(row["mean"]) for row in self.table("means.csv")}
        self.assertAlmostEqual(means["leave_transfer_count"], statistics.mean(counts))
        self.assertAlmostEqual(sum(means[f"leave_{sort}_count"]
                                   for sort in ("plain", "merge", "transfer")), 20)

    def test_table_sizes_count_distinct_other_nodes(self):
        self.sweep("[deployment]\nnodes = 4\n[case dst]\n[case chord]\nrun.protocol = chord\n"
                   "run.stabilize = 0\ndeployment.founders = 4\n")
        self.assertEqual([row["table_mean"] for row in self.table("runs.csv")], ["3", "3"])

    def test_failed_and_invalid_runs_are_reported(self):
        self.write("broken.xml", "<platform")
        said = self.sweep("[case refused]\ndeployment.file = broken.xml\n"
                          "[case crashed]\nevents.crashes = 1\n[case fine]\n", status=1)
        self.assertRegex(said, "case=refused seed=1: failed: .*broken.xml")
        self.assertIn("case=crashed seed=1: invalid: ", said)
        self.assertEqual([row["status"] for row in self.table("runs.csv")],
                         ["failed", "invalid", "ok"])
        self.assertEqual({(row["case"], row["invalid"]) for row in self.table("means.csv")
                          if row["mean"]},
                         {("crashed", "1"), ("fine", "0")})
        self.ringtree("report", "sweep")
        for phrase in "1 of the 3 runs failed", "1 of the 3 runs is invalid":
            self.assertIn(phrase, (self.scratch / "sweep/report.html").read_text())

    def test_the_examples_of_the_manual_work_together(self):
        manual = "".join((ROOT / "docs" / page).read_text(encoding="utf-8")
                         for page in ("experiments.md", "reports.md"))
        self.sweep("".join(re.findall("```ini\n(.*?)```", manual, re.S)))
        self.assertEqual(len(self.table("runs.csv")), 3 * 2 * 3 + 3 * 2)
        self.ringtree("report", "sweep")
        self.assertIn("13,016", (self.scratch / "sweep/report.html").read_text(encoding="utf-8"))

    def test_names_stay_text(self):
        self.sweep(f"[deployment]\nnodes = 5\n[case {AWKWARD}]\n[case =1+1]\n")
        self.assertEqual([row["case"] for row in self.table("runs.csv")], [AWKWARD, "'=1+1"])
        self.assert_nothing_ran()


class ResumeTest(SweepCase):
    def test_a_sweep_killed_half_way_ends_like_an_undisturbed_one(self):
        text = EXPERIMENT.replace("8; 20", "60; 120")
        self.sweep(text, "--jobs", 2, "--prune", out="undisturbed")
        with subprocess.Popen([RINGTREE, "sweep", "experiment.ini", "--out", "sweep", "--jobs=1"],
                              cwd=self.scratch, stderr=subprocess.PIPE, text=True) as sweep:
            next(line for line in sweep.stderr if line.startswith("[3/6]"))
            sweep.send_signal(signal.SIGKILL)
        done = {path: path.stat().st_mtime_ns
                for path in (self.scratch / "sweep").glob("runs/*/outcome.json")}
        self.assertGreaterEqual(len(done), 3)
        self.sweep(text)
        self.assertEqual({path: path.stat().st_mtime_ns for path in done}, done)
        self.assertEqual(self.tables("sweep"), self.tables("undisturbed"))

    def test_only_runs_whose_inputs_changed_are_redone(self):
        text = "[parameters]\nn = 4\n[platform]\nfile = p.xml\n[deployment]\nnodes = {n}\n"
        platform = platform_of("a", "b", link='latency_file="l.profile"')
        self.write("p.xml", platform)
        self.write("l.profile", "0 0.001\n")
        self.assertIn("0 already done, 1 to do", self.sweep(text))
        text = text.replace("n = 4", "n = 4; 5")
        self.assertIn("1 already done, 1 to do", self.sweep(text))
        self.write("l.profile", "0 0.002\n")
        self.assertIn("0 already done, 2 to do", self.sweep(text))
        self.write("p.xml", platform.replace("1GBps", "2GBps"))
        self.assertIn("0 already done, 2 to do", self.sweep(text))
        self.assertIn("0 already done, 2 to do", self.sweep(text + "interval = 3\n"))
        self.assertIn("2 already done, 0 to do", self.sweep(text + "[plot p]\nx = n\ny = bytes\n"))

    def test_a_new_start_of_the_window_simulates_only_if_it_must(self):
        text = ("[deployment]\nnodes = 9\ndeadline = 400\n[run]\nprotocol = chord\n"
                "[measure]\nfrom = {}\n")
        self.sweep(text.format(100))
        self.assertIn("1 already done, 0 to do", self.sweep(text.format(40)))
        self.sweep(text.format(40), "--prune", out="fresh")
        self.assertEqual(self.tables("sweep"), self.tables("fresh"))
        self.assertIn("must simulate 1 of", self.sweep(text.format(100), out="fresh"))
        self.assertIn("must simulate 1 of", self.sweep(text.format(40.3)))
        row, = self.table("runs.csv")
        result = Result(self.scratch / "sweep" / "runs" / row["folder"] / "result", "")
        window = result.summary["window"]
        self.assertEqual((window["from"], window["messages"]), (40.3, int(row["window_messages"])))
        self.assertAlmostEqual(float(row["maintenance_per_node_second"]),
                               window["maintenance_messages"] / window["node_seconds"])

    def test_a_reused_result_does_not_pass_off_the_loads_of_another_window(self):
        text = "[deployment]\nnodes = 20\ndeadline = 400\n[measure]\nfrom = {}\n"
        self.sweep(text.format(0))
        columns = list(self.table("runs.csv")[0])
        self.assertGreater(columns.index("leader_load_ratio"), columns.index("window_messages"))
        self.assertIn("1 already done, 0 to do", self.sweep(text.format(100)))
        self.assertNotIn("leader_load_ratio", self.table("runs.csv")[0])

    def test_a_window_after_the_horizon_is_empty(self):
        self.sweep("[parameters]\nend = 200; 400\n[deployment]\nnodes = 9\ndeadline = {end}\n"
                   "[measure]\nfrom = 300\n")
        early, late = self.table("runs.csv")
        self.assertEqual((early["window_messages"], late["window_messages"]), ("", "0"))
        self.assertEqual(early["messages"], late["messages"])
        self.sweep("[parameters]\nend = 200; 400\n[deployment]\nnodes = 9\n[run]\nuntil = {end}\n"
                   "[measure]\nfrom = 300\n")
        self.assertEqual([row["window_messages"] for row in self.table("runs.csv")], ["", "0"])

    def test_no_more_runs_go_at_once_than_there_are_processors_to_use(self):
        self.write("experiment.ini", EXPERIMENT.replace("8; 20", "300"))
        most, processor = 0, min(os.sched_getaffinity(0))
        with subprocess.Popen(
                [RINGTREE, "sweep", "experiment.ini", "--out", "sweep"], cwd=self.scratch,
                stderr=subprocess.DEVNULL,
                preexec_fn=lambda: os.sched_setaffinity(0, {processor})) as sweep:
            while sweep.poll() is None:
                most = max(most, sum(not (log.parent / "outcome.json").exists()
                                     for log in list(self.scratch.glob("sweep/runs/*/log.txt"))))
                time.sleep(0.005)
        self.assertLessEqual(most, 1)


class RefusalTest(SweepCase):
    def test_a_bad_experiment_is_refused_before_anything_is_written(self):
        for addition, phrases in [
            ("[rnu]\n", [":12:", "[rnu]"]),
            ("nodse = 3\n", ["nodse"]),
            ("nodes = 3\n", [":12:", "line 11"]),
            ("leave = 0.1; 0.2\n", [":12:", "[parameters]"]),
            ("leave = {share}\n", [":12:", "{share}"]),
            ("leave = 2\n", ["--leave", "out of range"]),
            ("seed = 2\n", [":12:", "seeds"]),
            ("file = d.xml\n", ["'file'"]),
            ("just words\n", [":12:"]),
            ("[run]\nbounds = 3,4\n", ["bounds"]),
            ("[run]\nprotocol = pastry\n", ["pastry"]),
            ("[run]\nhelp = true\n", [":13:", "help"]),
            ("[events]\nfile = absent.txt\n", ["absent.txt"]),
            ("[measure]\nfrom = soon\n", ["[measure]", "soon"]),
            ("[run]\nmeasure-from = 1\n[measure]\nfrom = 2\n", ["keep one"]),
            ("[plot p]\nx = byts\ny = bytes\n", [":13:", "'bytes'"]),
            ("[plot p]\nx = nodes\nalong = nodes\ny = bytes\n", [":14:", "a metric"]),
            ("[case a]\nprotocol = chord\n", [":13:", "run.protocol"]),
            ("[case a]\nseeds = 1..3; 2\n", [":13:", "twice"]),
            ("[case a]\ndeployment.nodes = 3\n", [":5:", "never used"]),
            ("[plot p]\nx = nodes\ny = mesages\n", [":14:", "mesages"]),
            ("[plot p]\nx = nodes\ny = messages; bytes\n", [":14:", "units"]),
            ("[plot p]\nx = nodes\ny = bytes\nwhere = nodes=9\n", [":15:", "nodes=9"]),
            ("[published s]\nnodes = 1; 2\nbytes = 1; 2; 3\n", [":13:", "2 values"]),
        ]:
            with self.subTest(addition):
                self.write("e.ini", EXPERIMENT + addition)
                self.refused("sweep", "e.ini", "--out", "sweep", saying=phrases)
                self.assertFalse((self.scratch / "sweep").exists())

    def test_an_empty_experiment_is_refused(self):
        for text in ("", "# To do\n"):
            self.write("e.ini", text)
            self.refused("sweep", "e.ini", "--out", "sweep", saying=["e.ini", "empty"])

    def test_a_folder_of_other_files_is_left_alone(self):
        self.write("e.ini", EXPERIMENT)
        self.refused("sweep", "e.ini", "--out", ".", saying=["not empty"])
        self.assertEqual([path.name for path in self.scratch.iterdir()], ["e.ini"])

    def test_slurm_must_be_there(self):
        self.write("e.ini", EXPERIMENT)
        self.refused("sweep", "e.ini", "--out", "sweep", "--slurm", saying=["sbatch"],
                     env={"PATH": str(self.scratch)})

    def test_every_committed_experiment_passes_the_checks(self):
        self.write("keep", "")
        definitions = sorted(ROOT.glob("results/*/experiment.ini"))
        self.assertTrue(definitions)
        # Stand-ins for the measurements that one experiment takes from the user.
        (self.scratch / "measured").mkdir()
        self.write("measured/planetlab-490.txt", "0 10\n10 0\n")
        self.write("measured/skype.avt", "a 1 0 900000\n")
        for definition in definitions:
            with self.subTest(definition.parent.name):
                text = definition.read_text()
                if "reproduce-out/data" in text:
                    text = text.replace("../../reproduce-out/data", ".")
                    definition = self.write("e.ini", text.replace("../..", str(ROOT)))
                # The folder is the last thing that a sweep checks.
                self.refused("sweep", definition, "--out", ".", saying=["not empty"])
