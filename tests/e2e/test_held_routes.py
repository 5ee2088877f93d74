"""The routes of a large matrix reach SimGrid only when they are used, which changes no result."""
import random
import re

from inputs import InputCase

HOSTS = 100
FIRST = '<route src="host-0" dst="host-1"><link_ctn id="l0"/></route>'


class HeldRoutes(InputCase):
    def setUp(self):
        super().setUp()
        draw = random.Random(1)
        matrix = self.write("m.csv", "".join(
            ",".join(str(draw.randint(10, 60)) for _ in range(HOSTS)) + "\n" for _ in range(HOSTS)))
        self.platform = self.generate("platform", "--latencies", matrix).read_text()
        self.nodes = self.generate("deployment", "--nodes", 110, "--hosts", HOSTS,
                                   "--interval", 0.01).read_text()
        self.line = self.platform[:self.platform.index(FIRST)].count("\n") + 1

    def results(self, platform, *options):
        files = self.simulate(*self.files(platform, self.nodes), "--trace", *options).files()
        del files["summary.json"]  # It has the platform's digest.
        return files

    def assert_same_as_unheld(self, platform, *options):
        # A route with a third attribute goes to SimGrid's own reader.
        unheld = re.sub(r'(<route src="[^"]*" dst="[^"]*")>', r'\1 symmetrical="YES">', platform)
        self.assertNotEqual(unheld, platform)
        self.assertEqual(self.results(platform, *options), self.results(unheld, *options))

    def test_results_are_the_same_on_each_network(self):
        self.write("off.profile", "0.3 0\n0.6 1\n")
        mixed = (self.platform
                 .replace(FIRST, FIRST.replace("</", '<link_ctn id="l1"/></'))
                 .replace('<link id="l2"', '<link state_file="off.profile" id="l2"')
                 .replace('"FATPIPE"', '"SHARED"', 20))
        for network in "simgrid", "delay":
            with self.subTest(network):
                self.assert_same_as_unheld(mixed, "--network", network)
        self.assert_same_as_unheld(self.platform, "--network", "queue")

    def test_a_bypass_comes_first(self):
        bypasses = "".join(f'<bypassRoute src="host-0" dst="host-{i}"><link_ctn id="l3"/>'
                           '</bypassRoute>' for i in range(1, HOSTS))
        self.assert_same_as_unheld(self.platform.replace("</zone>", bypasses + "</zone>"),
                                   "--network", "delay")

    def test_errors_keep_their_lines(self):
        back = '<route src="host-1" dst="host-0"{}><link_ctn id="l1"/></route>'
        one_way = back.format(' symmetrical="NO"')
        twice = [f"p.xml:{self.line + 1}:", f"declared twice, first on line {self.line}"]
        for new, saying in [
                (FIRST + "\n" + back.format(""), twice), (FIRST + "\n" + one_way, twice),
                (one_way + "\n" + FIRST, twice),
                ("", ["p.xml:5:", "no route from 'host-0' to 'host-1'"]),
                (FIRST.replace('<link_ctn id="l0"', '\n<link_ctn id="m"'),
                 [f"p.xml:{self.line + 1}:", "unknown link 'm'"]),
                (FIRST.replace("</", '\n<link_ctn id="m"/></'),
                 [f"p.xml:{self.line + 1}:", "unknown link 'm'"])]:
            with self.subTest(new):
                self.refuses(*saying, platform=self.platform.replace(FIRST, new),
                             deployment=self.nodes)

    def test_simgrid_s_own_errors_keep_theirs(self):
        platform = self.platform.replace("</zone>", "<dance/></zone>")
        line = platform[:platform.index("<dance")].count("\n") + 1
        self.refused("run", *self.files(platform, self.nodes), saying=[f"p.xml:{line}:"])

    def test_simgrid_s_trace_has_every_route(self):
        def count_links(platform):
            trace = self.scratch / "simgrid.trace"
            self.ringtree("run", *self.files(platform, self.nodes), "--until", 0.02, "--out", "o",
                          "--cfg=tracing:yes", "--cfg=tracing/platform:yes",
                          f"--cfg=tracing/filename:{trace}")
            return trace.read_text().count("topology")
        self.assertGreater(count_links(self.platform), HOSTS * HOSTS / 2)
