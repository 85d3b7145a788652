"""What outside solvers make of each encoding."""
import heapq
import json
import os
import shutil
import signal
from fractions import Fraction
from itertools import combinations
from pathlib import Path

from timing import make, once, row, table

SECONDS = 2


def min_fill_width(path):
    """Of a UAI file."""
    words = iter(Path(path).read_text(encoding="utf-8").split()[1:])
    around = [set() for _ in [next(words) for _ in range(int(next(words)))]]
    for _ in range(int(next(words))):
        for a, b in combinations([int(next(words)) for _ in range(int(next(words)))], 2):
            around[a].add(b)
            around[b].add(a)

    def score(v):
        return sum(len(around[v] - around[a]) - 1 for a in around[v]), len(around[v]), v

    scores = {v: score(v) for v in range(len(around))}
    heap = sorted(scores.values())
    width = 0
    while heap:
        top = heapq.heappop(heap)
        if scores.get(v := top[2]) != top:
            continue
        del scores[v]
        width = max(width, len(around[v]))
        for a in around[v]:
            around[a] = (around[a] | around[v]) - {a, v}
        for a in around[v].union(*(around[a] for a in around[v] if top[0])):
            scores[a] = score(a)
            heapq.heappush(heap, scores[a])
    return width


def solving(solver, *arguments):
    """In processor time, so that other work on the machine does not make a question look hard."""
    if not shutil.which(solver):
        return ""
    before = sum(os.times()[2:4])
    run = once(("prlimit", f"--cpu={SECONDS}", solver, *arguments), limit=60 * SECONDS)
    used = sum(os.times()[2:4]) - before
    return f"over {SECONDS} s" if run.failure in {f"status {-signal.SIGKILL}", f"status {-signal.SIGXCPU}"} else f"{used:.2f} s"


def widths(_options):
    table("pnml2bn without controls", "Family", "Size", "Width by min-fill")
    for family in ("safc", "fcon", "workflow"):
        for size in (300, 1000, 10000):
            net = make(f"{family}-{size}.pnml", "sdpn", "gen", family, "--size", size, "--seed", 1, "--control", 0)
            make(f"{net}.done", "pnml2bn", net, "-o", f"{net}.uai")
            row(family, size, min_fill_width(f"{net}.uai"))


def both_sides(source, encoding, solver, suffix):
    optimum = Fraction(json.loads(Path(make(f"{source}.json", "sdpn", "solve", source, "--json")).read_text(encoding="utf-8"))["value"])
    margin = Fraction(1, 2) if source.endswith(".cnf") else abs(optimum) / 100
    times = []
    for threshold, verdict in ((optimum - margin, "sat"), (optimum + margin, "unsat")):
        if once(("sdpn", "convert", source, "--via", "pnml", "--encoding", encoding, f"--threshold={threshold}", "-o", f"asked.{suffix}")).failure:
            return "too large"
        times.append(solving(solver, f"asked.{suffix}"))
        said = {line.lower().removeprefix("s ").removesuffix("isfiable") for line in Path("stdout").read_text(encoding="utf-8").splitlines()}
        assert said & {"sat", "unsat"} <= {verdict}, f"{solver} is wrong about {source}"
        assert verdict in said or not times[-1][:1].isdigit(), f"{solver} failed on {source}"
    return ", ".join(times)


def many_choices(_options):
    table("Networks of 100 variables: 1% below, 1% above the optimum", "MAP variables", "z3", "cvc5", "cadical")
    for count in (20, 30, 50):
        source = make(f"map-{count}.bif", "sdpn", "gen", "bayes", "--size", 100, "--seed", 1, "--map", count, "--evidence", 10)
        row(count, *(both_sides(source, "auto", *solver) for solver in (("z3", "smt2"), ("cvc5", "smt2"), ("cadical", "cnf"))))


def clause_counts(_options):
    table("cadical: just below, just above the most clauses that can hold", "Formula", "auto", "linear")
    for name, *recipe in (("pigeonhole 7", "pigeonhole", "--size", 7), ("3sat 20, ratio 8", "3sat", "--size", 20, "--ratio", 8, "--seed", 1)):
        source = make(f"{recipe[0]}-counted.cnf", "sdpn", "gen", *recipe)
        row(name, *(both_sides(source, encoding, "cadical", "cnf") for encoding in ("auto", "linear")))
