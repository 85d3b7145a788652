"""The readers', writers' and reductions' figures."""
import os
import shlex
import shutil
import statistics
from dataclasses import replace
from pathlib import Path

from solving import family
from timing import best, make, once, ratio, row, table, touch

WEKA = "/usr/share/java/weka.jar"


def megabytes(path):
    return f"{os.path.getsize(path) / 1e6:.0f} MB"


def beside(work, ours, name, command):
    theirs = best(*command, output="theirs") if command and shutil.which(command[0]) else None
    row(work, ours, f"{name}, {theirs or 'absent'}", f"{ours.seconds / theirs.seconds:.3g}" if theirs and not theirs.failure else "")


def files(options):
    table("Large files", "Work", "sdpn", "Peer", "Ours / theirs")
    net = family("n3", 100_000)
    copied = best("sdpn", "convert", net, "--to", "pnml")
    beside(f"PNML to PNML, {megabytes(net)}", copied, "xmllint --stream", ("xmllint", "--stream", "--noout", net))
    memory = copied.peak_bytes / os.path.getsize(net)

    bif = make("large.bif", "sdpn", "convert", options.network or family("bayes", 400, "--states", 11, "--parents", 2), "--to", "bif")
    if options.network and options.network.suffix == ".bif":
        bif = options.network
    other = shlex.split(options.bif_peer) + [bif, "theirs.xmlbif"] if options.bif_peer else None
    beside(f"BIF to XMLBIF, {megabytes(bif)}", best("sdpn", "convert", bif, "--to", "xmlbif"), "--bif-peer", other)

    xmlbif = make("large.xmlbif", "sdpn", "convert", bif, "--to", "xmlbif")
    has_weka = os.path.exists(WEKA) and shutil.which("javac")
    if has_weka:
        make("compiled", "javac", "-cp", WEKA, "-d", ".", Path(__file__).parents[1] / "support" / "WekaTables.java")
    weka = ("java", "-cp", f".:{WEKA}", "WekaTables", xmlbif) if has_weka else None
    beside(f"XMLBIF to XMLBIF, {megabytes(xmlbif)}", best("sdpn", "convert", xmlbif, "--to", "xmlbif"), "Weka", weka)
    print(f"\nPeak memory on the PNML file: {memory:.1f} times its size.")


def slpn_chain(cells):
    """No tool of ours writes this format. Each cell has two transitions from its place to the next."""
    transitions = (f"label a{cell}\n{weight}\n1\n{cell}\n1\n{cell + 1}\n" for cell in range(cells) for weight in ("1/3", "2/3"))
    path = Path(f"{cells}.slpn")
    with path.open("w", encoding="utf-8") as file:
        file.write(f"stochastic labelled Petri net\n{cells + 1}\n1\n" + "0\n" * cells + f"{2 * cells}\n")
        file.writelines(transitions)
    return path


def linear_work(size):
    """Each job on inputs of that many cells, variables or clauses."""
    net, formula = family("n3", size), family("3sat", size // 4, "--ratio", 4)
    network = family("bayes", size, "--treewidth", 1)
    yield "PNML to PNML", ("sdpn", "convert", net, "--to", "pnml")
    yield "PNML to PIPE", ("sdpn", "convert", net, "--to", "pipe")
    yield "slpn to PNML", ("sdpn", "convert", slpn_chain(size), "--to", "pnml")
    for name in ("bif", "xmlbif", "uai", "hugin"):
        yield f"{name} to {name}", ("sdpn", "convert", make(f"{size}-{name}", "sdpn", "convert", network, "--to", name), "--to", name)
    yield "DIMACS to DIMACS", ("sdpn", "convert", formula, "--to", "dimacs")
    yield "DIMACS to SMT-LIB", ("sdpn", "convert", formula, "--to", "smt2")
    clauses = make(f"{size}-smt2", "sdpn", "convert", formula, "--to", "smt2")
    yield "smt2cnf, clauses", ("smt2cnf", clauses)
    yield "smt2cnf, through z3", ("smt2cnf", make(f"{size}-defined", "sed", "/^(set-logic/a (define-fun unused () Bool true)", clauses))
    yield "cnf2pnml", ("cnf2pnml", formula)
    yield "bn2pnml", ("bn2pnml", family("bayes", size // 4, "--treewidth", 1))  # up to four cells a variable
    yield "bnsplit", ("bnsplit", family("bayes", size // 10, "--treewidth", 3))
    yield "pnml2bn", ("pnml2bn", net)
    yield "pnml2smt", ("pnml2smt", net)
    yield "info on PIPE", ("sdpn", "info", make(f"{size}.pipe", "sdpn", "convert", net, "--to", "pipe"))
    yield "info on a net's SMT-LIB", ("sdpn", "info", make(f"{size}.enc", "pnml2smt", net))


def one_round(small, large):
    """The mean of ten small runs, and a large one. Both take about as long, so neither can pick a quieter moment."""
    once(small, "/dev/null")
    runs = [once(small, "/dev/null") for _ in range(10)]
    touch(10 * runs[0].peak_bytes)
    large_run = once(large, "/dev/null", limit=600)
    assert not any(run.failure for run in (*runs, large_run)), f"{small} or {large} failed"
    return replace(runs[0], seconds=statistics.mean(run.seconds for run in runs)), large_run


def scaling(options):
    table(f"Ten times the input, up to {options.size:,} cells, variables or clauses", "Work", "The larger", "Time, best", "Time, median", "Memory")
    for (work, small), (_, large) in zip(linear_work(options.size // 10), linear_work(options.size)):
        rounds = [one_round(small, large) for _ in range(3)]
        while len(rounds) < 9 and rounds[0][1].seconds < 0.1:
            rounds.append(one_round(small, large))
        smalls, larges = (sorted(runs, key=lambda run: run.seconds) for runs in zip(*rounds))
        middle = len(rounds) // 2
        row(work, larges[0], ratio(larges[0], smalls[0]), ratio(larges[middle], smalls[middle]), f"{larges[0].peak_bytes / smalls[0].peak_bytes:.1f}")


def start(_options):
    table("A tiny file", "Program", "Time", "Over the empty C++ program")
    Path("empty.cpp").write_text("int main() {}\n", encoding="utf-8")
    make("compiled-empty", "c++", "-O2", "empty.cpp", "-o", "empty")
    examples = Path(__file__).parents[2] / "corpus" / "examples"
    inputs = {"cnf2pnml": "formula.cnf", "bn2pnml": "dmap.bif", "bnsplit": "dmap.bif", "pnml2bn": "safc.pnml", "pnml2smt": "safc.pnml",
              "pnml2mdp": "safc.pnml", "pnml2cnf": "safc.pnml", "sdpn solve": "safc.pnml"}
    commands = {"`int main() {}`": ("./empty",)} | {tool: (*tool.split(), examples / name) for tool, name in inputs.items()}
    commands["smt2cnf, clauses"] = ("smt2cnf", make("clauses", "sdpn", "convert", examples / "formula.cnf", "--to", "smt2"))
    commands["smt2cnf, bit-vectors"] = ("smt2cnf", examples / "factors.smt2")
    # In rounds, so that all see the same drift of the machine.
    rounds = [[best(*command, runs=10) for command in commands.values()] for _ in range(30)]
    fastest = [min(runs, key=lambda run: run.seconds) for runs in zip(*rounds)]
    for name, run in zip(commands, fastest):
        row(name, run, ratio(run, fastest[0]))
