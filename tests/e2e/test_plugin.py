"""Overlays from shared libraries. test_packaging follows their page from an installation."""
import hashlib
import os
import re
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path

from harness import RINGTREE, ROOT
from sweeping import SweepCase

ENTRY = 'RINGTREE_PLUGIN("mine", PROTOCOL);'
LEAVE = "    port_finish(port, OUTCOME_OK, NULL);\n}\n\n/* Messages come"
EXPERIMENT = """\
[experiment]
seeds = 1..2
[deployment]
nodes = 6
[run]
plugin = my lib.so
period = 100
"""


def call(*command, **options):
    return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout


class PluginCase(SweepCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory(prefix="ringtree-test-")
        cls.addClassCleanup(folder.cleanup)
        cls.home = Path(folder.name, "mine")
        call(RINGTREE, "new", cls.home)
        call("make", "-C", cls.home, "CFLAGS=-std=c11 -Wall -Wextra -Wpedantic -Werror")
        cls.mine = cls.home / "mine.so"

    def setUp(self):
        super().setUp()
        self.inputs = (self.generate("platform", "--hosts", 12),
                       self.generate("deployment", "--nodes", 12, "--leave", 0.25))

    def build(self, *changes, name="changed.so"):
        """The template, with each pair's first text replaced by its second."""
        source = (self.home / "mine.c").read_text()
        for old, new in changes:
            self.assertIn(old, source)
            source = source.replace(old, new)
        call("cc", "-w", "-shared", "-fPIC", "-I", ROOT / "include", "-o", self.scratch / name,
             self.write("changed.c", source))
        return name


class Loading(PluginCase):
    def assert_refused(self, library, *saying):
        self.refused("run", *self.inputs, "--plugin", library, saying=[str(library), *saying])
        self.assertFalse((self.scratch / "ringtree-out").exists())

    def test_files_that_are_no_plug_in(self):
        os.mkfifo(self.scratch / "pipe.so")
        (self.scratch / "short.so").write_bytes(self.mine.read_bytes()[:6000])
        self.write("empty.so", "")
        for library, cause in [("absent.so", "No such file"), ("libm.so.6", "No such file"),
                               (self.home, "no regular file"), ("pipe.so", "no regular file"),
                               (self.home / "mine.c", "no shared library"),
                               ("empty.so", "no shared library"), ("short.so", "cut short"),
                               (self.build((ENTRY, "")), "holds no overlay")]:
            with self.subTest(library):
                self.assert_refused(library, cause)
        for command in ["check", "out"], ["explore"], ["report", "out"]:
            self.refused(*command, "--plugin=absent.so", saying=["absent.so", "No such file"])
            self.refused(*command, "--plugin=", saying=["--plugin is empty"])
        self.refused("explore", "--plugin", self.mine, "--plugin", self.mine, saying=["takes one"])

    def test_plug_ins_that_are_wrong(self):
        other_version = (ENTRY, "#undef RINGTREE_INTERFACE\n#define RINGTREE_INTERFACE 2\n" + ENTRY)
        private_call = (LEAVE, "void port_runtime(Port *); port_runtime(port);" + LEAVE)
        for changes, *saying in [
                ([other_version], "version 2", "has version 1"),
                ([other_version, private_call], "version 2", "has version 1"),
                ([private_call], "undefined symbol: port_runtime"),
                ([('("mine"', '("chord"')], "'chord' is taken"),
                ([('("mine"', '("<b>"')], "cannot name an overlay"),
                ([(".check = check,", "")], "lacks `check`"),
                ([(".join = join,", ".join = join, .lookup = join,")], "lacks `owner`"),
                ([('"period"', '"seed"')], "--seed is taken"),
                ([('"period"', '"timeout"')], "--timeout is taken"),
                ([('"600"', '"0"')], "its own defaults", "--period"),
                ([("sizeof(Settings)", "4")], "settings_size"),
                ([('"goodbye"', '"found"')], "'found' is taken"),
                ([('"goodbye"', '"a,b"')], "needs a name"),
                ([("HELLO = FIRST_MESSAGE_TYPE", "HELLO")], "FIRST_MESSAGE_TYPE")]:
            with self.subTest(saying):
                self.assert_refused(self.build(*changes), *saying)

    def test_tables_may_be_shorter_or_longer_than_ours(self):
        def grown(value):
            return self.build((ENTRY, f"""
                const struct {{ Protocol known; long later; }} grown = {{PROTOCOL, {value}}};
                const Plugin ringtree_plugin = {{1, sizeof grown, sizeof(ProtocolMessage),
                    sizeof(ProtocolOption), "mine", &grown.known}};"""))
        self.simulate(*self.inputs, "--plugin", grown(0))
        self.assert_refused(grown(1), "upgrade ringtree")
        shorter = self.build((ENTRY, """const Plugin ringtree_plugin = {
            1, offsetof(Protocol, check),
            sizeof(ProtocolMessage), sizeof(ProtocolOption), "mine", &PROTOCOL};"""))
        self.assert_refused(shorter, "lacks `check`")

    def test_a_scenario_may_use_only_what_the_overlay_has(self):
        node = re.search(r'argument value="(\d+)"', self.inputs[1].read_text())[1]
        self.refused("run", *self.inputs, "--plugin", self.mine, "--events",
                     self.write("events", f"500 {node} lookup 1\n"), saying=["mine", "lookup"])
        library = self.build((".leave = leave,", ""))
        self.refused("run", *self.inputs, "--plugin", library, saying=["cannot leave"])
        self.simulate(*self.inputs, "--plugin", library, "--departures", "crash")
        self.ringtree("explore", "--plugin", library, "--schedules", 30)

    def test_a_crash_in_the_plug_in_is_blamed_on_it(self):
        library = self.build((".to = node->peers.items[i]", ".to = UINT64_MAX / 3"))
        self.refused("run", *self.inputs, "--plugin", library,
                     saying=["changed.so", "a node of the deployment", "in this plug-in"])

    def test_a_result_never_loads_a_library(self):
        marker = self.scratch / "loaded"
        library = self.build((ENTRY, ENTRY + '\n#include <fcntl.h>\n'
                              '__attribute__((constructor)) static void mark(void)'
                              f'{{ creat("{marker}", 0600); }}'), name="my lib.so")
        self.simulate(*self.inputs, "--plugin", library, "--trace")
        shutil.copy(self.scratch / library, self.scratch / "out" / library)
        self.sweep(EXPERIMENT)
        marker.unlink()
        self.refused("check", "out", saying=["'mine'", "--plugin FILE"])
        self.ringtree("report", "out")
        self.ringtree("report", "sweep")
        self.assertFalse(marker.exists())
        self.assertTrue((self.scratch / "out" / "plot-tables.svg").is_file())


class Using(PluginCase):
    def test_both_networks_with_every_fault(self):
        events = self.generate("events", self.inputs[1], "--crashes", 2, "--rejoin-after", 100,
                               "--partition", 0.4, "--partition-length", 300, "--broadcasts", 2)
        for network in "simgrid", "delay":
            result = self.simulate(*self.inputs, "--plugin", self.mine, "--events", events,
                                   "--network", network, "--loss", 0.05, "--period", 100)
            self.assertEqual(result.summary["nodes"], 9)
            self.assertGreater(result.summary["healing_seconds"], 0)
            self.assertGreater(result.summary["parameters"]["tries"], 1)
            self.assertEqual({len(row["neighbours"].split()) for row in result.rows("links.csv")},
                             {8})

    def test_options_origin_check_and_charts(self):
        self.assertRegex(self.ringtree("run", "--plugin", self.mine, "--help").stdout,
                         r"--period=SECONDS +\[mine\] Mean time.*\(600\)")
        self.refused("run", *self.inputs, "--plugin", self.mine, "--period", 0, saying=["--period"])
        result = self.simulate(*self.inputs, "--plugin", self.mine, "--period", 250, "--trace")
        self.assertEqual(result.summary["parameters"]["period"], 250)
        self.assertEqual(result.summary["inputs"]["plugin"], {
            "name": "mine.so", "sha256": hashlib.sha256(self.mine.read_bytes()).hexdigest()})
        self.assertIn("--plugin=mine.so", result.summary["command"])
        self.assertNotIn("warning", self.ringtree("check", "out", "--plugin", self.mine).stderr)
        self.assertIn("not the build",
                      self.ringtree("check", "out", "--plugin", self.build()).stderr)
        self.ringtree("report", "out", "--operation", 3, "--plugin", self.mine)
        self.assertIn("Asks whom the receiver knows", result.text("sequence-3.svg"))
        self.write("out/links.csv", re.sub(r",\d+ ", ",", result.text("links.csv"), count=1))
        self.assertIn("does not know",
                      self.ringtree("check", "out", "--plugin", self.mine, status=1).stderr)

    def test_a_choice_and_a_timer(self):
        library = self.build(
            ("double period_seconds;", "double period_seconds; uint32_t pace;"),
            ("    {0},", """{"pace", "brisk|slow", "brisk", "Of a departure", SETTING_CHOICE,
                             offsetof(Settings, pace)}, {0},"""),
            ("bool is_joining;", "bool is_joining; const Settings *settings;"),
            ("{.id = id}", "{.id = id, .settings = settings}"),
            (LEAVE, """port_set_timer(port, 1 + 6 * node->settings->pace, 3, 4); }
                static void expire(void *node, Port *port, uint32_t kind, uint64_t token) {
                    port_finish_with_node(port, 10 * kind + token); } /* Messages come"""),
            (".join = join,", ".join = join, .expire = expire,"))
        for pace, seconds in ("brisk", 1), ("SLOW", 7):
            result = self.simulate(*self.inputs, "--plugin", library, "--pace", pace)
            self.assertEqual(result.summary["parameters"]["pace"], pace.lower())
            self.assertEqual({(row["result"], round(float(row["end"]) - float(row["start"]), 6))
                              for row in result.operations("leave")}, {("34", seconds)})
            self.ringtree("check", "out", "--plugin", library)
        self.refused("run", *self.inputs, "--plugin", library, "--pace", "x", saying=["brisk"])

    def test_a_loaded_plug_in_changes_no_other_overlay(self):
        plain = self.simulate(*self.inputs, out="plain")
        loaded = self.simulate(*self.inputs, "--plugin", self.mine, "--protocol", "dst")
        self.assertEqual(loaded.findings(), plain.findings())

    def test_the_explorer_finds_bugs_and_says_how_to_replay_them(self):
        for change, fault, *options in [
                ((LEAVE, "}\n/* Messages come"), "never ended"),
                (("        branches_add(", "        if (i != 2) branches_add("), "missed members"),
                (("if (port_find_contact(port, true, &member))", "if (0)"), "missed members",
                 "--faults")]:
            said = self.ringtree("explore", "--plugin", self.build(change, name="it's wrong.so"),
                                 *options, status=1).stderr
            self.assertRegex(said, fault + "|does not know")
            replay = self.ringtree(*shlex.split(said.splitlines()[-1])[1:], status=1)
            self.assertIn("hello", replay.stdout)

    def test_sweeps_follow_the_library(self):
        shutil.copy(self.mine, self.scratch / "my lib.so")
        self.sweep(EXPERIMENT)
        self.assertEqual([float(row["table_mean"]) for row in self.table("runs.csv")], [5, 5])
        again = self.ringtree("sweep", "experiment.ini", "--out", ".", cwd=self.scratch / "sweep")
        self.assertIn("2 already done", again.stderr)
        (self.scratch / "sbatch").symlink_to(ROOT / "tests" / "e2e" / "fake_sbatch.py")
        self.write("scontrol", "#!/bin/sh\necho 'MaxArraySize = 1001'\n").chmod(0o755)
        self.sweep(EXPERIMENT, "--slurm", out="slurm",
                   env={**os.environ, "PATH": f"{self.scratch}:{os.environ['PATH']}"})
        self.assertEqual(self.tables("slurm"), self.tables("sweep"))
        self.build(('"600"', '"601"'), name="my lib.so")
        self.assertIn("0 already done", self.sweep(EXPERIMENT))
        self.assertIn("--period", self.sweep(EXPERIMENT.replace("100", "0"), status=2))
        self.assertIn("No such file", self.sweep(EXPERIMENT.replace("my lib", "no"), status=2))

    def test_a_sweep_may_compare_two_builds_of_one_name(self):
        shutil.copy(self.mine, self.scratch / "slow.so")
        self.build(('"600"', '"60"'), name="fast.so")
        self.sweep("[parameters]\nbuild = slow; fast\n[deployment]\nnodes = 6\n"
                   "[run]\nplugin = {build}.so\n")
        slow, fast = (float(row["maintenance_messages"]) for row in self.table("runs.csv"))
        self.assertGreater(fast, 5 * slow)

    def test_kademlia_as_a_plug_in_gives_the_same_counts(self):
        self.ringtree("new", "twin")
        shutil.copytree(ROOT / "src/overlays/kademlia", self.scratch / "twin" / "kademlia")
        self.write("twin/twin.c", '#include "kademlia/kademlia.h"\n'
                                  'RINGTREE_PLUGIN("twin", kademlia_protocol);\n')
        call("make", "-C", self.scratch / "twin", "CFLAGS=-std=c11")
        nodes = self.generate("deployment", "--nodes", 60, "--hosts", 12, "--leave", 0.2)
        events = self.generate("events", nodes, "--stores", 10, "--lookups", 20, "--crashes", 5,
                               "--broadcasts", 2, "--searches", 2, "--rejoin-after", 50)
        for network in "simgrid", "delay":
            options = (self.inputs[0], nodes, "--events", events, "--network", network, "--trace",
                       "--bucket", 3, "--replicas", 2, "--refresh", 600, "--loss", 0.01)
            ours = self.simulate(*options, "--protocol", "kademlia", out="ours").findings()
            theirs = self.simulate(*options, "--plugin", "twin/twin.so").findings()
            self.assertEqual(theirs["summary.json"].pop("protocol"), "twin")
            self.assertEqual(ours["summary.json"].pop("protocol"), "kademlia")
            self.assertEqual(theirs, ours)

    def test_new_refuses_bad_names_and_loses_nothing(self):
        for name, cause in [("kademlia", "taken"), ("My Overlay", "lower-case"), ("", "lower-case"),
                            ("$(x)", "lower-case"), ("platform", "platform")]:
            self.refused("new", name, saying=[cause])
        self.ringtree("new", "a-b")
        self.write("a-b/a-b.c", "my work")
        self.refused("new", "a-b", saying=["not empty"])
        self.assertEqual((self.scratch / "a-b" / "a-b.c").read_text(), "my work")
        self.assertEqual({path.name for path in self.scratch.iterdir()},
                         {"platform", "deployment", "a-b"})
