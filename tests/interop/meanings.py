"""What a small target means, found without sdpn. Each function takes the file's path, and gives a value to compare."""
import itertools
import math
import re
import subprocess
import xml.etree.ElementTree as xml
from fractions import Fraction
from pathlib import Path


def script(path, constants):
    """z3's verdict, and what it prints of the witness, as the script stands and under each setting of the constants."""
    text = Path(path).read_text().split("(exit)")[0]
    settings = [" ".join(f"(= {name} {value})" for name, value in zip(constants, values))
                for values in itertools.product(*constants.values())]
    outside = [f"(or (< {name} 0) (> {name} 1))" for name, values in constants.items() if values == (0, 1)]
    answers = []
    for demand in ["true"] + settings + outside:
        asked = text.replace("(check-sat", f"(assert (and true {demand}))(check-sat", 1)
        output = subprocess.run(["z3", "-in"], input=asked, capture_output=True, text=True).stdout
        lines = [line for line in output.splitlines() if "model is not available" not in line]
        verdicts = [line for line in lines if not line.startswith(("(", " ", ")")) or "error" in line]
        model = dict(re.findall(r"\((\w+) (\w+)\)", output))
        # Where a solver may choose among witnesses, only the verdict is fixed. A script need not ask for a model.
        is_fixed = demand in settings or (demand == "true" and "(maximize" in text)
        witness = [model.get(name) for name in constants] if is_fixed and verdicts == ["sat"] and "(get-value" in text else None
        answers.append((verdicts, witness))
    return answers


def same_answers(original, mutant):
    return all(a[0] == b[0] and b[1] in (None, a[1]) for a, b in zip(original, mutant))


def dimacs(path):
    lines = Path(path).read_text().splitlines()
    header = next(line for line in lines if line.startswith("p")).split()
    clauses = [set()]
    for word in " ".join(line for line in lines if not line.startswith(("c", "p"))).split():
        clauses[-1].add(int(word)) if int(word) else clauses.append(set())
    fields = [line.split() for line in lines if line.startswith("c sdpn_")]
    threshold = next((Fraction(field[3]) for field in fields if field[1] == "sdpn_threshold"), len(clauses) - 2)
    symbols = sorted(field[3:] for field in fields if field[1] == "sdpn_symbol")
    return header, sorted(map(sorted, clauses)), math.floor(threshold), symbols


def network(tables, evidence, chosen, conditional, threshold):
    """The value of each assignment. A table is its parents and a row of weights, by state, for each of their settings."""
    worlds, placed = [({}, Fraction(1))], set()
    while len(placed) < len(tables):
        name = next(name for name in tables if name not in placed and placed >= set(tables[name][0]))
        placed.add(name)
        parents, rows = tables[name]
        grown = []
        for world, chance in worlds:
            row = rows[tuple(world[parent] for parent in parents)]
            for state, weight in row.items():
                if weight and evidence.get(name, state) == state:
                    share = 1 if conditional and name in chosen else weight / sum(row.values())
                    grown.append(({**world, name: state}, chance * share))
        worlds = grown
    values = {}
    for world, chance in worlds:
        assignment = frozenset((name, world[name]) for name in chosen)
        values[assignment] = values.get(assignment, 0) + chance
    return values, threshold


def rows_in_order(states, parents, name, entries):
    entries = iter(entries)
    return parents, {setting: {state: Fraction(next(entries)) for state in states[name]}
                     for setting in itertools.product(*(states[parent] for parent in parents))}


def marked_network(tables, properties):
    """The properties of the network itself are under None."""
    fields = {name: dict(re.findall(r"sdpn_(\w+) = (\S+)", text)) for name, text in properties.items()}
    own = fields.pop(None)
    return network(tables, {name: field["evidence"] for name, field in fields.items() if "evidence" in field},
                   [name for name, field in fields.items() if field.get("map") == "true"],
                   own.get("objective") == "conditional", Fraction(own.get("threshold", -1)))


