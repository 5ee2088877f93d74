"""Payloads, which weigh on every network, and the sending queues of --network queue."""
import os
import resource

from harness import Case
from inputs import document
from test_delay import PLATFORMS

MEGA = 1_000_000
NETWORKS = ("simgrid", "delay", "queue")
STAR = ("--protocol", "tree", "--degree", 8, "--trace")


class Queue(Case):
    def star(self, events, *options, network="queue", platform=(), status=0):
        """A root and eight children. Returns the result, and its payloads' rows in the trace."""
        result = self.simulate(self.generate("platform", "--hosts", 9, *platform),
                               self.generate("deployment", "--nodes", 9, "--sequential"), *STAR,
                               "--events", self.write("events", events), "--network", network,
                               *options, status=status)
        return result, [row for row in result.rows("trace.csv") if row["type"] == "broadcast"]

    def test_eight_messages_leave_one_after_another(self):
        sending = (10 * MEGA + 10) / (0.97 * 125 * MEGA)
        _, alone = self.star("100 0 broadcast 10000000", network="delay")
        flight = float(alone[0]["received"]) - 100
        for events, *options in (["100 0 broadcast 10000000"],
                                 ["100 0 broadcast", "--message-size", 10 * MEGA + 10]):
            _, rows = self.star(events, *options)
            self.assertEqual([row["to"] for row in rows], list("12345678"))
            for turn, row in enumerate(rows):
                self.assertAlmostEqual(float(row["sent"]), 100 + turn * sending, places=8)
                self.assertAlmostEqual(float(row["received"]), 100 + turn * sending + flight,
                                       places=8)

    def test_a_host_is_held_only_by_its_own_link(self):
        _, rows = self.star("100 0 broadcast 1000000",
                            platform=("--backbone", "--backbone-bandwidth", "1MBps"))
        self.assertAlmostEqual(float(rows[1]["sent"]) - 100, 1 / (0.97 * 125), places=6)
        self.assertGreater(float(rows[0]["received"]) - 100, 1)

    def test_nodes_of_one_host_do_not_wait_for_its_link(self):
        nodes = self.generate("deployment", "--nodes", 9, "--sequential", "--hosts", 2)
        result = self.simulate(self.generate("platform", "--hosts", 2), nodes, *STAR, "--network",
                               "queue", "--events", self.write("e", "100 0 broadcast 10000000"))
        self.assertCountEqual([row["to"] for row in result.rows("trace.csv")
                               if float(row["sent"]) == 100], "12468")

    def test_a_lone_message_takes_what_it_takes_on_delay(self):
        for name, body in PLATFORMS.items():
            with self.subTest(platform=name):
                platform = self.write("p.xml", document(body))
                nodes = self.generate("deployment", "--nodes", 12, "--founders", 12, "--platform",
                                      platform, "--deadline", 1e5)
                events = self.generate("events", nodes, "--lookups", 40, "--rate", 0.002)
                plain, queued = (
                    self.simulate(platform, nodes, "--protocol", "chord", "--stabilize", 0,
                                  "--timeout", 400, "--events", events, "--message-size", 50000,
                                  "--flops", 1e6, "--network", network, out=network)
                    for network in ("delay", "queue"))
                self.assertEqual(queued.text("operations.csv"), plain.text("operations.csv"))

    def test_a_payload_is_counted_and_weighs_on_every_network(self):
        for network in NETWORKS:
            with self.subTest(network=network):
                bare, light = self.star("100 0 broadcast", network=network)
                loaded, heavy = self.star("100 0 broadcast 5000000", network=network)
                self.assertEqual(loaded.summary["bytes"], bare.summary["bytes"] + 8 * 5 * MEGA)
                self.assertEqual(loaded.summary["window"]["carried_bytes"], 8 * (5 * MEGA + 10))
                self.assertEqual({int(row["bytes"]) for row in heavy}, {32 + 5 * MEGA})
                shares = 1 if network == "delay" else 8
                self.assertAlmostEqual(float(heavy[-1]["received"]) - float(light[-1]["received"]),
                                       shares * 5 / (0.97 * 125), places=3)

    def test_a_payload_takes_no_memory(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_DATA, (300 << 20, 300 << 20))

        for network in NETWORKS:
            self.ringtree("run", self.generate("platform", "--hosts", 9),
                          self.generate("deployment", "--nodes", 9, "--sequential"), *STAR,
                          "--events", self.write("events", "100 0 broadcast 1000000000"),
                          "--network", network, preexec_fn=limit)

    def test_what_waits_at_a_crash_or_a_stop_is_never_sent(self):
        for more, *options in (["100.2 0 crash"], ["", "--until", 100.2, "--settle", 0]):
            result, rows = self.star("100 0 broadcast 10000000\n" + more, *options, status=1)
            self.assertEqual((len(rows), result.summary["messages"]), (3, 3))

    def test_a_lost_message_takes_its_time_on_the_link(self):
        _, whole = self.star("100 0 broadcast 10000000")
        _, lossy = self.star("100 0 broadcast 10000000", "--loss", 1)
        self.assertEqual([row["sent"] for row in lossy], [row["sent"] for row in whole])

    def busy_overlay(self, *options):
        """Three broadcasts at once, each of which takes a node seconds to pass on."""
        platform = self.generate("platform", "--hosts", 40, "--uplinks", "1:8Mbps")
        nodes = self.generate("deployment", "--nodes", 40, "--interval", 0.5, "--deadline", 200)
        events = self.generate("events", nodes, "--broadcasts", 3, "--broadcast-bytes", MEGA,
                               "--start", 100, "--rate", 100)
        return self.simulate(platform, nodes, "--events", events, "--broadcast", "acknowledged",
                             *options)

    def test_default_time_outs_allow_for_the_queue(self):
        for options in (["--repair", 10], ["--protocol", "chord", "--stabilize", 1],
                        ["--protocol", "kademlia", "--refresh", 100]):
            for network in ("queue", "simgrid"):
                with self.subTest(options=options, network=network):
                    result = self.busy_overlay(*options, "--network", network)
                    self.assertEqual(result.summary["timeouts"]["count"], 0)
                    self.assertEqual(result.summary["deliveries"]["redundancy"], 0)
        hasty = self.busy_overlay("--network", "queue", "--timeout", 2)
        self.assertGreater(hasty.summary["timeouts"]["on_live_nodes"], 0)

    def test_a_time_out_that_the_queue_makes_longer_than_a_period_gets_a_warning(self):
        for warns, *options in ([True], [False, "--until", 99], [False, "--timeout", 200]):
            result = self.busy_overlay("--network", "queue", "--repair", 10, *options)
            self.assertEqual("the default time-out is" in result.stderr, warns)

    def test_a_receipt_waits_for_one_payload_at_most(self):
        rows = self.busy_overlay("--network", "queue", "--trace").rows("trace.csv")
        copies = {(row["operation"], row["to"]): row for row in rows if row["type"] == "broadcast"}
        waits = [float(row["sent"]) - float(copies[row["operation"], row["from"]]["received"])
                 for row in rows if row["type"] == "receipt"]
        self.assertEqual(len(waits), 3 * 39)
        self.assertTrue(0 < max(waits) < 1.04, max(waits))


class OneCore(Case):
    def test_the_files_do_not_depend_on_a_second_core(self):
        nodes = self.generate("deployment", "--nodes", 300, "--leave", 0.2, "--interval", 1)
        inputs = [self.generate("platform", "--hosts", 300), nodes, "--network", "delay",
                  "--events", self.generate("events", nodes, "--broadcasts", 3)]
        one = {min(os.sched_getaffinity(0))}
        for protocol in ("dst", "chord", "gossipsub"):
            both = self.simulate(*inputs, "--protocol", protocol).files()
            self.ringtree("run", *inputs, "--protocol", protocol, "--out", "alone",
                          preexec_fn=lambda: os.sched_setaffinity(0, one))
            self.assertEqual({path.name: path.read_bytes()
                              for path in (self.scratch / "alone").iterdir()}, both)
