"""Chord on SimGrid: its result files, the checker, and hosts and links that fail."""
import unittest

from harness import DATA, Case, needs_data

EXAMPLE = (1, 8, 14, 21, 32, 38, 42, 48, 51, 56)
CHORD = ("--protocol", "chord", "--bits", 6)


def document(body):
    return ('<?xml version="1.0"?>\n'
            '<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">\n'
            f'<platform version="4.1">\n{body}</platform>\n')


def actor(host, *arguments):
    values = "".join(f'<argument value="{value}"/>' for value in arguments)
    return f'<actor host="h{host}" function="node">{values}</actor>\n'


class ChordTest(Case):
    def example(self, events, *options, host="", link="", status=0):
        """The paper's ring, which 26 joins. `host` and `link` are attributes of those of 32."""
        hosts = (*EXAMPLE, 26)
        parts = [f'<host id="h{n}" speed="1Gf" {host if n == 32 else ""}/>' for n in hosts]
        parts += [f'<link id="l{n}" bandwidth="1GBps" latency="1ms" {link if n == 32 else ""}/>'
                  for n in hosts]
        parts += [f'<route src="h{a}" dst="h{b}"><link_ctn id="l{a}"/><link_ctn id="l{b}"/></route>'
                  for a in hosts for b in hosts if a < b]
        zone = '<zone id="z" routing="Full">\n' + "\n".join(parts) + "</zone>\n"
        nodes = "".join(actor(n, n, 1000) for n in EXAMPLE) + actor(26, 26, 1, 20, 1000)
        return self.simulate(self.write("platform.xml", document(zone)),
                             self.write("ring.xml", document(nodes)), *CHORD,
                             "--events", self.write("events", events), *options, status=status)

    def test_the_worked_example_in_every_mode(self):
        events = "5 8 lookup 54\n6 8 put 24 two words\n6 8 put 30 x\n30 51 get 24\n"
        for bootstrap, join, lookup in (("central", "stabilize", "iterative"),
                                        ("leader", "newcomer", "recursive"),
                                        ("circulate", "successor", "backtrack")):
            result = self.example(events, "--successors", 1, "--bootstrap", bootstrap,
                                  "--join", join, "--lookup", lookup)
            found = result.operations("lookup")[0]
            self.assertEqual((found["result"], found["hops"]), ("56", "2"))
            self.assertEqual(result.operations("get")[0]["result"], "two words")
            ring = {row["node"]: row for row in result.rows("ring.csv")}
            self.assertEqual(ring["8"]["fingers"], "14 14 14 21 26 42")
            self.assertEqual(ring["26"]["inverse"], "" if join == "stabilize" else "8 14 21 56")
            self.assertEqual([(row["key"], row["node"]) for row in result.rows("keys.csv")],
                             [("24", "26"), ("30", "32")])
            self.ringtree("check", result.folder)

    def test_samples_are_measured_from_the_node_that_will_send(self):
        """Node 21 has the choice of 38 and 42. It is near 38, and the asker is near 42."""
        near = [{51, 21}, {51, 42}, {21, 38}]
        rows = [f"h{a} " + " ".join("10" if {a, b} in near else "50" for b in EXAMPLE) + "\n"
                for a in EXAMPLE]
        platform = self.generate("platform", "--latencies", self.write("matrix", "".join(rows)))
        ring = self.write("ring.xml", document("".join(actor(n, n, 10) for n in EXAMPLE)))
        for lookup, path in ("iterative", ["21", "42"]), ("recursive", ["21", "38", "42"]):
            result = self.simulate(platform, ring, *CHORD, "--successors", 2, "--samples", 3,
                                   "--lookup", lookup, "--stabilize", 0, "--trace",
                                   "--events", self.write("events", "1 51 lookup 48\n"))
            self.assertEqual([row["to"] for row in result.rows("trace.csv")
                              if row["type"] in ("next_hop", "lookup")], path)

    def test_check_finds_each_kind_of_damage(self):
        result = self.example("6 8 put 30 x\n", "--join", "newcomer")
        for name, good, bad, saying, status in (
                ("ring.csv", "\n8,1,", "\n8,56,", "predecessor 1 of node 8", 1),
                ("ring.csv", "\n8,1,14,", "\n8,1,21,", "successor 1 of node 8", 1),
                ("ring.csv", "21 26 42,", "21 27 42,", "finger 4 of node 8", 1),
                ("ring.csv", ",8 14 21 56,", ",8 14 21,", "lacks 56", 1),
                ("ring.csv", ",8 14 21 56,", ",1 8 14 21 56,", "should not list 1", 1),
                ("keys.csv", "30,32,", "30,38,", "should not hold it", 1),
                ("keys.csv", "30,32,owner,\n", "", "counts 1 key but owns 0", 1),
                ("ring.csv", "\n8,1,", "\neight,1,", "ring.csv:3", 2)):
            text = result.text(name)
            self.assertIn(good, text)
            self.write(result.folder / name, text.replace(good, bad, 1))
            done = self.ringtree("check", result.folder, status=status)
            self.assertIn(saying, done.stderr + done.stdout)
            self.write(result.folder / name, text)

    def test_crashes_without_maintenance_are_stale_but_joins_are_faults(self):
        stale = self.example("5 42 crash\n", "--stabilize", 0, "--until", 10)
        self.assertGreater(stale.summary["stale"], 0)
        self.ringtree("check", stale.folder)
        broken = self.example("5 8 lookup 1\n", "--stabilize", 0, status=1)
        self.assertIn("instead of 26", broken.stderr)

    def test_a_replica_outlives_its_owners_host(self):
        self.write("off.profile", "100 0\n")
        result = self.example("6 8 put 30 kept\n101 8 get 30\n", "--replicas", 2,
                              host='state_file="off.profile"')
        self.assertEqual(result.operations("get")[0]["result"], "kept")
        self.assertEqual([(row["node"], row["role"]) for row in result.rows("keys.csv")],
                         [("38", "owner"), ("42", "replica")])

    def test_the_ring_heals_after_a_link_was_down(self):
        self.write("down.profile", "100 0\n110 1\n")
        result = self.example("6 8 put 30 old\n101 8 put 30 new\n900 8 get 30\n",
                              "--lookup", "iterative", link='state_file="down.profile"')
        self.assertEqual(result.operations("get")[0]["result"], "new")
        self.assertEqual(result.summary["nodes"], 11)

    def test_the_ring_reunites_after_a_long_outage(self):
        self.write("down.profile", "100 0\n400 1\n")
        events = "50 8 put 30 before\n300 32 put 10 while away\n900 8 get 30\n910 8 get 10\n"
        result = self.example(events, link='state_file="down.profile"')
        self.assertEqual([(row["result"], row["correct"]) for row in result.operations("get")],
                         [("before", "true"), ("while away", "true")])
        self.assertIn("repair", {row["cause"] for row in result.rows("messages.csv")})

    def test_a_broadcast_just_after_a_departure(self):
        events = "200 42 leave\n201 8 broadcast\n"
        plain = self.example(events, "--until", 210)
        self.assertLess(int(plain.operations("broadcast")[0]["result"]), 10)
        self.assertIn("--broadcast acknowledged", plain.stderr)
        careful = self.example(events, "--until", 210, "--broadcast", "acknowledged")
        self.assertEqual(careful.operations("broadcast")[0]["result"], "10")
        self.assertNotIn("missed", careful.stderr)
        self.ringtree("check", careful.folder)

    def test_lost_messages_are_tried_again(self):
        result = self.example("6 8 put 30 x\n900 8 get 30\n", "--loss", 0.05, "--replicas", 2)
        self.assertEqual(result.summary["parameters"]["tries"], 6)
        self.assertEqual(result.operations("get")[0]["result"], "x")

    def test_a_deletion_whose_answer_was_lost_is_still_ok(self):
        events = "".join(f"6 8 put {key} x\n100 8 delete {key}\n" for key in range(20, 60))
        result = self.example(events, "--loss", 0.1, "--until", 300)
        self.assertEqual({row["status"] for row in result.operations("delete")}, {"ok"})

    def test_a_mode_that_cannot_survive_a_fault_names_one_that_can(self):
        for options, advice in ((("--join", "newcomer"), "--join stabilize"),
                                (("--stabilize", 0), "--stabilize 30"),
                                (("--bootstrap", "leader"), "--bootstrap central")):
            fault = "0 14 disconnect\n100 14 reconnect\n"
            self.assertIn(advice, self.example(fault, *options, status=1).stderr)

    def test_ids_that_clash_or_do_not_fit_are_refused(self):
        platform = self.generate("platform", "--hosts", 2)
        host = self.generate("deployment", "--nodes", 1).read_text().split('host="')[1]
        for second in (8, 64):
            nodes = (actor(0, 8, 10) + actor(0, second, 10)).replace("h0", host.split('"')[0])
            self.refused("run", platform, self.write("bad.xml", document(nodes)), *CHORD,
                         saying=["bad.xml:5", str(second)])

    @needs_data
    def test_simgrids_own_example(self):
        result = self.simulate(DATA / "simgrid/cluster_backbone.xml",
                               DATA / "simgrid/s4u-dht-chord_d.xml", "--protocol", "chord",
                               "--relative-deadlines")
        self.assertEqual([row["status"] for row in result.operations("join", "leave")], ["ok"] * 12)
        self.assertEqual([row["node"] for row in result.rows("ring.csv")], ["42"])


if __name__ == "__main__":
    unittest.main()
