"""The documentation shows what the program does, and its links lead somewhere."""
import re
import subprocess

from harness import RINGTREE, ROOT, Case, need
from links import broken_links


def code_blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)


class Docs(Case):
    def test_the_readme_s_commands_run(self):
        (self.scratch / "build").symlink_to(RINGTREE.parent)
        subprocess.run(["sh", "-ec", code_blocks("README.md", "sh")[1]], cwd=self.scratch,
                       check=True, capture_output=True)
        self.assertTrue((self.scratch / "ringtree-out" / "report.html").is_file())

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
