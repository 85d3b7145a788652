"""The forms in which an answer can be given to `lift`."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

from ._calls import json_of, path_of
from ._results import Result

# Text or a file that a solver wrote, one of our results, or the witness itself.
SolverAnswer = str | bytes | os.PathLike[str] | Result | Mapping[Any, Any] | Iterable[str] | Iterable[int]


def _answer_json(answer: Mapping[Any, Any] | Iterable[Any], problem: str) -> str:
    """Our JSON for a witness of that problem."""
    if not isinstance(answer, Mapping):
        if problem != "cnf":
            return json_of({"deactivated": answer})
        return json_of({"problem": problem, "assignment": {str(abs(item)): item > 0 for item in answer}})
    # A node may have one of these names, but its state is then neither a mapping nor a list of ids.
    if isinstance(answer.get("assignment", answer.get("strategy")), Mapping) or (
        problem != "diagram" and isinstance(answer.get("deactivated"), list | tuple | set)
    ):
        return json_of(answer)
    if problem == "diagram":
        return json_of({"strategy": answer})
    states = {str(name): state if problem == "cnf" else str(state) for name, state in answer.items()}
    return json_of({"problem": problem, "assignment": states})


def text_and_name(answer: SolverAnswer, problem: str) -> tuple[str | bytes | None, bytes]:
    """Without a text, the name is the path to read."""
    if isinstance(answer, os.PathLike):
        return None, path_of(answer)
    if isinstance(answer, Result):
        answer = answer.to_json()
    return answer if isinstance(answer, str | bytes) else _answer_json(answer, problem), b"<answer>"
