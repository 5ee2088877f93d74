"""What results say of the platform: sites, remote messages, stretch and the latency factor."""
from collections import Counter

from harness import ROOT
from inputs import LINK, InputCase, actor, document, host, zone, zone_route

GRID = ROOT / "platforms" / "grid.xml"
SITES = ("west", "centre", "east", "island")


class Sites(InputCase):
    def ring(self, *options):
        nodes = self.generate("deployment", "--nodes", 150, "--founders", 150, "--platform", GRID)
        events = self.generate("events", nodes, "--lookups", 200, "--broadcasts", 2)
        return self.simulate(GRID, nodes, "--protocol", "chord", "--stabilize", 0, "--events",
                             events, "--trace", *options)

    def test_they_agree_with_the_trace(self):
        result = self.ring()
        site = {row["node"]: row["site"] for row in result.rows("nodes.csv")}
        for row in result.rows("nodes.csv"):
            self.assertEqual(row["site"], SITES[int(row["host"][len("host-"):]) // 25])
        counts, sizes = Counter(), Counter()
        for row in result.rows("trace.csv"):
            counts[site[row["from"]], site[row["to"]]] += 1
            sizes[site[row["from"]], site[row["to"]]] += int(row["bytes"])
        self.assertEqual([tuple(row.values())[:4] for row in result.rows("sites.csv")],
                         [(a, b, str(counts[a, b]), str(sizes[a, b]))
                          for a in SITES for b in SITES])
        self.assertEqual(sum(int(row["remote"]) for row in result.rows("operations.csv")),
                         sum(count for (a, b), count in counts.items() if a != b))

    def test_stretch_is_a_lookup_s_time_over_the_direct_round_trip(self):
        result = self.ring()
        hosts = {row["node"]: row["host"] for row in result.rows("nodes.csv")}
        flights = {(row["from"], row["to"]): float(row["received"]) - float(row["sent"])
                   for row in result.rows("trace.csv") if row["type"] == "lookup_answer"}
        for row in result.operations("lookup"):
            if hosts[row["node"]] == hosts[row["result"]]:
                self.assertEqual(row["stretch"], "")
                continue
            direct = 2 * flights[row["result"], row["node"]]
            self.assertAlmostEqual(float(row["stretch"]) * direct
                                   / (float(row["end"]) - float(row["start"])), 1, delta=1e-3)
        self.assertEqual({row["stretch"] for row in result.operations("broadcast")}, {""})

    def test_a_site_is_the_innermost_zone_and_its_name_stays_text(self):
        inner = zone("Full", zone("Full", host("a"), name="=x,y"), name="outer")
        platform = document(zone("Full", inner, zone("Full", host("b"), name="other"), LINK,
                                 zone_route("outer", "other", "a", "b")))
        nodes = document(actor(1, 100), actor(2, 1, 10, 100))
        result = self.simulate(*self.files(platform, nodes))
        self.assertEqual({row["site"] for row in result.rows("nodes.csv")}, {"'=x,y"})
        self.assertEqual([row["from"] for row in result.rows("sites.csv")], ["'=x,y"])

    def test_the_summary_gives_the_latency_factor(self):
        for options, factor in (([], 13.01), (["--cfg=network/model:CM02"], 1)):
            result = self.simulate(*self.files(), *self.network, *options)
            self.assertEqual(result.summary["latency_factor"], factor)


class SitesOnDelays(Sites):
    network = ("--network", "delay")
