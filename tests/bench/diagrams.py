#!/usr/bin/env python3
"""Solves influence diagrams with sdpn and with pyAgrum, and prints a Markdown table of the processor times.

pyAgrum gets each diagram as BIFXML, the one format of them that it reads correctly. Its time is that of
reading and inference inside a running interpreter. sdpn's is that of the whole process, and also that of
reading and solving alone if the Python package is installed.
"""

import argparse
import importlib
import importlib.util
import math
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

MEMORY_BYTES = 8 << 30


@dataclass(frozen=True)
class Solved:
    seconds: float
    value: float


def by_pyagrum(path: str) -> Callable[[], float]:
    gum = importlib.import_module("pyagrum")
    gum.setNumberOfThreads(1)

    def solve() -> float:
        engine = gum.ShaferShenoyLIMIDInference(gum.loadID(path))
        engine.makeInference()
        return float(engine.MEU()["mean"])

    return solve


def by_package(path: str) -> Callable[[], float]:
    sdpn = importlib.import_module("sdpn")
    return lambda: float(sdpn.read(path).solve(approx=True, threads=1).approx)


LIBRARIES = {"pyagrum": by_pyagrum, "package": by_package}


def time_library(name: str, path: str) -> None:
    """Prints the least time of several runs, and the value."""
    solve = LIBRARIES[name](path)
    times: list[float] = []
    while len(times) < 5 and sum(times) < 1:
        clock, processor = time.perf_counter(), time.process_time()
        value = solve()
        clock, processor = time.perf_counter() - clock, time.process_time() - processor
        # Under a limit, the processor time advances only in ticks of some milliseconds.
        times.append(processor if processor > 0.1 else clock)
    print(min(times), value)


def run(command: list[str], seconds: float) -> tuple[float, str] | None:
    """The processor time and the output, unless the command fails."""

    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (math.ceil(seconds) + 1,) * 2)
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES,) * 2)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    with tempfile.TemporaryFile("w+") as output:
        child = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL, preexec_fn=limit)
        _, status, usage = os.wait4(child.pid, 0)
        output.seek(0)
        return (usage.ru_utime + usage.ru_stime, output.read()) if status == 0 else None


def with_library(name: str, path: Path, seconds: float) -> Solved | None:
    done = run([sys.executable, __file__, "--library", name, str(path)], seconds)
    solved = Solved(*map(float, done[1].split())) if done else None
    return solved if solved and solved.seconds <= seconds else None


def with_tool(tool: Path, path: Path, flags: list[str], seconds: float) -> Solved | None:
    times: list[float] = []
    while len(times) < 5 and sum(times) < 1:
        done = run([str(tool), "solve", str(path), "--threads", "1", *flags], seconds)
        if done is None or done[0] > seconds:
            return None
        times.append(done[0])
        words = done[1].splitlines()[0].split()[1:]
    # A short fraction stands before its decimal.
    return Solved(min(times), float(words[2] if "/" in words[0] else words[0]))


def measure(path: Path, tool: Path, seconds: float, scratch: Path) -> dict[str, Solved | None]:
    copy = scratch / "diagram.bifxml"
    subprocess.run([tool, "convert", path, "-o", copy], check=True, stderr=subprocess.DEVNULL)
    approximate = with_tool(tool, path, ["--approx"], seconds)
    results = {
        "pyAgrum": with_library("pyagrum", copy, seconds),
        "sdpn --approx": approximate,
        "sdpn": with_tool(tool, path, [], seconds) if approximate else None,
    }
    if importlib.util.find_spec("sdpn"):
        results["package"] = (
            with_library("package", copy, seconds) if approximate and results["pyAgrum"] else None
        )
    return results


def summarise(rows: list[dict[str, Solved | None]]) -> None:
    print(f"\npyAgrum answers {sum(row['pyAgrum'] is not None for row in rows)} of {len(rows)}.")
    for name in list(rows[0])[1:]:
        pairs = [(ours, theirs) for row in rows if (ours := row[name]) and (theirs := row["pyAgrum"])]
        others = sum(row[name] is not None and row["pyAgrum"] is None for row in rows)
        differing = sum(not math.isclose(ours.value, theirs.value, rel_tol=1e-6) for ours, theirs in pairs)
        ratio = (
            statistics.geometric_mean(theirs.seconds / ours.seconds for ours, theirs in pairs) if pairs else 0
        )
        print(
            f"{name} proves {len(pairs)} of those and {others} others, is {ratio:.2f} times as fast in "
            f"geometric mean, and finds another value on {differing}."
        )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--bin", type=Path, default=Path(__file__).resolve().parents[2] / "build" / "bin")
    parser.add_argument(
        "--seconds", type=float, default=10, help="of processor time, for each run (default: 10)"
    )
    parser.add_argument("--library", choices=LIBRARIES, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.library:
        time_library(options.library, str(options.files[0]))
        return
    rows: list[dict[str, Solved | None]] = []
    with tempfile.TemporaryDirectory() as scratch:
        for path in options.files:
            row = measure(path, options.bin / "sdpn", options.seconds, Path(scratch))
            if not rows:
                print("| diagram | " + " | ".join(row) + " |\n" + "|---" * (1 + len(row)) + "|")
            cells = [
                f"{solved.seconds * 1000:.3g} ms: {solved.value:.7g}" if solved else ""
                for solved in row.values()
            ]
            print(f"| {path.name} | " + " | ".join(cells) + " |", flush=True)
            rows.append(row)
    summarise(rows)


if __name__ == "__main__":
    main()
