"""SimGrid's own traces, plugins, logs and help work through ringtree, and change no result."""
import re
import subprocess

from harness import ROOT, simgrid_version, need
from inputs import LINK, InputCase, actor, cluster, document, host, route, zone

TRACES = "--cfg=tracing:yes,tracing/actor:yes,tracing/platform:yes,tracing/uncategorized:yes"


class Tools(InputCase):
    def dump(self):
        done = subprocess.run([need("pj_dump"), self.scratch / "simgrid.trace"],
                              capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def test_each_kind_of_trace_on_a_cluster(self):
        inputs = self.files(document(cluster("c", more=' bb_bw="1GBps" loopback_bw="1GBps"')),
                            document(actor(1, 100, host="c0"), actor(2, 1, 10, 100, host="c1")))
        for kind, shown in (("actor", r"State, 2-\d+, ACTOR_STATE, 10\.0.*send"),
                            ("platform", r"Variable, c0, speed"),
                            ("uncategorized", r"Variable, c_link_1_UP, bandwidth_used, 10\.0")):
            with self.subTest(kind=kind):
                self.simulate(*inputs, "--cfg=tracing:yes", f"--cfg=tracing/{kind}:yes",
                              "--message-size", 10 ** 6)
                self.assertRegex(self.dump(), shown)

    def test_tools_change_no_result(self):
        platform = ROOT / "platforms" / "grid.xml"
        nodes = self.generate("deployment", "--nodes", 60, "--platform", platform, "--interval",
                              0.01, "--leave", 0.3)
        events = self.generate("events", nodes, "--broadcasts", 2, "--start", 900)
        options = ["--trace", "--flops", 1e5, "--events", events]
        plain = self.simulate(platform, nodes, *options).files()
        del plain["summary.json"]  # It records --cfg.
        for tool in (TRACES, "--cfg=plugin:link_energy", "--log=ker_network.thres:info"):
            with self.subTest(tool=tool):
                watched = self.simulate(platform, nodes, *options, tool).files()
                self.assertEqual([name for name in plain if watched[name] != plain[name]], [])
        self.assertIn("execute", self.dump())

    def test_a_trace_of_hosts_and_links_that_fail(self):
        self.write("host", "30.005 0\n40 1\n")
        self.write("link", "20.005 0\n25 1\n")
        platform = document(zone("Full", host("a"), host("b", ' state_file="host"'),
                                 LINK.replace("/>", ' state_file="link"/>'), route("a", "b")))
        events = "".join(f"{time} {node} broadcast\n" for time in (20, 22, 30) for node in (1, 2))
        inputs = [*self.files(platform, events=events), "--trace"]
        plain = self.simulate(*inputs, status=1).text("trace.csv")
        watched = self.simulate(*inputs, TRACES, status=1)
        self.assertEqual(watched.text("trace.csv"), plain)
        self.assertEqual(sum(row["received"] == "" for row in watched.rows("trace.csv")), 6)
        self.assertIn("send", self.dump())

    def joules(self, plugin, *options):
        watts = '><prop id="wattage_per_state" value="100:200:200"/></host>'
        link = LINK.replace("/>", '><prop id="wattage_range" value="10:30"/></link>')
        platform = document(zone("Full", *(host(name).replace("/>", watts) for name in "ab"), link,
                                 route("a", "b")))
        result = self.simulate(*self.files(platform, events="20 1 broadcast\n"),
                               f"--cfg=plugin:{plugin}", *options)
        return float(re.search(r"Total energy[a-z ]*: ([\d.]+)", result.stderr)[1])

    def test_energy_totals(self):
        self.assertAlmostEqual(self.joules("host_energy"), 2 * 100 * 100, 3)
        extra = self.joules("host_energy", "--flops", 1e9) - 2 * 100 * 100
        self.assertGreaterEqual(extra, 99.9)  # A second at 100 W more, for each request.
        self.assertAlmostEqual(extra / 100, round(extra / 100), 3)
        self.assertAlmostEqual(self.joules("link_energy"), 10 * 100, delta=5)
        self.assertGreater(self.joules("link_energy", "--message-size", 10 ** 6), 10 * 100 + 50)

    def test_logs(self):
        for category in ("ker_network", "ker_engine", "root"):
            with self.subTest(category=category):
                result = self.simulate(*self.files(), f"--log={category}.thres:debug")
                is_muted = category == "ker_engine" and (3, 34) <= simgrid_version() < (4, 0)
                self.assertEqual(category.replace("root", "") + "/DEBUG" in result.stderr,
                                 not is_muted)

    def test_help(self):
        for arguments, shown in ((["--help-cfg"], "network/crosstraffic"),
                                 (["--help-logs"], "--log="), (["--help-models"], "LV08"),
                                 (["--help-tracing"], "tracing/platform"),
                                 (["--help-log-categories"], "ker_network"),
                                 (["--cfg", "plugin:help"], "host_energy"),
                                 ([*self.files(), "--cfg=network/model:help"], "CM02")):
            with self.subTest(arguments=arguments):
                self.assertIn(shown, self.ringtree("run", *arguments).stdout)
        self.assertFalse((self.scratch / "ringtree-out").exists())
