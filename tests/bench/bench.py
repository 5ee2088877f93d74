"""Measures the speed and memory of whole runs.

Each ratio compares messages a second with the first row of its group.
"""
import argparse
import math
import os
import random
import re
import subprocess
import tempfile
from functools import partial
from pathlib import Path
from typing import Callable

from measure import BUILD, ROOT, Measure, Stopwatch, generate, print_heading, print_row

DELAY = ["--network", "delay"]
QUIET_CHORD = ["--protocol", "chord", "--stabilize", 0]
RELAY_MESSAGES = 400_000
RELAY_SETTINGS = ["--cfg=contexts/stack-size:16", "--cfg=contexts/guard-size:0",
                  "--log=root.thres:error"]


def dst_construction(nodes: int) -> list[object]:
    return [generate("deployment", "--nodes", nodes)]


def dst_churn(nodes: int) -> list[object]:
    """After the construction, about as many nodes come and go as there are."""
    return [generate("deployment", "--nodes", nodes, "--churn-rate", nodes / 1000)]


def chord_lookups(nodes: int) -> list[object]:
    count = max(40_000, min(10 * nodes, 400_000))
    deployment = generate("deployment", "--nodes", nodes, "--founders", nodes,
                          "--deadline", count + 100)
    events = generate("events", deployment, "--lookups", count, "--bits", 24)
    return [deployment, *QUIET_CHORD, "--events", events]


