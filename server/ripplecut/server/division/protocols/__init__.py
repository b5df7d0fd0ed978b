"""The registry: our own protocols, and those that installed packages add.

Each of ours is the `PROTOCOL` of the module here that bears its name. A module whose version has gone up
keeps the older ones in `EARLIER`, so that their steps can still be checked.
"""

from importlib import import_module

from ... import plugins
from ...errors import Refusal
from ..protocol import Protocol

DEFAULT = "envy-free"
DEFAULT_FOR_CELLS = "one-round"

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
    "one-round",
)


def names() -> list[str]:
    """Ours and then the plugins'. A plugin cannot take one of our names."""
    return list(dict.fromkeys([*NAMES, *(protocol.name for protocol in _plugged_in())]))


def find(name: str) -> Protocol:
    """The latest version of a protocol. Raises `Refusal` if there is none."""
    if found := versions(name):
        return found[max(found)]
    for plugin in plugins.installed(plugins.PROTOCOLS):
        if plugin.name == name:
            raise Refusal("protocol", plugin.fault or f"the entry point {name} is no Protocol of that name")
    raise Refusal("protocol", f"unknown protocol {name[:60]!r}; choose one of {', '.join(names())}")


def versions(name: str) -> dict[int, Protocol]:
    """Every installed version of a protocol. Modules load on first use, since some bring in SciPy."""
    if name not in NAMES:
        return {protocol.version: protocol for protocol in _plugged_in() if protocol.name == name}
    module = import_module(f"{__name__}.{name.replace('-', '_')}")
    return {protocol.version: protocol for protocol in (*getattr(module, "EARLIER", ()), module.PROTOCOL)}


def _plugged_in() -> list[Protocol]:
    return [each.loaded for each in plugins.installed(plugins.PROTOCOLS) if isinstance(each.loaded, Protocol)]
