"""What the host's commands share: links to pass on, asking before a change, and the server's refusals."""

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import Annotated, Any
from zoneinfo import ZoneInfo

import typer

from ripplecut.client import BadToken, ClientError, Refused, Unreachable
from ripplecut.client.cake import Cake

from .common import err, fail, out
from .options.rules_file import named
from .render.terminal import say

HostLink = Annotated[str, typer.Argument(metavar="HOST_LINK", help="The host's link.")]
Yes = Annotated[bool, typer.Option("--yes", help="Go ahead without asking.")]
Joins = Annotated[
    list[str] | None,
    typer.Option("--join", metavar="NAME[=W]", help="Someone new, with a weight; repeat it."),
]
Leaves = Annotated[list[str] | None, typer.Option("--leave", metavar="NAME", help="Who leaves; repeat it.")]


@contextmanager
def as_host(origin: Callable[[str], str | None] = lambda _: None) -> Iterator[None]:
    """End the command on a failed request. `origin` says where a refused field was written."""
    try:
        yield
    except (ValueError, BadToken, Unreachable) as error:
        fail(str(error))
    except ClientError as error:
        if isinstance(error, Refused) and error.field:
            fail(refusal(error, origin(error.field)))
        fail(str(error), 1)


def refusal(error: Refused, origin: str | None) -> str:
    return f"{origin}: {str(error).removeprefix(f'{error.field}: ')}" if origin else str(error)


def confirmed(question: str, yes: bool) -> bool:
    """With nobody at the keyboard and no --yes, the command only shows what it would do."""
    if yes or (sys.stdin.isatty() and typer.confirm(question, err=True)):
        return True
    say(err, "Nothing was changed." + ("" if sys.stdin.isatty() else " Add --yes to go ahead."))
    return False


def joiners(entries: Sequence[str] | None) -> list[dict[str, Any]]:
    seats: list[dict[str, Any]] = []
    for entry in entries or ():
        name, equals, weight = entry.partition("=")
        try:
            seats.append({"name": name.strip()} | ({"entitlement": _weight(weight)} if equals else {}))
        except ValueError:
            fail(f"--join takes a name, or a name and a weight such as Ann=0.5, not {entry!r}")
    return seats


def leavers(entries: Sequence[str] | None, names: Sequence[str]) -> list[str]:
    try:
        return [named(entry, names, "person") for entry in entries or ()]
    except ValueError as error:
        fail(f"--leave: {error}")


def _weight(text: str) -> float:
    if not 0 < (weight := float(text)) < float("inf"):
        raise ValueError(text)
    return weight


def closing(text: str | None, zone: str | None) -> datetime | None:
    """A time without an offset is in the cake's zone, or else this machine's. A date is that day's end."""
    if text is None:
        return None
    try:
        at = datetime.fromisoformat(text) + timedelta(days=len(text) <= len("2027-05-01"))
        return at if at.tzinfo else at.replace(tzinfo=ZoneInfo(zone)) if zone else at.astimezone()
    except (ValueError, OverflowError, OSError):
        fail(f"--closes takes an ISO date or time such as 2027-05-01 or 2027-05-01T18:00, not {text!r}")


def extent(cake: Cake) -> str:
    if not cake.cells:
        return f"From {cake.piece(0, 1)}."
    year = f" from {cake.point(0)}" if isinstance(cake.start, str) else ""
    return f"{cake.cells} whole cells{year}. First: {cake.cell(0)}. Last: {cake.cell(cake.cells - 1)}."


def show_links(seats: Sequence[Mapping[str, Any]], otherwise: str) -> None:
    for seat in seats:
        say(out, f"{seat['name']}: {seat['join_url'] or otherwise}", whole=True)
