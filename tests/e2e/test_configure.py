"""CMake refuses what cannot work, says why, and records what it builds."""
import os
import re
import shutil
import subprocess

from harness import RINGTREE, ROOT, Case, need


class Configure(Case):
    def configure(self, version, *options):
        self.write("simgrid.pc", f"Name: simgrid\nDescription: a mock\nVersion: {version}\n")
        done = subprocess.run(["cmake", "-S", ROOT, "-B", self.scratch / "build", "-U", "*SIMGRID*",
                               *options], env={**os.environ, "PKG_CONFIG_PATH": str(self.scratch)},
                              capture_output=True, text=True)
        return done.returncode, " ".join(done.stderr.split())

    def test_versions_of_simgrid(self):
        for version, saying in (("3.31", "too old"), ("4.2", "untested")):
            status, message = self.configure(version)
            self.assertNotEqual(status, 0)
            self.assertIn(f"SimGrid {version} is {saying}: ringtree needs 3.32 to 4.1", message)
        self.assertEqual(self.configure("4.2", "-DRINGTREE_UNTESTED_SIMGRID=ON")[0], 0)

    def test_another_system(self):
        status, message = self.configure("4.1", "-DCMAKE_SYSTEM_NAME=FreeBSD")
        self.assertNotEqual(status, 0)
        self.assertIn("ringtree needs Linux", message)

    def test_the_commit_is_recorded_where_it_is_known(self):
        def git(*arguments):
            return subprocess.check_output(
                [need("git"), "-c", "user.name=a", "-c", "user.email=a@example.org", *arguments],
                cwd=source, text=True).strip()

        def recorded(folder):
            subprocess.run(["cmake", f"-DSOURCE={folder}", "-DOUTPUT=commit.c", "-P",
                            folder / "packaging" / "commit.cmake"], cwd=self.scratch, check=True)
            return (self.scratch / "commit.c").read_text().split("= ")[1].strip('";\n')

        def commit(name, text):
            (source / name).write_text(text)
            git("add", ".")
            git("commit", "-qm", name)
            return git("rev-parse", "HEAD")

        source = self.scratch / "source"
        (source / "packaging").mkdir(parents=True)
        script = (ROOT / "packaging" / "commit.cmake").read_text()
        # This checkout may itself be an archive, in which the mark is already filled in.
        self.write("source/packaging/commit.cmake",
                   re.sub('"[0-9a-f]{40}"', '"$Format:%H$"', script))
        shutil.copy(ROOT / ".gitattributes", source)
        self.assertEqual(recorded(source), "0")
        git("init", "-q")
        first = commit("CMakeLists.txt", "one")
        self.assertEqual(recorded(source), first)
        second = commit("README.md", "leaves the program alone")
        self.assertEqual(recorded(source), first)
        (source / "CMakeLists.txt").write_text("two")
        self.assertEqual(recorded(source), second + "-modified")
        third = commit("CMakeLists.txt", "two")
        self.assertEqual(recorded(source), third)
        git("archive", "--prefix=copy/", "-o", self.scratch / "all.tar", "HEAD")
        subprocess.run(["tar", "-xf", "all.tar"], cwd=self.scratch, check=True)
        (self.scratch / "commit.c").unlink()
        self.assertEqual(recorded(self.scratch / "copy"), third)

    def test_one_version_is_built_cited_and_recorded(self):
        version = self.ringtree("--version").stdout.split()[1]
        self.assertIn(f"\nversion: {version}\n", (ROOT / "CITATION.cff").read_text())
        self.assertIn(version, (ROOT / "docs" / "upgrading.md").read_text())
        summary = self.simulate(self.generate("platform"),
                                self.generate("deployment", "--nodes", 2)).summary
        self.assertEqual(summary["version"], version)
        built = re.findall('"(.*)"', (RINGTREE.parent / "commit.c").read_text())
        self.assertEqual([summary["commit"]] if "commit" in summary else [], built)
