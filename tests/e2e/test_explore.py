"""The explorer as a debugger: shrinking, --save and --replay, and the saved schedules."""
import re
import shlex

import test_plugin
from harness import ROOT, Case

SCHEDULES = sorted((ROOT / "tests" / "schedules").glob("*.txt"))
FORGET = "        ids_remove(&node->peers, sender);\n"
SILENCE = "        ids_remove(&node->peers, peer);\n"
TWO = "protocol chord --bits 4\nnode 1 founds\nnode 2 joins through 1 at 5\n"


class Shrinking(test_plugin.PluginCase):
    def shrink(self, change, *options):
        """The saved text, once it is known to be short, to fail, and to pass without the bug."""
        library = self.build(
            change, ("#include <stdlib.h>", "#include <assert.h>\n#include <stdlib.h>"))
        said = self.ringtree("explore", "--plugin", library, "--save", "a bug.txt", *options,
                             status=1).stderr
        text = (self.scratch / "a bug.txt").read_text()
        self.assertIn(text, said)
        self.assertLessEqual(len(text.splitlines()), 20, text)
        self.assertLessEqual(len(re.findall("(?m)^node ", text)), 4, text)
        replay = self.ringtree(*shlex.split(said.splitlines()[-1])[1:], status=1)
        self.assertTrue(replay.stdout.startswith(text.split("\n", 1)[1]))
        self.ringtree("explore", "--plugin", self.mine, "--replay", "a bug.txt")
        return text

    def test_a_wrong_table_shrinks(self):
        text = self.shrink((SILENCE, ""), "--faults")
        self.assertRegex(text, "which is no member|missed members")

    def test_a_partition_keeps_its_end(self):
        text = self.shrink(("if (port_find_contact(port, true, &member))", "if (0)"), "--faults")
        self.assertEqual(" disconnect" in text, " reconnect" in text)

    def test_a_failed_assertion_and_a_crash_shrink(self):
        for bug, named in [("assert(node->peers.count < 3);", "node->peers.count < 3"),
                           ("if (node->peers.count > 2) *(volatile int *)8 = 0;", "Segmentation"),
                           ("if (node->peers.count > 2) receive(data, port, message);",
                            "Segmentation")]:
            with self.subTest(bug):
                text = self.shrink((FORGET, bug + FORGET))
                self.assertIn(named, text.splitlines()[0])
                self.assertEqual(len(re.findall("(?m)^node ", text)), 4)

    def test_the_same_failure_shrinks_to_the_same_text(self):
        self.assertEqual(self.shrink((SILENCE, ""), "--faults"),
                         self.shrink((SILENCE, ""), "--faults"))

    def test_a_failure_that_needs_earlier_schedules_is_blamed_on_a_global(self):
        library = self.build((FORGET, "static int count; if (++count == 200) abort();" + FORGET))
        said = self.ringtree("explore", "--plugin", library, "--save", "bug.txt", status=1).stderr
        self.assertIn("global variable", said)
        self.assertIn("protocol mine", (self.scratch / "bug.txt").read_text())


class Replay(Case):
    def test_each_saved_schedule_passes_in_many_orders(self):
        self.assertTrue(SCHEDULES)
        for path in SCHEDULES:
            with self.subTest(path.name):
                orders = re.search(r"(?m)^# Orders: (\d+)", path.read_text())[1]
                self.ringtree("explore", "--replay", path, "--schedules", orders)

    def test_a_schedule_written_by_hand_runs_and_shrinks(self):
        self.write("cut.txt", "\ufeff" + TWO.replace("\n", "  # A comment.\r\n") + "\n".join([
            "node 3 founds and leaves at 9", "1 1 put name it's a \"text", "2 lose 0.1 until 3",
            "2 duplicate 0.5 until 3",
            "4 crash the receiver of message 99 until 6 and rejoin after 1",
            "20 2 DISCONNECT east"]))
        replay = self.ringtree("explore", "--replay", "cut.txt", "--verbose", status=1)
        self.assertIn("1 1 put name it's a \"text\n", replay.stdout)
        self.assertIn("horizon 21\n", replay.stdout)
        self.ringtree("explore", "--replay", "cut.txt", "--save", "short.txt", status=1)
        self.ringtree("explore", "--replay", "short.txt", status=1)

    def test_a_hunt_that_passes_leaves_the_file_alone(self):
        kept = self.write("kept.txt", "earlier")
        self.ringtree("explore", "--schedules", 3, "--save", kept)
        self.assertEqual(kept.read_text(), "earlier")

    def test_the_manual_s_schedule_runs(self):
        page = (ROOT / "docs" / "faults.md").read_text()
        [schedule] = [block for block in re.findall(r"```text\n(.*?)```", page, re.S)
                      if "protocol" in block]
        [commands] = re.findall(r"```sh\n(.*?)```", page, re.S)
        self.write("bug.txt", schedule)
        for command in commands.splitlines():
            self.ringtree(*shlex.split(command)[1:])

    def test_bad_schedules_are_refused_with_their_line(self):
        for text, *saying in [
                ("", "needs a line 'protocol"), ("protocol dst", "each node"),
                ("protocol nothing", ":1:", "nothing"), ("protocol dst --bits 3", "no option"),
                ("protocol dst --bounds 9", ":1:", "--bounds"),
                ("protocol dst --reps '", "quotation"),
                ("protocol tree\nnode 1 founds", "no workload"),
                (TWO + "protocol dst", ":4:", "second"), (TWO + "seed -1", ":4:", "seed"),
                (TWO + "nodes 3", ":4:", "'nodes'"), (TWO + "node 3", ":4:", "founds"),
                (TWO + "node 2 founds", ":4:"), (TWO + "node 16 founds", ":4:", "bits"),
                (TWO + "node 3 joins through 9", ":4:", "9"),
                (TWO + "node 3 founds twice", ":4:", "'twice'"),
                (TWO + "node 3 joins through 1 at 5 and leaves at 4", ":4:", "before"),
                (TWO + "6 7 get 1", ":4:", "unknown node"), (TWO + "6 1 fly", ":4:", "verb"),
                (TWO + "6 lose 2", ":4:", "share"), (TWO + "6 lose 0.1 until 5", ":4:", "until"),
                (TWO + "6 crash the sender of message 1", ":4:", "until"),
                (TWO + "6 lose 0.1 until 7\n" * 65, ":68:", "limit"),
                (TWO + "horizon 4", "past the horizon")]:
            with self.subTest(text):
                self.refused("explore", "--replay", self.write("bad.txt", text), saying=saying)

    def test_bad_options_are_refused_before_the_hunt(self):
        self.refused("explore", "--replay", "absent.txt", saying=["absent.txt"])
        self.refused("explore", "--replay", self.write("two.txt", TWO), "--protocol", "dst",
                     saying=["chord", "dst"])
        for path, cause in ("", "empty"), (".", "folder"), ("absent/bug.txt", "cannot write"):
            self.refused("explore", "--save", path, saying=["--save", cause])
