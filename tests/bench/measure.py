"""Runs programs for the benchmark, and times them."""
import json
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("RINGTREE_BUILD", "build")
RINGTREE = BUILD / "ringtree"


@dataclass
class Measure:
    messages: int
    seconds: float
    megabytes: float
    processor_seconds: float

    @property
    def rate(self) -> float:
        return self.messages / self.seconds


@dataclass
class Stopwatch:
    repeats: int = 1
    counts_processor: bool = False  # Otherwise it reads the clock on the wall.

    def execute(self, *command: object) -> tuple[str, Measure]:
        """Returns both outputs together, and a measure without its messages."""
        started = time.monotonic()
        with tempfile.TemporaryFile("w+") as file:
            process = subprocess.Popen([str(word) for word in command], stdout=file, stderr=file)
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.monotonic() - started
            process.returncode = os.waitstatus_to_exitcode(status)
            file.seek(0)
            output = file.read()
        if process.returncode != 0:
            raise SystemExit(f"{output}bench: {command} ended with status {process.returncode}")
        processor = usage.ru_utime + usage.ru_stime
        return output, Measure(0, processor if self.counts_processor else seconds,
                               usage.ru_maxrss * 1024 / 1e6, processor)

    def simulate(self, arguments: list[object], program: Path = RINGTREE) -> Measure:
        """A whole run on the file `platform`. One that is not valid stops the benchmark."""
        with tempfile.TemporaryDirectory(dir=".") as folder:
            out = Path(folder) / "out"
            _, measure = self.execute(program, "run", "platform", *arguments, "--quiet",
                                      "--out", out)
            measure.messages = json.loads((out / "summary.json").read_text())["messages"]
            return measure

    def fastest(self, *runs: Callable[[], Measure]) -> list[Measure]:
        """Takes the runs in turns. Other load on the machine only ever slows one."""
        rounds = [[run() for run in runs] for _ in range(self.repeats)]
        return [min(tries, key=lambda measure: measure.seconds) for tries in zip(*rounds)]


def generate(what: str, *options: object) -> str:
    with open(what, "w") as file:
        subprocess.run([RINGTREE, "generate", what, *map(str, options)], stdout=file, check=True)
    return what


def print_heading(title: str) -> None:
    print(f"""
{title}

|      Nodes | Workload                |    Messages | Seconds | Ratio | Processor | Peak MB |
|-----------:|-------------------------|------------:|--------:|------:|----------:|--------:|""")


def print_row(nodes: int, name: str, measure: Measure, baseline: Measure) -> None:
    by_processor = (measure.messages / measure.processor_seconds
                    / (baseline.messages / baseline.processor_seconds))
    print(f"| {nodes:>10,} | {name:<23} | {measure.messages:>11,} | {measure.seconds:7.2f} "
          f"| {measure.rate / baseline.rate:5.2f} | {by_processor:9.2f} "
          f"| {measure.megabytes:7,.0f} |", flush=True)
