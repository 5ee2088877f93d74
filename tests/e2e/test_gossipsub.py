"""GossipSub against the rules of its specification."""
import shutil
import subprocess
from collections import Counter

from harness import ROOT, Case, need


def tables(result):
    """Each member's mesh and peers. A row of links.csv lists the mesh twice."""
    rows = {row["node"]: Counter(row["neighbours"].split()) for row in result.rows("links.csv")}
    return ({node: {peer for peer in row if row[peer] == 2} for node, row in rows.items()},
            {node: set(row) for node, row in rows.items()})


def sent(result, kind):
    return sum(int(row["count"]) for row in result.rows("messages.csv") if row["type"] == kind)


def traced(result, kind):
    return [row for row in result.rows("trace.csv") if row["type"] == kind]


class GossipSub(Case):
    def gossip(self, events, *options, nodes=60, founders=None, until=40, **more):
        """Hosts are 100 ms apart, and send 1 MB a second."""
        platform = self.generate("platform", "--hosts", nodes, "--uplinks", "1:8Mbps",
                                 "--latency", "50ms")
        deployment = self.generate("deployment", "--nodes", nodes, "--founders", founders or nodes,
                                   "--sequential", "--interval", 0.1, "--deadline", until)
        overlay = () if "--plugin" in options else ("--protocol", "gossipsub")
        return self.simulate(platform, deployment, "--events", self.write("events", events),
                             *overlay, "--network", "queue", "--peers", 8, *options, **more)

    def test_a_message_crosses_each_link_of_the_mesh_but_the_one_that_it_came_by(self):
        result = self.gossip("10 7 broadcast", "--publish", "mesh", "--gossip", 0)
        meshes, peers = tables(result)
        self.assertEqual(sum(map(len, peers.values())), 2 * 8 * 60)
        self.assertTrue(all(4 <= len(mesh) <= 12 for mesh in meshes.values()))
        ends = sum(map(len, meshes.values()))
        self.assertAlmostEqual(result.summary["own_mesh"], ends / 60)
        self.assertEqual((sent(result, "publish"), sent(result, "ihave")), (ends - 59, 0))
        self.assertEqual(result.summary["deliveries"]["receivers"], 59)

    def test_an_author_floods_its_peers_after_signing_and_others_forward_after_validating(self):
        result = self.gossip("10 7 broadcast", "--signing", 2, "--validation", 0.5, "--gossip", 0,
                             "--trace", "--deliveries")
        meshes, peers = tables(result)
        copies = traced(result, "publish")
        ready = {row["node"]: float(row["time"]) + 0.5 for row in result.rows("deliveries.csv")}
        self.assertEqual({row["to"] for row in copies if row["from"] == "7"}, peers["7"])
        for row in copies:
            self.assertAlmostEqual(float(row["sent"]), ready.get(row["from"], 12), delta=0.001)
            self.assertTrue(row["from"] == "7" or row["to"] in meshes[row["from"]])

    def test_a_node_gossips_at_three_heartbeats_to_peers_outside_its_mesh(self):
        result = self.gossip("10 7 broadcast\n25 9 broadcast", "--heartbeat", 2, "--gossip", 3,
                             "--trace")
        meshes, peers = tables(result)
        offers = traced(result, "ihave")
        for node in peers:
            own = [row for row in offers if row["from"] == node]
            self.assertLessEqual({row["to"] for row in own}, peers[node] - meshes[node])
            self.assertEqual(len(own), 2 * 3 * min(3, len(peers[node] - meshes[node])))
            for row in own:  # The phase outlasts the idle time between the two.
                beats = (float(row["sent"]) - float(own[0]["sent"])) / 2
                self.assertAlmostEqual(beats, round(beats), delta=0.001)

    def test_an_oversubscribed_mesh_is_pruned(self):
        result = self.gossip("10 0 broadcast", "--mesh", 1, nodes=200)
        self.assertGreater(sent(result, "prune"), 0)
        self.assertEqual({len(mesh) for mesh in tables(result)[0].values()}, {1, 2})

    def test_idontwant_lowers_the_bytes_of_large_payloads_only(self):
        def run(size, mode, *options):
            return self.gossip(f"10 7 broadcast {size}", "--idontwant", mode, *options)

        for options in (), ("--network", "delay", "--validation", 0.3):  # Withdrawn; never sent.
            off, on = (run(500000, mode, *options).summary for mode in ("off", "on"))
            self.assertEqual(on["deliveries"]["receivers"], 59)
            self.assertLess(on["bytes"], 0.8 * off["bytes"])
        self.assertEqual(sent(run(999, "on"), "idontwant"), 0)

    def test_ihave_raises_the_share_reached_under_loss(self):
        events = "".join(f"{60 + i} {i} broadcast\n" for i in range(10))
        without, with_gossip = (
            self.gossip(events, "--loss", 0.4, "--mesh", 3, "--gossip", count, "--keepalive", 10,
                        until=70).summary["deliveries"] for count in (0, 6))
        self.assertGreater(without["missed"], 20)
        self.assertLess(with_gossip["missed"], without["missed"] / 3)

    def test_a_copy_that_comes_after_its_id_is_forgotten_is_dropped(self):
        events = "".join(f"{time} 0 broadcast\n" for time in range(10, 800, 5))
        result = self.gossip(events, "--validation", 400, "--gossip", 0, "--keepalive", 500,
                             nodes=6, until=800)
        self.assertEqual(result.summary["deliveries"]["receivers"], 158 * 5)

    def test_a_node_asks_for_no_message_that_it_has_however_many_overlap(self):
        events = "".join(f"{10 + i / 1000} {i % 10} broadcast\n" for i in range(200))
        result = self.gossip(events, "--mesh", 2, "--peers", 9, "--trace", nodes=10)
        self.assertEqual(result.summary["deliveries"]["receivers"], 200 * 9)
        last = max(float(row["received"]) for row in traced(result, "publish"))
        self.assertTrue(any(float(row["received"]) > last for row in traced(result, "ihave")))
        self.assertLess(max([0] + [float(row["sent"]) for row in traced(result, "iwant")]), last)

    def test_newcomers_enter_through_their_contact_and_open_their_links(self):
        result = self.gossip("30 59 broadcast", "--trace", founders=1)
        dials = traced(result, "connect")
        for join in result.operations("join")[30:]:
            own = [row["to"] for row in dials if row["operation"] == join["operation"]]
            self.assertEqual((own[0], len(set(own))), (join["argument"], 8))
        self.assertEqual(result.summary["deliveries"]["missed"], 0)
        self.assertEqual(result.summary["window"]["repair_messages"], 0)

    def test_a_newcomer_that_fetches_a_broadcast_is_in_no_delay(self):
        result = self.gossip("4 0 broadcast", "--deliveries", "--trace", founders=30, nodes=90)
        early = {row["node"] for row in result.rows("trace-members.csv") if float(row["time"]) <= 4}
        rows = result.rows("deliveries.csv")
        times = [float(row["time"]) for row in rows if row["node"] in early]
        figures = result.summary["deliveries"]
        self.assertEqual((figures["receivers"], figures["newcomers"]),
                         (len(times), len(rows) - len(times)))
        self.assertAlmostEqual(figures["seconds_max"], max(times) - 4)
        self.assertGreater(float(rows[-1]["time"]), max(times))
        self.ringtree("report", "out")
        self.assertIn("joined after", (self.scratch / "out" / "plot-delays.gp").read_text())

    def test_the_time_out_does_not_grow_with_a_stream_of_payloads(self):
        one, stream = (self.gossip("".join(f"{5 + i / 10} {i} broadcast 100000\n"
                                           for i in range(count)), "--keepalive", 1).summary
                       for count in (1, 60))
        self.assertEqual(stream["parameters"]["timeout"], one["parameters"]["timeout"])
        self.assertEqual(stream["timeouts"]["count"], 0)

    def test_links_are_replaced_after_departures_crashes_and_a_partition(self):
        """It lasts until no node lacks a link, so only the silent peers lead to the other side."""
        events = "".join(f"20 {node} disconnect east\n300 {node} reconnect\n" for node in range(30))
        events += "".join(f"10 {node} leave\n15 {node + 5} crash\n" for node in range(40, 45))
        result = self.gossip(events + "250 0 broadcast\n400 0 broadcast\n", "--keepalive", 10,
                             "--peers", 4, "--mesh", 4, until=410)
        self.assertEqual([row["result"] for row in result.operations("broadcast")], ["30", "50"])
        self.assertGreater(result.summary["healing_seconds"], 0)
        self.ringtree("check", "out")

    def test_the_checker_finds_each_broken_rule(self):
        result = self.gossip("10 0 broadcast", "--peers", 2, "--mesh", 2, nodes=6)

        def faults(**changes):
            """Of a ring whose links are all in the mesh."""
            rows = {f"n{node}": 2 * sorted([(node + 1) % 6, (node - 1) % 6]) for node in range(6)}
            (result.folder / "links.csv").write_text("node,neighbours\n" + "".join(
                f"{name[1:]},{' '.join(map(str, row))}\n"
                for name, row in {**rows, **changes}.items()))
            done = self.ringtree("check", "out", status=int(bool(changes)))
            return done.stdout + done.stderr

        faults()
        self.assertIn("is not a live member", faults(n0=[1, 5, 1, 5, 9]))
        self.assertIn("has none back", faults(n0=[1, 5, 1, 3, 5]))
        self.assertIn("does not know it", faults(n0=[1, 3, 5, 1, 3, 5], n3=[2, 4, 0, 2, 4]))
        self.assertIn("has a mesh of 0", faults(n0=[1, 5]))
        self.assertIn("has a mesh of 5", faults(n0=2 * [1, 2, 3, 4, 5]))
        self.assertIn("has 1 peers", faults(n0=[1, 1]))
        self.assertIn("does not list its mesh", faults(n0=[1, 3, 1, 5]))
        self.assertIn("form 2 parts", faults(n0=2 * [1, 2], n2=2 * [0, 1], n3=2 * [4, 5],
                                             n5=2 * [3, 4]))

    def test_what_it_cannot_do_is_refused(self):
        self.gossip("10 0 broadcast", nodes=3)
        run = ("run", "platform", "deployment", "--protocol", "gossipsub")
        self.refused(*run, "--peers", 5, saying=["--peers", "--mesh"])
        self.refused(*run, "--events", self.write("events", "\n5 0 search x"),
                     saying=["events:2", "search"])

    def test_it_passes_the_explorer(self):
        for faults in (), ("--faults",):
            self.ringtree("explore", "--protocol", "gossipsub", "--schedules", 300, *faults)

    def test_it_gives_the_same_counts_as_a_plug_in(self):
        self.ringtree("new", "twin")
        shutil.copytree(ROOT / "src/overlays/gossipsub", self.scratch / "twin" / "gossipsub")
        self.write("twin/twin.c", "#include <ringtree/protocol.h>\n"
                                  "extern const Protocol gossipsub_protocol;\n"
                                  'RINGTREE_PLUGIN("twin", gossipsub_protocol);\n')
        subprocess.run([need("make"), "-sC", self.scratch / "twin", "PACKAGES=glib-2.0",
                        "CFLAGS=-std=c11"], check=True)
        options = ("10 3 crash\n11 4 broadcast 50000\n", "--idontwant", "on", "--loss", 0.02)
        ours = self.gossip(*options, founders=20, out="ours").findings()
        theirs = self.gossip(*options, "--plugin", "twin/twin.so", founders=20).findings()
        self.assertEqual(theirs["summary.json"].pop("protocol"), "twin")
        self.assertEqual(ours["summary.json"].pop("protocol"), "gossipsub")
        self.assertEqual(theirs, ours)
