"""The solver's figures."""
import json
import math
import re
import shlex
import shutil
import statistics
from dataclasses import replace
from pathlib import Path

from timing import best, make, ratio, row, table


def family(name, size, *dials, seed=0):
    return make("-".join(map(str, (name, size, seed, *dials))), "sdpn", "gen", name, "--size", size, "--seed", seed, *dials)


def answer():
    return json.loads(Path("stdout").read_text(encoding="utf-8"))


def time_to_read(net):
    """`info` would analyse the net; this stops once it is read, and finds that the place does not exist."""
    return min(best("sdpn", "value", net, "--mark", "?" * 300).seconds for _ in range(3))


def chains(_options):
    table("The paper's families, exactly", "Net", "solve", "Baseline", "Ratio", "Ten times the cells cost")
    for name in ("n1", "n3"):
        solved = best("sdpn", "solve", family(name, 100_000), "--json")
        converted = best("sdpn", "convert", family(name, 100_000), "--to", "pnml")
        tenth = best("sdpn", "solve", family(name, 10_000), "--json")
        row(f"{name}, 100,000 cells", solved, f"convert, {converted}", ratio(solved, converted), f"{ratio(solved, tenth)} times")
    # With only penalties the best policy breaks off wherever it can, and each cell adds a bit to the answer.
    Path("penalties").write_text(re.sub('value="-?', 'value="-', Path(family("n2", 10_000)).read_text(encoding="utf-8")), encoding="utf-8")
    for net, rewards in ((family("n2", 10_000), "normal"), ("penalties", "negative")):
        run = best("sdpn", "solve", net, "--json")
        row(f"n2, 10,000 cells, {rewards} rewards: an answer of {len(answer()['value']) - 1:,} digits", run, "that n3 run", ratio(run, solved), "")


def sorted_over_seeds(name, size, *flags, limit):
    return sorted((best("sdpn", "solve", family(name, size, seed=seed), *flags, runs=2, limit=limit) for seed in range(5)), key=lambda run: run.seconds)


def paper(_options):
    smt = ("--engine", "smt", "--encoding")
    engines = {"elimination": ("--engine", "elimination"), "rewrite": ("--engine", "rewrite"), "smt, paper, deciding": (*smt, "paper", "--decide"),
               "smt, paper": (*smt, "paper"), "smt, linear": (*smt, "linear")}
    table("The paper's method at its largest sizes: the median and the slowest of five seeds", "Net", *engines)
    for name, size in (("n1", 25), ("n2", 15), ("n3", 9)):
        cells = []
        for flags in engines.values():
            runs = sorted_over_seeds(name, size, *flags, limit=60)
            cells.append(f"{runs[2]}; {runs[-1]}")
        row(f"{name}, {size} cells", *cells)


def nets(_options):
    table("Random nets: how many of five seeds are proved optimal in 5 s, and the median time", "Net", "auto", "smt")
    for name, size in (("workflow", 300), ("workflow", 1000), ("safc", 500), ("safc", 2000), ("fcon", 3000)):
        cells = []
        for engine in ("auto", "smt"):
            runs = sorted_over_seeds(name, size, "--engine", engine, limit=5)
            cells.append(f"{sum(not run.failure for run in runs)}; {runs[2]}")
        row(f"{name}, {size:,}", *cells)


def listed(path):
    """A file with one question a line: an input's path, from the file's folder, and its flags."""
    lines = [shlex.split(line) for line in path.read_text(encoding="utf-8").splitlines() if line.strip()]
    return [[path.parent / source, *flags] for source, *flags in lines]


def questions(options):
    if not options.questions:
        return [[family("bayes", size, "--treewidth", width, "--states", 3, "--map", 5, "--evidence", 10)] for size in (100, 400) for width in (4, 8, 12)]
    return listed(options.questions)


