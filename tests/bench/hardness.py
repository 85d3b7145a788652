"""How far outside solvers climb the standard corpus's ladders."""
import json
import shutil
import signal
from pathlib import Path

from timing import make, once, row, table

SPEC = Path(__file__).resolve().parents[2] / "corpus" / "standard.json"
SOLVERS = {"z3": "smt2", "cvc5": "smt2", "cadical": "dimacs"}
# The groups of one ladder, and which of an instance's two questions is asked.
LADDERS = ((("pigeonhole",), "no"), (("parity",), "no"), (("planted",), "yes"), (("maxsat",), "no"),
           (("fcon", "fcon-long"), "no"), (("safc", "safc-long"), "no"), (("bayes",), "no"), (("emajsat",), "no"))


def answers_within(seconds, solver, question):
    """In processor time, so that other work on the machine does not make a question look hard."""
    run = once(("prlimit", f"--cpu={seconds}", solver, Path("standard", question["files"][SOLVERS[solver]])), limit=20 * seconds)
    verdicts = {line.lower().removeprefix("s ").removesuffix("isfiable") for line in Path("stdout").read_text(encoding="utf-8").splitlines()} & {"sat", "unsat"}
    assert verdicts <= {"sat" if question["exceeds"] else "unsat"}, f"{solver} contradicts {question['id']}"
    out_of_time = {f"status {-signal.SIGKILL}", f"status {-signal.SIGXCPU}"}
    assert verdicts or run.failure in out_of_time, f"{solver} failed on {question['id']}: {run}"
    return bool(verdicts)


def climb(solver, rungs):
    if not shutil.which(solver) or SOLVERS[solver] not in rungs[0]["files"]:
        return ""
    reached = "none"
    for rung in rungs:
        if not answers_within(1, solver, rung):
            break
        reached = rung["size"]
    return f"{reached}; {'answers' if answers_within(60, solver, rungs[-1]) else 'fails'}"


def hardness(_options):
    make("built", "sdpn", "corpus", "build", SPEC, "-o", "standard")
    questions = [json.loads(line) for line in Path("standard/manifest.jsonl").read_text(encoding="utf-8").splitlines()]
    table("Seed 0: the size reached with 1 s a rung; the top rung in 60 s", "Ladder", "Question", "Sizes", *SOLVERS)
    for groups, side in LADDERS:
        rungs = [question for question in questions if question["group"] in groups and question["id"].endswith(f"-s0-{side}")]
        row(groups[0], side, f"{rungs[0]['size']} to {rungs[-1]['size']}", *(climb(solver, rungs) for solver in SOLVERS))
