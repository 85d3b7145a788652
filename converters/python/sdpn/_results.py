"""The tools' JSON as Python objects."""

import json
import reprlib
from collections.abc import Iterator, KeysView
from decimal import Decimal
from fractions import Fraction
from typing import Any, Self, TypedDict

from ._numbers import estimate_of, fraction_of, integer_of


class Rule(TypedDict):
    """One row of a decision's strategy."""

    given: dict[str, str]
    choose: str


# JSON has no type for an exact number, so only its key tells it from a name.
_EXACT = {
    *("value", "threshold", "upper_bound", "lower_bound", "finishes", "models", "scale", "rate", "table"),
    *("value_if_flipped", "probability", "share", "expected_count", "expected_cost", "expected", "values"),
    *("evidence_probability", "posterior", "source_value", "target_value"),
}
# The keys inside these are the user's names, which may be any word.
_BY_NAME = {"assignment", "model", "labels", "strategy", "given", "evidence", "sees", "states", "marking"}


def _exact(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _exact(item) for name, item in value.items()}
    if isinstance(value, list):
        return [_exact(item) for item in value]
    return None if value is None else fraction_of(value)


def _converted(key: str, value: Any) -> Any:
    if value is None or key in _BY_NAME:
        return value
    if key in _EXACT:
        return _exact(value)
    if key.endswith(("approx", "error_bound")) or key == "reported":
        return estimate_of(value)
    if isinstance(value, list):
        return [_converted(key, item) for item in value]
    return Record(value) if isinstance(value, dict) else value


class _Abridged(reprlib.Repr):
    """repr() fails on a number of some thousand digits, and a strategy can have a million rows."""

    def __init__(self) -> None:
        super().__init__()
        self.maxdict = self.maxlist = 20
        self.maxstring = self.maxother = 400

    def repr_Fraction(self, number: Fraction, level: int) -> str:
        if max(number.numerator.bit_length(), number.denominator.bit_length()) <= 200:
            return repr(number)
        return f"<Fraction near {Decimal(number.numerator) / Decimal(number.denominator):.12g}>"


class Record:
    """A JSON object. Each key is an attribute and an index, and `dict(record)` has them all."""

    def __init__(self, members: dict[str, Any]) -> None:
        self._members = {key: _converted(key, value) for key, value in members.items()}

    def __getattr__(self, name: str) -> Any:
        key = name.removesuffix("_")  # for `class`, which is a keyword
        if name.startswith("_") or key not in self._members:
            raise AttributeError(f"this result has no {name!r}", name=name, obj=self)
        return self._members[key]

    def __getitem__(self, key: str) -> Any:
        return self._members[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._members)

    def keys(self) -> KeysView[str]:
        return self._members.keys()

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._members]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and self._members == other._members

    def __repr__(self) -> str:
        shown = ", ".join(f"{key}={_Abridged().repr(value)}" for key, value in self._members.items())
        return f"{type(self).__name__}({shown})"


class Result(Record):
    """What a tool prints with --json."""

    _json: str

    @classmethod
    def _from_json(cls, text: str) -> Self:
        result = cls(json.loads(text, parse_int=integer_of, parse_float=Decimal))
        result._json = text
        return result

    def to_json(self) -> str:
        """The very line that the tool prints."""
        return self._json


class Answer(Result):
    """A witness and its value. It has only the witness of its problem, and only a net's has `finishes`."""

    problem: str
    value: Fraction | None
    approx: float | Decimal | None
    error_bound: float | Decimal | None
    threshold: Fraction | None
    exceeds: bool | None
    deactivated: list[str] | None
    assignment: dict[str, str | bool]
    strategy: dict[str, list[Rule]] | None
    finishes: Fraction | None
    labels: dict[str, str]


class Solution(Answer):
    """The answer of `solve`."""

    engine: str
    optimal: bool
    lower_bound: Fraction
    upper_bound: Fraction


class Verification(Result):
    """The answer of `verify`, which is true if the target is faithful."""

    ok: bool
    method: str
    route: str

    def __bool__(self) -> bool:
        return self.ok
