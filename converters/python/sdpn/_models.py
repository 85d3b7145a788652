"""Nets, networks, diagrams and formulas, each with its question."""

from __future__ import annotations

import shutil
import subprocess
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Generic, Literal, Self, TypeVar, Unpack, cast, overload

from . import _bridges, _core
from ._answers import SolverAnswer, text_and_name
from ._calls import (
    Limits,
    Names,
    Numbers,
    Path,
    States,
    calling,
    chosen,
    json_of,
    list_of,
    path_of,
    states_of,
)
from ._errors import Error, InputError, LimitError
from ._numbers import Number, text_of
from ._results import Answer, Record, Result, Solution, Verification

Rewards = str | Mapping[Any, Number]
Target = TypeVar("Target", bound="Model", covariant=True)


def _solving(
    engine: str, approx: bool, threads: int, policy: str = "constant", decide: bool = False
) -> _core.SolveOptions:
    method = chosen(_core.Engine.__members__, engine, "engine")
    if not 0 <= threads <= 1024:
        raise InputError(f"threads takes a number up to 1024, or 0 for all cores, and got {threads}")
    return _core.SolveOptions(
        method, chosen(_core.Policy.__members__, policy, "policy"), decide, approx, threads
    )


def _rewards(given: Rewards) -> list[str]:
    if isinstance(given, str):
        return [given]
    rewards = [
        f"{list_of([key] if isinstance(key, str) else key)}={text_of(pay)}" for key, pay in given.items()
    ]
    return rewards or ["=0"]  # which replaces the rewards by none


