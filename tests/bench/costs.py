"""Process models that have a cost on every activity, and whose runs must finish."""

import argparse
import random
import statistics

from solving import answer, family
from timing import best, make, row, table

LIMIT = 10


def with_costs(size: int, seed: int) -> str:
    net = family("process", size, seed=seed)
    best("sdpn", "info", net, "--activities", "--json", runs=1)
    prices = random.Random(seed)
    flags = [f"--cost={each['name']}={prices.randint(1, 40)}" for each in answer()["activities"]]
    return str(make(f"costs-{size}-{seed}", "sdpn", "convert", net, *flags, "--must-finish", "--to", "pnml"))


def costs(_options: argparse.Namespace) -> None:
    table(
        f"A cost on every activity, and --must-finish: ten seeds, {LIMIT} s each",
        *("Activities", "Proved", "Median", "Slowest", "explain over solve, median", "At most"),
    )
    for size in (100, 1000):
        runs, ratios = [], []
        for seed in range(10):
            net = with_costs(size, seed)
            runs.append(best("sdpn", "solve", net, "--json", runs=2, limit=LIMIT))
            if not runs[-1].failure:
                ratios.append(best("sdpn", "explain", net, "--json", runs=2).seconds / runs[-1].seconds)
        runs.sort(key=lambda run: run.seconds)
        figures = [f"{figure(ratios):.1f}" if ratios else "" for figure in (statistics.median, max)]
        row(f"{size:,}", len(ratios), runs[len(runs) // 2], runs[-1], *figures)
