"""Platforms from graphs and from coordinates, judged by the times of their messages."""
import gzip
import itertools
import math
from xml.etree import ElementTree

from harness import DATA, ROOT, needs_data
from sweeping import AWKWARD, SweepCase

SEEDS = ROOT / "tests" / "fuzz" / "seeds"
CITIES = (SEEDS / "gml" / "cities.gml").read_text(encoding="utf-8")
CITIES_XML = (SEEDS / "graphml" / "cities.graphml").read_text(encoding="utf-8")
SHADOW = (SEEDS / "gml" / "shadow.gml").read_text()
VIVALDI = (SEEDS / "coordinates" / "three.syscoord").read_text()
PLACES = [(48.85, 2.35), (45.75, 4.85), (43.3, 5.38), (43.7, 7.27), (48.4, -4.48)]
DEGREE_MS = 6371 * math.pi / 180 / 200


def great_circle_ms(*path):
    total = 0
    for a, b in zip(path, path[1:]):
        (y0, x0), (y1, x1) = (map(math.radians, PLACES[city]) for city in (a, b))
        total += math.acos(math.sin(y0) * math.sin(y1)
                           + math.cos(y0) * math.cos(y1) * math.cos(x1 - x0))
    return total * 6371 / 200


def gml(nodes, edges, head=""):
    """With the first node on line 2."""
    return (f"graph [ {head}\n"
            + "".join(f"node [ id {i} {node} ]\n" for i, node in enumerate(nodes))
            + "".join(f"edge [ source {a} target {b} {rest} ]\n" for a, b, rest in edges) + "]\n")


def on_equator(longitude):
    return f"Latitude 0 Longitude {longitude}"


class NetworkCase(SweepCase):
    option = "--graph"

    def convert(self, text, *options):
        """The platform's root, and the warnings."""
        done = self.ringtree("generate", "platform", self.option, self.write("g", text), *options)
        return ElementTree.parse(self.write("platform", done.stdout)).getroot(), done.stderr

    def one_way_ms(self, hosts, *options):
        """Of a message between each ordered pair of the hosts, by their positions."""
        self.write("nodes", '<platform version="4.1">' + "".join(
            f'<actor host="{host}" function="node"><argument value="{i}"/>'
            '<argument value="9000"/></actor>' for i, host in enumerate(hosts)) + "</platform>")
        self.write("events", "".join(f"{100 * (i + 1)} {i} broadcast\n" for i in range(len(hosts))))
        result = self.simulate("platform", "nodes", "--protocol", "graph", "--degree", 60,
                               "--events", "events", "--trace", *options)
        self.assertEqual(result.summary["latency_factor"], 1)
        times = {}
        for row in result.rows("trace.csv"):
            times.setdefault((int(row["from"]), int(row["to"])),
                             1000 * (float(row["received"]) - float(row["sent"])))
        return times

    def links(self, root):
        return [(float(link.get("bandwidth")[:-3]), round(float(link.get("latency")[:-2]), 6))
                for link in root.iter("link")]

    def refuses(self, cases):
        for text, saying in cases:
            with self.subTest(text=text[-200:]):
                self.refused("generate", "platform", self.option, self.write("g", text).name,
                             saying=saying)


