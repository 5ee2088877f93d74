"""Kademlia at a thousand nodes, judged by a model of its own here, and its checker's rules."""
import re
import subprocess

from harness import RINGTREE, ROOT, Case


def members_of(result):
    return [int(row["node"]) for row in result.rows("links.csv")]


class Kademlia(Case):
    network = ("--protocol", "kademlia", "--network", "delay")

    def inputs(self, nodes, *options):
        return (self.generate("platform", "--hosts", 50),
                self.generate("deployment", "--nodes", nodes, "--hosts", 50, *options))

    def test_lookups_name_the_closest_of_a_thousand_that_joined(self):
        platform, nodes = self.inputs(1000, "--interval", 1)
        events = self.generate("events", nodes, "--lookups", 1000, "--bits", 24, "--broadcasts", 1)
        result = self.simulate(platform, nodes, "--events", events, "--refresh", 0)
        members = members_of(result)
        lookups = result.operations("lookup")
        self.assertEqual((len(members), len(lookups)), (1000, 1000))
        for row in lookups:
            key = int(row["argument"])
            self.assertEqual((int(row["result"]), row["correct"]),
                             (min(members, key=key.__xor__), "true"))
        [broadcast] = result.operations("broadcast")
        self.assertEqual((broadcast["result"], broadcast["messages"]), ("1000", "999"))

    def test_a_value_is_lost_only_with_all_its_copies(self):
        platform, nodes = self.inputs(1000, "--founders", 1000)
        events = self.generate("events", nodes, "--stores", 400, "--crash-fraction", 0.3,
                               "--bits", 24)
        for replicas, least, most in (2, 15, 65), (8, 0, 1):
            result = self.simulate(platform, nodes, "--events", events, "--replicas", replicas,
                                   "--refresh", 0)
            crashed = {int(row["node"]) for row in result.operations("crash")}
            everyone = [*members_of(result), *crashed]
            gets = result.operations("get")
            self.assertEqual((len(crashed), len(gets)), (300, 400))
            for row in gets:
                holders = sorted(everyone, key=int(row["argument"]).__xor__)[:replicas]
                self.assertEqual(row["status"], "missing" if crashed.issuperset(holders) else "ok")
            self.assertIn(sum(row["status"] == "missing" for row in gets), range(least, most + 1))

    def test_hops_grow_with_the_published_slope(self):
        def mean_hops(size, bucket):
            platform, nodes = self.inputs(size, "--founders", size)
            events = self.generate("events", nodes, "--lookups", 1000, "--opposite", "--bits", 24)
            lookups = self.simulate(platform, nodes, "--events", events, "--bucket", bucket,
                                    "--parallel", 1, "--refresh", 0).operations("lookup")
            self.assertEqual({int(row["node"]) + int(row["argument"]) for row in lookups},
                             {2 ** 24 - 1})
            return sum(int(row["hops"]) for row in lookups) / len(lookups)
        for bucket, mu in (1, 2), (4, 3.505):
            slope = (mean_hops(4096, bucket) - mean_hops(128, bucket)) / 5
            self.assertAlmostEqual(slope * mu, 1, delta=0.12)

    def eight(self, replicas, *events):
        """The operations of a run of the founders 1, 9, ..., 57. Key 8 belongs on 9, 1 and 25."""
        actors = "".join(f'<actor host="host-{i}" function="node"><argument value="{8 * i + 1}"/>'
                         '<argument value="5000"/></actor>' for i in range(8))
        result = self.simulate(
            self.generate("platform", "--hosts", 8),
            self.write("eight.xml", f'<platform version="4.1">{actors}</platform>'),
            "--events", self.write("events", "\n".join(events)), "--bits", 6,
            "--replicas", replicas)
        return [(row["status"], row["result"]) for row in result.operations("put", "get", "lookup")]

    def test_a_node_that_restarts_is_handed_its_values(self):
        self.assertEqual(self.eight(2, "10 57 put 8 kept", "100 9 crash", "110 9 rejoin",
                                    "200 1 crash", "210 1 rejoin", "300 57 get 8"),
                         [("ok", ""), ("ok", "kept")])

    def test_a_node_that_is_cut_off_neither_writes_nor_reads(self):
        for replicas in 1, 3:
            self.assertEqual(self.eight(replicas, "100 33 disconnect", "110 33 put 8 lost",
                                        "120 33 get 8", "200 33 crash", "300 57 get 8"),
                             [("failed", ""), ("failed", ""), ("missing", "")])

    def test_a_short_outage_does_not_empty_the_buckets(self):
        for back in 105, 700:
            self.assertEqual(self.eight(3, "10 57 put 8 kept", "100 33 disconnect",
                                        "101 33 lookup 8", "105 33 reconnect", f"{back} 33 get 8",
                                        "701 33 lookup 8"),
                             [("ok", ""), ("failed", ""), ("ok", "kept"), ("ok", "9")])

    def test_values_are_found_during_and_after_a_burst_of_joins(self):
        platform, nodes = self.inputs(3, "--founders", 3, "--burst-joins", 200, "--pause", 500,
                                      "--deadline", 1000)
        founder = re.search(r'value="(\d+)"', nodes.read_text())[1]
        events = self.write("events", "".join(
            f"10 {founder} put k{i} v{i}\n{500 + i / 400} {founder} get k{i}\n"
            f"900 {founder} get k{i}\n" for i in range(100)))
        result = self.simulate(platform, nodes, "--events", events)
        self.assertGreater(max(float(row["end"]) for row in result.operations("join")), 500.1)
        self.assertEqual([row["result"] for row in result.operations("get")],
                         ["v" + row["argument"][1:] for row in result.operations("get")])
        self.assertEqual(len(result.operations("get")), 200)

    def test_a_quiet_lookup_takes_under_three_round_trips_and_no_ping(self):
        platform = self.generate("platform", "--hosts", 200, "--latency", "25ms")
        nodes = self.generate("deployment", "--nodes", 200, "--founders", 200)
        result = self.simulate(platform, nodes, "--refresh", 0, "--cfg=network/latency-factor:1",
                               "--events", self.generate("events", nodes, "--lookups", 200))
        seconds = [float(row["end"]) - float(row["start"]) for row in result.operations("lookup")]
        self.assertAlmostEqual(sum(seconds) / 200 / 0.1, 2.6, delta=0.1)
        self.assertEqual({row["type"] for row in result.rows("messages.csv")},
                         {"find_node", "nodes"})

    def test_the_checker_names_each_broken_rule(self):
        platform, nodes = self.inputs(8, "--founders", 8, "--sequential")
        events = self.write("events", "1 0 put 5 =a, b\n2 0 put name x\n3 1 delete name\n")
        result = self.simulate(platform, nodes, "--events", events, "--bucket", 2, "--replicas", 2)
        self.ringtree("check", "out")
        self.assertEqual([(row["node"], row["role"]) for row in result.rows("keys.csv")
                          if row["key"] == "5"], [("4", "replica"), ("5", "owner")])
        for name, old, new, status, fault in [
                ("links.csv", r"\n0,.*", "\n0,0 1 2 4", 1, "its own contact"),
                ("links.csv", r"\n0,.*", "\n0,1 2 2 4", 1, "twice"),
                ("links.csv", r"\n0,.*", "\n0,1 2 4 5 6", 1, "too many"),
                ("links.csv", r"\n0,.*", "\n0,1 4", 1, "bucket 1 of node 0 has no live contact"),
                ("links.csv", r"\n0,.*", f"\n0,1 2 4 {2 ** 64 - 1}", 1, "no member"),
                ("links.csv", r"\n0,", "\n1,", 2, "two rows"),
                ("keys.csv", r"\n5,4,.*", "", 1, "node 4 is among the closest to key 5"),
                ("keys.csv", r"\n5,4,replica,,\d+", "\n5,4,replica,,1", 1, "lacks the version"),
                ("keys.csv", r"\n5,4,", "\n5,99,", 2, "keys.csv:"),
                ("summary.json", '"bucket": 2', '"bucket": 0', 2, "--bucket")]:
            with self.subTest(fault):
                sound = result.text(name)
                self.write(f"out/{name}", re.sub(old, new, sound))
                self.assertIn(fault, self.ringtree("check", "out", status=status).stderr)
                self.write(f"out/{name}", sound)

    def test_more_replicas_than_a_lookup_finds_are_refused(self):
        self.refused("run", *self.inputs(3), *self.network, "--replicas", 21,
                     saying=["--replicas", "--bucket"])

    def test_the_page_s_example_runs(self):
        [commands] = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/kademlia.md").read_text(), re.S)
        said = subprocess.run(["/bin/sh", "-ec", commands], cwd=self.scratch, check=True, text=True,
                              env={"PATH": str(RINGTREE.parent)}, capture_output=True).stderr
        self.assertIn("kademlia: 140 nodes", said)
