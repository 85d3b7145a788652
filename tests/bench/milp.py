#!/usr/bin/env python3
"""What HiGHS makes of the LP files, with one thread and no gap. Limits and times are processor time."""

import argparse
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from timing import make, row, table

LIMIT = 10


@dataclass(frozen=True)
class Attempt:
    """`value` is that of the witness which the solver calls the best; None if it has proved nothing."""

    seconds: float
    value: Fraction | None = None
    converting: float = 0
    warned: bool = False


def timed(*command: str) -> tuple[float, subprocess.CompletedProcess[str]]:
    before = sum(os.times()[2:4])
    done = subprocess.run(
        ("prlimit", f"--cpu={LIMIT}", *command), capture_output=True, text=True, check=False
    )
    return sum(os.times()[2:4]) - before, done


def lifted(question: Sequence[str], answer: str) -> Fraction | None:
    done = subprocess.run(
        ("sdpn", "lift", *question, answer, "--json"), capture_output=True, text=True, check=False
    )
    return None if done.returncode else Fraction(json.loads(done.stdout)["value"])


def by_highs(question: Sequence[str]) -> Attempt:
    converting, written = timed("sdpn", "convert", *question, "-o", "q.lp")
    if written.returncode:
        return Attempt(LIMIT, None, converting)
    Path("exact.txt").write_text("mip_rel_gap = 0\nmip_abs_gap = 0\nthreads = 1\n", encoding="utf-8")
    seconds, solved = timed("highs", "q.lp", "--options_file", "exact.txt", "--solution_file", "q.sol")
    proved = solved.returncode >= 0 and re.search(r"Status +Optimal", solved.stdout)
    return Attempt(
        seconds, lifted(question, "q.sol") if proved else None, converting, "coefficient" in written.stderr
    )


def by_z3(question: Sequence[str]) -> Attempt:
    if timed("sdpn", "convert", *question, "--maximize", "-o", "q.smt2")[1].returncode:
        return Attempt(LIMIT)
    seconds, solved = timed("z3", "q.smt2")
    Path("q.out").write_text(solved.stdout, encoding="utf-8")
    return Attempt(seconds, lifted(question, "q.out") if solved.stdout.startswith("sat") else None)


def by_sdpn(question: Sequence[str]) -> Attempt:
    seconds, solved = timed("sdpn", "solve", *question, "--json")
    return Attempt(seconds, None if solved.returncode else Fraction(json.loads(solved.stdout)["value"]))


def summary(attempts: Sequence[Attempt]) -> str:
    times = [attempt.seconds for attempt in attempts if attempt.value is not None]
    return f"{len(times)} of {len(attempts)}" + (
        f", median {statistics.median(times):.2f} s" if times else ""
    )


def listed(path: Path, group: str) -> Iterator[tuple[list[str], Fraction]]:
    for line in path.read_text(encoding="utf-8").splitlines():
        case = json.loads(line)
        if case["group"] == group:
            _, _, source, *flags = case["pipe"][0]
            question = [str(path.parent / source), *(flag for flag in flags if flag != "--json")]
            yield question, Fraction(case["expect"]["value"])


def known(options: argparse.Namespace) -> None:
    table(
        "Questions with known optima",
        "Group",
        "Exact optimum",
        "Another value",
        "Warned",
        "Slowest conversion",
    )
    for path, group in options.cases:
        results = [
            (by_highs(question), optimum) for question, optimum in listed(Path(options.origin, path), group)
        ]
        row(
            group,
            summary(
                [attempt if attempt.value == optimum else Attempt(LIMIT) for attempt, optimum in results]
            ),
            sum(attempt.value not in (None, optimum) for attempt, optimum in results),
            sum(attempt.warned for attempt, _ in results),
            f"{max(attempt.converting for attempt, _ in results):.2f} s",
        )


def compare(recipes: Sequence[str], seeds: int, *, with_z3: bool) -> None:
    columns = (
        "HiGHS",
        "Slowest conversion",
        "sdpn solve",
        "Same value, of both proved",
        "z3" if with_z3 else "",
    )
    table(f"Proved within {LIMIT} s, seeds 1 to {seeds}", "sdpn gen", *filter(None, columns))
    for recipe in recipes:
        words = [(*recipe.split(), "--seed", str(seed)) for seed in range(1, seeds + 1)]
        questions = [[make("-".join(each), "sdpn", "gen", *each)] for each in words]
        theirs, ours = ([solver(question) for question in questions] for solver in (by_highs, by_sdpn))
        both = [(one.value, other.value) for one, other in zip(theirs, ours, strict=True)]
        same = [one == other for one, other in both if None not in (one, other)]
        slowest = f"{max(attempt.converting for attempt in theirs):.2f} s"
        z3 = [summary([by_z3(question) for question in questions])] if with_z3 else []
        row(recipe, summary(theirs), slowest, summary(ours), f"{sum(same)} of {len(same)}", *z3)


def medium(_options: argparse.Namespace) -> None:
    compare(("process --size 1000", "safc --size 500"), 10, with_z3=False)


def large(options: argparse.Namespace) -> None:
    networks = [f"bayes --size 100 --evidence 10 --map {count}" for count in (20, 30, 50)]
    compare(("process --size 3000", "workflow --size 1000", *networks), options.seeds, with_z3=True)


def main() -> None:
    sections = {section.__name__: section for section in (known, medium, large)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="+", choices=sections)
    parser.add_argument("--bin", type=Path, default=Path(__file__).resolve().parents[2] / "build" / "bin")
    parser.add_argument(
        "--cases",
        nargs=2,
        action="append",
        default=[],
        metavar=("FILE", "GROUP"),
        help="for known: JSON lines with `group`, a solve command in `pipe`, and `value` in `expect`",
    )
    parser.add_argument("--seeds", type=int, default=3, help="for large (default: 3)")
    parser.set_defaults(origin=Path.cwd())
    options = parser.parse_args()
    sys.set_int_max_str_digits(0)
    os.environ["PATH"] = f"{options.bin.resolve()}{os.pathsep}{os.environ['PATH']}"
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for name in options.sections:
            sections[name](options)


if __name__ == "__main__":
    main()
