"""The registry. Each protocol is the `PROTOCOL` of the module here that bears its name."""

from importlib import import_module
from typing import cast

from ...errors import Refusal
from ..protocol import Protocol

DEFAULT = "envy-free"

NAMES = (
    "envy-free",
    "egalitarian",
    "utilitarian",
    "nash",
    "ripple",
    "moving-knife",
    "switching-points",
    "nash-grid",
    "ordered-intervals",
    "segmented-ripple",
    "pareto-improve",
    "cut-and-choose",
    "selfridge-conway",
    "dubins-spanier",
    "last-diminisher",
    "even-paz",
)


def find(name: str) -> Protocol:
    """The protocol of that name. Modules load on first use, since some bring in SciPy."""
    if name not in NAMES:
        raise Refusal("protocol", f"unknown protocol {name[:60]!r}; choose one of {', '.join(NAMES)}")
    return cast(Protocol, import_module(f"{__name__}.{name.replace('-', '_')}").PROTOCOL)
