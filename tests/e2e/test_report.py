"""ringtree report, as files and in a real browser."""
import re
import subprocess

from harness import need
from pictures import PictureCase, labels_of
from sweeping import AWKWARD, EXPERIMENT, platform_of


class ReportTest(PictureCase):
    def report(self, *deployment_options, run=(), status=0):
        platform = self.generate("platform", "--hosts", 10)
        deployment = self.generate("deployment", "--hosts", 10, *deployment_options)
        result = self.simulate(platform, deployment, *run, status=status)
        self.ringtree("report", result.folder)
        return result

    def test_a_run_in_a_browser_with_awkward_names(self):
        platform = self.write("platform.xml", platform_of(AWKWARD))
        deployment = self.generate("deployment", "--nodes", 12, "--sequential", "--platform",
                                   platform)
        events = self.write("events", f"200 3 search {AWKWARD[:-2]}!\n")
        result = self.simulate(platform, deployment, "--events", events)
        self.ringtree("report", result.folder)
        text = self.browse(result.folder)
        self.assertIn(AWKWARD, text)
        self.assertIn(AWKWARD[:-2] + "!", text)
        self.assertIn("published (Enderlin)", text)
        self.browse(result.folder, width=360)
        self.assertEqual({path.stem for path in result.folder.glob("plot-*.svg")},
                         {f"plot-{name}" for name in
                          ("growth", "causes", "types", "cost", "timeline", "members", "traffic",
                           "load", "hops", "latency")})

    def test_a_sweep_in_a_browser_with_awkward_names(self):
        self.sweep(EXPERIMENT.replace("1..3", f"1..2\ntitle = {AWKWARD}") +
                   f"[case {AWKWARD}]\n[case 1\"2]\n"
                   f"[plot lines]\ntitle = {AWKWARD}\nx = nodes\ny = messages\nscale = log\n"
                   "[plot bars]\nx = case\ny = messages\n"
                   "[plot large]\nx = nodes\ny = bytes\n"
                   "[published Source]\nnodes = 8; 20\nmessages = 100; -\nbytes = 1; 9e12\n")
        folder = self.scratch / "sweep"
        self.ringtree("report", folder)
        self.assertIn(AWKWARD, self.browse(folder))
        self.assertEqual(labels_of(folder / "plot-lines.svg").count(AWKWARD), 2)
        self.assertIn("8 T", labels_of(folder / "plot-large.svg"))
        self.assertIn("published (Source)", labels_of(folder / "plot-lines.svg"))
        self.assertLessEqual({AWKWARD, '1"2'}, set(labels_of(folder / "plot-bars.svg")))
        self.assert_nothing_ran()

    def test_every_split_merge_and_transfer_has_a_picture(self):
        result = self.report("--nodes", 120, "--leave", 1, "--bits", 7)
        self.convert(result.folder)
        for step in ("split", "merge", "transfer"):
            pictures = list(result.folder.glob(f"picture-*-{step}.svg"))
            self.assertTrue(pictures, step)
            self.assertEqual(len(pictures), sum(int(row[step + "s"] or 0)
                                                for row in result.rows("operations.csv")))

    def test_pictures_show_the_tree_and_only_a_replay_that_ends_in_it(self):
        result = self.report("--nodes", 5, "--sequential")
        self.assertEqual(labels_of(result.folder / "picture-tree.svg"),
                         re.findall(r"\d+", result.text("shape.txt")))
        self.assertEqual(labels_of(result.folder / "picture-001-split.svg"),
                         "Before 0 1 2 3 After 0 2 1 3".split())
        (result.folder / "shape.txt").write_text("[[0 1][2 3 4]]\n")
        self.ringtree("report", result.folder)
        self.assertIn("They are not drawn", result.text("report.html"))
        self.assertFalse((result.folder / "picture-001-split.svg").exists())

    def test_a_ring_shows_every_member_and_finger(self):
        result = self.report("--nodes", 12, "--founders", 12,
                             run=["--protocol", "chord", "--stabilize", 0])
        ring = result.rows("ring.csv")
        picture = result.folder / "picture-ring.svg"
        self.convert(result.folder)
        self.assertCountEqual(labels_of(picture), [row["node"] for row in ring])
        self.assertEqual(picture.read_text().count("Q"),
                         sum(len(set(row["fingers"].split()) - {row["node"]}) for row in ring))

    def test_a_large_overlay_gets_a_summary(self):
        chord = ("--protocol", "chord", "--stabilize", 0)
        for options, run, splits in [((), (), 4), (("--founders", 250), chord, 0)]:
            result = self.report("--nodes", 250, *options, run=run)
            self.assertEqual([path.stem[-5:] for path in result.folder.glob("picture-*")],
                             ["split"] * splits)
            self.assertIn("too large to draw", result.text("report.html"))

    def test_a_plot_holds_the_runs_figures_and_can_be_redrawn(self):
        result = self.report("--nodes", 30)
        measured = result.text("plot-growth.dat").split("\n\n\n")[0].splitlines()[-1].split()
        self.assertEqual(measured[:2], ["30", str(result.summary["messages"])])
        drawn = result.text("plot-growth.svg")
        (result.folder / "plot-growth.svg").unlink()
        subprocess.run(["gnuplot", "-d", "plot-growth.gp"], cwd=result.folder, check=True)
        self.assertEqual(result.text("plot-growth.svg"), drawn)

    def test_runs_side_by_side_are_named_by_what_differs_in_each_format(self):
        inputs = self.generate("platform"), self.generate("deployment", "--nodes", 30)
        totals = [self.simulate(*inputs, "--bounds", bounds, out=out).summary["messages"]
                  for out, bounds in (("a", "2,4"), ("b", "3,6"))]
        self.refused("report", "a", "b", saying=["--out"])
        self.refused("report", "a", "b", "--out", "a", saying=["not empty"])
        self.refused("report", "a", "--format", "eps", saying=["pdf"])
        self.ringtree("report", "a", "b", "--out", "both", "--format", "svg,pdf,png")
        folder = self.scratch / "both"
        self.assertIn("| messages | {:,} | {:,} |".format(*totals),
                      (folder / "report.md").read_text())
        self.browse(folder)
        for plot in folder.glob("plot-*.svg"):
            self.assertEqual(plot.with_suffix(".png").read_bytes()[16:20], (1020).to_bytes(4))
        text = subprocess.check_output(
            [need("pdftotext"), "-bbox", folder / "plot-timeline.pdf", "-"], encoding="utf-8")
        self.assertRegex(text, '<page width="24[45]')
        for words in text, labels_of(folder / "plot-timeline.svg"):
            self.assertIn("3,6", str(words))

    def test_the_map_of_sites_holds_their_counts(self):
        result = self.report("--nodes", 3)
        (result.folder / "sites.csv").write_text(
            "from,to,count,bytes\nwest,west,600,1\nwest,<b>,300,1\n<b>,west,100,1\n")
        self.ringtree("report", result.folder)
        self.assertIn("40.0% of all messages crossed", self.browse(result.folder))
        self.assertLessEqual({"<b>", "600", "300"},
                             set(labels_of(result.folder / "plot-sites.svg")))

    def test_a_lone_node_has_a_report(self):
        self.assertIn("No message was sent", self.report("--nodes", 1).text("report.html"))

    def test_refusals(self):
        self.refused("report", ".", saying=["no results"])
        result = self.report("--nodes", 3)
        self.refused("report", result.folder, saying=["gnuplot"], env={"PATH": str(self.scratch)})
        (result.folder / "nodes.csv").write_text("node,host,sent,received\n1,a,many,2\n")
        self.refused("report", result.folder, saying=["nodes.csv:2", "many"])