class Graphs(NetworkCase):
    def sites(self, root):
        return [site.get("id") for site in root.find("zone") if site.tag in ("cluster", "zone")]

    def test_both_formats_give_one_platform(self):
        root, warnings = self.convert(CITIES)
        self.assertEqual(ElementTree.tostring(self.convert(CITIES_XML)[0]),
                         ElementTree.tostring(root))
        self.assertEqual(warnings, "")
        self.assertEqual(self.links(self.convert(CITIES.replace(" ", "\u00a0"))[0]),
                         self.links(root))
        self.assertEqual(self.sites(root), ["Paris", "Lyon", "Marseille", "Nice & Côte", "Brest"])
        self.assertEqual([rate for rate, _ in self.links(root)], [1e10, 2.5e9, 155e6, 1e9, 1e9])
        self.assertEqual([site.get("radical") for site in root.iter("cluster")],
                         [f"{20 * i}-{20 * i + 19}" for i in range(5)])

    def test_messages_take_the_quickest_path_and_not_the_fewest_links(self):
        self.convert(CITIES, "--hosts", 5, "--latency", "0")
        for network in "simgrid", "delay":
            times = self.one_way_ms([f"host-{i}" for i in range(5)], "--network", network)
            for path in (0, 1, 2, 3), (3, 2, 1, 0), (4, 0, 1), (4, 3), (0, 1):
                self.assertAlmostEqual(times[path[0], path[-1]], great_circle_ms(*path), delta=.005)

    def test_the_slowest_link_of_a_path_holds_a_large_message_back(self):
        self.convert(CITIES, "--hosts", 5)
        times = self.one_way_ms(["host-0", "host-1", "host-3"], "--network", "delay",
                                "--message-size", 10**7, "--cfg=network/model:CM02")
        self.assertAlmostEqual(times[0, 2], 8e10 / 155e6 + great_circle_ms(0, 1, 2, 3), delta=1)

    def test_nodes_without_hosts_pass_messages_on(self):
        root, warnings = self.convert(CITIES, "--hosts", 3, "--latency", "0")
        self.assertEqual(self.sites(root), ["Lyon", "Nice & Côte", "Brest"])
        self.assertIn("--hosts 3 is less than the 5 nodes", warnings)
        self.assertAlmostEqual(self.one_way_ms(["host-0", "host-1", "host-2"])[0, 1],
                               great_circle_ms(1, 2, 3), delta=.005)
        chain = gml([""] * 101, [(i, i + 1, 'latency "1ms"') for i in range(100)])
        self.assertEqual(len(self.sites(self.convert(chain)[0])), 101)

    def test_shadows_latencies_hold_from_host_to_host(self):
        self.assertEqual(self.convert(SHADOW, "--hosts", 6)[1], "")
        hosts = [f"host-{i}" for i in range(5)]
        for network in "simgrid", "delay":
            times = self.one_way_ms(hosts, "--network", network)
            for pair, expected in {(0, 1): 10, (2, 3): .5, (0, 2): 20, (2, 0): 20, (3, 4): 100,
                                   (4, 1): 120}.items():
                self.assertAlmostEqual(times[pair], expected, delta=.1)
        times = self.one_way_ms(hosts, "--network", "delay", "--message-size", 10**6,
                                "--cfg=network/model:CM02")
        self.assertAlmostEqual(times[0, 2], 20 + 1000, delta=1)
        self.assertAlmostEqual(times[2, 0], 20 + 100, delta=1)

    def test_shadows_first_format_counts_in_ms_and_kib(self):
        root, warnings = self.convert(
            '<graphml><key id="u" for="node" attr.name="bandwidthup"/><graph><node id="poi">'
            '<data key="u">1000</data><data key="bandwidthdown">1000</data></node>\n'
            '<edge source="poi" target="poi"><data key="latency">50.0</data>'
            '<data key="packetloss">0.01</data></edge></graph></graphml>')
        [site] = root.iter("cluster")
        self.assertEqual([site.get(key) for key in ("id", "bw", "lat")],
                         ["poi", "8192000bps", "25ms"])
        self.assertRegex(warnings, "g:2: the packet loss.*--loss")

    def test_loops_longer_than_a_path_give_way(self):
        _, warnings = self.convert(SHADOW.replace("10 ms", "90 ms"), "--hosts", 3)
        self.assertIn("g:7: the loops", warnings)
        self.assertAlmostEqual(self.one_way_ms(["host-0", "host-1", "host-2"])[0, 1], 20, delta=.1)

    def test_directed_edges_go_one_way(self):
        ring = [(0, 1, "latency 1"), (1, 2, "latency 2"), (2, 0, "latency 4")]
        self.convert(gml([""] * 3, ring, "directed 1"), "--unit", "ms", "--hosts", 3,
                     "--latency", 0)
        times = self.one_way_ms(["host-0", "host-1", "host-2"])
        self.assertEqual([round(times[pair], 2) for pair in itertools.permutations(range(3), 2)],
                         [1, 3, 6, 2, 4, 5])

    def test_a_node_without_a_position_goes_amid_its_neighbours(self):
        text = gml([on_equator(178), "Latitude NAN", on_equator(-178), ""],
                   [(0, 1, ""), (1, 2, ""), (2, 3, "")])
        root, warnings = self.convert(text, "--wan-bandwidth", "1MBps")
        self.assertEqual(self.links(root), [(8e6, round(2 * DEGREE_MS, 6))] * 2 + [(8e6, 0)])
        self.assertIn("g:3: there is no position for 2 of the 4 nodes", warnings)
        self.assertIn("g:6: there is no speed for 3 of 3 links", warnings)
        root, warnings = self.convert(text, "--wan-latency", "7ms")
        self.assertEqual([latency for _, latency in self.links(root)], [7, 7, 7])
        self.assertIn("unknown length of 3 edges", warnings)

    def test_parallel_edges_make_one_link(self):
        root, warnings = self.convert(gml([on_equator(0), on_equator(1)], [
            (0, 1, ""), (1, 0, "LinkSpeedRaw 1e9"), (0, 1, 'bandwidth "250MBps"'),
            (0, 1, 'latency "1 s" LinkSpeedRaw 5e9'), (1, 1, "")]))
        self.assertEqual(self.links(root), [(3e9, round(DEGREE_MS, 6))])
        self.assertIn("g:5: 3 parallel edges are merged", warnings)

    def test_the_largest_component_is_kept(self):
        root, warnings = self.convert(gml([""] * 6, [
            (a, b, 'latency "1ms"') for a, b in ((0, 3), (1, 4), (5, 4))]))
        self.assertEqual(self.sites(root), ["1", "4", "5"])
        self.assertRegex(warnings, "g:2: the graph has separate components.* 3 of its 6 nodes")

    def test_any_labels_make_distinct_sites(self):
        awkward = AWKWARD.replace("&", "&amp;").replace('"', "&quot;")
        labels = ["a", "a", "a (2)", "host-1", "gateway-0", "", "two\nlines", awkward, "a_link_0"]
        root, warnings = self.convert(gml([f'label "{label}"' for label in labels], [
            (i, i + 1, 'latency "1ms"') for i in range(8)]), "--hosts", 18)
        names = ["a", "a (2)", "a (2) (2)", "host-1 (2)", "gateway-0 (2)", "5", "two lines",
                 AWKWARD.strip(), "a_link_0"]
        self.assertEqual(self.sites(root), names)
        self.assertIn("g:3: the label of 4 nodes", warnings)
        nodes = self.generate("deployment", "--platform", "platform", "--nodes", 18)
        result = self.simulate("platform", nodes, "--groups", "near")
        self.assertEqual(len({row["from"] for row in result.rows("sites.csv")}), len(names))

    def test_refusals(self):
        pair = [on_equator(0), on_equator(1)]
        self.refuses([
            ("", ["no graph"]), ("graph [ ]", ["empty"]), ("0 1\n1 2\n", ["g:1", "GraphML or GML"]),
            (CITIES[:-3], ["truncated"]), (CITIES_XML[:-30], ["truncated"]),
            (CITIES + CITIES, ["g:17", "second graph"]),
            (CITIES.replace("4.85 ]", "4.85"), ["g:6", "brackets"]),
            (CITIES.replace("id 2", "id 1"), ["g:6", "used twice, first on line 5"]),
            (CITIES.replace("id 2", ""), ["g:6", "no id"]),
            (CITIES.replace("target 4", "target 9"), ["g:12", "unknown node '9'"]),
            (CITIES.replace("target 4", ""), ["g:12", "lacks its target"]),
            (CITIES.replace("45.75", "145.75"), ["g:5", "Latitude '145.75' is out of range"]),
            (CITIES.replace("45.75", "45,75"), ["g:5", "ambiguous"]),
            (CITIES.replace("-4.48", "\u22124.48"), ["g:8", "typeset minus"]),
            (CITIES.replace("Lyon", "y" * 300), ["g:5", "limit"]),
            (CITIES_XML.replace("2.5e9", "-2"), ["g:14", "negative"]),
            (CITIES_XML.replace("</graph>", "<hyperedge/></graph>"), ["g:18", "hyperedge"]),
            (CITIES_XML.replace("</node>", "<graph/></node>"), ["g:9", "within a node"]),
            (SHADOW.replace('"20 ms"', "20"), ["g:8", "--unit"]),
            (SHADOW.replace("20 ms", "20 km"), ["g:8", "unknown unit"]),
            (SHADOW.replace("8 Mbit", "8"), ["g:3", "100 Mbit"]),
            (gml(["", on_equator(1)], [(0, 1, "")]), ["g:4", "only one node", "--wan-latency"]),
            (gml(pair, []), ["no edge"]),
            (gml(pair, [(0, 1, "")], "directed 1"), ["g:3", "no path leads from '1' to '0'"]),
            (gml([""] * 2001, []), ["g:2002", "limit of 2000"]),
            ("graph [ " + "a [ " * 200, ["nesting limit"])])
        for option, saying in [("--sites", "contradict"), ("--latencies", "contradict"),
                               ("--coordinates", "contradict"), ("--seed", "--sites")]:
            self.refused("generate", "platform", "--graph", "g", option, 2, saying=[saying])
        self.refused("generate", "platform", "--unit", "s", saying=["--unit needs"])

    def test_a_sweep_follows_the_file(self):
        text = "[platform]\ngraph = g\n[deployment]\nnodes = 8\n"
        self.write("g", CITIES)
        self.sweep(text, out="swept")
        before = self.tables("swept")
        self.write("g", SHADOW)
        self.sweep(text, out="swept")
        self.assertNotEqual(self.tables("swept"), before)

    @needs_data
    def test_near_groups_keep_broadcasts_within_the_sites_of_real_networks(self):
        for name, count in ("Renater2010.graphml", 43), ("Geant2012.gml", 40):
            root, _ = self.convert((DATA / "measured" / name).read_text(), "--hosts", 400)
            self.assertEqual(len(self.sites(root)), count)
            nodes = self.generate("deployment", "--platform", "platform", "--nodes", 400)
            events = self.generate("events", nodes, "--broadcasts", 5)
            seconds = [sum(float(row["end"]) - float(row["start"]) for row in self.simulate(
                "platform", nodes, "--events", events, "--network", "delay", "--groups", groups
            ).operations("broadcast")) for groups in ("near", "thesis")]
            self.assertLess(*seconds)


