"""Where models come from: files, text, the generators, and other libraries."""

from collections.abc import Mapping
from typing import Any, Unpack, cast

from . import _bridges, _core
from ._calls import Limits, Path, calling, path_of
from ._errors import InputError
from ._models import Diagram, Model, Net, Network, model_of
from ._numbers import Number, text_of


class ReadOptions(Limits, total=False):
    format: str | None
    charset: str
    net: str
    normalize: bool
    as_factors: bool
    no_forgetting: bool
    lenient: bool
    ignore_priorities: bool


def _read(name: bytes, text: str | bytes | None, given: ReadOptions, *, sets_rates: bool = False) -> Model:
    options = _core.ReadOptions()
    options.sets_rates = sets_rates
    rest: dict[str, object] = dict(given)
    rest.pop("format", None)
    for key in given.keys() & ReadOptions.__annotations__.keys() - {"format", *Limits.__annotations__}:
        setattr(options, key, rest.pop(key))
    with calling(cast(Limits, rest)) as call:
        return model_of(_core.read(call, name, text, given.get("format"), options))


def read(path: Path, **options: Unpack[ReadOptions]) -> Model:
    """The model in a file, which may be compressed. Its format is detected from the content."""
    return _read(path_of(path), None, options)


def parse(text: str | bytes, **options: Unpack[ReadOptions]) -> Model:
    """The model in the text of a file."""
    if isinstance(text, str):
        options["charset"] = "UTF-8"  # whatever the text declares, since it is decoded already
    return _read(b"<text>", text, options)


def generate(
    family: str,
    size: int,
    seed: int = 0,
    *,
    timeout: float | None = None,
    memory: int | None = None,
    max_size: int | None = None,
    **dials: Number,
) -> Model:
    """One instance of a family of `sdpn gen`. The other keywords are the family's options."""
    if not (0 <= size < 2**32 and 0 <= seed < 2**64):
        raise InputError("the size must be between 0 and 2^32 - 1, and the seed between 0 and 2^64 - 1")
    settings = {name.replace("_", "-"): text_of(value) for name, value in dials.items()}
    with calling({"timeout": timeout, "memory": memory, "max_size": max_size}) as call:
        return model_of(_core.generate(call, family, size, seed, settings))


def from_pyagrum(model: Any, **options: Unpack[ReadOptions]) -> Network | Diagram:
    """From a `pyagrum.BayesNet` or a `pyagrum.InfluenceDiagram`."""
    return cast(Network | Diagram, _read(b"<pyAgrum>", _bridges.xmlbif_of_pyagrum(model), options))


def from_pgmpy(model: Any, **options: Unpack[ReadOptions]) -> Network:
    """From a `pgmpy.models.DiscreteBayesianNetwork`."""
    return cast(Network, _read(b"<pgmpy>", _bridges.xmlbif_of_pgmpy(model), options))


def from_pm4py(
    petri_net: Any,
    initial: Any,
    final: Any = None,
    *,
    weights: Mapping[Any, Any] | None = None,
    **options: Unpack[ReadOptions],
) -> Net:
    """From pm4py's net and markings. `weights` maps its transitions to numbers or to its random variables."""
    # The transitions of pm4py's stochastic nets have weights, which its PNML leaves out.
    given = {
        transition: transition.weight for transition in petri_net.transitions if hasattr(transition, "weight")
    }
    rates = {
        transition.name: weight.get_weight() if hasattr(weight, "get_weight") else weight
        for transition, weight in {**given, **(weights or {})}.items()
    }
    model = _read(
        b"<pm4py>", _bridges.pnml_of_pm4py(petri_net, initial, final), options, sets_rates=bool(rates)
    )
    return cast(Net, model.ask(rate=rates) if rates else model)
