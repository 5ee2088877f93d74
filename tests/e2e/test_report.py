"""ringtree report, as files and in a real browser."""
import html
import json
import os
import re
import shutil
import subprocess
from xml.etree import ElementTree

from sweeping import AWKWARD, EXPERIMENT, SweepCase, platform_of

SVG = "{http://www.w3.org/2000/svg}"

# Appended to a copy of the page: lists what the browser laid out, and what is wrong with it.
PROBE = """<script>
const faults = [];
for (const image of document.querySelectorAll("svg")) {
  const frame = image.getBoundingClientRect();
  const labels = [...image.querySelectorAll("text")].filter(label => label.textContent.trim());
  labels.forEach((label, index) => {
    const a = label.getBoundingClientRect();
    if (a.left < frame.left - 1 || a.right > frame.right + 1 || a.top < frame.top - 1 ||
        a.bottom > frame.bottom + 1) faults.push("cut: " + label.textContent);
    for (const other of labels.slice(index + 1)) {
      const b = other.getBoundingClientRect();
      if (a.left < b.right && b.left < a.right && a.top < b.bottom - 1 && b.top < a.bottom - 1)
        faults.push(label.textContent + " overlaps " + other.textContent);
    }
  });
  for (const use of image.querySelectorAll("use")) {
    if (!image.querySelector(use.href.baseVal)) faults.push("no marker " + use.href.baseVal);
    if (use.getAttribute("color") == "#FFFFFF" && use.getBoundingClientRect().width > 1)
      faults.push("a white disc hides a marker");
  }
}
const seen = {faults, images: document.querySelectorAll("svg").length,
              bold: document.querySelectorAll("b").length, text: document.body.textContent};
document.body.replaceChildren(JSON.stringify(seen));
</script>"""


def labels_of(path):
    return ["".join(text.itertext()).strip()
            for text in ElementTree.parse(path).iter(SVG + "text")]


class ReportTest(SweepCase):
    def report(self, *deployment_options, run=(), status=0):
        platform = self.generate("platform", "--hosts", 10)
        deployment = self.generate("deployment", "--hosts", 10, *deployment_options)
        result = self.simulate(platform, deployment, *run, status=status)
        self.ringtree("report", result.folder)
        return result

    def browse(self, folder):
        """Loads the page away from its folder, and checks its layout."""
        page = (folder / "report.html").read_text(encoding="utf-8")
        self.assertNotRegex(page, r"""<(script|link|img)\b|(src|href)=["'][^#]""")
        copy = self.write("page.html", page.replace("default-src 'none'; ", "") + PROBE)
        browser = shutil.which("chromium") or shutil.which("chromium-browser")
        self.assertIsNotNone(browser, "install chromium")
        done = subprocess.run(
            [browser, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
             "--disable-background-networking", "--disable-component-update", "--disable-sync",
             "--host-resolver-rules=MAP * ~NOTFOUND", "--window-size=1000,800",
             *(["--no-sandbox"] if os.geteuid() == 0 else []),
             f"--user-data-dir={self.scratch / 'profile'}", "--dump-dom", copy.as_uri()],
            capture_output=True, encoding="utf-8", check=True, timeout=300)
        seen = json.loads(html.unescape(re.search("<body>(.*)</body>", done.stdout, re.S)[1]))
        self.assertEqual(seen["faults"], [])
        self.assertEqual(seen["bold"], 0)
        self.assertEqual(seen["images"], len(list(folder.glob("*.svg"))))
        return seen["text"]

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
        self.assertEqual({path.stem for path in result.folder.glob("plot-*.svg")},
                         {f"plot-{name}" for name in
                          ("growth", "types", "cost", "timeline", "members", "load", "hops")})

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
        self.assertIn("9.0 T", labels_of(folder / "plot-large.svg"))
        self.assertIn("published (Source)", labels_of(folder / "plot-lines.svg"))
        self.assertLessEqual({AWKWARD, '1"2'}, set(labels_of(folder / "plot-bars.svg")))
        self.assert_nothing_ran()

    def test_every_split_merge_and_transfer_has_a_picture(self):
        result = self.report("--nodes", 120, "--leave", 1, "--bits", 7)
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
        self.assertCountEqual(labels_of(picture), [row["node"] for row in ring])
        self.assertEqual(picture.read_text().count("Q"),
                         sum(len(set(row["fingers"].split()) - {row["node"]}) for row in ring))

    def test_a_large_overlay_gets_a_summary(self):
        for options, run in [((), ()),
                             (("--founders", 250), ("--protocol", "chord", "--stabilize", 0))]:
            result = self.report("--nodes", 250, *options, run=run)
            self.assertEqual(list(result.folder.glob("picture-*")), [])
            self.assertIn("too large to draw", result.text("report.html"))

    def test_a_plot_holds_the_runs_figures_and_can_be_redrawn(self):
        result = self.report("--nodes", 30)
        measured = result.text("plot-growth.dat").split("\n\n\n")[0].splitlines()[-1].split()
        self.assertEqual(measured[:2], ["30", str(result.summary["messages"])])
        drawn = result.text("plot-growth.svg")
        (result.folder / "plot-growth.svg").unlink()
        subprocess.run(["gnuplot", "-d", "plot-growth.gp"], cwd=result.folder, check=True)
        self.assertEqual(result.text("plot-growth.svg"), drawn)

    def test_a_lone_node_has_a_report(self):
        self.assertIn("No message was sent", self.report("--nodes", 1).text("report.html"))

    def test_refusals(self):
        self.refused("report", ".", saying=["no results"])
        result = self.report("--nodes", 3)
        self.refused("report", result.folder, saying=["gnuplot"], env={"PATH": str(self.scratch)})
        (result.folder / "nodes.csv").write_text("node,host,sent,received\n1,a,many,2\n")
        self.refused("report", result.folder, saying=["nodes.csv:2", "many"])
