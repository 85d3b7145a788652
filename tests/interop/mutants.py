"""mutants.py SEED COUNT: edits each kind of target COUNT times at random, in a folder that holds the examples."""
import random
import re
import subprocess
import sys
from pathlib import Path

import meanings

SWITCHES = ("on_t1", "on_t5", "on_t6")
BOOLEANS = dict.fromkeys(SWITCHES, ("false", "true"))
INTEGERS = dict.fromkeys(SWITCHES, (0, 1))
VARIABLES = dict.fromkeys(("var1", "var2", "var3"), ("false", "true"))
# Five of the eight policies are worth more than this.
NET = "safc.pnml --threshold 1/3"

# The source with its question, the target, the flags that make it, and its meaning or a script's constants.
TARGETS = [
    (NET, "linear.smt2", "", BOOLEANS),
    (NET, "int.smt2", "--policy-vars int", INTEGERS),
    (NET, "paper.smt2", "--encoding paper", BOOLEANS),
    (NET, "maximize.smt2", "--maximize", BOOLEANS),
    ("formula.cnf", "clauses.smt2", "", VARIABLES),
    (NET, "circuit.cnf", "", meanings.dimacs),
    ("gates.smt2 --threshold 5", "symbols.cnf", "", meanings.dimacs),
    (NET, "net.bif", "", meanings.bif),
    ("dmap.bif", "copy.bif", "", meanings.bif),
    ("dmap.bif", "copy.xmlbif", "", meanings.xmlbif),
    ("dmap.bif --objective joint", "copy.uai", "", meanings.uai),
    (NET, "net.uai", "", meanings.uai),
    ("formula.cnf", "formula.pnml", "", meanings.pnml),
    (NET, "copy.pnml", "", meanings.pnml),
]

ADDITIONS = {
    ".smt2": ["(assert false)", "(assert (< value 0.7))", "(assert (not on_t6))", "(assert var2)", "(declare-const spare Real)",
              "(minimize value)", "(maximize v1)", "(maximize (- value))", "(assert-soft on_t6)", "(check-sat)", "(exit)", "(push 1)",
              "(pop 1)", "(reset-assertions)", '(echo "unsat")', "(set-logic QF_BV)", "(set-info :status unsat)",
              "(set-option :produce-models false)", "(set-option :rlimit 1)", "(get-value (value))", "; sdpn_threshold = 0"],
    ".cnf": ["c sdpn_threshold = 1", "c sdpn_symbol = 3 0 extra", "c p weight 1 0.5 0", "1 0", "%"],
    ".bif": ["property sdpn_map = true ;", "property sdpn_evidence = 0 ;", "property sdpn_objective = joint ;"],
    ".xmlbif": ["<PROPERTY>sdpn_map = true</PROPERTY>", "<PROPERTY>sdpn_evidence = 0</PROPERTY>"],
    ".pnml": ['<reward places="" value="1"/>', "<rate>2</rate>", "<controllable/>", "<initialMarking><text>1</text></initialMarking>"],
}
OPPOSITES = {">": "<=", "<=": ">", "=": "<=", "+": "*", "*": "+", "or": "and", "maximize": "minimize", "Int": "Real", "Bool": "Int",
             "true": "false", "conditional": "joint", "QF_LRA": "QF_BV", "QF_LIRA": "QF_LRA", "QF_NRA": "QF_LRA",
             "check-sat": "check-sat false", "-": ""}
WORD = r"[A-Za-z_][\w-]*|\d+|(?<=\()(?:<=|[>=+*])|-"


def mutated(text, suffix, rng):
    lines = text.splitlines(keepends=True)
    at = rng.randrange(len(lines))
    words = list(re.finditer(WORD, text))
    pick = lambda fits: rng.choice([word for word in words if fits(word[0])] or words)
    replaced = lambda word, new: text[:word.start()] + new + text[word.end():]
    is_name = lambda word: re.fullmatch(r"[A-Za-z_]+\w*\d|[a-d]", word)
    kind = rng.randrange(9)
    if kind == 0:
        del lines[at]
    elif kind == 1:
        lines.insert(rng.randrange(len(lines)), lines.pop(at))
    elif kind == 2:
        lines.insert(at, lines[at])
    elif kind == 3:
        lines.insert(at + 1, rng.choice(ADDITIONS.get(suffix, ["0"])) + "\n")
    elif kind == 4:
        word = pick(str.isdigit)
        return replaced(word, str(rng.choice([0, 1, 2, 3])))
    elif kind == 5:
        word = pick(OPPOSITES.__contains__)
        return replaced(word, OPPOSITES.get(word[0], "1"))
    elif kind == 6:
        return replaced(pick(is_name), rng.choice(["", pick(is_name)[0]]))
    else:
        one, other = (pick(is_name)[0] for _ in range(2))
        swap = lambda part: re.sub(WORD, lambda word: {one: other, other: one}.get(word[0], word[0]), part)
        return swap(text) if kind == 7 else "".join(lines[:at]) + swap("".join(lines[at:]))
    return "".join(lines)


def sdpn(command):
    return subprocess.run(["sdpn", *command.split()], capture_output=True, text=True)


def check(source, target, flags, meaning, rng, count):
    """Returns the number of unfaithful mutants that passed."""
    assert sdpn(f"convert {source} {flags} -o {target}").returncode == 0
    assert sdpn(f"verify {source} {target}").returncode == 0, target
    is_script = isinstance(meaning, dict)
    mean = (lambda: meanings.script(target, meaning)) if is_script else (lambda: meaning(target))
    expected = mean()
    files = sorted(Path().glob(target + "*"))
    statuses, missed = [], 0
    while len(statuses) < count:
        file = rng.choice(files)
        original = file.read_text()
        mutant = mutated(original, file.suffix, rng)
        if mutant == original:
            continue
        file.write_text(mutant)
        statuses.append(sdpn(f"verify {source} {target}").returncode)
        assert statuses[-1] in (0, 1, 2), mutant
        if statuses[-1] == 0:
            try:
                found = mean()
            except Exception:
                print(f"verify passes this {file}, which the evaluation cannot read:\n{mutant}")
                raise
            # A formula may go without its symbols.
            is_same = meanings.same_answers(expected, found) if is_script else found == expected
            if not is_same and not (meaning is meanings.dimacs and found == (*expected[:-1], [])):
                print(f"verify passes this {file}, whose meaning differs:\n{mutant}")
                missed += 1
        file.write_text(original)
    print(f"{target}: {statuses.count(0)} pass, {statuses.count(1)} mismatch, {statuses.count(2)} are refused")
    assert 1 in statuses, "no mutant got as far as the comparison"
    return missed


if __name__ == "__main__":
    generator = random.Random(int(sys.argv[1]))
    missed = [check(*target, generator, int(sys.argv[2])) for target in TARGETS]
    sys.exit(1 if any(missed) else 0)
