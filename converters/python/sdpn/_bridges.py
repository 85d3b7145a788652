"""Objects of pyAgrum, pgmpy and pm4py. Each library is imported when it is first needed.

What comes in is written as XMLBIF or PNML, so that it meets the same checks as a file.
"""

import importlib
from collections.abc import Iterable
from typing import Any, NamedTuple
from xml.etree import ElementTree

from ._calls import warn
from ._errors import InputWarning
from ._results import Record


def _library(module: str) -> Any:
    name = module.partition(".")[0]
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        if error.name != name:
            raise
        raise ModuleNotFoundError(
            f"this needs {name}, which 'pip install {name}' installs", name=name
        ) from None


def _floats_of(node: Record) -> list[float]:
    floats = [float(entry) for entry in node.table]
    if any(entry and not rounded for entry, rounded in zip(node.table, floats, strict=True)):
        warn(
            InputWarning(
                f"the table of {node.name!r} has entries that are too small for a float, and become 0"
            )
        )
    return floats


class _Node(NamedTuple):
    kind: str  # in XMLBIF's words
    name: object
    states: Iterable[object]
    parents: Iterable[object]
    table: Iterable[float]


def _xmlbif_of(nodes: list[_Node]) -> bytes:
    def add(parent: ElementTree.Element, tag: str, texts: Iterable[object]) -> None:
        for text in texts:
            ElementTree.SubElement(parent, tag).text = str(text)

    root = ElementTree.Element("BIF", VERSION="0.3")
    network = ElementTree.SubElement(root, "NETWORK")
    add(network, "NAME", ["network"])
    for node in nodes:
        variable = ElementTree.SubElement(network, "VARIABLE", TYPE=node.kind)
        add(variable, "NAME", [node.name])
        add(variable, "OUTCOME", node.states)
    for node in nodes:
        definition = ElementTree.SubElement(network, "DEFINITION")
        add(definition, "FOR", [node.name])
        add(definition, "GIVEN", node.parents)
        if node.kind != "decision":
            add(definition, "TABLE", [" ".join(map(str, node.table))])
    return bytes(ElementTree.tostring(root, encoding="utf-8"))


# In pyAgrum's tensors the first variable changes fastest, and the parents follow in the order of their arcs.
def pyagrum_of(nodes: list[Record], *, is_diagram: bool) -> Any:
    pyagrum = _library("pyagrum")
    model = pyagrum.InfluenceDiagram() if is_diagram else pyagrum.BayesNet()
    ids = {}
    for node in nodes:
        add = getattr(model, f"add{node.kind.title()}Node") if is_diagram else model.add
        ids[node.name] = add(pyagrum.LabelizedVariable(node.name, node.name, node.states))
    for node in nodes:
        for parent in reversed(node.parents):
            model.addArc(ids[parent], ids[node.name])
        if node.kind != "decision":
            (model.cpt if node.kind == "chance" else model.utility)(ids[node.name]).fillWith(_floats_of(node))
    return model


def xmlbif_of_pyagrum(model: Any) -> bytes:
    pyagrum = _library("pyagrum")
    is_diagram = isinstance(model, pyagrum.InfluenceDiagram)
    if not is_diagram and not isinstance(model, pyagrum.BayesNet):
        raise TypeError(f"expected pyAgrum's BayesNet or InfluenceDiagram, and got {type(model).__name__}")
    nodes = []
    for node in sorted(model.nodes()):
        variable = model.variable(node)
        if is_diagram and model.isDecisionNode(node):
            seen = [model.variable(parent).name() for parent in sorted(model.parents(node))]
            nodes.append(_Node("decision", variable.name(), variable.labels(), seen, []))
            continue
        is_utility = is_diagram and model.isUtilityNode(node)
        tensor = model.utility(node) if is_utility else model.cpt(node)
        parents = [tensor.variable(position).name() for position in range(tensor.nbrDim() - 1, 0, -1)]
        table = tensor.toarray().flatten().tolist()
        nodes.append(
            _Node("utility" if is_utility else "nature", variable.name(), variable.labels(), parents, table)
        )
    return _xmlbif_of(nodes)


def pgmpy_of(nodes: list[Record]) -> Any:
    model = _library("pgmpy.models").DiscreteBayesianNetwork()
    table_type = _library("pgmpy.factors.discrete").TabularCPD
    states = {node.name: node.states for node in nodes}
    model.add_nodes_from(list(states))
    model.add_edges_from([(parent, node.name) for node in nodes for parent in node.parents])
    for node in nodes:
        entries, count = _floats_of(node), len(node.states)
        table = table_type(
            node.name,
            count,
            [entries[state::count] for state in range(count)],
            evidence=node.parents or None,
            evidence_card=[len(states[parent]) for parent in node.parents] or None,
            state_names={name: states[name] for name in (node.name, *node.parents)},
        )
        model.add_cpds(table)
    return model


def xmlbif_of_pgmpy(model: Any) -> bytes:
    if not isinstance(model, _library("pgmpy.models").DiscreteBayesianNetwork):
        raise TypeError(f"expected pgmpy's DiscreteBayesianNetwork, and got {type(model).__name__}")
    model.check_model()  # that each variable has a table, and that all tables order its states alike
    tables = {table.variable: table for table in model.get_cpds()}
    nodes = []
    for name in model.nodes():
        table = tables[name]
        entries = table.get_values().T.flatten().tolist()
        nodes.append(_Node("nature", name, table.state_names[name], table.variables[1:], entries))
    return _xmlbif_of(nodes)


def pm4py_of(pnml: str) -> tuple[Any, Any, Any]:
    importer = _library("pm4py.objects.petri_net.importer.variants.pnml")
    net, initial, final = importer.import_net_from_string(pnml.encode())
    return net, initial, final


def pnml_of_pm4py(net: Any, initial: Any, final: Any) -> bytes:
    exporter = _library("pm4py.objects.petri_net.exporter.variants.pnml")
    # pm4py keeps its nodes in sets, whose order changes from run to run.
    ordered = _library("pm4py").PetriNet(
        net.name or "net",
        sorted(net.places, key=lambda place: place.name),
        sorted(net.transitions, key=lambda transition: transition.name),
        sorted(net.arcs, key=lambda arc: (arc.source.name, arc.target.name)),
        net.properties,
    )
    return bytes(exporter.export_petri_as_string(ordered, initial, final_marking=final))
