"""When broadcasts reach each node: deliveries.csv, its figures, their metrics and their plot."""
import math
import statistics

from sweeping import SweepCase

# Each one's options, and the type of the messages that carry a payload.
OVERLAYS = {"dst": ("broadcast", "--repair", 100), "dst-thesis": ("broadcast",),
            "chord": ("broadcast", "--broadcast", "acknowledged"), "kademlia": ("broadcast",),
            "gossipsub": ("publish", "--peers", 3, "--mesh", 2, "--idontwant", "on"),
            "tree": ("broadcast",), "graph": ("broadcast",)}
EVENTS = "100 0 broadcast 20000\n150 5 broadcast\n150.001 9 broadcast 1000\n"

EXPERIMENT = """\
[parameters]
loss = 0; 0.2
[deployment]
nodes = 40
deadline = 500
[events]
broadcasts = 4
start = 400
rate = 0.05
[run]
protocol = tree
network = delay
loss = {{loss}}
interval = 5
[measure]
from = {}
[plot delay]
x = loss
y = delivery_seconds_mean
"""


def recount(result, payload_type):
    """The rows of deliveries.csv, from the trace."""
    hops = {(row["operation"], row["node"]): 0 for row in result.operations("broadcast")}
    rows = {}
    for message in result.rows("trace.csv"):
        if message["type"] == payload_type and message["received"]:
            key = message["operation"], message["to"]
            if key not in hops:
                hops[key] = hops[message["operation"], message["from"]] + 1
                rows[key] = [*key, message["received"], hops[key], 0]
            if key in rows:
                rows[key][-1] += 1
    return sorted([str(cell) for cell in row] for row in rows.values())


class Deliveries(SweepCase):
    def setUp(self):
        super().setUp()
        self.inputs = (self.generate("platform", "--hosts", 16),
                       self.generate("deployment", "--nodes", 16, "--sequential", "--interval", 1,
                                     "--deadline", 160),
                       "--events", self.write("events", EVENTS))

    def test_the_file_agrees_with_the_trace(self):
        for protocol, (payload_type, *options) in OVERLAYS.items():
            # Without time-outs, the thesis's joins never end once a message is lost.
            losses = (0,) if protocol == "dst-thesis" else (0, 0.1)
            for network in "simgrid", "delay", "queue":
                for loss in losses:
                    with self.subTest(protocol=protocol, network=network, loss=loss):
                        result = self.simulate(*self.inputs, "--protocol", protocol, *options,
                                               "--network", network, "--loss", loss, "--trace",
                                               "--deliveries")
                        rows = sorted(list(row.values()) for row in result.rows("deliveries.csv"))
                        self.assertEqual(rows, recount(result, payload_type))
                        self.assertGreaterEqual(len(rows), 10 if loss else 3 * 15)

    def test_the_figures_are_those_of_the_rows_in_the_window(self):
        options = (*self.inputs, "--protocol", "graph", "--degree", 3, "--network", "queue",
                   "--loss", 0.25, "--measure-from", 150)
        result = self.simulate(*options, "--deliveries")
        broadcasts = {row["operation"]: row for row in result.operations("broadcast")[1:]}
        rows = [row for row in result.rows("deliveries.csv") if row["operation"] in broadcasts]
        delays = sorted(float(row["time"]) - float(broadcasts[row["operation"]]["start"])
                        for row in rows)
        ranks = [delays[math.ceil(len(rows) * percent / 100) - 1] for percent in range(1, 101)]
        copies = sum(int(row["copies"]) for row in rows)
        last_hops = {row["operation"]: int(row["hops"]) for row in rows}
        expected = {
            "broadcasts": 2, "unfinished": 0, "receivers": len(rows), "newcomers": 0,
            "missed": 30 - len(rows), "copies": copies, "reach_percent": 100 * len(rows) / 30,
            "redundancy": copies / len(rows) - 1,
            "last_hops_mean": statistics.mean(last_hops.values()),
            "bytes_per_receiver": sum(int(row["bytes"]) for row in broadcasts.values()) / len(rows),
            "seconds_min": delays[0], "seconds_mean": statistics.mean(delays),
            "seconds_median": statistics.median(delays), "seconds_p90": ranks[89],
            "seconds_p95": ranks[94], "seconds_p99": ranks[98], "seconds_max": delays[-1]}
        figures = result.summary["deliveries"]
        self.assertEqual(list(figures), [*expected, "percentiles"])
        for found, value in zip([*map(figures.get, expected), *figures["percentiles"]],
                                [*expected.values(), *ranks], strict=True):
            self.assertAlmostEqual(found, value, places=8)
        plain = self.simulate(*options)
        self.assertEqual(plain.summary["deliveries"], figures)
        self.assertNotIn("deliveries.csv", plain.files())

    def test_broadcasts_outside_the_window_or_cut_short_give_no_delays(self):
        options = (*self.inputs, "--protocol", "tree")
        self.assertNotIn("deliveries", self.simulate(*options, "--measure-from", 151).summary)
        figures = self.simulate(*options, "--until", 150, "--settle", 0,
                                status=1).summary["deliveries"]
        self.assertEqual([figures[key] for key in ("broadcasts", "unfinished", "receivers")],
                         [1, 1, 15])
        self.ringtree("report", "out")
        self.assertIn("cut short: 1.", (self.scratch / "out" / "plot-delays.gp").read_text())

    def test_the_plot_ends_at_the_share_reached(self):
        results = [self.simulate(*self.inputs, "--protocol", protocol, "--loss", 0.3, out=protocol)
                   for protocol in ("tree", "graph")]
        self.ringtree("report", "tree", "graph", "--out", "both")
        lines = (self.scratch / "both" / "plot-delays.dat").read_text().splitlines()
        points = [[float(word) for word in line.split()[:2]] for line in lines
                  if line[:1].isdigit()]
        for result, (delay, share) in zip(results, points[100::101], strict=True):
            self.assertAlmostEqual(delay, result.summary["deliveries"]["seconds_max"])
            self.assertAlmostEqual(share, result.summary["deliveries"]["reach_percent"], places=3)
        self.assertIn("Members missed (", (self.scratch / "both" / "plot-delays.gp").read_text())

    def test_a_sweep_simulates_again_only_for_a_window_with_other_broadcasts(self):
        self.sweep(EXPERIMENT.format(0))
        self.assertNotIn("must simulate", self.sweep(EXPERIMENT.format(400)))
        self.assertIn("must simulate 2", self.sweep(EXPERIMENT.format(430)))
        self.sweep(EXPERIMENT.format(430), out="fresh")
        self.assertEqual(self.tables("sweep"), self.tables("fresh"))
        means = {(row["loss"], row["metric"]): row for row in self.table("means.csv")}
        reach = float(means["0.2", "delivery_reach_percent"]["mean"])
        self.assertLess(reach, 100)
        self.assertAlmostEqual(float(means["0.2", "delivery_seconds_mean"]["missed_percent"]),
                               100 - reach, places=3)
        self.ringtree("report", "sweep")
        self.assertIn("broadcasts missed", (self.scratch / "sweep" / "plot-delay.gp").read_text())
