"""Reads a report's files back: in a real browser, through rsvg-convert, and as XML."""
import base64
import hashlib
import html
import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from harness import need
from sweeping import SweepCase

SVG = "{http://www.w3.org/2000/svg}"
# A headless browser that skips idle time draws no frames, so timers stand in for them.
FRAMES = ("window.requestAnimationFrame = tick => setTimeout(() => tick(performance.now()), 20);"
          "window.cancelAnimationFrame = id => clearTimeout(id);")


def labels_of(path, role=None):
    return ["".join(text.itertext()).strip() for text in ElementTree.parse(path).iter(SVG + "text")
            if role in (None, text.get("class"))]


def series_of(path):
    """The points of each series of a plot's data file, by label."""
    blocks = re.findall(r"^# (.*)\n((?:[-\d].*\n)+)", path.read_text(encoding="utf-8"), re.M)
    return {label: [tuple(map(float, line.split())) for line in lines.splitlines()]
            for label, lines in blocks}


class PictureCase(SweepCase):
    def probe(self, path, name, width=1000):
        """What a script saw of a copy of the page, whose policy is widened to let only it in."""
        script = (Path(__file__).parent / name).read_text() + FRAMES
        digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
        page = path.read_text(encoding="utf-8")
        self.assertIn("default-src 'none'; ", page)
        page = re.sub("script-src |(?=style-src(?![^\"]*script-src))",
                      lambda found: f"script-src 'sha256-{digest}'" + (" " if found[0] else "; "),
                      page, count=1)
        copy = self.write("page.html", f"{page}<script>{script}</script>")
        browser = shutil.which("chromium-browser") or need("chromium")
        done = subprocess.run(
            [browser, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
             "--disable-background-networking", "--disable-component-update", "--disable-sync",
             "--host-resolver-rules=MAP * ~NOTFOUND", f"--window-size={width},800",
             "--virtual-time-budget=2000", *(["--no-sandbox"] if os.geteuid() == 0 else []),
             f"--user-data-dir={self.scratch / 'profile'}", "--dump-dom", copy.as_uri()],
            capture_output=True, encoding="utf-8", check=True, timeout=300)
        seen = json.loads(html.unescape(re.search("<body.*?>(.*)</body>", done.stdout, re.S)[1]))
        self.assertEqual(seen["bold"], 0)
        return seen

    def convert(self, folder):
        images = list(folder.glob("*.svg"))
        self.assertTrue(images)
        done = subprocess.run([need("rsvg-convert"), "--format=pdf", "--output",
                               self.scratch / "all.pdf", *images],
                              capture_output=True, encoding="utf-8")
        self.assertEqual((done.returncode, done.stderr), (0, ""))

    def browse(self, folder, width=1000):
        """Checks every image of a report, and the page's layout away from its folder."""
        self.convert(folder)
        self.assertNotRegex((folder / "report.html").read_text(encoding="utf-8"),
                            r"""<(script|link|img)\b|(src|href)=["'](?!#|replay.html)""")
        seen = self.probe(folder / "report.html", "layout_probe.js", width)
        self.assertEqual(seen["faults"], [])
        self.assertEqual(seen["images"], len(list(folder.glob("*.svg"))))
        return seen["text"]
