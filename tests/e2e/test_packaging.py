"""Installs into scratch folders, and checks that the manuals and the completion miss no option."""
import gzip
import os
import re
import subprocess

from adding import follow_page
from harness import RINGTREE, ROOT, Case, need
from links import broken_links

BUILD = RINGTREE.parent


class Packaging(Case):
    def call(self, *command, **options):
        done = subprocess.run(list(map(str, command)), cwd=self.scratch, capture_output=True,
                              text=True, **options)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done

    def listed(self, *command):
        return re.findall(r"^  ([a-z]+)  ", self.ringtree(*command, "--help").stdout, re.M)

    def options(self):
        commands = [[name] for name in self.listed() if name != "generate"]
        commands += [["generate", name] for name in self.listed("generate")]
        self.assertGreaterEqual(len(commands), 8)
        return {" ".join(command):
                set(re.findall(r"^  (--[a-z-]+)", self.ringtree(*command, "--help").stdout, re.M))
                for command in commands}

    def complete(self, line):
        script = ('source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _ringtree; '
                  'echo "${COMPREPLY[@]}"')
        return set(self.call("bash", "-c", script, ROOT / "packaging" / "ringtree.bash", RINGTREE,
                             *line.split(" ")).stdout.split())

    def use_installation(self, prefix):
        examples = prefix / "share" / "ringtree"
        environment = {**os.environ, "PATH": f"{prefix / 'bin'}:/usr/bin:/bin"}
        self.call("ringtree", "run", examples / "platforms" / "grid.xml",
                  examples / "deployments" / "dst.xml", env=environment)
        self.call("ringtree", "report", "ringtree-out", env=environment)
        self.assertIn("<svg", "".join(path.read_text() for path in self.scratch.glob("*/*.svg")))
        for name in ("man/man1/ringtree.1.gz", "bash-completion/completions/ringtree",
                     "doc/ringtree/docs/tutorial.md"):
            self.assertTrue((prefix / "share" / name).is_file(), name)
        follow_page(self, prefix)
        self.assertEqual(broken_links(prefix / "share" / "doc" / "ringtree"), [])

    def test_install(self):
        self.call("cmake", "--install", BUILD, "--prefix", self.scratch / "my prefix")
        self.use_installation(self.scratch / "my prefix")

    def test_debian_package(self):
        library = re.search(r"libsimgrid\S* => (\S+)", self.call("ldd", RINGTREE).stdout)[1]
        if not library.startswith(("/lib/", "/usr/lib/")):
            self.skipTest("this SimGrid is no Debian package")
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.scratch)
        [package] = self.scratch.glob("ringtree_*.deb")
        needs = self.call("dpkg-deb", "--field", package, "Depends").stdout
        for name in "libsimgrid", "libxml2", "gnuplot":
            self.assertIn(name, needs)
        self.call("dpkg-deb", "--extract", package, "root")
        self.use_installation(self.scratch / "root" / "usr")

    def test_the_manual_and_the_reference_have_every_option(self):
        manual = gzip.decompress((BUILD / "ringtree.1.gz").read_bytes()).decode()
        self.assertEqual(self.call(need("groff"), "-man", "-ww", "-z", input=manual).stderr, "")
        reference = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
        for text, heading, mark in [(manual.replace("\\-", "-"), "\n.SS ringtree ", r"\.B "),
                                    (reference, "\n## ringtree ", r"\| `")]:
            for command, options in self.options().items():
                [section] = [part for part in text.split(heading) if part.startswith(command)]
                self.assertEqual(set(re.findall(f"^{mark}(--[a-z-]+)", section, re.M)), options)

    def test_completion(self):
        for command, options in self.options().items():
            self.assertEqual(self.complete(command + " --"), options | {"--help"})
        self.assertEqual(self.complete("r"), {"run", "report"})
        self.assertEqual(self.complete("generate "), {"platform", "deployment", "events"})
        self.assertEqual(self.complete("run --protocol = d"), {"dst", "dst-thesis"})
        self.assertEqual(self.complete("generate events --arrivals "), {"even", "poisson"})
        self.assertEqual(self.complete("run --events "), set())
