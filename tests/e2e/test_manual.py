"""Every command of the manual runs. Each page's blocks run in order, in a folder of its own."""
import os
import re
import subprocess

from harness import DATA, RINGTREE, ROOT, Case

# These have tests of their own, which also read what the commands print.
FOLLOWED_ELSEWHERE = {"tutorial.md", "adding-an-overlay.md"}
# They install or build. test_packaging.py and test_dev_script.py do the like in scratch folders.
ONLY_PARSED = r"(?m)^(\./dev\.sh|sudo|micromamba) "


class Manual(Case):
    def run_block(self, commands, folder):
        jobs = re.findall(r"\./dev\.sh (\S+)", commands)
        self.assertLessEqual(set(jobs), set(re.findall(r"(?m)^  ([a-z-]+) ", self.usage)))
        for name in set(re.findall(r"\S+\.xml", commands)):
            if name.startswith(("cluster_with_", "deployment_file_")):
                if not DATA.is_dir():
                    self.skipTest("no third-party inputs: set RINGTREE_DATA")
                (folder / name).symlink_to(DATA / "thesis" / name)
        done = subprocess.run(
            ["bash", "-nc" if re.search(ONLY_PARSED, commands) else "-ec",
             re.sub(r"--schedules \d+", "--schedules 10", commands)],
            cwd=folder, capture_output=True, text=True,
            env={**os.environ, "PATH": f"{RINGTREE.parent}:{os.environ['PATH']}", "N": "10"})
        self.assertEqual(done.returncode, 0, done.stderr)

    def test_every_page(self):
        self.usage = subprocess.check_output([ROOT / "dev.sh", "--help"], text=True)
        count = 0
        for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]:
            text = "" if page.name in FOLLOWED_ELSEWHERE else page.read_text(encoding="utf-8")
            folder = self.scratch / page.stem
            folder.mkdir()
            for name, target in [("build", RINGTREE.parent), ("platforms", ROOT / "platforms"),
                                 ("deployments", ROOT / "deployments")]:
                (folder / name).symlink_to(target)
            for experiment in re.findall(r"(?s)```ini\n(.*?)```", text)[:1]:
                (folder / "experiment.ini").write_text(experiment)
            for commands in re.findall(r"(?s)```sh\n(.*?)```", text):
                count += 1
                with self.subTest(page=page.name, commands=commands):
                    self.run_block(commands, folder)
        self.assertGreaterEqual(count, 5)
