"""Follows the page on adding an overlay, word for word, with an installed ringtree."""
import json
import re
import subprocess

from harness import ROOT


def follow_page(case, prefix):
    page = (prefix / "share/doc/ringtree/docs/adding-an-overlay.md").read_text(encoding="utf-8")
    folder = case.scratch / "following"
    folder.mkdir()
    environment = {"PATH": f"{prefix / 'bin'}:/usr/bin:/bin", "PREFIX": str(prefix)}
    said = ""
    for commands in re.findall(r"```sh\n(.*?)```", page, re.S):
        done = subprocess.run(["sh", "-ec", commands], cwd=folder, env=environment, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        case.assertEqual(done.returncode, 0, commands + done.stdout)
        said += done.stdout
    case.assertNotIn("warning", said)
    case.assertNotIn(str(ROOT / "include"), said)
    case.assertEqual(said.count("mine: 300 schedules passed"), 2)
    case.assertIn("18 of 18 runs are ok", said)
    case.assertIn(re.search(r"```c\n(.*?)```", page, re.S)[1], (folder / "mine/mine.c").read_text())
    for name in "first/replay.html", "compared/plot-join.svg":
        case.assertTrue((folder / name).is_file(), name)
    for out, protocol in ("first", "mine"), ("second", "variant"):
        summary = json.loads((folder / out / "summary.json").read_text())
        case.assertEqual((summary["protocol"], summary["nodes"]), (protocol, 15))
    case.assertEqual((folder / "second/messages.csv").read_bytes(),
                     (folder / "original/messages.csv").read_bytes())
