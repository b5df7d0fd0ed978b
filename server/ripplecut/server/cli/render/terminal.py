"""Writing users' text to any terminal, and showing that work is going on."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import ROUND_CEILING, Context, Decimal

from rich.console import Console
from rich.text import Text

from ripplecut.client.cake import is_plain

from ..common import err


def safe(console: Console, text: str) -> str:
    """The text with escapes for whatever would steer the terminal, or is beyond its encoding."""
    if not is_plain(text):
        text = "".join(c if is_plain(c) else ascii(c)[1:-1] for c in text)
    return text.encode(console.encoding, "backslashreplace").decode(console.encoding)


def say(console: Console, text: str = "", style: str = "", *, whole: bool = False, end: str = "\n") -> None:
    """Print one line. A `whole` one is never broken, so that a link or a digest can be copied."""
    console.print(Text(safe(console, text), style), soft_wrap=whole or not console.is_terminal, end=end)


def print_json(value: object) -> None:
    print(json.dumps(value, indent=2))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def percent(value: float) -> str:
    """A share of the cake. Only nothing is 0%, and only everything is 100%."""
    text = f"{100 * value:.1f}".removesuffix(".0")
    if text in ("0", "100") and 1e-12 < value < 1 - 1e-12:
        return "<0.1%" if text == "0" else ">99.9%"
    return f"{text}%"


def at_most(bound: float) -> str:
    """An upper bound in two digits, rounded up so that it stays one."""
    rounded = float(Context(prec=2, rounding=ROUND_CEILING).plus(Decimal(f"{bound:.12g}")))
    return f"{100 * rounded:.3g}%" if rounded >= 1e-4 else f"{rounded:.2g}"


@contextmanager
def working(text: str) -> Iterator[Callable[[str], None]]:
    """A spinner on standard error, if that is a terminal. Call what it yields to change its text."""
    with err.status(Text(safe(err, text)), spinner="line") as status:
        yield lambda news: status.update(Text(safe(err, news)))