class Model:
    """An instance with its question. It never changes: `ask` gives a new one."""

    def __init__(self, handle: _core.Model) -> None:
        self._handle = handle

    @property
    def problem(self) -> str:
        """`net`, `bayes`, `diagram`, `cnf` or `smt`."""
        return self._handle.problem

    def _sizes(self) -> Record:
        with calling() as call:
            return Result._from_json(_core.sizes(call, self._handle))

    def __repr__(self) -> str:
        sizes = ", ".join(f"{key}={size}" for key, size in dict(self._sizes()).items())
        return f"<sdpn.{type(self).__name__} {sizes}>"

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def ask(
        self,
        *,
        threshold: Number | None = None,
        control: Names | None = None,
        rate: Numbers | None = None,
        reward: Rewards | None = None,
        goal: str | Iterable[str] | None = None,
        mark: Names | Numbers | None = None,
        cost: Numbers | None = None,
        final: Names | Numbers | None = None,
        must_finish: bool = False,
        evidence: States | None = None,
        map: Names | None = None,
        mpe: bool = False,
        objective: Literal["joint", "conditional"] | None = None,
        evid: Path | None = None,
        query: Path | None = None,
        **limits: Unpack[Limits],
    ) -> Self:
        """The same model with another question. The keywords are the tools' question flags."""
        lists = {"control": control, "rate": rate, "mark": mark, "cost": cost, "final": final, "map": map}
        flags: dict[str, list[str] | list[bytes]] = {
            flag: [list_of(given)] for flag, given in lists.items() if given is not None
        }
        flags |= {
            flag: [path_of(path)] for flag, path in (("evid", evid), ("query", query)) if path is not None
        }
        if threshold is not None:
            flags["threshold"] = [text_of(threshold)]
        if reward is not None or goal is not None:
            flags["reward"] = _rewards(reward or {})
        if goal is not None:
            flags["goal"] = [goal] if isinstance(goal, str) else list(goal)
        if evidence is not None:
            flags["evidence"] = [states_of(evidence)]
        if objective is not None:
            flags["objective"] = [str(objective)]
        with calling(limits) as call:
            return type(self)(_core.ask(call, self._handle, flags, mpe, must_finish))

    def info(self, *, activities: bool = False, **limits: Unpack[Limits]) -> Result:
        """The sizes, the class and the question, as `sdpn info` gives them."""
        with calling(limits) as call:
            return Result._from_json(_core.info(call, self._handle, activities))

    def _witness(
        self,
        deactivate: Names | None,
        assign: States | Iterable[int] | None,
        strategy: Mapping[str, Any] | None,
    ) -> _core.GivenWitness:
        return _core.GivenWitness(
            [] if deactivate is None else [list_of(deactivate)],
            [] if assign is None else [states_of(assign, of_formula=self.problem == "cnf")],
            None if strategy is None else json_of({"strategy": strategy}),
        )

    def value(
        self,
        *,
        deactivate: Names | None = None,
        assign: States | Iterable[int] | None = None,
        strategy: Mapping[str, Any] | None = None,
        engine: str = "auto",
        approx: bool = False,
        threads: int = 0,
        **limits: Unpack[Limits],
    ) -> Answer:
        """The value of one witness. For a net, the default is to deactivate nothing."""
        witness = self._witness(deactivate, assign, strategy)
        with calling(limits) as call:
            return Answer._from_json(
                _core.value(call, self._handle, witness, _solving(engine, approx, threads))
            )

    def solve(
        self,
        *,
        policy: Literal["constant", "positional"] = "constant",
        decide: bool = False,
        engine: str = "auto",
        approx: bool = False,
        threads: int = 0,
        **limits: Unpack[Limits],
    ) -> Solution:
        """The optimum and a witness. At a limit, the LimitError has the best answer so far."""
        with calling(limits) as call:
            text, limit = _core.solve(call, self._handle, _solving(engine, approx, threads, policy, decide))
        solution = Solution._from_json(text)
        if limit is not None:
            raise LimitError(limit, solution)
        return solution

    def explain(
        self,
        *,
        deactivate: Names | None = None,
        assign: States | Iterable[int] | None = None,
        strategy: Mapping[str, Any] | None = None,
        engine: str = "auto",
        approx: bool = False,
        threads: int = 0,
        **limits: Unpack[Limits],
    ) -> Answer:
        """What the value of a witness is made of. The default is the best witness."""
        is_given = any(part is not None for part in (deactivate, assign, strategy))
        witness = self._witness(deactivate, assign, strategy) if is_given else None
        with calling(limits) as call:
            return Answer._from_json(
                _core.explain(call, self._handle, witness, _solving(engine, approx, threads))
            )

    @overload
    def reduce(self, to: Literal["net", "safc"], **options: Any) -> Reduction[Net]: ...
    @overload
    def reduce(self, to: Literal["bayes", "split"], **options: Any) -> Reduction[Network]: ...
    @overload
    def reduce(self, to: Literal["diagram"], **options: Any) -> Reduction[Diagram]: ...
    @overload
    def reduce(self, to: str, **options: Any) -> Reduction[Model]: ...

    def reduce(
        self,
        to: str,
        *,
        via: str | None = None,
        split: str = "all",
        encoding: str = "auto",
        policy_vars: str = "bool",
        maximize: bool = False,
        three_sat: bool = False,
        max_parents: int = 2,
        **limits: Any,
    ) -> Reduction[Model]:
        """The same question as a `net`, `safc`, `bayes`, `split`, `diagram`, `cnf` or `smt` model."""
        goal = chosen(_core.Goal.__members__, to, "kind of target")
        steps = _core.ReduceOptions(
            chosen({"all": True, "none": False}, split, "way to split"),
            chosen(_core.Encoding.__members__, encoding, "encoding"),
            chosen({"bool": False, "int": True}, policy_vars, "sort of policy constants"),
            maximize,
            three_sat,
            max_parents,
        )
        with calling(cast(Limits, limits)) as call:
            return Reduction(self, model_of(_core.reduce(call, self._handle, goal, via, steps)), via, steps)

    def lift(
        self,
        answer: SolverAnswer,
        *,
        target: Path | None = None,
        via: str | None = None,
        engine: str = "auto",
        approx: bool = False,
        threads: int = 0,
        **limits: Unpack[Limits],
    ) -> Answer:
        """An answer to a converted file in this model's terms. `target` is the file that the solver got."""
        origin = _core.Origin(via, None if target is None else path_of(target), None, _DEFAULT_STEPS)
        return self._lift(answer, self.problem, origin, _solving(engine, approx, threads), limits)

    def _lift(
        self,
        answer: SolverAnswer,
        problem: str,
        origin: _core.Origin,
        options: _core.SolveOptions,
        limits: Limits,
    ) -> Answer:
        text, name = text_and_name(answer, problem)
        with calling(limits) as call:
            return Answer._from_json(_core.lift(call, self._handle, text, name, origin, options))

    def verify(
        self, target: Model | Path, *, samples: int | None = None, seed: int = 0, **limits: Unpack[Limits]
    ) -> Verification:
        """Whether a model or a file is a faithful reduction of this model."""
        if samples is not None and samples < 1:
            raise InputError(f"samples takes a positive number, and got {samples}")
        handle, path = (target._handle, b"") if isinstance(target, Model) else (None, path_of(target))
        with calling(limits) as call:
            return Verification._from_json(_core.verify(call, self._handle, handle, path, samples, seed))

    def write(
        self,
        path: Path,
        format: str | None = None,
        *,
        no_model: bool = False,
        shift: bool = False,
        **limits: Unpack[Limits],
    ) -> None:
        """Replaces the file, whole or not at all. The format is by default that of the extension."""
        with calling(limits) as call:
            _core.write(call, self._handle, path_of(path), format, _core.WriteOptions(not no_model, shift))

    def to_text(
        self,
        format: str | None = None,
        *,
        no_model: bool = False,
        shift: bool = False,
        **limits: Unpack[Limits],
    ) -> str:
        """The text that `write` would put in a file."""
        with calling(limits) as call:
            return _core.write(call, self._handle, None, format, _core.WriteOptions(not no_model, shift))


