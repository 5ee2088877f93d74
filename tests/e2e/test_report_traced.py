"""Sequence charts, against the trace that they show."""
import os
import re
from collections import Counter
from itertools import takewhile

from harness import ROOT
from pictures import PictureCase, labels_of


def messages_of(result, row):
    return [message for message in result.rows("trace.csv") if message["operation"] == str(row)]


def counts_in(chart):
    """The messages of each type that the arrows and the folds stand for."""
    counts = Counter(re.match(r"\w+", label)[0] for label in labels_of(chart, "arrow"))
    for label in labels_of(chart, "fold"):
        count, name = re.match(r"([\d,]+) × (\w+)", label).groups()
        counts[name] += int(count.replace(",", ""))
    return counts


class TracedTest(PictureCase):
    def charts(self, result):
        """By title, after checking that each shows all its messages."""
        charts = {}
        for chart in result.folder.glob("sequence-*.svg"):
            messages = messages_of(result, chart.stem.split("-")[1])
            self.assertEqual(counts_in(chart), Counter(message["type"] for message in messages))
            rows = len(labels_of(chart, "arrow") + labels_of(chart, "fold"))
            heads = labels_of(chart, "node")
            self.assertLessEqual(rows, 30 * (heads.count(heads[0]) - 1))
            charts[re.match(r"Row \d+: (.*?), \w+ node", labels_of(chart)[0])[1]] = chart
        return charts

    def test_the_demo_has_a_chart_of_each_sort_and_the_manual_s_picture(self):
        command = re.search(r'"\$RINGTREE" run (.*?) --out demo-out', (ROOT / "dev.sh").read_text(),
                            re.S)[1].replace("\\", "")
        result = self.simulate(*(ROOT / word if "/" in word else word for word in command.split()))
        report = self.ringtree("report", result.folder, env={**os.environ, "LC_ALL": "C"})
        self.assertNotIn("warning", report.stderr)
        self.assertEqual(result.text("picture-tree.svg"),
                         (ROOT / "docs" / "demo-tree.svg").read_text(encoding="utf-8"))
        self.assertNotIn("published", result.text("plot-growth.svg"))  # Repair adds receipts.
        charts = self.charts(result)
        self.assertEqual(set(charts), {"join", "join with splits", "plain leave", "broadcast",
                                       "leave with merges", "leave with a transfer",
                                       "repair of a crash"})
        self.assertIn("450.000000000,17,crashed,\n", result.text("trace-members.csv"))
        self.assertRegex(result.text("trace.paje"), r'450\.0+ S n17 "crashed"')
        transfer = charts["leave with a transfer"]
        self.assertLessEqual({"lock", "leave", "transfer"}, set(labels_of(transfer, "phase")))
        self.assertRegex(" ".join(labels_of(transfer, "remark")), "shift_bro moves it")
        leaver = re.search(r"by node (\d+)", labels_of(transfer)[0])[1]
        labels = labels_of(transfer)
        after = labels.index("After")
        self.assertCountEqual(labels[labels.index("Before") + 1:after],
                              [leaver, *takewhile(str.isdigit, labels[after + 1:])])
        self.browse(result.folder)

    def test_wide_waves_are_folded_and_lost_messages_marked(self):
        nodes = self.generate("deployment", "--nodes", 300, "--sequential", "--interval", 1)
        events = self.write("events", "400 0 broadcast\n")
        result = self.simulate(self.generate("platform", "--hosts", 300), nodes, "--protocol",
                               "graph", "--events", events, "--trace", "--loss", 0.1)
        row = len(result.rows("operations.csv"))
        self.ringtree("report", result.folder, "--operation", row)
        chart = self.charts(result)["broadcast"]
        self.assertTrue(labels_of(chart, "fold"))
        lost = [label for role in ("arrow", "fold") for label in labels_of(chart, role)
                if ", lost" in label]
        self.assertEqual(sum(int(label.split()[0]) if "×" in label else 1 for label in lost),
                         sum(not message["received"] for message in messages_of(result, row)))
        self.assertTrue(any("(from " in label for label in lost))
        for label in lost:
            self.assertRegex(label, r"(to \d+\)|^(?!1 )\d+ × \w+), lost at random")
        self.convert(result.folder)

    def test_a_chart_tells_each_outcome_as_its_row_does(self):
        examples = ROOT / "deployments"
        result = self.simulate(ROOT / "platforms" / "grid.xml", examples / "chord.xml", "--events",
                               examples / "chord.events", "--protocol", "chord", "--bits", 8,
                               "--trace")
        rows = result.operations("lookup", "get", "search", "broadcast")
        self.assertIn("missing", {row["status"] for row in rows})
        for row in {(row["kind"], row["status"]): row for row in rows}.values():
            self.ringtree("report", result.folder, "--operation", row["operation"])
            told = " ".join(labels_of(result.folder / f"sequence-{row['operation']}.svg")[1:3])
            self.assertIn(row["result"] if row["status"] == "ok" else row["status"], told)
            self.assertNotIn("succeeded", told)

    def test_a_large_run_is_replayed_in_a_window(self):
        nodes = self.generate("deployment", "--nodes", 400)
        result = self.simulate(self.generate("platform", "--hosts", 400), nodes, "--trace")
        self.ringtree("report", result.folder, "--from", 3500)
        self.assertRegex(result.text("replay.html"), r"a window of the run: .* sent from 3500 s")
        self.refused("report", result.folder, "--from", 9000, saying=["earlier time"])
        self.refused("report", result.folder, "--operation", 401, saying=["1 to 400"])

    def test_a_chart_needs_a_trace(self):
        result = self.simulate(self.generate("platform"), self.generate("deployment", "--nodes", 3))
        self.refused("report", result.folder, "--operation", 2, saying=["--trace"])
