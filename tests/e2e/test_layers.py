"""The source has no circle among its folders or files, and the check would see one."""
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

CHECK = Path(__file__).resolve().parents[1] / "lint" / "layers.py"
LAYERS = "| `top/` | |\n| `left/`, `right/` | |\n| `base/` | |\n"


def check(*root):
    return subprocess.run([sys.executable, CHECK, *root], capture_output=True, text=True)


def check_files(files):
    with tempfile.TemporaryDirectory() as root:
        texts = {f"src/{name}": f"#include {target}\n" if "<" in target else
                 f'#include "{target}"\n' for name, target in files.items()}
        for name, text in {**texts, "docs/architecture.md": LAYERS}.items():
            Path(root, name).parent.mkdir(parents=True, exist_ok=True)
            Path(root, name).write_text(text)
        return check(root)


class Layers(unittest.TestCase):
    def test_the_source_is_layered(self):
        result = check()
        self.assertEqual((result.returncode, result.stderr), (0, ""))

    def test_includes_may_go_down(self):
        files = {"top/a.c": "left/b.h", "left/b.c": "left/b.h", "left/b.h": "base/c.h"}
        self.assertEqual(check_files(files).returncode, 0)

    def test_faults_are_named(self):
        for files, fault in [
                ({"base/a.c": "top/b.h"}, "base/a includes top/b.h"),
                ({"left/a.c": "right/b.h"}, "left/a includes right/b.h"),
                ({"../include/ringtree/a.h": "<glib.h>"}, "glib.h, which is not public"),
                ({"overlays/dst/repair/a.c": "dst/view/b.h"}, "view/b.h, which is not public"),
                ({"overlays/dst/a.c": "chord/b.h"}, "chord/b.h, which is not public"),
                ({"overlays/kademlia/a.c": "<base/b.h>"}, "base/b.h, which is not public"),
                ({"new/a.c": "base/b.h"}, "in no layer"),
                ({"top/a.c": "top/b.h", "top/b.h": "top/c.h", "top/c.c": "top/a.h"}, "circle")]:
            with self.subTest(fault):
                result = check_files(files)
                self.assertEqual(result.returncode, 1)
                self.assertIn(fault, result.stderr)
