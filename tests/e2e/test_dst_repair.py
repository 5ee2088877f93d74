"""--repair at a thousand nodes: what heals, how soon, and at what cost."""
import os
import random

from harness import Case
from inputs import actor, document

PERIOD = 30
NODES = 1000
BUILT = 250
FAULT = BUILT + 50.1


class Repair(Case):
    # SimGrid's network gives the same verdicts, in ten times the time.
    network = ("--network", os.environ.get("RINGTREE_NETWORK", "delay"))

    def run_tree(self, events, *options, joins=200, until=FAULT + 11 * PERIOD, nodes=NODES,
                 repair=PERIOD, status=0):
        """Once the tree is built, more nodes join in the 0.2 s around the fault."""
        draw = random.Random(1)
        actors = [actor(0, until, host="host-0")]
        for node in range(1, nodes + joins):
            start = node * BUILT / NODES if node < nodes else FAULT - 0.1 + (node - nodes) / 1000
            actors.append(actor(node, draw.randrange(min(node, nodes)), start, until,
                                host=f"host-{node}"))
        if events:
            options += "--events", self.write("events", "\n".join(events))
        return self.simulate(self.generate("platform", "--hosts", nodes + joins),
                             self.write("nodes.xml", document(*actors)), "--repair", repair,
                             *options, status=status)

    def crashes(self, count, seed=1):
        """Node 0 is spared, to start the broadcasts."""
        victims = random.Random(seed).sample(range(1, NODES), count)
        return [f"{FAULT} {node} crash" for node in victims]

    def assert_healed(self, result, members):
        self.assertEqual({row["status"] for row in result.operations("join")}, {"ok"})
        self.assertEqual(result.summary["nodes"], members)
        broadcast, = result.operations("broadcast")
        self.assertEqual((int(broadcast["result"]), int(broadcast["missed"])), (members, 0))
        return broadcast

    def spent(self, result, *causes):
        return sum(int(row["count"]) for row in result.rows("messages.csv")
                   if row["cause"] in causes)

    def test_crashes_while_nodes_join(self):
        for count in 1, 10, 100, 500, 900:
            with self.subTest(crashes=count):
                result = self.run_tree([*self.crashes(count), f"{FAULT + 10 * PERIOD} 0 broadcast"])
                broadcast = self.assert_healed(result, NODES + 200 - count)
                self.assertEqual(int(broadcast["messages"]), NODES + 199 - count)
                self.assertLessEqual(result.summary["healing_seconds"], 10 * PERIOD)

    def test_a_third_is_cut_off(self):
        third = random.Random(1).sample(range(NODES + 200), 400)
        back = FAULT + 600
        result = self.run_tree([*(f"{FAULT} {node} disconnect east" for node in third),
                                *(f"{back} {node} reconnect" for node in third),
                                f"{back + 10 * PERIOD} 0 broadcast"], until=back + 11 * PERIOD)
        self.assert_healed(result, NODES + 200)
        self.assertLessEqual(result.summary["healing_seconds"], 10 * PERIOD)

    def test_messages_are_lost(self):
        until = FAULT + 10 * PERIOD
        result = self.run_tree([f"{until - 1} 0 broadcast"], "--loss", 0.02,
                               "--broadcast", "acknowledged", until=until)
        self.assert_healed(result, NODES + 200)
        # A run goes on until its tables are valid.
        self.assertLess(result.summary["simulated_seconds"], until + 3 * PERIOD)

    def test_costs(self):
        def cost(events):
            result = self.run_tree(events, joins=0, until=FAULT + 8 * PERIOD)
            return self.spent(result, "maintenance"), self.spent(result, "crash", "repair"), result

        probing, mending, quiet = cost([])
        self.assertEqual(mending, 0)
        periods = (quiet.summary["simulated_seconds"] - BUILT / 2) / PERIOD
        self.assertLessEqual(probing / NODES / periods, 13)
        self.assertGreater(probing / NODES / periods, 6)
        self.assertLessEqual(cost(self.crashes(500))[1], 30000)

    def test_a_lone_crash_is_cheap(self):
        victims = random.Random(2).sample(range(1, NODES), 30)
        events = [f"{FAULT + 20 * i} {node} crash" for i, node in enumerate(victims)]
        result = self.run_tree(events, joins=0, until=FAULT + 600 + 5 * PERIOD)
        self.assertIn(self.spent(result, "crash", "repair") // len(victims), range(10, 200))

    def test_lone_crashes_leave_the_tree_of_departures(self):
        victims = random.Random(4).sample(range(1, 100), 80)
        shapes = set()
        for verb in "crash", "leave":
            events = [f"{FAULT + 6 * PERIOD * i} {node} {verb}" for i, node in enumerate(victims)]
            result = self.run_tree(events, nodes=100, joins=0, until=FAULT + 6 * PERIOD * 80)
            shapes.add(result.text("shape.txt"))
        self.assertGreater(sum(int(row["merges"]) for row in result.operations("leave")), 5)
        self.assertGreater(sum(int(row["transfers"]) for row in result.operations("leave")), 0)
        self.assertEqual(len(shapes), 1)

    def test_a_run_does_not_end_while_a_representative_is_being_replaced(self):
        platform = self.generate("platform", "--hosts", 40, "--sites", 4, "--transit", 2,
                                 "--seed", 327)
        nodes = self.generate("deployment", "--platform", platform, "--nodes", 40, "--seed", 327)
        events = self.generate("events", nodes, "--seed", 327, "--broadcasts", 4, "--searches", 3,
                               "--share", 0.2, "--start", 30, "--rate", 0.1, "--crashes", 1)
        result = self.simulate(platform, nodes, "--events", events, "--repair", 5, "--seed", 327,
                               "--loss", 0.1, "--broadcast", "acknowledged")
        self.assertTrue(result.summary["valid"])

    def test_a_short_partition_during_joins_heals_while_losses_go_on(self):
        platform = self.generate("platform", "--hosts", 100)
        nodes = self.generate("deployment", "--nodes", 80, "--interval", 1, "--burst-joins", 20,
                              "--burst-interval", 0.05, "--deadline", 500)
        events = self.generate("events", nodes, "--start", 100, "--partition", 0.5,
                               "--partition-time", 179.5, "--partition-length", 5)
        for seed in range(1, 31):
            result = self.simulate(platform, nodes, "--events", events, "--repair", PERIOD,
                                   "--loss", 0.02, "--seed", seed, "--settle", 0)
            self.assertLess(result.summary["healing_seconds"], 10 * PERIOD)

    def test_steady_loss_raises_the_tries_and_buries_nobody(self):
        inputs = (self.generate("platform", "--hosts", 100),
                  self.generate("deployment", "--nodes", 300, "--hosts", 100, "--interval", 1,
                                "--deadline", 600), "--repair", PERIOD, "--loss", 0.1)
        for seed in range(1, 6):
            result = self.simulate(*inputs, "--seed", seed)
            self.assertEqual(result.summary["parameters"]["tries"], 9)
            self.assertLess(float(result.rows("timeline.csv")[-1]["time"]), 600 + 3 * PERIOD)
        hasty = self.ringtree("run", *inputs, *self.network, "--tries", 2, "--settle", 0,
                              "--until", 100, "--out", "hasty", status=1)
        self.assertIn("try more --tries", hasty.stderr)

    def test_without_repair_a_broken_run_suggests_it(self):
        result = self.run_tree([f"{FAULT} 5 crash"], nodes=20, joins=0, repair=0, status=1)
        self.assertIn("add --repair", result.stderr)
        self.assertEqual(self.spent(result, "maintenance", "crash", "repair"), 0)
