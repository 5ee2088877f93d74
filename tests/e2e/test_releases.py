"""The two promises, held against what each release wrote: see docs/development.md."""
import csv
import json
import os
import re
import shutil
import subprocess

from harness import RINGTREE, ROOT, Case

RELEASES = sorted((ROOT / "tests" / "fixtures").glob("release-*"))
# What a run with failures counts may be corrected, so only its fields are promised.
WITH_FAILURES = {"crash", "repair", "partition"}
# Its lookups have since been made as its paper has them: see docs/upgrading.md.
CORRECTED = {"kademlia"}


def table(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.reader(file))


def contents(folder):
    return {path.relative_to(folder): path.read_bytes()
            for path in folder.rglob("*") if path.is_file()}


def without_stored_keys(events):
    return re.sub(r"(put|get) \d+", r"\1", events.read_text())


def results(release):
    return sorted(path.parent for path in release.glob("*/summary.json"))


class Releases(Case):
    def assert_fields_kept(self, old, new, with_values, place):
        if isinstance(old, dict):
            for key in old.keys() - {"version", "commit", "simgrid"}:
                self.assertIn(key, new, place)
                self.assert_fields_kept(old[key], new[key], with_values, f"{place}/{key}")
        elif with_values:
            self.assertEqual(new, old, place)
        else:
            self.assertIs(type(new), type(old), place)

    def assert_columns_kept(self, old_path, new_path, with_values=True):
        old, new = table(old_path), table(new_path)
        width = len(old[0])
        self.assertEqual(new[0][:width], old[0], old_path)
        if with_values:
            self.assertEqual([row[:width] for row in new], old, old_path)

    def assert_result_kept(self, old, new):
        with_values = old.name not in WITH_FAILURES | CORRECTED
        for path in old.iterdir():
            if path.suffix == ".json":
                self.assert_fields_kept(json.loads(path.read_text()),
                                        json.loads((new / path.name).read_text()), with_values,
                                        str(path))
            elif path.suffix == ".csv":
                self.assert_columns_kept(path, new / path.name, with_values)
            elif path.suffix == ".xml" and with_values:
                self.assertEqual((new / path.name).read_text(), path.read_text(), path)
            else:
                self.assertTrue((new / path.name).is_file(), path)

    def assert_sweep_kept(self, old, new):
        """A sweep's columns and rows follow its metrics, so they go by name."""
        for name in ("runs.csv", "means.csv"):
            (old_head, *old_rows), (new_head, *new_rows) = table(old / name), table(new / name)
            places = [new_head.index(column) for column in old_head]
            kept = [[row[place] for place in places] for row in new_rows]
            self.assertEqual([row for row in old_rows if row not in kept], [], name)

    def test_there_are_fixtures(self):
        self.assertGreaterEqual(min(len(results(release)) for release in RELEASES), 5)

    def test_result_folders_open_whole(self):
        for release in RELEASES:
            for old in results(release):
                with self.subTest(folder=old):
                    copy = shutil.copytree(old, self.scratch / release.name / old.name)
                    self.ringtree("check", copy)
                    self.assertNotIn("warning", self.ringtree("report", copy).stderr)
                    self.assertLessEqual(contents(old).items(), contents(copy).items())
                    messages = json.loads((old / "summary.json").read_text())["messages"]
                    self.assertIn(f"{messages:,}", (copy / "report.html").read_text())

    def test_sweep_folders_open_whole_and_resume(self):
        for release in RELEASES:
            copy = shutil.copytree(release, self.scratch / release.name)
            self.ringtree("report", "sweep", cwd=copy)
            self.assertLessEqual(contents(release).items(), contents(copy).items())
            self.assertTrue((copy / "sweep" / "plot-messages.svg").is_file())
            self.ringtree("sweep", "experiment.ini", "--out", "sweep", cwd=copy)
            self.assert_sweep_kept(release / "sweep", copy / "sweep")
            for run in (release / "sweep" / "runs").glob("*/result"):
                self.assertEqual(contents(copy / run.relative_to(release)), contents(run))

    def test_the_commands_give_the_same_fields_and_counts(self):
        for release in RELEASES:
            again = self.scratch / release.name
            again.mkdir()
            shutil.copy(release / "experiment.ini", again)
            # Stored keys were evenly spaced, and are now random. The runs get the old ones.
            commands = re.sub(r"(?m)(--stores .*>)(\S+)$", rf'\1new-\2; cp "{release}/\2" .',
                              (release / "commands.sh").read_text())
            done = subprocess.run(
                ["sh", "-ec", commands], cwd=again, capture_output=True, text=True,
                env={**os.environ, "PATH": f"{RINGTREE.parent}:{os.environ['PATH']}"})
            self.assertEqual(done.returncode, 0, done.stderr)
            for path in [*release.glob("*.xml"), *release.glob("*.events")]:
                self.assertEqual((again / path.name).read_text(), path.read_text(), path)
            for path in again.glob("new-*"):
                self.assertEqual(without_stored_keys(path),
                                 without_stored_keys(release / path.name.removeprefix("new-")))
            for old in results(release):
                with self.subTest(folder=old):
                    self.assert_result_kept(old, again / old.name)
            self.assert_sweep_kept(release / "sweep", again / "sweep")
