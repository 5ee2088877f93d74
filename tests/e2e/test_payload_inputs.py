"""The size of a broadcast in the input files, and platforms with uplinks of several rates."""
from xml.etree import ElementTree

from harness import ROOT
from inputs import InputCase

SEEDS = ROOT / "tests" / "fuzz" / "seeds"
LAYOUTS = [["--hosts", 8, *more] for more in (
    [], ["--backbone"], ["--sites", 3, "--backbone"], ["--sites", 3, "--transit", 2],
    ["--graph", SEEDS / "gml" / "cities.gml", "--wan-latency", "5ms"])]
LAYOUTS.append(["--coordinates", SEEDS / "coordinates" / "three.syscoord"])


class Sizes(InputCase):
    def test_a_size_is_kept_in_plain_digits(self):
        events = "20 1 broadcast +0012\n30 1 broadcast\n40 1 broadcast 0\n"
        result = self.simulate(*self.files(events=events))
        self.assertEqual([row["argument"] for row in result.operations("broadcast")],
                         ["12", "", "0"])

    def test_bad_sizes(self):
        for size, cause in [("-1", "negative"), ("10kB", "non-numeric"), ("1.5", "not whole"),
                            ("1000000001", "from 0 to 1000000000"), ("1 000", "[BYTES]")]:
            with self.subTest(size):
                self.refuses("e.txt:2:", cause, events=f"20 1 broadcast\n30 1 broadcast {size}\n")

    def test_the_generator_only_adds_the_size(self):
        nodes = self.generate("deployment", "--nodes", 5)
        plain = self.generate("events", nodes, "--broadcasts", 3, "--lookups", 3).read_text()
        sized = self.generate("events", nodes, "--broadcasts", 3, "--lookups", 3,
                              "--broadcast-bytes", 700).read_text()
        self.assertEqual(sized.count(" 700\n"), 3)
        self.assertEqual(sized, plain.replace("broadcast\n", "broadcast 700\n"))
        self.refused("generate", "events", nodes, "--lookups", 1, "--broadcast-bytes", 1,
                     saying=["needs --broadcasts"])


class Uplinks(InputCase):
    def flights(self, *options):
        """For each message: the hosts of its ends, its sites, its bytes and its time."""
        platform = self.generate("platform", *options)
        nodes = self.generate("deployment", "--nodes", 9, "--platform", platform)
        result = self.simulate(platform, nodes, "--trace", "--network", "delay",
                               "--cfg=network/latency-factor:1", "--message-size", 10)
        places = {row["node"]: (row["host"], row["site"]) for row in result.rows("nodes.csv")}
        return [(places[row["from"]], places[row["to"]], int(row["bytes"]),
                 float(row["received"]) - float(row["sent"])) for row in result.rows("trace.csv")]

    def test_one_rate_both_ways_changes_nothing(self):
        for layout in LAYOUTS:
            with self.subTest(layout):
                plain, even = ([flight for flight in self.flights(*layout, *more)
                                if flight[0] != flight[1]]
                               for more in ([], ["--uplinks", "1:125MBps"]))
                self.assertEqual([flight[:3] for flight in even], [flight[:3] for flight in plain])
                for left, right in zip(even, plain):
                    self.assertAlmostEqual(left[3], right[3], delta=1e-8)

    def test_the_sender_s_rate_holds_a_message_back(self):
        for layout in LAYOUTS:
            with self.subTest(layout):
                flights = [flight for flight in self.flights(*layout, "--uplinks",
                                                             "0.5:10Bps,0.5:1GBps")
                           if flight[0] != flight[1]]
                slow = {sender for sender, _, _, time in flights if time > 1}
                fast = {sender for sender, _, _, time in flights if time <= 1}
                self.assertTrue(slow and fast and not slow & fast, (slow, fast))

    def test_hosts_that_look_alike_keep_their_own_delays(self):
        text = self.generate("platform", "--hosts", 12, "--sites", 2, "--uplinks",
                             "0.5:100Bps,0.5:1kBps").read_text()
        # Three hosts, each otherwise like some others, whose links serve twice.
        text = text.replace('up="host-2-up"', 'up="host-4-up"').replace(
            '<link_ctn id="wan-0-1"/>', '<link_ctn id="wan-0-1"/><link_ctn id="host-7-up"/>')
        nodes = self.generate("deployment", "--nodes", 24, "--hosts", 12, "--interval", 100)
        # Where a link may vary, no route is remembered.
        self.write("same.profile", "1000000 1e8\n")
        varying = text.replace('<link id="wan-0-1"',
                               '<link bandwidth_file="same.profile" id="wan-0-1"')
        traces = [self.simulate(self.write("p.xml", platform), nodes, "--trace", "--network",
                                "delay").text("trace.csv") for platform in (text, varying)]
        self.assertTrue(traces[0] == traces[1])

    def test_every_run_of_hosts_has_the_mix(self):
        platform = ElementTree.parse(self.generate(
            "platform", "--sites", 4, "--uplinks", "0.8:20Mbps,0:1bps,0.2:1Gbps"))
        links = {link.get("id"): link.get("bandwidth") for link in platform.iter("link")}
        rates = [links[pair.get("up")] for pair in platform.iter("host_link")]
        for first in range(96):
            self.assertEqual(sorted(rates[first:first + 5]),
                             ["1000000000bps"] + ["20000000bps"] * 4)

    def test_latencies_are_not_multiplied(self):
        platform = self.generate("platform", "--hosts", 2, "--latency", "50ms", "--uplinks",
                                 "1:38Mbps")
        result = self.simulate(platform, self.generate("deployment", "--nodes", 2), "--trace")
        first = result.rows("trace.csv")[0]
        self.assertAlmostEqual(float(first["received"]) - float(first["sent"]), 0.1, delta=1e-3)

    def test_refusals(self):
        for uplinks, cause in [("1:1Mbps,", "SHARE:RATE"), ("0.5:1Mbps,0.4:1Gbps", "sum to 0.9"),
                               ("20Mbps", "SHARE:RATE"), ("0,5:1Mbps,0,5:2Mbps", "SHARE:RATE"),
                               ("80:1Mbps,20:2Mbps", "out of range"), ("1:0", "lets nothing"),
                               ("1:5Mb", "unknown unit")]:
            with self.subTest(uplinks):
                self.refused("generate", "platform", "--uplinks", uplinks,
                             saying=["--uplinks", cause])
        self.refused("generate", "platform", "--uplinks", "1:1Mbps", "--latencies", "m",
                     saying=["--uplinks", "--latencies"])
