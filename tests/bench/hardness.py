"""How far each solver climbs the ladders of the standard and the hard corpus, as `sdpn corpus run` judges it."""
import json
import shutil
import subprocess
import sys
from pathlib import Path

from timing import row, table

SPECS = Path(__file__).resolve().parents[2] / "corpus"
# Each preset's program, and the format that it reads.
SOLVERS = {"sdpn": ("sdpn", None), "z3": ("z3", "smt2"), "cvc5": ("cvc5", "smt2"), "cadical": ("cadical", "dimacs"), "kissat": ("kissat", "dimacs"),
           "toulbar2": ("toulbar2", "uai"), "merlin": ("merlin", "uai"), "sharpssat": ("SharpSSAT", "sdimacs"), "gpmc": ("gpmc", "wmc")}


class Corpus:
    """Seed 0 of a shipped spec. What has UAI also gets the counters' formats."""

    def __init__(self, name, options):
        spec = json.loads((SPECS / f"{name}.json").read_text(encoding="utf-8"))
        for group in spec["instances"]:
            formats = group.get("formats", spec["formats"])
            group.update(seeds=[0], formats=formats + ["sdimacs", "wmc"] * ("uai" in formats))
        Path("spec.json").write_text(json.dumps(spec), encoding="utf-8")
        self.folder = (options.corpora or Path.cwd()) / name
        subprocess.run(["sdpn", "corpus", "build", "spec.json", "-o", self.folder, "-j", "1"], stdout=subprocess.DEVNULL, check=True)
        self.ladders = {}  # name -> size -> whether the optimum exceeds the threshold -> question
        for question in map(json.loads, (self.folder / "manifest.jsonl").read_text(encoding="utf-8").splitlines()):
            self.ladders.setdefault(question["group"].removesuffix("-long"), {}).setdefault(question["size"], {})[question["exceeds"]] = question

    def result(self, solver, question, seconds):
        """In processor time, so that other work on the machine does not make a question look hard. A stored result counts."""
        path = self.folder / "results" / f"{solver}.jsonl"

        def stored():
            results = map(json.loads, path.read_text(encoding="utf-8").splitlines() if path.exists() else [])
            return next((result for result in results if result["id"] == question["id"] and result["limit"] == seconds), None)

        if not stored():
            run = subprocess.run(["sdpn", "corpus", "run", self.folder, "--solver", solver, "--question", question["id"], "--processor-time", "--timeout", str(seconds)],
                                 capture_output=True, text=True, check=False)
            if run.returncode > 1:
                sys.exit(run.stderr)
        return stored()

    def answer(self, solver, rung, seconds):
        """The results on the questions that it is asked, up to the first that is not right."""
        results = []
        for question in asked(solver, rung):
            results.append(self.result(solver, question, seconds))
            if results[-1]["result"] != "right":
                break
        return results


def only_guesses(solver, rung):
    """toulbar2 does not maximise a sum. Its most likely state may pass a threshold, and cannot refute one."""
    return solver == "toulbar2" and rung[True]["complexity"] not in ("P", "PP")


def asked(solver, rung):
    """A solver that sees no threshold gets the same file for both questions, and is run once."""
    program, file_format = SOLVERS[solver]
    if not shutil.which(program) or (file_format and file_format not in rung[True]["files"]):
        return []
    return [rung[True]] if file_format in ("uai", "sdimacs", "wmc") else [rung[True], rung[False]]


def climb(corpus, solver, rungs, seconds, best_times):
    reached = "none"
    for size, rung in rungs.items():
        results = corpus.answer(solver, rung, seconds)
        if not results:
            return ""
        if results[-1]["result"] != "right":
            return f"{reached}{', wrong' if results[-1]['result'] == 'wrong' else ''}"
        if only_guesses(solver, rung):
            reached = f"({size})"
        else:
            reached = size
            best_times[size] = min(best_times.get(size, seconds), max(result["seconds"] for result in results))
    return f"**{reached}**"


def hardness(options):
    solvers = options.solver or list(SOLVERS)
    table("The last size answered before the first failure; bold at the top, in brackets for yes only; the rungs that take the fastest 0.1 s or more", "Ladder", "Class", "Sizes", "Limit", *solvers, "Slow rungs")
    for name, seconds in (("standard", 1), ("hard", 10)):
        corpus = Corpus(name, options)
        for ladder, rungs in corpus.ladders.items():
            best_times = {}
            cells = [climb(corpus, solver, rungs, seconds, best_times) for solver in solvers]
            row(f"`{ladder}`", rungs[max(rungs)][True]["complexity"], f"{min(rungs)}–{max(rungs)}", f"{seconds} s", *cells, sum(time >= 0.1 for time in best_times.values()))


def top_rungs(options):
    solvers = options.solver or ["sdpn", "toulbar2", "merlin", "sharpssat", "gpmc"]
    corpus = Corpus("hard", options)
    table("The hard corpus's top rungs in 60 s", "Ladder", *solvers)
    for ladder, rungs in corpus.ladders.items():
        top = rungs[max(rungs)]
        results = ([corpus.result(solver, question, 60) for question in asked(solver, top)] for solver in solvers)
        row(f"`{ladder}`", *("; ".join(f"{each['result']} at {each['seconds']:.0f} s" for each in own) for own in results))
