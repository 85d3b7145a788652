"""The extension that module.cpp defines. It is private, and its results are the tools' JSON."""

from collections.abc import Mapping
from typing import ClassVar

version: str

class Model:
    @property
    def problem(self) -> str: ...

class Engine:
    __members__: ClassVar[Mapping[str, Engine]]

class Policy:
    __members__: ClassVar[Mapping[str, Policy]]

class Encoding:
    __members__: ClassVar[Mapping[str, Encoding]]

class Goal:
    __members__: ClassVar[Mapping[str, Goal]]

class ReadOptions:
    normalize: bool
    lenient: bool
    ignore_priorities: bool
    net: str
    charset: str
    as_factors: bool
    sets_rates: bool
    no_forgetting: bool

class WriteOptions:
    def __init__(self, ask_for_model: bool, shift: bool, /) -> None: ...

class SolveOptions:
    def __init__(
        self, engine: Engine, policy: Policy, decide: bool, approx: bool, threads: int, /
    ) -> None: ...

class ReduceOptions:
    def __init__(
        self,
        cascade: bool,
        encoding: Encoding,
        integer_policy: bool,
        maximize: bool,
        three_literals: bool,
        max_parents: int,
        /,
    ) -> None: ...

class GivenWitness:
    def __init__(self, deactivated: list[str], assigned: list[str], strategy: str | None, /) -> None: ...

class Origin:
    def __init__(
        self, via: str | None, path: bytes | None, target: Model | None, steps: ReduceOptions, /
    ) -> None: ...

class Call:
    def __init__(self, seconds: float | None, memory_bytes: int | None, size: int | None, /) -> None: ...
    def take_messages(self) -> list[tuple[bool, tuple[str, str, int, int]]]: ...

def as_list_item(name: str, /) -> str: ...
def read(
    call: Call, name: bytes, text: str | bytes | None, format: str | None, options: ReadOptions, /
) -> Model: ...
def generate(call: Call, family: str, size: int, seed: int, dials: dict[str, str], /) -> Model: ...
def ask(
    call: Call, model: Model, flags: dict[str, list[str] | list[bytes]], mpe: bool, must_finish: bool, /
) -> Model: ...
def write(
    call: Call, model: Model, path: bytes | None, format: str | None, options: WriteOptions, /
) -> str: ...
def draw(call: Call, model: Model, /) -> str: ...
def sizes(call: Call, model: Model, /) -> str: ...
def question(call: Call, model: Model, /) -> str: ...
def nodes(call: Call, model: Model, /) -> str: ...
def info(call: Call, model: Model, activities: bool, /) -> str: ...
def value(call: Call, model: Model, witness: GivenWitness, options: SolveOptions, /) -> str: ...
def solve(call: Call, model: Model, options: SolveOptions, /) -> tuple[str, str | None]: ...
def explain(call: Call, model: Model, witness: GivenWitness | None, options: SolveOptions, /) -> str: ...
def reduce(call: Call, model: Model, goal: Goal, via: str | None, steps: ReduceOptions, /) -> Model: ...
def lift(
    call: Call, model: Model, text: str | bytes | None, name: bytes, origin: Origin, options: SolveOptions, /
) -> str: ...
def verify(
    call: Call, model: Model, target: Model | None, path: bytes, samples: int | None, seed: int, /
) -> str: ...
