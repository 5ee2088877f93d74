"""Runs the built program as a user would, in a scratch folder."""
import csv
import json
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
RINGTREE = Path(os.environ.get("RINGTREE", ROOT / "build" / "ringtree")).resolve()
# Third-party inputs, which the repository does not hold: see docs/development.md.
DATA = Path(os.environ.get("RINGTREE_DATA", ROOT.parent / "shared" / "data"))

needs_data = unittest.skipUnless(DATA.is_dir(), "no third-party inputs: set RINGTREE_DATA")


def need(program):
    """Its path. Without it the test is skipped: dev.sh installs it wherever it may."""
    path = shutil.which(program)
    if path is None:
        raise unittest.SkipTest(f"{program} is not installed")
    return path


def simgrid_version():
    """Of the program's build, such as (4, 1)."""
    cache = (RINGTREE.parent / "CMakeCache.txt").read_text()
    return tuple(map(int, re.search(r"^SIMGRID_VERSION:.*=(\d+)\.(\d+)", cache, re.M).groups()))


class Result:
    """A result folder."""

    def __init__(self, folder, stderr):
        self.folder = folder
        self.stderr = stderr
        self.summary = json.loads(self.text("summary.json"))

    def text(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def rows(self, name):
        with open(self.folder / name, newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def operations(self, *kinds):
        return [row for row in self.rows("operations.csv") if row["kind"] in kinds]

    def files(self):
        return {path.name: path.read_bytes() for path in self.folder.iterdir()}

    def findings(self):
        """The files, without what they say of the names and the bytes of the inputs."""
        return {**self.files(), "summary.json": {**self.summary, "inputs": None, "command": None}}


class Case(unittest.TestCase):
    network = ()  # Options for every run, with which a subclass repeats its tests.

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="ringtree-test-")
        self.addCleanup(scratch.cleanup)
        self.scratch = Path(scratch.name)

    def ringtree(self, *arguments, status=0, **options):
        options.setdefault("cwd", self.scratch)
        done = subprocess.run([RINGTREE, *map(str, arguments)], capture_output=True,
                              encoding="utf-8", errors="replace", timeout=600, **options)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def write(self, name, text):
        path = self.scratch / name
        path.write_text(text, encoding="utf-8")
        return path

    def generate(self, what, *arguments, name=None):
        return self.write(name or what, self.ringtree("generate", what, *arguments).stdout)

    def simulate(self, platform, deployment, *arguments, status=0, out="out"):
        """Runs a simulation, and checks that the totals of its result files agree."""
        done = self.ringtree("run", platform, deployment, "--out", out, *self.network, *arguments,
                             status=status)
        result = Result(self.scratch / out, done.stderr)
        total = result.summary["messages"]
        types = result.rows("messages.csv")
        upkeep = sum(int(row["count"]) for row in types
                     if row["cause"] in ("maintenance", "repair"))
        self.assertEqual(sum(int(row["count"]) for row in types), total)
        self.assertEqual(sum(int(row["bytes"]) for row in types), result.summary["bytes"])
        self.assertEqual(sum(int(row["sent"]) for row in result.rows("nodes.csv")), total)
        self.assertEqual(sum(int(row["messages"]) for row in result.rows("operations.csv")),
                         total - upkeep)
        sites = result.rows("sites.csv")
        self.assertEqual(sum(int(row["count"]) for row in sites), total)
        self.assertEqual(sum(int(row["bytes"]) for row in sites), result.summary["bytes"])
        self.assertEqual(int(result.rows("timeline.csv")[-1]["messages"]), total)
        slots = result.rows("series.csv")
        for column in ("messages", "bytes", "lost"):
            self.assertEqual(sum(int(row[column]) for row in slots), result.summary[column])
        self.assertEqual(sum(int(row["window_count"]) for row in types),
                         result.summary["window"]["messages"])
        self.assertEqual(result.summary["valid"], status == 0)
        return result

    def refused(self, *arguments, saying, **options):
        """Expects exit 2 and a message that holds every phrase of `saying`."""
        message = self.ringtree(*arguments, status=2, **options).stderr
        for phrase in saying:
            self.assertIn(phrase, message)
        self.assertNotIn("backtrace", message.lower())
        return message
