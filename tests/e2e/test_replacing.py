"""A sweep or a report that cannot finish leaves the earlier files as they were."""
import resource
import signal

from sweeping import EXPERIMENT, SweepCase


def full_disk(size, dies):
    """Options under which no file grows past the size: the write fails, or kills the writer."""
    def limit():
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL if dies else signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
    return {"preexec_fn": limit, "status": -signal.SIGXFSZ if dies else 2}


def files_of(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


class ReplacingTest(SweepCase):
    def test_a_sweep(self):
        folder = self.scratch / "sweep"
        self.sweep(EXPERIMENT)
        self.ringtree("report", folder)
        before = files_of(folder)
        index = self.table("runs/index.csv")
        fewer = EXPERIMENT.replace("1..3", "1..2")
        # The first size stops runs.csv, and the second only means.csv.
        for size, dies in [(600, False), (600, True), (len(before["runs.csv"]), False)]:
            with self.subTest(size=size, dies=dies):
                self.sweep(fewer, **full_disk(size, dies))
                self.assertEqual(files_of(folder), before)
                self.assertEqual(self.table("runs/index.csv"), index)
        self.sweep(fewer)
        self.assertEqual(len(self.table("runs.csv")), 4)
        self.assertEqual({path.name for path in folder.iterdir()},
                         {"differences.csv",
                          ".ringtree-sweep", "experiment.ini", "means.csv", "origin.json", "runs",
                          "runs.csv"})

    def test_a_report(self):
        inputs = self.generate("platform"), self.generate("deployment", "--nodes", 12)
        folder = self.simulate(*inputs).folder
        self.ringtree("report", folder)
        before = files_of(folder)
        self.ringtree("report", folder, status=2, env={"PATH": str(self.scratch)})
        self.assertEqual(files_of(folder), before)
        # The first size stops a plot, and the second only the page.
        page = len(before["report.html"]) - 1
        for size, dies in [(4000, False), (page, False), (page, True)]:
            with self.subTest(size=size, dies=dies):
                said = self.ringtree("report", folder, **full_disk(size, dies)).stderr
                self.assertEqual(files_of(folder), before)
                self.assertEqual(".svg" in said, size == 4000, said)
        self.assertEqual(len(list(folder.glob(".unfinished-*"))), 1)
        self.simulate(*inputs)
