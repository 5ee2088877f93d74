"""The generators write what they are asked for."""
import collections
import math
import statistics
from xml.etree import ElementTree

from harness import Case

Node = collections.namedtuple("Node", "id contact start deadline host")
Event = collections.namedtuple("Event", "time node verb arguments")


class GeneratorCase(Case):
    def nodes(self, *options):
        nodes = []
        for actor in ElementTree.parse(self.generate("deployment", *options)).getroot():
            values = [argument.get("value") for argument in actor]
            contact, start = (int(values[1]), float(values[2])) if len(values) == 4 else (None, 0)
            nodes.append(Node(int(values[0]), contact, start, float(values[-1]), actor.get("host")))
        return nodes

    def events(self, *options):
        lines = self.generate("events", "deployment", *options).read_text().splitlines()
        return [Event(float(time), int(node), verb, rest)
                for time, node, verb, *rest in map(str.split, lines[1:])]


def leavers(nodes):
    horizon = max(node.deadline for node in nodes)
    return [node for node in nodes if node.deadline < horizon]


class Platforms(Case):
    def test_options(self):
        plain = ElementTree.parse(self.generate("platform", "--hosts", 7)).find("cluster")
        self.assertEqual((plain.get("radical"), plain.get("bb_bw")), ("0-6", None))
        tuned = ElementTree.parse(self.generate(
            "platform", "--backbone", "--latency", "0.002", "--bandwidth", "1 Gbps", "--speed",
            "2Mf")).find("cluster")
        self.assertEqual([tuned.get(name) for name in ("lat", "bw", "speed", "bb_bw")],
                         ["0.002s", "1Gbps", "2Mf", "2.25GBps"])

    def test_refusals(self):
        for options, cause in [
                (["platform", "--hosts=0"], "out of range"), (["ring"], "choose among"),
                (["platform", "--latency=1,5ms"], "ambiguous"), (["events"], "missing"),
                (["platform", "--backbone-latency=1"], "needs --backbone"),
                (["deployment", "--bits=3", "--nodes=9"], "do not fit in 3 bits"),
                (["deployment", "--deadline=50"], "not after the last operation"),
                (["deployment", "--leave=1.5"], "out of range"),
                (["deployment", "--founders=101"], "exceeds"),
                (["deployment", "--burst-leaves=60", "--leave=0.5"], "exceeds the 50"),
                (["deployment", "--churn-rate=1", "--lifetime=pareto", "--shape=1"], "no mean")]:
            with self.subTest(options):
                done = self.ringtree("generate", *options, status=2)
                self.assertIn(cause, done.stderr)
                self.assertEqual(done.stdout, "")


class Deployments(GeneratorCase):
    def test_build_up_and_departures(self):
        nodes = self.nodes("--nodes", 64, "--bits", 6, "--founders", 4, "--interval", 2, "--leave",
                           0.25, "--hosts", 10)
        self.assertEqual(sorted(node.id for node in nodes), list(range(64)))
        self.assertEqual([node.start for node in nodes], [0] * 4 + list(range(2, 122, 2)))
        self.assertEqual(sorted(node.deadline for node in leavers(nodes)), list(range(122, 154, 2)))
        self.assertEqual({node.host for node in nodes}, {f"host-{i}" for i in range(10)})
        for position, node in enumerate(nodes[4:], 4):
            self.assertIn(node.contact, [earlier.id for earlier in nodes[:position]])

    def test_a_seed_gives_one_prefix_of_joins(self):
        def joins(*options):
            return [node[:3] for node in self.nodes(*options)[:50]]
        self.assertEqual(joins("--nodes", 50), joins("--nodes", 500, "--leave", 0.5))
        self.assertNotEqual(joins("--nodes", 50), joins("--nodes", 50, "--seed", 2))

    def test_through_the_founder(self):
        nodes = self.nodes("--contacts", "founder", "--sequential", "--burst-joins", 5)
        self.assertEqual([node[:2] for node in nodes[1:]], [(i, 0) for i in range(1, 105)])

    def test_a_burst_and_the_same_operations_spaced_out(self):
        options = "--nodes", 50, "--burst-joins", 20, "--burst-leaves", 10
        burst, spaced = self.nodes(*options), self.nodes(*options, "--burst-interval", 5)
        self.assertEqual([node[:2] for node in burst], [node[:2] for node in spaced])
        self.assertEqual([node.id for node in leavers(burst)],
                         [node.id for node in leavers(spaced)])
        for nodes, times in (burst, [590] * 30), (spaced, list(range(590, 740, 5))):
            self.assertEqual(sorted([node.start for node in nodes[50:]]
                                    + [node.deadline for node in leavers(nodes)]), times)

    def test_lifetimes_follow_their_law(self):
        for law, median in [(["exponential"], 10 * math.log(2)),
                            (["weibull"], 5 * math.log(2) ** 2),
                            (["pareto", "--shape", 3], 20 / 3 * 2 ** (1 / 3))]:
            nodes = self.nodes("--nodes", 1, "--churn-rate", 2, "--churn-duration", 10000,
                               "--mean-lifetime", 10, "--lifetime", *law)
            self.assertAlmostEqual(len(nodes), 20000, delta=500)
            lifetimes = [node.deadline - node.start for node in leavers(nodes[1:])]
            self.assertAlmostEqual(statistics.mean(lifetimes), 10, delta=0.5)
            self.assertAlmostEqual(statistics.median(lifetimes) / median, 1, delta=0.06)

    def test_churn_keeps_the_population_steady(self):
        nodes = self.nodes("--nodes", 1000, "--founders", 1000, "--churn-rate", 0.4,
                           "--churn-duration", 10000)
        self.assertAlmostEqual(len(leavers(nodes)), 4000, delta=250)
        self.assertAlmostEqual(len(nodes) - len(leavers(nodes)), 1000, delta=120)
        by_id = {node.id: node for node in nodes}
        for node in nodes[1000:]:
            self.assertTrue(by_id[node.contact].start <= node.start < by_id[node.contact].deadline)


