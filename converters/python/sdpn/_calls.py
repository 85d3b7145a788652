"""What all calls into the library share: limits, warnings, and the forms of their arguments."""

import contextlib
import inspect
import json
import logging
import os
import warnings
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypedDict, TypeVar

from . import _core
from ._errors import InputError, InputWarning
from ._numbers import Number, text_of

Path = str | os.PathLike[str]
# A string is read as the argument of the tools' flag. Each item of anything else is exactly one name.
Names = str | Iterable[str]
Numbers = str | Mapping[str, Number]
States = str | Mapping[Any, Any]
Choice = TypeVar("Choice")


class Limits(TypedDict, total=False):
    timeout: float | None
    memory: int | None
    max_size: int | None


def _level_of_caller() -> int:
    """The stack level, as our caller counts, of the first frame outside the package."""
    frame, level = inspect.currentframe(), 0
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in (__package__, "contextlib"):
        frame, level = frame.f_back, level + 1
    return level


def warn(warning: InputWarning) -> None:
    warnings.warn(warning, stacklevel=_level_of_caller())


@contextlib.contextmanager
def calling(limits: Limits | None = None) -> Iterator[_core.Call]:
    limits = limits or {}
    for name, limit in limits.items():
        if name not in Limits.__annotations__:
            raise TypeError(f"unexpected keyword argument {name!r}")
        if limit is not None and not (isinstance(limit, int | float) and limit > 0):
            raise InputError(f"{name} takes a positive number, and got {limit!r}")
    mebibytes, size = limits.get("memory"), limits.get("max_size")
    call = _core.Call(limits.get("timeout"), mebibytes and int(mebibytes * 2**20), size and int(size))
    try:
        yield call
    finally:
        for is_warning, message in call.take_messages():
            if is_warning:
                warn(InputWarning(*message))
            else:
                logging.getLogger(__package__).debug(message[0])


def chosen(choices: Mapping[str, Choice], name: str, what: str) -> Choice:
    if name not in choices:
        raise InputError(f"{name!r} is no {what}; there are {', '.join(choices)}")
    return choices[name]


def path_of(path: Path) -> bytes:
    """To the library, `-` would be a standard stream."""
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise InputError("a path cannot contain a null character")
    return b"./-" if encoded == b"-" else encoded


def list_of(given: Names | Numbers | States) -> str:
    """The argument of a flag that takes names, or items NAME=VALUE."""
    if isinstance(given, str):
        return given
    if isinstance(given, Mapping):
        given = [f"{name}={text_of(value)}" for name, value in given.items()]
    return ",".join(_core.as_list_item(str(item)) for item in given)


def states_of(given: States | Iterable[int], *, of_formula: bool = False) -> str:
    """A formula's states are `true` and `false`, and a network's may well be named `True` and `False`."""
    if isinstance(given, Mapping):
        given = {name: str(state).lower() if of_formula else str(state) for name, state in given.items()}
    return list_of(given if isinstance(given, str | Mapping) else map(str, given))


def json_of(value: object) -> str:
    """It takes any mapping or collection, and NumPy's scalars."""

    def plain(item: Any) -> object:
        if hasattr(item, "keys"):
            return dict(item)
        if hasattr(item, "tolist"):
            return item.tolist()
        if isinstance(item, Iterable):
            return list(item)
        if isinstance(item, Number):
            return text_of(item)
        raise TypeError(f"a witness cannot be, or contain, a {type(item).__name__}")

    return json.dumps(value, default=plain)
