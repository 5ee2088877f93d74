"""dev.sh among mocks: what it finds, what it installs, and what it only lists."""
import os
import re
import shutil
import subprocess

from harness import ROOT, Case

DEBIAN = 'ID=debian\nVERSION_ID="12"\n'
UBUNTU = 'ID=ubuntu\nID_LIKE=debian\nVERSION_ID="24.04"\n'
LIBRARIES = {"glib-2.0": "2.74", "jansson": "2.14", "libxml-2.0": "2.9.14", "libcrypto": "3.0"}


class DevScript(Case):
    def setUp(self):
        """A machine without nproc, sudo or SimGrid. Its only real programs change nothing."""
        super().setUp()
        for folder in "bin", "system", "my own/lib64/pkgconfig":
            (self.scratch / folder).mkdir(parents=True)
        for name in "bash", "cat", "dirname", "env", "flock", "grep", "sed", "tr":
            (self.scratch / "bin" / name).symlink_to(shutil.which(name))
        self.mock("pkg-config", f'PATH="{os.environ["PATH"]}" exec pkg-config "$@"')
        for name in "cc", "c++", "make", "cmake", "apt-get":
            self.mock(name, f'echo "{name} $*" >>"$LOG"')
        self.mock("uname", "echo Linux")
        self.mock("id", "echo 1000")
        for name, version in LIBRARIES.items():
            self.library("system", name, version)

    def mock(self, name, body):
        self.write(f"bin/{name}", f"#!/bin/sh\n{body}\n").chmod(0o755)

    def library(self, folder, name, version):
        self.write(f"{folder}/{name}.pc",
                   f"Name: {name}\nDescription: a mock\nVersion: {version}\n")

    def dev(self, job, system=DEBIAN, **variables):
        """The exit status, what it said, and the mocks that it called."""
        log = self.write("log", "")
        done = subprocess.run([ROOT / "dev.sh", job], capture_output=True, text=True, env={
            "PATH": self.scratch / "bin", "LOG": log, "OS_RELEASE": self.write("release", system),
            "PKG_CONFIG_LIBDIR": self.scratch / "system", "RINGTREE_BUILD": self.scratch / "build",
            **variables})
        return done.returncode, done.stdout + done.stderr, log.read_text()

    def test_it_takes_the_simgrid_that_a_user_built(self):
        self.mock("sudo", 'echo sudo >>"$LOG"')
        self.library("my own/lib64/pkgconfig", "simgrid", "4.1")
        own = self.scratch / "my own"
        (self.scratch / "build").mkdir()
        for cache, variables in [("", {"CMAKE_PREFIX_PATH": f"/nonexistent:{own}"}),
                                 ("", {"PKG_CONFIG_PATH": own / "lib64" / "pkgconfig"}),
                                 (f"CMAKE_PREFIX_PATH:UNINITIALIZED=/nonexistent;{own}\n", {})]:
            self.write("build/CMakeCache.txt", cache)
            status, said, calls = self.dev("build", **variables)
            self.assertEqual(status, 0, said)
            self.assertIn("cmake --build", calls)
            self.assertNotRegex(calls, "sudo|apt-get")

    def test_it_only_lists_on_other_systems_and_without_rights(self):
        self.library("system", "simgrid", "3.25")
        for system, sudo in (DEBIAN, None), (DEBIAN, "exit 1"), (UBUNTU, 'echo sudo >>"$LOG"'):
            if sudo:
                self.mock("sudo", sudo)
            status, said, calls = self.dev("build", system)
            self.assertEqual((status, calls), (2, ""))
            self.assertIn("simgrid 3.32 or later (Debian's libsimgrid-dev)", said)
            self.assertNotIn("jansson", said)

    def test_on_debian_it_installs_only_what_is_missing(self):
        self.mock("sudo", '"$@"')
        self.library("system", "simgrid", "3.25")
        self.library(".", "simgrid", "3.32")
        self.mock("apt-get",
                  f'echo "$*" >>"$LOG"; cd "{self.scratch}"; cat simgrid.pc >system/simgrid.pc')
        status, said, calls = self.dev("build")
        self.assertEqual(status, 0, said)
        self.assertIn("install -qq --no-install-recommends libsimgrid-dev\n", calls)

    def test_off_linux_it_helps_and_says_what_to_do(self):
        self.mock("uname", "echo Darwin")
        self.assertEqual(self.dev("--help")[0], 0)
        status, said, calls = self.dev("demo")
        self.assertEqual((status, said.count("\n"), calls), (2, 1, ""))
        self.assertIn("container or virtual machine", said)

    def test_the_manual_states_each_least_version(self):
        script = (ROOT / "dev.sh").read_text().split("usage()")[0]
        page = (ROOT / "docs" / "installing.md").read_text()
        versions = re.findall(r'"(\S+) \S+ ([\d.]+)"', script)
        self.assertGreaterEqual(len(versions), 10)
        for package, version in versions:
            self.assertRegex(page, rf"\| {re.escape(version)}\b.*`{re.escape(package)}`")
