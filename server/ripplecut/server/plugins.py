"""What other installed packages add, through entry points. A broken one harms only those who ask for it."""

from functools import cache
from importlib.metadata import entry_points
from typing import NamedTuple

PROTOCOLS = "ripplecut.protocols"
BOTS = "ripplecut.bots"


class Plugin(NamedTuple):
    name: str
    loaded: object
    fault: str | None
    """Why it could not be loaded."""


@cache
def installed(group: str) -> tuple[Plugin, ...]:
    plugins = []
    for entry in entry_points(group=group):
        try:
            plugins.append(Plugin(entry.name, entry.load(), None))
        except (Exception, SystemExit) as error:
            plugins.append(Plugin(entry.name, None, f"{entry.value} cannot be loaded: {error!r:.200}"))
    return tuple(plugins)
