"""Nothing that stops a run damages the earlier result, or leaves one that looks complete."""
import os
import pty
import resource
import select
import signal
import subprocess
import time
from pathlib import Path

from harness import RINGTREE
from inputs import InputCase, actor, document


class ResultFolder(InputCase):
    def setUp(self):
        super().setUp()
        self.earlier = self.simulate(*self.files(), "--trace")
        self.saved = self.earlier.files()

    def assert_untouched(self):
        self.assertEqual(self.earlier.files(), self.saved)
        self.assertEqual(list(self.scratch.glob(".*")), [])

    def start_endless_run(self, stderr=subprocess.PIPE):
        """Returns the run, and its child once that exists."""
        self.write("long.xml", document(actor(1, 1e11), actor(2, 1, 10, 1e11, host="b")))
        run = subprocess.Popen([RINGTREE, "run", "p.xml", "long.xml", "--protocol", "chord",
                                "--out", "out"], cwd=self.scratch, text=True,
                               stdout=subprocess.PIPE, stderr=stderr,
                               preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        self.addCleanup(run.communicate)
        self.addCleanup(run.kill)
        while run.poll() is None:
            children = subprocess.run(["ps", "-o", "pid=", "--ppid", str(run.pid)],
                                      capture_output=True, text=True).stdout.split()
            if children:
                return run, int(children[0])
            time.sleep(0.01)
        self.fail(run.stderr.read())

    def test_a_new_result_replaces_all_of_the_earlier_one(self):
        self.ringtree("report", "out")
        files = self.simulate("p.xml", "d.xml", "--protocol", "chord").files()
        self.assertIn("ring.csv", files)
        self.assertFalse({"shape.txt", "trace.csv", "report.html"} & set(files))
        self.assertEqual(list(self.scratch.glob(".*")), [])

    def test_a_users_file_is_never_lost(self):
        for name in "notes.txt", "figure.svg":
            mine = self.write("out/" + name, "mine")
            self.refuses("out:", name, options=("--out", "out"))
            mine.unlink()
        self.assert_untouched()
        (self.scratch / "other").mkdir()
        self.write("other/summary.json", '{"mine": 1}')
        self.refuses("other:", "not empty", options=("--out", "other"))

    def test_links_and_missing_parents(self):
        (self.scratch / "link").symlink_to("out")
        self.simulate("p.xml", "d.xml", "--seed", 9, out="link")
        self.assertTrue((self.scratch / "link").is_symlink())
        self.assertIn('"seed": 9', self.earlier.text("summary.json"))
        self.assertEqual(self.simulate("p.xml", "d.xml", out="new/er/").summary["nodes"], 2)

    def test_full_disk(self):
        """A limit on file sizes makes writes fail as a full disk does."""
        joiners = [actor(i, 0, i, 900) for i in range(1, 99)]
        self.write("many.xml", document(actor(0, 900), *joiners))
        for size, options in (10, []), (2000, []), (50000, ["--trace"]):
            self.refused("run", "p.xml", "many.xml", "--out", "out", *options,
                         saying=["cannot be written"], preexec_fn=lambda: resource.setrlimit(
                             resource.RLIMIT_FSIZE, (size, size)))
            self.assert_untouched()

    def test_full_standard_output(self):
        with open("/dev/full", "w") as full:
            done = subprocess.run([RINGTREE, "generate", "platform"], stdout=full,
                                  stderr=subprocess.PIPE, text=True)
        self.assertEqual(done.returncode, 2)
        self.assertIn("No space left", done.stderr)

    def test_progress_shows_on_a_terminal(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.start_endless_run(stderr=terminal)
        os.close(terminal)
        shown = b""
        while b"seconds" not in shown and select.select([screen], [], [], 60)[0]:
            shown += os.read(screen, 100)
        self.assertRegex(shown, rb"\[[#.]+\] \d+/\d+ simulated seconds")

    def test_interruption(self):
        for number in signal.SIGINT, signal.SIGTERM:
            run, child = self.start_endless_run()
            run.send_signal(number)
            self.assertEqual(run.wait(), -number)
            self.assertIn("interrupted", run.stderr.read())
            self.assertFalse(Path(f"/proc/{child}").exists())
            self.assert_untouched()

    def test_killed_simulation(self):
        run, child = self.start_endless_run()
        os.kill(child, signal.SIGKILL)
        self.assertEqual(run.wait(), 2)
        self.assertIn("killed", run.stderr.read())
        self.assert_untouched()

    def test_killed_run_takes_its_child_and_the_next_run_tidies_up(self):
        run, _ = self.start_endless_run()
        run.kill()
        # The child inherits this pipe, so it only closes when both are gone.
        self.assertTrue(select.select([run.stdout], [], [], 60)[0])
        run.wait()
        self.assertEqual(self.earlier.files(), self.saved)
        self.assertEqual(list(self.scratch.glob(".*/**/summary.json")), [])
        self.simulate("p.xml", "d.xml", "--trace")
        self.assert_untouched()

    def test_a_result_set_aside_by_a_killed_run_comes_back(self):
        (self.scratch / ".out.unfinished-abcdef").mkdir()
        (self.scratch / "out").rename(self.scratch / ".out.unfinished-abcdef" / "earlier")
        self.refused("run", "p.xml", "d.xml", "--out", "out", "--cfg=no:1", saying=["--cfg"])
        self.assert_untouched()
