"""The Ripplecut server. The names in `__all__` are its whole public Python interface."""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .division.protocol import Division, Option, Plan, Protocol, Steps, Table
    from .division.queries import Cut, Eval
    from .errors import ProtocolError, Refusal, ReplayError, RipplecutError, TranscriptError
    from .library import replay, solve
    from .logic.replay import Replay
    from .logic.strategies import Turn

__all__ = [
    "Cut",
    "Division",
    "Eval",
    "Option",
    "Plan",
    "Protocol",
    "ProtocolError",
    "Refusal",
    "Replay",
    "ReplayError",
    "RipplecutError",
    "Steps",
    "Table",
    "TranscriptError",
    "Turn",
    "replay",
    "solve",
]

_HOMES = ("errors", "division.protocol", "logic.strategies", "library")

# Uninstalling ripplecut-client takes files that are ours too. It may leave their folder, which has no origin.
if not getattr(find_spec("ripplecut.client"), "origin", None):
    raise ModuleNotFoundError(
        "ripplecut.client is missing, as it is once ripplecut-client has been uninstalled. "
        "Run: pip uninstall ripplecut, and install it again.",
        name="ripplecut.client",
    )


def __getattr__(name: str) -> object:
    # Loaded on first use, so that a command or a solver process imports only what it needs.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    modules = (import_module(f"{__name__}.{home}") for home in _HOMES)
    return next(getattr(module, name) for module in modules if hasattr(module, name))
