#!/usr/bin/env python3
"""A SAT solver to start from. It reads a DIMACS file, and answers as in the SAT competition."""

import sys


def search(clauses: list[set[int]], model: list[int]) -> list[int] | None:
    while clauses and (shortest := min(clauses, key=len)):
        literal = min(shortest)
        if len(shortest) > 1 and (found := search([*clauses, {-literal}], model)) is not None:
            return found
        clauses = [clause - {-literal} for clause in clauses if literal not in clause]
        model = [*model, literal]
    return None if clauses else model


with open(sys.argv[1], encoding="utf-8") as file:
    clauses = [set(map(int, line.split()[:-1])) for line in file if line[0] not in "cp"]
model = search(clauses, [])
print("s UNSATISFIABLE" if model is None else f"s SATISFIABLE\nv {' '.join(map(str, model))} 0")
