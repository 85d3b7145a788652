#!/usr/bin/env python3
"""A SAT solver to start from: it reads the DIMACS file that it is given, and answers as in the SAT competition."""
import sys


def search(clauses: list[set[int]], model: list[int]) -> list[int] | None:
    while clauses:
        shortest = min(clauses, key=len)
        if not shortest:
            return None
        literal = min(shortest)
        if len(shortest) > 1 and (found := search([*clauses, {-literal}], model)) is not None:
            return found
        clauses, model = [clause - {-literal} for clause in clauses if literal not in clause], [*model, literal]
    return model


with open(sys.argv[1], encoding="utf-8") as file:
    solution = search([set(map(int, line.split()[:-1])) for line in file if line[0] not in "cp"], [])
print("s UNSATISFIABLE" if solution is None else f"s SATISFIABLE\nv {' '.join(map(str, solution))} 0")
