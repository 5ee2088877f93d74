"""The faults that a run can inject, on each overlay and both networks."""
from harness import ROOT, Case
from inputs import actor, document, host, route, zone, LINK

CLUSTER = ROOT / "platforms" / "cluster.xml"
HEALING = {"dst": ("--repair", 10), "chord": ("--protocol", "chord", "--stabilize", 10)}
STATIC = [("--protocol", "tree"), ("--protocol", "graph")]


class Faults(Case):
    def run_nodes(self, events, *options, nodes=20, deployment=(), **more):
        """All have joined after 20 s, and the horizon is 500 s."""
        nodes = self.generate("deployment", "--nodes", nodes, "--sequential", "--interval", 1,
                              "--deadline", 500, *deployment)
        return self.simulate(CLUSTER, nodes, "--events", self.write("events", events), *options,
                             **more)

    def reach(self, result):
        return [(int(row["result"]), int(row["missed"])) for row in result.operations("broadcast")]

    def test_messages_are_lost_at_the_rate_asked_and_by_the_seed(self):
        def lost(seed):
            broadcasts = "".join(f"{50 + i} {i % 20} broadcast\n" for i in range(100))
            result = self.run_nodes(broadcasts, "--protocol", "graph", "--loss", 0.1, "--trace",
                                    "--seed", seed)
            return [row["received"] == "" for row in result.rows("trace.csv")]

        first = lost(1)
        self.assertAlmostEqual(sum(first) / len(first), 0.1, delta=0.015)
        self.assertEqual(lost(1), first)
        self.assertNotEqual(lost(2), first)

    def test_a_deadline_can_be_a_crash(self):
        for name, options in HEALING.items():
            with self.subTest(name):
                result = self.run_nodes("450 0 offer x", *options, "--departures", "crash",
                                        deployment=["--leave", 0.25])
                self.assertEqual(len(result.operations("crash")), 5)
                self.assertEqual(result.operations("leave"), [])
                self.assertEqual(result.summary["nodes"], 15)

    def test_a_node_rejoins_empty_under_its_id(self):
        events = ("90 5 offer x\n95 0 search x\n100 5 crash\n100.001 5 rejoin\n110 6 leave\n"
                  "120 6 rejoin\n130 7 rejoin\n400 0 search x\n450 5 broadcast\n")
        for name, options in HEALING.items():
            with self.subTest(name):
                result = self.run_nodes(events, *options)
                self.assertEqual(sorted((row["node"], row["status"])
                                        for row in result.operations("join")
                                        if float(row["start"]) > 100),
                                 [("5", "ok"), ("6", "ok"), ("7", "failed")])
                self.assertEqual([row["status"] for row in result.operations("search")],
                                 ["ok", "missing"])
                self.assertEqual(self.reach(result), [(20, 0)])

    def test_each_side_of_a_partition_heals_and_then_they_reunite(self):
        events = ("100 1 disconnect east\n100 2 disconnect east\n100 9 disconnect east\n"
                  "100 4 disconnect\n250 1 broadcast\n251 4 broadcast\n252 0 broadcast\n"
                  + "".join(f"260 {node} reconnect\n" for node in (1, 2, 9, 4)) + "490 4 broadcast")
        for name, options in HEALING.items():
            with self.subTest(name):
                self.assertEqual(self.reach(self.run_nodes(events, *options)),
                                 [(3, 17), (1, 19), (16, 4), (20, 0)])

    def test_static_overlays_are_cut_off_too(self):
        events = "100 0 disconnect\n110 0 broadcast\n120 0 reconnect\n130 0 broadcast\n"
        for options in STATIC:
            with self.subTest(options):
                self.assertEqual(self.reach(self.run_nodes(events, *options)), [(1, 19), (20, 0)])

    def test_an_acknowledged_broadcast_costs_double_and_goes_round_the_dead(self):
        events = "300 0 broadcast\n" + "".join(
            f"{310 + 0.001 * i} {node} crash\n" for i, node in enumerate((3, 11, 25))
        ) + "310.01 0 broadcast\n"
        for name, options in HEALING.items():
            with self.subTest(name):
                result = self.run_nodes(events, *options, "--broadcast", "acknowledged", nodes=60)
                self.assertEqual(result.operations("broadcast")[0]["messages"], "118")
                self.assertEqual(self.reach(result), [(60, 0), (57, 0)])

    def test_a_node_restarts_with_its_host(self):
        self.write("profile", "50 0\n150 1\n")
        platform = self.write("p.xml", document(zone(
            "Full", host("a"), host("b", ' state_file="profile"'), LINK, route("a", "b"))))
        nodes = self.write("d.xml", document(
            actor(1, 400), actor(2, 1, 1, 400, host="b", more=' on_failure="RESTART"'),
            actor(3, 1, 2, 400, host="b")))
        for name, options in HEALING.items():
            with self.subTest(name):
                result = self.simulate(platform, nodes, *options)
                self.assertEqual([(row["kind"], row["node"], float(row["start"]))
                                  for row in result.operations("crash", "join")][2:],
                                 [("crash", "2", 50), ("crash", "3", 50), ("join", "2", 150)])
                self.assertEqual(result.summary["nodes"], 2)

    def test_generated_partitions_and_rejoins_heal(self):
        nodes = self.generate("deployment", "--nodes", 40, "--interval", 1)
        events = self.generate("events", nodes, "--crashes", 4, "--rejoin-after", 30, "--partition",
                               0.25, "--partition-length", 100)
        verbs = [line.split()[2] for line in events.read_text().splitlines() if line[0] != "#"]
        self.assertEqual([verbs.count(verb) for verb in ("crash", "rejoin")], [4, 4])
        self.assertEqual(verbs.count("disconnect"), verbs.count("reconnect"))
        self.assertIn(verbs.count("disconnect"), (9, 10))
        for name, options in HEALING.items():
            with self.subTest(name):
                result = self.simulate(CLUSTER, nodes, "--events", events, *options)
                self.assertEqual(result.summary["nodes"], 40)
                self.assertGreater(result.summary["healing_seconds"], 0)

    def test_a_silent_peer_is_asked_as_often_as_tries_says(self):
        nodes = self.generate("deployment", "--nodes", 2, "--founders", 2, "--sequential")
        events = self.write("events", "10 1 crash\n20 0 lookup 1\n")
        for tries in 1, 3:
            result = self.simulate(CLUSTER, nodes, "--events", events, "--protocol", "kademlia",
                                   "--refresh", 0, "--tries", tries)
            self.assertEqual(int(result.operations("lookup")[0]["messages"]), tries)

    def test_one_who_joins_during_a_broadcast_is_not_missed(self):
        nodes = self.write("nodes.xml", document(
            actor(0, 100, host="a"), actor(1, 0, 1, 100, host="b"),
            actor(2, 0, 50.1, 100, host="a")))
        platform = self.write("far.xml", document(zone(
            "Full", host("a"), host("b"), '<link id="l" bandwidth="1GBps" latency="100ms"/>',
            route("a", "b"))))
        result = self.simulate(platform, nodes, "--events", self.write("events", "50 0 broadcast"),
                               "--protocol", "chord")
        broadcast, = result.operations("broadcast")
        self.assertEqual((broadcast["result"], broadcast["missed"]), ("2", "0"))

    def test_healing_waits_for_those_who_rejoin(self):
        events = "".join(f"100 {node} crash\n300 {node} rejoin\n" for node in (3, 5, 8))
        others = {name: ("--protocol", name) for name in ("kademlia", "gossipsub")}
        for name, options in {**HEALING, **others}.items():
            with self.subTest(name):
                result = self.run_nodes(events, *options)
                last_end = max(float(row["end"]) for row in result.operations("join"))
                self.assertGreater(result.summary["healing_seconds"], 0)
                if name == "kademlia":  # Its period is an hour, and its join takes a moment.
                    self.assertLess(result.summary["healing_seconds"], last_end - 300 + 4)

    def test_nothing_is_healed_while_a_node_is_cut_off(self):
        for options, status in (HEALING["dst"], 1), ((), 0):
            result = self.run_nodes("400 3 disconnect", *options, status=status)
            self.assertIsNone(result.summary["healing_seconds"])

    def test_losses_alone_do_not_lengthen_a_run_whose_tables_are_valid(self):
        result = self.run_nodes("450 0 offer x", "--protocol", "kademlia", "--loss", 0.01,
                                "--trace")
        self.assertIn("", [row["received"] for row in result.rows("trace.csv")])
        self.assertLess(result.summary["simulated_seconds"], 600)


class FaultsWithDelays(Faults):
    network = ("--network", "delay")


class Refusals(Case):
    def test_bad_options_and_events(self):
        nodes = self.generate("deployment", "--nodes", 3, "--sequential")
        for option, value in [("--loss", "1.5"), ("--loss", "-0.1"), ("--departures", "vanish"),
                              ("--broadcast", "loud"), ("--repair", "-1"), ("--groups", "far")]:
            self.refused("run", CLUSTER, nodes, option, value, saying=[option, value])
        for line in "5 1 reconnect east", "5 1 rejoin 0", "5 1 disconnect east west":
            self.refused("run", CLUSTER, nodes, "--events", self.write("events", line),
                         saying=["events:1"])
