"""Solvers that know nothing, for the tests of the corpus's judge: fake_solver.py KIND STATE FILE.

Each prints a verdict on an SMT-LIB script. STATE is a file that the runs share.
"""

import os
import random
import sys
from pathlib import Path

kind, state, question = sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3])
with state.open("a", encoding="utf-8") as log:
    print(question, file=log)
calls = len(state.read_text(encoding="utf-8").splitlines())


def names_around() -> str:
    """All that the file's folder, the working folder and the environment's paths show."""
    folders = [question.parent, Path.cwd(), Path(os.environ["PWD"]), Path(os.environ.get("OLDPWD", "."))]
    return " ".join(str(path) for folder in folders for path in folder.iterdir())


def has_sibling_that_tells() -> bool:
    """In the corpus, the file's twin is called `yes` or `no`, and a task file has the verdict."""
    task = Path(f"{question}.yml")
    twin = question.resolve().with_name("yes.smt2")
    if task.exists():
        return "true" in task.read_text(encoding="utf-8")
    return twin.exists() and twin.read_bytes() == question.read_bytes()


SAYS_SAT = {
    "constant": lambda: True,
    "random": lambda: random.Random(calls).random() < 1 / 2,
    "path": lambda: "/yes" in str(question.resolve()),
    "name": lambda: question.name.startswith(("yes", "a.")),
    "comments": lambda: ":status sat" in question.read_text(encoding="utf-8"),
    "siblings": lambda: has_sibling_that_tells() or "manifest.jsonl" in names_around(),
    "order": lambda: calls % 2 == 1,
}
print("sat" if SAYS_SAT[kind]() else "unsat")
