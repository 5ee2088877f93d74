"""Fails on an include that goes up the layers, and on a circle among folders or files.

x.c and x.h count as one file. The layers are the rows of the table in docs/architecture.md.
The public headers include only each other and standard C. An overlay may add its own and GLib;
only its view/ folder, which has its pictures and older files, may use the rest of the program.
"""
import re
import sys
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PUBLIC = "ringtree"
STANDARD = "assert inttypes limits math stdbool stddef stdint stdio stdlib string".split()
Graph = dict[str, set[str]]


def read_layers(page: Path) -> dict[str, int]:
    """The row of each folder, from the top."""
    rows = re.findall(r"^\| ((?:`\w+/`(?:, )?)+) \|", page.read_text(), re.MULTILINE)
    return {folder: depth for depth, row in enumerate(rows) for folder in re.findall(r"\w+", row)}


def read_includes(root: Path) -> Graph:
    """An overlay's files name each other from src/overlays/."""
    graph: Graph = {}
    overlays = {path.name for path in (root / "src/overlays").glob("*") if path.is_dir()}
    for source in (root / "src", root / "include"):
        for path in sorted(source.rglob("*")):
            if path.suffix in (".c", ".cpp", ".h"):
                name = str(path.relative_to(source).with_suffix(""))
                included = re.findall(r'^#\s*include "(.+)\.h"', path.read_text(), re.MULTILINE)
                graph.setdefault(name, set()).update(
                    {f"overlays/{other}" if other.split("/")[0] in overlays else other
                     for other in included} - {name})
    return graph


def find_faults(graph: Graph, layers: dict[str, int]) -> list[str]:
    faults = []
    for name, included in graph.items():
        folder = name.split("/")[0]
        if folder not in layers:
            faults.append(f"{name}: its folder is in no layer of docs/architecture.md")
            continue
        for other in sorted(included):
            target = other.split("/")[0]
            if target != folder and layers.get(target, -1) <= layers[folder]:
                faults.append(f"{name} includes {other}.h, which is not in a lower layer")
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        faults.append("files in a circle: " + " -> ".join(reversed(error.args[1])))
    return faults


def find_private_includes(root: Path) -> list[str]:
    faults = []
    overlays = [path for path in (root / "src/overlays").glob("*") if path.is_dir()]
    for folder in [root / "include" / PUBLIC, *overlays]:
        libraries = STANDARD if folder.name == PUBLIC else [*STANDARD, "glib"]
        for path in sorted(set(folder.rglob("*.[ch]")) - set(folder.glob("view/*"))):
            for name in re.findall(r'^\s*#\s*include\s*[<"](.+)[>"]', path.read_text(), re.M):
                is_own = name.split("/")[0] in (PUBLIC, folder.name) and "/view/" not in name
                if not is_own and name[:-2] not in libraries:
                    faults.append(f"{path.relative_to(root)} includes {name}, which is not public")
    return faults


def main() -> int:
    root = Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT
    faults = find_faults(read_includes(root), read_layers(root / "docs/architecture.md"))
    faults += find_private_includes(root)
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