def merlin(value):
    """Its run on q.uai, which fails if it found another value."""
    run = best("merlin", "-f", "q.uai", "-e", "q.uai.evid", "-q", "q.uai.query", "-a", "bte", "-t", "MMAP", "-o", "theirs", runs=2, limit=20)
    found = re.search(r"^Value\n(\S+)", Path("stdout").read_text(encoding="utf-8", errors="replace"), re.M)
    if not run.failure and not (found and abs(float(found[1]) - math.log(value)) < 1e-3):
        return replace(run, failure="another value")
    return run


def networks(options):
    table("Marginal MAP", "Network", "--approx", "Merlin", "Merlin / ours", "exact", "as a net", "reading the net", "net / (direct + reading)")
    speedups, detours = [], []
    for network, *flags in questions(options):
        for suffix in ("uai", "pnml"):
            best("sdpn", "convert", network, *flags, "-o", f"q.{suffix}", runs=1)
        ours = best("sdpn", "solve", "q.uai", "--approx", "--json")
        theirs = merlin(answer()["approx"]) if shutil.which("merlin") else None
        exact = best("sdpn", "solve", "q.uai", "--json", runs=2, limit=20)
        as_net = best("sdpn", "solve", "q.pnml", "--approx", "--json", runs=3)
        reading = time_to_read("q.pnml")
        detours.append(as_net.seconds / (ours.seconds + reading))
        if theirs and not theirs.failure and theirs.seconds > 0.1:
            speedups.append((theirs.seconds / ours.seconds, theirs.seconds / exact.seconds))
        row(Path(network).name, ours, theirs or "absent", ratio(theirs, ours) if theirs else "", exact, as_net, f"{reading * 1000:.0f} ms", f"{detours[-1]:.1f}")
    print(f"\nAs a net: {statistics.geometric_mean(detours):.1f} in geometric mean, {max(detours):.1f} at worst.")
    if speedups:
        approximate, exact = (statistics.geometric_mean(column) for column in zip(*speedups))
        print(f"Where Merlin finishes and takes over 0.1 s ({len(speedups)} questions), its time over ours is {approximate:.1f} in geometric mean, and {exact:.1f} with exact digits.")


def formulas(_options):
    table("FCON nets of random 3-SAT at ratio 4.26, proved optimal; ten seeds", "Variables", "Unsatisfiable", "Median", "Slowest")
    for size in (50, 100, 150):
        runs, unsatisfiable = [], 0
        for seed in range(10):
            runs.append(best("sdpn", "solve", make(f"fcon-{size}-{seed}", "cnf2pnml", family("3sat", size, seed=seed)), "--json", runs=2))
            unsatisfiable += not runs[-1].failure and not answer()["exceeds"]
        runs.sort(key=lambda run: run.seconds)
        row(size, unsatisfiable, runs[len(runs) // 2], runs[-1])


def processes(_options):
    table("Process models with a control per ten activities: how many of ten seeds are proved optimal in 10 s, and the median time", "Activities", "A reward per 5", "A reward per 50")
    for size in (100, 300, 1000):
        cells = []
        for percent in (20, 2):
            runs = sorted((best("sdpn", "solve", family("process", size, "--rewards", percent, seed=seed), runs=1, limit=10) for seed in range(10)), key=lambda run: run.seconds)
            cells.append(f"{sum(not run.failure for run in runs)}; {runs[5]}")
        row(f"{size:,}", *cells)
    table("The value of one policy, from 1,000 to 10,000 activities", "Seed", "The larger", "Time grows by", "Memory grows by")
    for seed in range(5):
        small, large = (best("sdpn", "value", family("process", size, seed=seed)) for size in (1000, 10_000))
        row(seed, large, ratio(large, small), f"{large.peak_bytes / small.peak_bytes:.1f}")
    table("Deciding safety", "Net", "info", "reading alone", "Ratio")
    for size in (10_000, 100_000):
        analysed = best("sdpn", "info", family("safc", size), runs=3)
        reading = time_to_read(family("safc", size))
        row(f"safc, {size:,}", analysed, f"{reading * 1000:.0f} ms", f"{analysed.seconds / reading:.1f}")