class Coordinates(NetworkCase):
    option = "--coordinates"

    def test_a_distance_is_one_way(self):
        self.convert(VIVALDI)
        for network in "simgrid", "delay":
            times = self.one_way_ms(["ash", "birch", "cedar"], "--network", network)
            for pair, expected in {(0, 1): 53.5, (1, 0): 53.5, (2, 0): 14}.items():
                self.assertAlmostEqual(times[pair], expected, delta=.005)

    def test_every_form_gives_the_same_hosts(self):
        bare = VIVALDI.split("\n", 1)[1]
        for text, *options in [
                (bare.replace(" ", ","),), (bare.replace(" ", "\t").replace("-", "\u2212"),),
                ("name x y height\n" + bare.replace(" h ", " "),),
                ("ash 0 0 h 1e3\nbirch 3e4 -4e4 h 2500\ncedar -5e3 12e3 h 0", "--unit", "us")]:
            self.assertEqual([(peer.get("id"), peer.get("coordinates"))
                              for peer in self.convert(text, *options)[0].iter("peer")],
                             [("ash", "0 0 1"), ("birch", "30 -40 2.5"), ("cedar", "-5 12 0")])

    def test_refusals(self):
        self.refuses([("# nothing\n", ["empty"]), ("ash\n", ["g:1", "1 value;"]),
                      (VIVALDI.replace(" h ", " "), ["g:2", "4 values"]),
                      (VIVALDI.replace(" h 0", ""), ["g:4", "3 values"]),
                      (VIVALDI.replace("cedar", "ash"), ["g:4", "used twice"]),
                      (VIVALDI.replace("2.5", "-2.5"), ["g:3", "height", "negative"])])

    @needs_data
    def test_the_king_hosts(self):
        root, _ = self.convert((DATA / "measured" / "median_p2psim.syscoord").read_text())
        self.assertEqual(len(list(root.iter("peer"))), 1740)
        self.simulate("platform", self.generate("deployment", "--platform", "platform"))


