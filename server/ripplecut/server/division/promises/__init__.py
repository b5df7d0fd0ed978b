"""What a protocol can promise. Each promise is the `PROMISE` of the module here that bears its name."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from ..certificate.evidence import Evidence
from ..certificate.gaps import Gap


@dataclass(frozen=True)
class Promise:
    name: str
    gap: Callable[[Evidence], Gap]
    """How far the answers allow an allocation to be from it."""
    shortfall: str
    """The sentence for when it is not met. `{}` stands for the seats that may fall short."""
    assumes_mlrp: bool = False
    """Its gap is a bound only if the seats have MLRP."""
    whole_cells: bool = False
    """It is about a cake of whole cells, where the others are about one that can be cut anywhere."""


@cache
def names() -> tuple[str, ...]:
    return tuple(module.name.replace("_", "-") for module in iter_modules(__path__))


@cache
def find(name: str) -> Promise:
    """Raises `KeyError` for a name that is not in `names()`."""
    if name not in names():
        raise KeyError(name)
    promise: Promise = import_module(f"{__name__}.{name.replace('-', '_')}").PROMISE
    return promise