def chord_maintenance(nodes: int) -> list[object]:
    deployment = generate("deployment", "--nodes", nodes, "--founders", nodes,
                          "--deadline", max(150, 2_000_000 // nodes))
    return [deployment, "--protocol", "chord"]


WORKLOADS: dict[str, Callable[[int], list[object]]] = {
    "dst-construction": dst_construction, "dst-churn": dst_churn,
    "chord-lookups": chord_lookups, "chord-maintenance": chord_maintenance}


def large_dst(nodes: int) -> list[object]:
    generate("platform", "--hosts", nodes // 100)
    return [generate("deployment", "--nodes", nodes, "--hosts", nodes // 100), *DELAY]


def founders(nodes: int, hosts: int, deadline: int) -> str:
    generate("platform", "--hosts", hosts)
    return generate("deployment", "--nodes", nodes, "--founders", nodes, "--bits", 40,
                    "--hosts", hosts, "--deadline", deadline)


def lookups(nodes: int, hosts: int, count: int) -> list[object]:
    deployment = founders(nodes, hosts, count + 100)
    events = generate("events", deployment, "--lookups", count, "--bits", 40)
    return [deployment, "--bits", 40, "--events", events, *DELAY]


def large_ring(nodes: int) -> list[object]:
    return [*lookups(nodes, nodes // 100, 4 * nodes), *QUIET_CHORD]


def gossip(nodes: int) -> list[object]:
    deployment = founders(nodes, nodes, 30)
    events = generate("events", deployment, "--broadcasts", 10, "--broadcast-bytes", 100_000)
    return [deployment, "--protocol", "gossipsub", "--events", events]


def matrix_ring(hosts: int) -> list[object]:
    """Hosts at random in a square, with round trips of up to 280 ms and one decimal."""
    draw = random.Random(1)
    places = [(200 * draw.random(), 200 * draw.random()) for _ in range(hosts)]
    Path("matrix").write_text("".join(
        " ".join(f"{math.dist(here, there) + (here != there):.1f}" for there in places) + "\n"
        for here in places))
    arguments = lookups(hosts, hosts, 4 * hosts)
    generate("platform", "--latencies", "matrix")
    return [*arguments, *QUIET_CHORD]


def relay(watch: Stopwatch, order: str) -> Measure:
    output, whole = watch.execute(BUILD / "relay", "platform", RELAY_MESSAGES, order,
                                  *RELAY_SETTINGS)
    wall, processor = map(float, output.split())
    return Measure(RELAY_MESSAGES, processor if watch.counts_processor else wall,
                   whole.megabytes, processor)


def run_workload(watch: Stopwatch, name: str, nodes: int) -> Measure:
    return watch.simulate(WORKLOADS[name](nodes))


def compare_with_relay(watch: Stopwatch, options: argparse.Namespace) -> None:
    print_heading("SimGrid's network, beside bare actors")
    for nodes in options.nodes:
        generate("platform", "--hosts", nodes)
        best = watch.fastest(
            partial(relay, watch, "ordered"), partial(relay, watch, "scattered"),
            *(partial(run_workload, watch, name, nodes) for name in options.workload))
        for name, measure in zip(["bare relay", "scattered relay", *options.workload], best):
            print_row(nodes, name, measure, best[0])


def compare_burst(watch: Stopwatch, _: argparse.Namespace) -> None:
    print_heading("10,000 lookups, a second apart or at one instant")
    generate("platform", "--hosts", 1000)
    deployment = generate("deployment", "--nodes", 1000, "--founders", 1000, "--deadline", 20_000)
    spaced = Path(generate("events", deployment, "--lookups", 10_000, "--rate", 1)).read_text()
    Path("burst").write_text(re.sub(r"(?m)^\d\S*", "10", spaced))
    ring = [deployment, *QUIET_CHORD, "--events"]
    cases = {"spaced": ["events"], "burst": ["burst"],
             "burst, 1 ns steps": ["burst", "--cfg=surf/precision:1e-9"],
             "burst, delay": ["burst", *DELAY]}
    best = watch.fastest(*(partial(watch.simulate, [*ring, *more]) for more in cases.values()))
    for name, measure in zip(cases, best):
        print_row(1000, name, measure, best[0])


def compare_networks(watch: Stopwatch, _: argparse.Namespace) -> None:
    print_heading("The two networks")
    generate("platform", "--hosts", 10_000)
    for name in ("dst-construction", "chord-maintenance"):
        arguments = WORKLOADS[name](10_000)
        slow, fast = watch.fastest(partial(watch.simulate, arguments),
                                   partial(watch.simulate, [*arguments, *DELAY]))
        print_row(10_000, name, slow, slow)
        print_row(10_000, "the same, delay", fast, slow)


def run_peer(watch: Stopwatch, command: str) -> Measure:
    output, measure = watch.execute("sh", "-c", command)
    count = re.search(r"^(\d+) messages$", output, re.MULTILINE)
    if count is None:
        raise SystemExit("bench: the peer must print a line 'N messages'")
    measure.messages = int(count[1])
    return measure


def compare_with_peer(watch: Stopwatch, options: argparse.Namespace) -> None:
    if options.peer is None:
        print("\nNo other simulator to compare with: name one with --peer COMMAND.")
        return
    print_heading("Another simulator")
    theirs, ours = watch.fastest(partial(run_peer, watch, options.peer),
                                 partial(watch.simulate, large_ring(100_000)))
    print_row(100_000, "the peer", theirs, theirs)
    print_row(100_000, "chord, delay", ours, theirs)


def compare_sizes(watch: Stopwatch, _: argparse.Namespace) -> None:
    """Long runs average out the machine's noise, so only the short ones are repeated."""
    print_heading("To a million nodes")
    for name, prepare in (("chord, delay", large_ring), ("dst, delay", large_dst)):
        small, = watch.fastest(partial(watch.simulate, prepare(100_000)))
        print_row(100_000, name, small, small)
        print_row(1_000_000, name, watch.simulate(prepare(1_000_000)), small)


def measure_largest(watch: Stopwatch, _: argparse.Namespace) -> None:
    print_heading("The largest runs, with a lookup for every tenth node")
    ring = watch.simulate([*lookups(10_000_000, 10_000, 1_000_000), *QUIET_CHORD])
    print_row(10_000_000, "chord, delay", ring, ring)
    print_row(1_000_000, "kademlia, delay", watch.simulate(
        [*lookups(1_000_000, 10_000, 100_000), "--protocol", "kademlia", "--bucket", 8,
         "--refresh", 0]), ring)


def compare_healing(watch: Stopwatch, _: argparse.Namespace) -> None:
    print_heading("A DST that repairs itself, on delay")
    generate("platform", "--hosts", 8000)
    deployment = generate("deployment", "--nodes", 8000, "--interval", 0.02, "--deadline", 900)
    events = generate("events", deployment, "--crash-fraction", 0.05, "--crash-time", 400)
    arguments = [deployment, "--repair", 30, *DELAY]
    calm, crashed = watch.fastest(partial(watch.simulate, arguments),
                                  partial(watch.simulate, [*arguments, "--events", events]))
    print_row(8000, "no crash", calm, calm)
    print_row(8000, "5% crash", crashed, calm)


def compare_gossip(watch: Stopwatch, _: argparse.Namespace) -> None:
    print_heading("Ten broadcasts of 100 kB, beside Chord's lookups")
    ring, = watch.fastest(partial(watch.simulate, large_ring(100_000)))
    print_row(100_000, "chord, delay", ring, ring)
    for nodes in (1000, 100_000):
        arguments = gossip(nodes)
        for network in ("delay", "queue"):
            measure, = watch.fastest(partial(watch.simulate, [*arguments, "--network", network]))
            print_row(nodes, f"gossipsub, {network}", measure, ring)


def build_commit(commit: str) -> Path:
    """Builds it once, in the build folder, with the system's SimGrid."""
    found = subprocess.run(["git", "-C", ROOT, "rev-parse", "--verify", "-q", commit + "^{commit}"],
                           stdout=subprocess.PIPE, text=True)
    if found.returncode != 0:
        raise SystemExit(f"bench: '{commit}' is no commit of this repository")
    name = found.stdout.strip()
    source = BUILD / "against" / name
    program = source / "build" / "ringtree"
    if not program.exists():
        source.mkdir(parents=True, exist_ok=True)
        archive = subprocess.check_output(["git", "-C", ROOT, "archive", name])
        subprocess.run(["tar", "-x", "-C", source], input=archive, check=True)
        run = Stopwatch().execute
        run("cmake", "-S", source, "-B", program.parent, "-DCMAKE_BUILD_TYPE=Release")
        run("cmake", "--build", program.parent, "-j", os.cpu_count(), "--target", "ringtree")
    return program


def compare_programs(watch: Stopwatch, other: Path, nodes: int, name: str,
                     arguments: list[object]) -> None:
    then, now = watch.fastest(partial(watch.simulate, arguments, other),
                              partial(watch.simulate, arguments))
    print_row(nodes, f"{name}, then", then, then)
    print_row(nodes, "now", now, then)


def compare_with_commit(watch: Stopwatch, options: argparse.Namespace) -> None:
    other = build_commit(options.against)
    print_heading(f"Beside commit {options.against}, on SimGrid's network")
    for nodes in options.nodes:
        generate("platform", "--hosts", nodes)
        for name in options.workload:
            compare_programs(watch, other, nodes, name, WORKLOADS[name](nodes))


def compare_large_with_commit(watch: Stopwatch, options: argparse.Namespace) -> None:
    other = build_commit(options.against)
    print_heading(f"Beside commit {options.against}, on delay")
    compare_programs(watch, other, 100_000, "dst", large_dst(100_000))
    compare_programs(watch, other, 2000, "chord on a matrix", matrix_ring(2000))


PARTS = {"relay": compare_with_relay, "commit": compare_with_commit,
         "commit-large": compare_large_with_commit, "burst": compare_burst,
         "networks": compare_networks, "peer": compare_with_peer, "healing": compare_healing,
         "gossip": compare_gossip, "million": compare_sizes, "largest": measure_largest}


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./dev.sh bench", description=__doc__)
    parser.add_argument("nodes", type=int, nargs="*",
                        help="sizes for the parts relay and commit; by default 4000")
    parser.add_argument("--workload", action="append", choices=list(WORKLOADS),
                        help="for the same two parts")
    parser.add_argument("--part", action="append", choices=list(PARTS),
                        help="by default all, or only those two if sizes or workloads are given")
    parser.add_argument("--repeats", type=int, default=1, help="keep the fastest of so many")
    parser.add_argument("--processor-time", action="store_true",
                        help="count the processor's seconds, on a busy machine")
    parser.add_argument("--peer", metavar="COMMAND", default=os.environ.get("RINGTREE_PEER"),
                        help="a shell command that makes 400,000 Chord lookups among 100,000 nodes "
                             "and prints 'N messages'; by default $RINGTREE_PEER")
    parser.add_argument("--against", metavar="COMMIT",
                        help="the commit to build and to compare with")
    options = parser.parse_args()
    is_narrowed = options.nodes or options.workload
    options.part = options.part or (["relay", "commit"] if is_narrowed else list(PARTS))
    options.nodes = options.nodes or [4000]
    options.workload = options.workload or list(WORKLOADS)
    return options


def main() -> None:
    options = parse_options()
    watch = Stopwatch(options.repeats, options.processor_time)
    with tempfile.TemporaryDirectory(prefix="ringtree-bench-") as folder:
        os.chdir(folder)
        for name in options.part:
            if name.startswith("commit") and options.against is None:
                print("\nNo earlier commit to compare with: name one with --against COMMIT.")
            else:
                PARTS[name](watch, options)


if __name__ == "__main__":
    main()
