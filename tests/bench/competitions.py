"""The solver on the competitions' instances, beside each task's peer, in processor time on one thread."""
import glob
import json
import math
import random
import re
import resource
import shutil
import statistics
import subprocess
from decimal import Decimal

from timing import row, table

SECONDS = 10
BYTES = 8 << 30


def limited(command):
    """Its output, and its processor time; None in place of the output if it was stopped."""
    def limit():
        resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))
        resource.setrlimit(resource.RLIMIT_AS, (BYTES, BYTES))
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", preexec_fn=limit, check=False)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return done.stdout if done.returncode == 0 else None, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def log10_of(number):
    return float(Decimal(number).log10())


def ours(task, path):
    output, seconds = limited(["sdpn", "solve", path, "--approx", "--json", "--threads", "1", *["--mpe"] * (task == "mpe")])
    return output and log10_of(json.loads(output, parse_float=Decimal)["approx"]), seconds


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
}


def theirs(task, path):
    command, pattern, convert = PEERS[task]
    if not shutil.which(command(path)[0]):
        return None, 0
    output, seconds = limited(command(path))
    found = re.search(pattern, output or "", re.M)
    return convert(found[1]) if found else None, seconds


def competitions(options):
    """A run that is stopped counts with the whole limit in the ratio."""
    totals = []
    table(f"Competition instances, {SECONDS} s each", "Task", "Instance", "log10", "sdpn", "Peer", "Peer's log10")
    for task, pattern in options.instances:
        paths = sorted(glob.glob(str(options.origin / pattern)))
        runs = []
        for path in random.Random(0).sample(paths, min(options.sample or len(paths), len(paths))):
            (value, seconds), (other, peer_seconds) = ours(task, path), theirs(task, path)
            runs.append((value, other, seconds if value is not None else SECONDS, peer_seconds if other is not None else SECONDS))
            row(task, path.rsplit("/", 1)[-1], value, f"{seconds:.3f} s", f"{peer_seconds:.3f} s", other)
        ratios = [peer / own for value, other, own, peer in runs if value is not None or other is not None]
        totals.append((task, len(runs), *(sum(run[side] is not None for run in runs) for side in (0, 1)),
                       f"{statistics.geometric_mean(ratios):.1f}" if ratios else "",
                       sum(None not in run and abs(run[0] - run[1]) > 1e-3 for run in runs)))
    table("In all", "Task", "Instances", "sdpn proves", "The peer proves", "Its time over ours, where either does", "Values that differ")
    for total in totals:
        row(*total)
