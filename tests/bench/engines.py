"""Sets `auto` beside the best single engine, and beside an earlier build."""

import argparse
import os
import shlex
import signal
import statistics
import subprocess
from collections.abc import Iterator
from pathlib import Path

from solving import family, listed
from timing import once, row, table

LIMIT = 10.0
FACTOR, SLACK = 3.0, 0.05
FAMILIES = {
    "n1": 3000,
    "n2": 3000,
    "n3": 3000,
    "fcon": 3000,
    "safc": 500,
    "workflow": 1000,
    "process": 100,
    "bayes": 100,
    "3sat": 120,
}
IMAGES = {
    "net": ("pnml2safc", "pnml2bn | bn2pnml", "pnml2bn"),
    "bayes": ("bn2pnml",),
    "3sat": ("cnf2pnml", "cnf2pnml | pnml2bn"),
}


def processor_time(command: list[str], limit: float) -> float | None:
    """None if the command fails or needs more. Unlike RLIMIT_CPU, this timer takes fractions of a second."""
    child = subprocess.Popen(
        command,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: signal.setitimer(signal.ITIMER_PROF, limit),
    )
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    return usage.ru_utime + usage.ru_stime if child.returncode == 0 else None


def with_images(name: str, path: str, kind: str) -> Iterator[tuple[str, str]]:
    yield name, path
    for route in IMAGES.get(kind, IMAGES["net"]):
        steps = " | ".join(f"{step} --max-size 200000" for step in route.split(" | "))
        made = once(["bash", "-o", "pipefail", "-c", f"<{shlex.quote(path)} {steps}"], "image", 20)
        if not made.failure and Path("image").read_bytes() != Path(path).read_bytes():
            yield f"{name}, {route.replace(' | ', ', ')}", "image"


def instances(options: argparse.Namespace) -> Iterator[tuple[str, str]]:
    if options.nets or options.questions:
        for questions, kind, suffix in (
            (options.nets, "net", "pnml"),
            (options.questions, "bayes", "xmlbif"),
        ):
            for source, *flags in listed(questions) if questions else []:
                if not once(["sdpn", "convert", source, *flags, "-o", f"asked.{suffix}"]).failure:
                    yield from with_images(source.name, f"asked.{suffix}", kind)
        return
    for name, size in FAMILIES.items():
        for seed in range(2):
            yield from with_images(f"{name} {size}, seed {seed}", family(name, size, seed=seed), name)


def shown(seconds: float | None) -> str:
    return "" if seconds is None else f"{seconds:.3f}"


def engines(options: argparse.Namespace) -> None:
    table(
        "Processor seconds, with one thread", "Instance", "auto", "An engine beyond the target", "--baseline"
    )
    missed, count, speedups = 0, 0, []
    for name, path in instances(options):
        solve = ["solve", path, "--threads", "1"]
        auto = processor_time(["sdpn", *solve], LIMIT)
        # An engine need only run for as long as it could still beat the target.
        to_beat = ((auto or LIMIT) - SLACK) / FACTOR
        better = []
        for engine in ("graph", "rewrite", "smt") if to_beat > 0.005 else ():
            seconds = processor_time(["sdpn", *solve, "--engine", engine], to_beat)
            if seconds is not None and seconds < to_beat:
                better.append(f"{engine} {shown(seconds)}")
        earlier = (
            processor_time([str(options.baseline / "sdpn"), *solve], LIMIT) if options.baseline else None
        )
        if auto or earlier:
            speedups.append((earlier or LIMIT) / (auto or LIMIT))
        count += 1
        missed += bool(better)
        row(name, shown(auto) or "unfinished", ", ".join(better), shown(earlier))
    target = f"at most {FACTOR:g} times the best engine's time plus {SLACK} s"
    print(f"\nOn {count - missed} of {count}, auto takes {target}.")
    if options.baseline:
        print(
            f"The baseline's time over ours is {statistics.geometric_mean(speedups):.2f} in geometric mean."
        )