class OtherKinds(SweepCase):
    def test_every_reader_names_a_well_known_kind(self):
        platform, nodes = self.generate("platform"), self.generate("deployment", "--nodes", 2)
        readers = [["run", "f", nodes], ["run", platform, "f"],
                   ["run", platform, nodes, "--events", "f"],
                   ["generate", "deployment", "--availability", "f"],
                   *(["generate", "platform", option, "f"]
                     for option in ("--latencies", "--coordinates", "--graph"))]
        for text, saying, count in [
                ('{"nodes": []}', ["JSON", "convert"], 7), ("[[0, 1],\n[1, 0]]", ["JSON"], 7),
                ("Topology: ( 5 Nodes, 8 Edges )\n", ["BRITE", "convert"], 7),
                ("graph G {\n a -- b }", ["DOT"], 7), ("*Vertices 3\n", ["Pajek"], 7),
                ('<?xml version="1.0"?>\n<gexf/>', ["GEXF"], 7),
                ("<!DOCTYPE html>\n<html>", ["web page", "raw file"], 7),
                ("version https://git-lfs.github.com/spec/v1\n", ["Git LFS"], 7),
                ("?SNDlib native format; type: network", ["SNDlib"], 7),
                ("1 @Paris + bb (2) -> <2> <3> =r1 r0\n", ["Rocketfuel"], 7),
                ("# a test\nset ns [new Simulator]\n", ["ns-2"], 7),
                ("general:\n  stop_time: 10s\n", ["Shadow"], 7),
                (CITIES, ["a GML graph", "--graph"], 6), (CITIES_XML, ["GraphML", "--graph"], 6),
                (VIVALDI, ["Vivaldi", "--coordinates"], 5)]:
            self.write("f", text)
            for reader in readers[:count]:
                with self.subTest(text=text[:30], reader=reader):
                    self.refused(*reader, saying=["f: this is ", *saying])
        (self.scratch / "f").write_bytes(gzip.compress(CITIES.encode()))
        self.refused(*readers[-1], saying=["gunzip"])


class Renater(SweepCase):
    def test_the_grid_experiment_has_the_case_only_with_its_file(self):
        text = (ROOT / "results" / "dst-grid" / "experiment.ini").read_text()
        text = text.replace("1..10", "1").replace("100; 300; 1000; 3000", "20")
        text = text.replace("../../platforms", str(ROOT / "platforms"))
        self.write("e.ini", text.replace("../../reproduce-out/data/measured/", ""))
        for has_file in False, True:
            if has_file:
                self.write("Renater2010.graphml", CITIES_XML)
            said = self.ringtree("sweep", "e.ini", "--out", "swept").stderr
            self.assertEqual("the case 'on Renater' is skipped" in said, not has_file)
            self.assertEqual((self.scratch / "swept" / "runs.csv").read_text().count("on Renater"),
                             2 * has_file)
            self.ringtree("report", "swept")
            self.assertEqual((self.scratch / "swept" / "plot-renater-time.svg").exists(), has_file)
