"""The documentation shows what the program does, and its links lead somewhere."""
import re
import subprocess

from harness import ROOT, Case, need
from links import broken_links


class Docs(Case):
    def test_every_published_image_converts(self):
        subprocess.run([need("rsvg-convert"), "--format=pdf", "--output", self.scratch / "all.pdf",
                        *ROOT.glob("docs/*.svg"), *ROOT.glob("results/*/*.svg")], check=True)

    def test_every_experiment_is_listed_with_its_time(self):
        listed = re.findall(r"(?m)^\| \[([\w-]+)\]\(\1\) \|.*\| \d+ \|$",
                            (ROOT / "results" / "README.md").read_text())
        self.assertCountEqual(listed, [path.parent.name
                                       for path in ROOT.glob("results/*/experiment.ini")])

    def test_every_relative_link_exists(self):
        self.assertEqual(broken_links(ROOT), [])
