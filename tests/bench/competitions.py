"""The solver on the competitions' instances, beside each task's peer, in processor time on one thread."""
import glob
import gzip
import json
import lzma
import math
import os
import random
import re
import resource
import shutil
import statistics
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

from timing import row, table

SECONDS = 10
BYTES = 8 << 30


def processor_seconds(pid):
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def limited(command):
    """Its output, and its processor time; nothing in place of the output if it failed or was stopped. The time is watched
    from here, since RLIMIT_CPU counts ticks, and under load can end a run well before its time."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    with open("stdout", "wb") as output, subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (BYTES, BYTES))) as process:
        while process.returncode is None:
            try:
                process.wait(0.1)
            except subprocess.TimeoutExpired:
                if processor_seconds(process.pid) > SECONDS:
                    process.kill()
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    has_answered = process.returncode in (0, 10, 20) and seconds <= SECONDS  # a SAT solver's status is its verdict
    return Path("stdout").read_text(errors="replace") if has_answered else "", seconds


def plain_formula(path):
    """A copy that both sides read alike: unpacked, with a true header, without SATLIB's trailer, and with Cachet's weights
    in the form of the model counting competition."""
    with {".gz": gzip.open, ".xz": lzma.open}.get(Path(path).suffix, open)(path, "rt", errors="replace") as file:
        lines = [words for line in re.split(r"^%", file.read(), flags=re.M)[0].splitlines() if (words := line.split())]
    variables = int(next(words[2] for words in lines if words[0] == "p"))
    literals = [word for words in lines if words[0][0] not in "cpw" for word in words]
    directives = [" ".join(words) for words in lines if words[:2] in (["c", "p"], ["c", "t"], ["c", "ind"])]
    if cachet := {int(words[1]): Decimal(words[2]) for words in lines if words[0] == "w"}:
        for variable in range(1, variables + 1):
            weight = cachet.get(variable, Decimal("0.5"))
            directives += [f"c p weight {sign}{variable} {Decimal(1) if weight == -1 else own:f} 0" for sign, own in (("", weight), ("-", 1 - weight))]
    clauses = "".join(word + ("\n" if word == "0" else " ") for word in literals)
    Path("plain.cnf").write_text("\n".join([f"p cnf {variables} {literals.count('0')}", *directives, clauses]))
    return "plain.cnf"


def log10_of(number):
    return float(Decimal(number).log10())


def ours(task, path):
    """A verdict counts as the value 1 or 0."""
    flags = {"mpe": ["--approx", "--mpe"], "wmc": ["--approx", "--from", "wmc"], "sat": ["--decide"]}.get(task, ["--approx"])
    output, seconds = limited(["sdpn", "solve", path, "--json", "--threads", "1", *flags])
    return log10_of(json.loads(output, parse_float=Decimal)["exceeds" if task == "sat" else "approx"]) if output else None, seconds


def gpmc(path):
    """Left alone, it can spend the whole limit on its tree decomposition."""
    return ["gpmc", "--mode", "wmc" if "c p weight" in Path(path).read_text() else "mc", "--td-time", "0.5", path]


def merlin(task):
    return lambda path: ["merlin", "-f", path, "-e", path + ".evid", *["-q", path + ".query"] * (task == "MMAP"), "-a", "bte", "-t", task, "-o", "theirs"]


def from_natural(logarithm):
    return float(logarithm) / math.log(10)


# Per task: the peer's command, where its output has the proven value, and that value's logarithm to base 10.
PEERS = {
    "mpe": (lambda path: ["toulbar2", path, path + ".evid"], r"^Optimum:.* energy: (\S+)", lambda energy: -from_natural(energy)),
    "mmap": (merlin("MMAP"), r"^Value\n(\S+)", from_natural),
    "pr": (merlin("PR"), r"^PR\n(\S+)", from_natural),
    "ssat": (lambda path: ["SharpSSAT", "-s", "-p", path], r"satisfying probability\s*= (\S+)", log10_of),
    "wmc": (gpmc, r"^c s exact arb (?:int|prec-sci) (\S+)", log10_of),
    "sat": (lambda path: ["cadical", "-q", "-n", path], r"^s (\S*SATISFIABLE)", lambda verdict: log10_of(verdict == "SATISFIABLE")),
}


def theirs(task, path):
    command, pattern, convert = PEERS[task]
    if not shutil.which(command(path)[0]):
        return None, 0
    output, seconds = limited(command(path))
    found = re.search(pattern, output, re.M)
    return convert(found[1]) if found else None, seconds


def competitions(options):
    """A run that is stopped counts with the whole limit in the ratio."""
    totals = []
    table(f"Competition instances, {SECONDS} s each", "Task", "Instance", "log10", "sdpn", "Peer", "Peer's log10")
    for task, pattern in options.instances:
        paths = sorted(glob.glob(str(options.origin / pattern), recursive=True))
        if not paths:
            sys.exit(f"no file matches {pattern}")
        runs = []
        for path in random.Random(options.seed).sample(paths, min(options.sample or len(paths), len(paths))):
            given = plain_formula(path) if task in ("wmc", "sat") else path
            (value, seconds), (other, peer_seconds) = ours(task, given), theirs(task, given)
            runs.append((value, other, seconds if value is not None else SECONDS, peer_seconds if other is not None else SECONDS))
            row(task, path.rsplit("/", 1)[-1], value, f"{seconds:.3f} s", f"{peer_seconds:.3f} s", other)
        ratios = [peer / own for value, other, own, peer in runs if value is not None or other is not None]
        totals.append((task, len(runs), *(sum(run[side] is not None for run in runs) for side in (0, 1)),
                       f"{statistics.geometric_mean(ratios):.1f}" if ratios else "",
                       sum(None not in run and abs(run[0] - run[1]) > 1e-3 for run in runs)))
    table("In all", "Task", "Instances", "sdpn proves", "The peer proves", "Its time over ours, where either does", "Values that differ")
    for total in totals:
        row(*total)