class Events(GeneratorCase):
    def test_only_live_members_act(self):
        nodes = {node.id: node for node in self.nodes("--churn-rate", 0.2)}
        events = self.events("--start", 1100, "--lookups", 2000, "--rate", 2, "--arrivals",
                             "poisson", "--crashes", 30, "--crash-spread", 900)
        self.assertEqual(collections.Counter(event.verb for event in events),
                         {"lookup": 2000, "crash": 30})
        self.assertAlmostEqual(events[-1].time, 2110, delta=80)
        crashed = set()
        for event in events:
            self.assertTrue(nodes[event.node].start < event.time < nodes[event.node].deadline)
            self.assertNotIn(event.node, crashed)
            if event.verb == "crash":
                crashed.add(event.node)

    def test_crashes_at_one_instant_then_lookups(self):
        self.nodes("--nodes", 1000, "--founders", 1000)
        events = self.events("--crash-fraction", 0.3, "--lookups", 10000, "--bits", 24)
        self.assertEqual({(event.verb, event.time) for event in events[:300]}, {("crash", 10)})
        self.assertEqual([event.verb for event in events[300:]], ["lookup"] * 10000)
        self.assertLess(events[-1].time, 1000)
        self.assertAlmostEqual(max(int(event.arguments[0]) for event in events[300:]), 2**24 - 1e4,
                               delta=1e4)

    def test_a_workload_runs(self):
        self.nodes("--nodes", 50, "--founders", 50)
        events = self.events("--stores", 64, "--bits", 6, "--broadcasts", 2, "--searches", 20,
                             "--services", 3, "--share", 0.1)
        offers = {(event.node, event.arguments[0]) for event in events if event.verb == "offer"}
        self.assertEqual(len(offers), 15)
        stored = dict(event.arguments for event in events if event.verb == "put")
        self.assertEqual(len(stored), 64)
        result = self.simulate(self.generate("platform"), "deployment", "--events", "events",
                               "--protocol", "chord")
        self.assertEqual({row["argument"]: row["result"] for row in result.operations("get")},
                         stored)
        self.assertEqual([row["result"] for row in result.operations("broadcast")], ["50", "50"])
        found = [(int(row["result"]), row["argument"]) for row in result.operations("search")]
        self.assertEqual(len(found), 20)
        self.assertLessEqual(set(found), offers)

    def test_refusals(self):
        self.nodes("--nodes", 5)
        for options, cause in [([], "no event"), (["--lookups=5000", "--rate=1"], "the horizon"),
                               (["--crashes=5", "--lookups=1"], "no member is left")]:
            self.refused("generate", "events", "deployment", *options, saying=[cause])
