"""Values and positional policies beside PRISM, which is given pnml2mdp's model and is not charged for making it."""
import re
import shutil
import statistics
from dataclasses import replace
from pathlib import Path

from solving import answer, family, listed
from timing import best, ratio, row, table

SECONDS = 10
# PRISM iterates until a step is small, which is no bound on its error.
TOLERANCE = 1e-2


def without_controls(flags):
    dropped = {at + step for at, flag in enumerate(flags) if flag == "--control" for step in (0, 1)}
    return [flag for at, flag in enumerate(flags) if at not in dropped]


def prism(question, value):
    """The faster of its default and its explicit engine, or None if there is no model to give it."""
    if best("pnml2mdp", *question, "--shift", "-o", "q.prism", runs=1, limit=SECONDS).failure:
        return None
    shift = re.search(r"subtract (\d+)(?:/(\d+))? from", Path("q.prism").read_text(encoding="utf-8"))
    shifted = value + (int(shift[1]) / int(shift[2] or 1) if shift else 0)
    runs = []
    for engine in ((), ("-explicit",)):
        run = best("prism", "q.prism", "q.prism.props", *engine, runs=1, limit=SECONDS)
        found = re.search(r"^Result: (\S+)", Path("stdout").read_text(encoding="utf-8", errors="replace"), re.M)
        if not run.failure and not (found and abs(float(found[1]) - shifted) <= TOLERANCE * max(1, abs(shifted))):
            run = replace(run, failure="another value" if found else "no result")
        runs.append(run)
    return min(runs, key=lambda run: (bool(run.failure), run.seconds))


def model_checker(options):
    if not shutil.which("prism"):
        return
    nets = listed(options.nets) if options.nets else [[family("process", size)] for size in (20, 50, 100)]
    ratios = {"value": [], "positional": []}
    table(f"Beside PRISM, {SECONDS} s each", "Net", "Question", "sdpn", "PRISM", "PRISM / ours")
    for net, *flags in nets:
        for name, command, question in (("value", ["value"], [net, *without_controls(flags)]), ("positional", ["solve", "--policy", "positional"], [net, *flags])):
            if name == "value" and not options.nets:
                continue  # a generated net has its controls in the file
            ours = best("sdpn", *command, *question, "--json", runs=3, limit=SECONDS)
            theirs = None if ours.failure else prism(question, answer()["approx"])
            if theirs and not theirs.failure:
                ratios[name].append(theirs.seconds / ours.seconds)
            row(Path(net).name, name, ours, theirs or "not run", ratio(theirs, ours) if theirs else "")
    table("In all", "Question", "Both answer", "PRISM's time over ours, geometric mean", "The least")
    for name, found in ratios.items():
        if found:
            row(name, len(found), f"{statistics.geometric_mean(found):.1f}", f"{min(found):.1f}")
