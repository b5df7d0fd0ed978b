"""Writing users' text to any terminal, and showing that work is going on."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.text import Text

from ripplecut.client.cake import is_plain

from ..common import err

_STRAIGHT_QUOTES = {0x2018: "'", 0x2019: "'", 0x201C: '"', 0x201D: '"'}


def safe(console: Console, text: str) -> str:
    """The text with escapes for whatever would steer the terminal, or is beyond its encoding."""
    if not is_plain(text):
        text = "".join(c if is_plain(c) else ascii(c)[1:-1] for c in text)
    if not console.encoding.startswith("utf"):
        text = text.translate(_STRAIGHT_QUOTES)
    return text.encode(console.encoding, "backslashreplace").decode(console.encoding)


def say(console: Console, text: str = "", style: str = "", *, whole: bool = False, end: str = "\n") -> None:
    """Print one line. A `whole` one is never broken, so that a link or a digest can be copied."""
    console.print(Text(safe(console, text), style), soft_wrap=whole or not console.is_terminal, end=end)


def print_json(value: object) -> None:
    print(json.dumps(value, indent=2))


@contextmanager
def working(text: str) -> Iterator[Callable[[str], None]]:
    """A spinner on standard error, if that is a terminal. Call what it yields to change its text."""
    with err.status(Text(safe(err, text)), spinner="line") as status:
        yield lambda news: status.update(Text(safe(err, news)))
