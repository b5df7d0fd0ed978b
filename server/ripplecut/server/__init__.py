"""The Ripplecut server. The names in `__all__` are its whole public Python interface."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .errors import ReplayError, TranscriptError
    from .rules.replay import Replay, replay

__all__ = ["Replay", "ReplayError", "TranscriptError", "replay"]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that a command or a solver process imports only what it needs.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{'errors' if 'Error' in name else 'rules.replay'}"), name)