def bif(path):
    text = Path(path).read_text()
    properties = {None: re.search(r"network[^{]*\{([^}]*)", text)[1]}
    states, tables = {}, {}
    for name, before, listed, after in re.findall(r"variable (\S+) \{([^{]*)\{([^}]*)\}([^}]*)", text):
        states[name], properties[name] = listed.replace(",", " ").split(), before + after
    for scope, body in re.findall(r"probability \(([^)]*)\) \{([^}]*)", text):
        name, *parents = re.findall(r"[^\s|,]+", scope)
        tables[name] = parents, {tuple(setting.replace(",", " ").split()): dict(zip(states[name], map(Fraction, row.split(","))))
                                 for setting, row in re.findall(r"(?:table|\(([^)]*)\))([^;]*);", body)}
    return marked_network(tables, properties)


def root_of(path):
    """An XML declaration says nothing of the model, wherever it stands."""
    return xml.fromstring(re.sub(r"<\?xml.*?\?>", "", Path(path).read_text()).strip())


def xmlbif(path):
    root = root_of(path).find("NETWORK")
    texts = lambda element, tag: [child.text for child in element.findall(tag)]
    properties = {None: " ".join(texts(root, "PROPERTY"))}
    states, tables = {}, {}
    for variable in root.findall("VARIABLE"):
        states[variable.findtext("NAME")] = texts(variable, "OUTCOME")
        properties[variable.findtext("NAME")] = " ".join(texts(variable, "PROPERTY"))
    for table in root.findall("DEFINITION"):
        name = table.findtext("FOR")
        entries = " ".join([table.findtext("TABLE")] + [child.tail or "" for child in table.find("TABLE")])
        tables[name] = rows_in_order(states, texts(table, "GIVEN"), name, entries.split())
    return marked_network(tables, properties)


def uai(path):
    words = iter(Path(path).read_text().split()[1:])
    counted = lambda: [next(words) for _ in range(int(next(words)))]
    states = {str(index): [str(state) for state in range(int(size))] for index, size in enumerate(counted())}
    scopes = [counted() for _ in range(int(next(words)))]
    tables = {scope[-1]: rows_in_order(states, scope[:-1], scope[-1], counted()) for scope in scopes}
    evidence, query = (Path(path + suffix).read_text().split() for suffix in (".evid", ".query"))
    return network(tables, dict(zip(evidence[1::2], evidence[2::2])), query[1:], False, None)


def pnml(path):
    """The expected reward of each policy of an acyclic net, by the token game."""
    root = root_of(path)
    every = lambda tag, element=root: element.findall(".//{*}" + tag)
    own = lambda tag, element=root: element.findall(".//{*}toolspecific[@tool='sdpn']/{*}" + tag)
    start = {place.get("id"): int(place.findtext("{*}initialMarking/{*}text", "0")) for place in every("place")}
    rates = {node.get("id"): next((Fraction(rate.text) for rate in own("rate", node)), Fraction(1)) for node in every("transition")}
    controls = sorted(node.get("id") for node in every("transition") if own("controllable", node))
    arcs = [(arc.get("source"), arc.get("target")) for arc in every("arc")]
    rewards = [(set(reward.get("places").split()), Fraction(reward.get("value"))) for reward in own("reward")]

    def value(off):
        total, runs = 0, [(start, frozenset(place for place in start if start[place]), Fraction(1))]
        while runs:
            marking, seen, chance = runs.pop()
            enabled = [name for name in rates if name not in off and rates[name]
                       and all(marking[place] >= arcs.count((place, name)) for place in marking)]
            if not enabled:
                total += chance * sum(worth for places, worth in rewards if places <= seen)
            for name in enabled:
                after = {place: count - arcs.count((place, name)) + arcs.count((name, place)) for place, count in marking.items()}
                runs.append((after, seen | {place for place in after if after[place]},
                             chance * rates[name] / sum(rates[other] for other in enabled)))
        return total

    policies = (off for size in range(len(controls) + 1) for off in itertools.combinations(controls, size))
    return {off: value(off) for off in policies}, [Fraction(threshold.text) for threshold in own("threshold")]
