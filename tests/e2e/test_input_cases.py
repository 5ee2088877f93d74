"""Old, sparse and mistyped inputs that must run, or be refused for their true cause."""
import itertools
import re

from harness import DATA, ROOT, Case, needs_data

CLUSTER = ROOT / "platforms" / "cluster.xml"
NETWORKS = ("simgrid", "delay")
TWO_HOSTS = ('<platform version="4.1"><zone id="z" routing="Full">\n<host id="host-0" speed="1Gf"/>'
             '<host id="host-1" speed="1Gf"/>\n<link id="wire" bandwidth="125MBps"/><route '
             'src="host-0" dst="host-1"><link_ctn id="wire"/></route></zone></platform>')


def deployment(*nodes):
    return '<platform version="4.1">\n' + "".join(
        f'<actor host="host-{i}" function="node">'
        + "".join(f'<argument value="{value}"/>' for value in node) + "</actor>\n"
        for i, node in enumerate(nodes)) + "</platform>"


class InputCases(Case):
    def setUp(self):
        super().setUp()
        self.two = self.write("two.xml", deployment((1, 100), (2, 1, 10, 100)))

    def first_ms(self, platform, *options):
        row = self.simulate(platform, self.two, "--trace", *options).rows("trace.csv")[0]
        return 1000 * (float(row["received"]) - float(row["sent"]))

    def test_retired_settings_are_passed_over(self):
        platform = self.write("old.xml", """<platform version="3"><config id="General">
            <prop id="network/coordinates" value="yes"/><prop id="viva/categorized" value="x"/>
            <prop id="network/latency-factor" value="1"/></config><AS id="world" routing="Vivaldi">
            <peer id="host-0" coordinates="0 0 2" power="1Gf" bw_in="1GBps" bw_out="1GBps" lat="0"/>
            <peer id="host-1" coordinates="30 40 3" power="1Gf" bw_in="1GBps" bw_out="1GBps"/>
            </AS></platform>""")
        self.assertAlmostEqual(self.first_ms(platform), 55, delta=.01)

    def test_a_link_needs_no_latency_and_an_empty_value_is_named(self):
        for network in NETWORKS:
            self.assertLess(self.first_ms(self.write("p", TWO_HOSTS), "--network", network), .001)
        for old, new, saying in [("125MBps", "", "p:3: bandwidth ''"), ("1Gf", "", "p:2: speed ''"),
                                 ("<link ", '<link latency="" ', "p:3: latency ''")]:
            self.refused("run", self.write("p", TWO_HOSTS.replace(old, new)), self.two,
                         saying=[saying])

    def test_hexadecimal_ids_and_nodes_that_start_at_once(self):
        nodes = self.write("n", deployment(("0x00a0", 600), ("0X0B01", 160, 600),
                                           ("0xc002", "0x0b01", 5, 600)))
        events = self.write("e", "50 0xC002 broadcast\n")
        for protocol in "kademlia", "chord", "dst":
            result = self.simulate(CLUSTER, nodes, "--protocol", protocol, "--events", events)
            self.assertEqual([(int(row["node"]), float(row["start"]))
                              for row in result.operations("join", "broadcast")][-3:],
                             [(0xb01, 0), (0xc002, 5), (0xc002, 50)])
        for text in "0x", "0xg", "0x-1", "0x" + "f" * 17:
            self.refused("run", CLUSTER, self.write("n", deployment((text, 9))),
                         saying=["n:2", f"'{text}'", "hexadecimal"])

    @needs_data
    def test_simgrids_kademlia_deployment(self):
        result = self.simulate(DATA / "simgrid" / "cluster_backbone.xml",
                               DATA / "simgrid" / "s4u-dht-kademlia_d.xml",
                               "--protocol", "kademlia")
        self.assertEqual(result.summary["nodes"], 13)

    def test_a_matrix_in_another_unit(self):
        for unit, value in ("us", "168000"), ("s", "0.168"), ("ms", "168"):
            command = ("generate", "platform", "--latencies",
                       self.write("m", f"0 {value}\n{value} 0\n"))
            self.assertEqual(f"--unit {unit}" in self.ringtree(*command).stderr, unit != "ms")
            done = self.ringtree(*command, "--unit", unit)
            self.assertEqual(done.stderr, "")
            self.assertIn('latency="84ms"', done.stdout)

    def test_a_typeset_minus_is_taken_in_a_table_and_named_elsewhere(self):
        for sign in "\u2212", "\u2013":
            matrix = self.write("m", f",a,b\na,0,{sign}1\nb,30,0\n")
            done = self.ringtree("generate", "platform", "--latencies", matrix)
            self.assertIn("has 1 hole among", done.stderr)
            self.assertIn('latency="15ms"', done.stdout)
            self.refused("run", CLUSTER, self.two, "--until", f"{sign}1", saying=["typeset minus"])

    def test_a_factor_holds_under_every_model_and_both_names(self):
        platform = self.generate("platform", "--latencies", self.write("m", "0,100\n100,0\n"))
        for network, model in itertools.product(NETWORKS, ("SMPI", "LV08")):
            options = "--network", network, f"--cfg=network/model:{model}"
            self.assertAlmostEqual(self.first_ms(platform, *options), 50, delta=.01)
            for key in "network/latency-factor", "smpi/lat-factor":
                self.assertAlmostEqual(self.first_ms(platform, *options, f"--cfg={key}:3"), 150,
                                       delta=.01)

    def test_a_bandwidth_factor_of_zero_is_named(self):
        for network, value in itertools.product(NETWORKS, ("0:0", "0:1;5000:0")):
            message = self.refused("run", CLUSTER, self.two, "--network", network,
                                   "--cfg=network/model:SMPI", f"--cfg=smpi/bw-factor:{value}",
                                   saying=[f"-factor:{value} is no factor"])
            self.assertRegex(message, "bw-factor|bandwidth-factor")

    def test_coordinates_alone_need_a_latency_factor(self):
        text = ('<platform version="4.1"><zone id="z" routing="Vivaldi">'
                '<host id="host-0" speed="1Gf" coordinates="0 0 1"/>'
                '<host id="host-1" speed="1Gf" coordinates="30 40 2"/></zone></platform>')
        peers = text.replace("<host ", '<peer bw_in="1GBps" bw_out="1GBps" ')
        for network in NETWORKS:
            options = "--network", network, "--cfg=network/latency-factor:0"
            self.refused("run", self.write("p", text), self.two, *options,
                         saying=["latency-factor:0 leaves nothing"])
            self.assertLess(self.first_ms(self.write("p", peers), *options), .001)

    def test_one_is_never_plural(self):
        one = self.generate("platform", "--hosts", 1)
        said = [self.ringtree("generate", what, option, self.write("f", text), status=2).stderr
                for what, option, text in [("platform", "--latencies", "0 1\n1\n"),
                                           ("platform", "--latencies", "0 1\n"),
                                           ("deployment", "--availability", "ash 1 5\n")]]
        said += [self.ringtree("run", one, self.two, status=2).stderr,
                 self.ringtree("run", one, self.write("n", deployment((1, 9)))).stderr,
                 self.ringtree("explore", "--schedules", 1).stderr,
                 self.ringtree("sweep", self.write("e.ini", "[deployment]\nnodes = 1\n"), "--out",
                               "swept").stderr]
        for message in said:
            self.assertRegex(message, r"\b1 [a-z]+")
            self.assertEqual(re.findall(r"(?<![\d.,])1 (?!is\b|has\b)[a-z]+s\b", message), [])

    def test_a_typo_in_an_experiment_is_found_on_its_line(self):
        for text, line in [("[run]\nnetwork = delay\nbouns = 2,4\n", 3),
                           ("[run]\nnetwork = delay\nflops = many\n", 3),
                           ("[run]\nflops = 1\n[case a]\n[case b]\nrun.flops = many\n", 5)]:
            self.refused("sweep", self.write("e.ini", text), "--out", "swept",
                         saying=[f"e.ini:{line}: "])
