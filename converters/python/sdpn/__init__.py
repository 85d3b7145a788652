"""Exact tools for stochastic decision Petri nets, Bayesian networks, influence diagrams and formulas.

net = sdpn.read("claims.pnml").ask(control=["reject at once", "pay late"], goal="paid & !complaint")
net.solve().value
"""

from . import _core
from ._errors import Error, InputError, InputWarning, LimitError
from ._models import Diagram, Formula, Model, Net, Network, Reduction, Script
from ._results import Answer, Record, Result, Solution, Verification
from ._sources import from_pgmpy, from_pm4py, from_pyagrum, generate, parse, read

__version__ = _core.version
__all__ = [
    "Answer",
    "Diagram",
    "Error",
    "Formula",
    "InputError",
    "InputWarning",
    "LimitError",
    "Model",
    "Net",
    "Network",
    "Record",
    "Reduction",
    "Result",
    "Script",
    "Solution",
    "Verification",
    "from_pgmpy",
    "from_pm4py",
    "from_pyagrum",
    "generate",
    "parse",
    "read",
]

# Tracebacks and help() show the names that users import.
for _name in __all__:
    globals()[_name].__module__ = __name__
