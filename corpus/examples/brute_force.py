#!/usr/bin/env python3
"""The paper's baseline: evaluates the rewritten reward function under every policy, in floating point.

It reads a script of `pnml2smt --encoding paper`, and answers as an SMT solver does.
"""

import itertools
import math
import re
import sys
from collections.abc import Callable, Iterator

Values = dict[str, float]
Term = Callable[[Values], float]
OPERATORS: dict[str, Callable[[list[float]], float]] = {
    "+": sum,
    "*": math.prod,
    "-": lambda x: x[0] - sum(x[1:]) if x[1:] else -x[0],
    "/": lambda x: x[0] / x[1] if x[1] else 0,  # the script never uses a quotient by 0
    "=": lambda x: x[0] == x[1],
    "ite": lambda x: x[1] if x[0] else x[2],
}


def term_of(word: str, words: Iterator[str]) -> Term:
    if word == "(":
        operator = OPERATORS[next(words)]
        operands = [term_of(first, words) for first in iter(words.__next__, ")")]
        return lambda values: operator([operand(values) for operand in operands])
    if word[0].isdigit():
        number = float(word)
        return lambda _: number
    return lambda values: values[word]


def parsed(text: str) -> Term:
    words = iter(re.findall(r"[()]|[^\s()]+", text))
    return term_of(next(words), words)


with open(sys.argv[1], encoding="utf-8") as file:
    script = file.read()
switches = dict(re.findall(r"^\(declare-const (on_\S+) (\w+)\)$", script, re.M))
equations = re.findall(r"^\(assert \(= (\w+) (.*)\)\)$", script, re.M)
definitions = [(name, parsed(text)) for name, text in equations]
threshold = parsed(re.findall(r"^\(assert \(> value (.*)\)\)$", script, re.M)[0])({})


def value_of(policy: tuple[int, ...]) -> float:
    values: Values = dict(zip(switches, policy, strict=True))
    for name, term in definitions:
        values[name] = term(values)
    return values["value"]


best = max(itertools.product((0, 1), repeat=len(switches)), key=value_of)
if value_of(best) > threshold:
    print("sat")
    for (name, sort), state in zip(switches.items(), best, strict=True):
        print(f"(define-fun {name} () {sort} {state if sort == 'Int' else str(bool(state)).lower()})")
else:
    print("unsat")
