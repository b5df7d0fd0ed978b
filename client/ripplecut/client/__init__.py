"""Take part in a Ripplecut session, or host one. The names in `__all__` are the whole public interface."""

from importlib import import_module
from typing import TYPE_CHECKING

from .errors import BadToken, ClientError, Refused, Replaced, Unreachable, ValuationError
from .installation import warn_of_two_copies

if TYPE_CHECKING:
    from . import valuations
    from .agent import Agent
    from .host import Session, create_session
    from .negotiation import Negotiation
    from .outcome import Outcome

__version__ = "1.1.0"
"""Of the server too. Both pyproject.toml files read it from here."""

__all__ = [
    "Agent",
    "BadToken",
    "ClientError",
    "Negotiation",
    "Outcome",
    "Refused",
    "Replaced",
    "Session",
    "Unreachable",
    "ValuationError",
    "create_session",
    "valuations",
]

_HOMES = {
    "Agent": "agent",
    "Negotiation": "negotiation",
    "Outcome": "outcome",
    "Session": "host",
    "create_session": "host",
}

warn_of_two_copies()


def __getattr__(name: str) -> object:
    # Loaded on first use: the server imports this package for its messages alone.
    if name == "valuations":
        return import_module(f"{__name__}.valuations")
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