class _Graph(Model):
    """A model that can be drawn."""

    def to_dot(self) -> str:
        """The picture in Graphviz's language."""
        with calling() as call:
            return _core.draw(call, self._handle)

    def to_svg(self, *, timeout: float | None = None) -> str:
        """The picture, laid out by Graphviz's program `dot`."""
        if not shutil.which("dot"):
            raise Error("a picture needs the program dot, of the package graphviz; to_dot() needs nothing")
        try:
            done = subprocess.run(
                ["dot", "-Tsvg"], input=self.to_dot(), capture_output=True, encoding="utf-8", timeout=timeout
            )
        except subprocess.TimeoutExpired:
            raise LimitError("the time limit was reached") from None
        if done.returncode != 0:
            raise Error(f"Graphviz failed: {done.stderr.strip()}")
        return done.stdout

    def _repr_svg_(self) -> str | None:
        """A notebook falls back on the text, rather than wait for a picture that is too large to read."""
        most_arcs, most_seconds = 2000, 10
        try:
            return self.to_svg(timeout=most_seconds) if self._sizes().arcs <= most_arcs else None
        except Error:
            return None


class Net(_Graph):
    """A stochastic decision Petri net."""

    def to_pm4py(self) -> tuple[Any, Any, Any]:
        """pm4py's net, initial marking and final marking. The rates become the transitions' weights."""
        return _bridges.pm4py_of(self.to_text("prom"))


class _Tables(_Graph):
    """A network or a diagram."""

    def nodes(self) -> list[Record]:
        """Each node's `name`, `kind`, `states`, `parents` and `table`; the last parent changes fastest."""
        with calling() as call:
            return list(Result._from_json(_core.nodes(call, self._handle)).nodes)


class Network(_Tables):
    """A Bayesian network."""

    def _question(self) -> Record:
        with calling() as call:
            return Result._from_json(_core.question(call, self._handle))

    @property
    def evidence(self) -> dict[str, str]:
        """Each observed variable's state. A product of factors has one such variable for each factor."""
        return dict(self._question().evidence)

    @property
    def map_variables(self) -> list[str]:
        """The variables to maximise over."""
        return list(self._question().map)

    @property
    def scale(self) -> Fraction:
        """Every value is this times a probability. It is 1 unless the network is a product of factors."""
        return Fraction(self._question().scale)

    def to_pyagrum(self) -> Any:
        """A `pyagrum.BayesNet` with the same names. It cannot hold the question."""
        return _bridges.pyagrum_of(self.nodes(), is_diagram=False)

    def to_pgmpy(self) -> Any:
        """A `pgmpy.models.DiscreteBayesianNetwork` with the same names. It cannot hold the question."""
        return _bridges.pgmpy_of(self.nodes())


class Diagram(_Tables):
    """An influence diagram."""

    def to_pyagrum(self) -> Any:
        """A `pyagrum.InfluenceDiagram` with the same names."""
        return _bridges.pyagrum_of(self.nodes(), is_diagram=True)


class Formula(Model):
    """A propositional formula in conjunctive normal form."""


class Script(Model):
    """A net's SMT encoding."""


_DEFAULT_STEPS = _core.ReduceOptions(True, _core.Encoding.__members__["auto"], False, False, False, 2)


def model_of(handle: _core.Model) -> Model:
    return {"net": Net, "bayes": Network, "diagram": Diagram, "cnf": Formula, "smt": Script}[handle.problem](
        handle
    )


@dataclass(frozen=True)
class Reduction(Generic[Target]):
    """A target that asks the same question as its source, and the way back."""

    source: Model
    target: Target
    _via: str | None = field(repr=False)
    _steps: _core.ReduceOptions = field(repr=False)

    def lift(
        self,
        answer: SolverAnswer,
        *,
        target: Path | None = None,
        via: str | None = None,
        engine: str = "auto",
        approx: bool = False,
        threads: int = 0,
        **limits: Unpack[Limits],
    ) -> Answer:
        """An answer to the target as a witness of the source, with its exact value."""
        path = None if target is None else path_of(target)
        origin = _core.Origin(via or self._via, path, self.target._handle, self._steps)
        return self.source._lift(
            answer, self.target.problem, origin, _solving(engine, approx, threads), limits
        )

    def verify(self, *, samples: int | None = None, seed: int = 0, **limits: Unpack[Limits]) -> Verification:
        """Checks the target against the source, by engines that use no reduction."""
        return self.source.verify(self.target, samples=samples, seed=seed, **limits)
