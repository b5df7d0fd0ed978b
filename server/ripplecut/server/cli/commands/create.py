"""`ripplecut create`."""

import math
from collections.abc import Sequence
from typing import Annotated, Any, Literal

import typer
from pydantic import ValidationError

from ripplecut.client import ClientError, Refused, Session, Unreachable
from ripplecut.client.cake import Cake
from ripplecut.client.host import post_session

from ..common import fail, out
from ..following import follow
from ..options.places import BaselineOption, BreaksOption, read_baseline, read_breaks
from ..render.picture import show_result
from ..render.terminal import print_json, say


def _flag(name: str, metavar: str, help: str, **more: Any) -> Any:
    return typer.Option(f"--{name}", metavar=metavar, help=help, **more)


def create(
    names: Annotated[list[str] | None, typer.Argument(metavar="[NAME]...", help="Who takes part.")] = None,
    seats: Annotated[int, _flag("seats", "N", "Add N seats named Seat 1, Seat 2, ...", min=0, max=256)] = 0,
    title: Annotated[str | None, _flag("title", "TEXT", "What is being divided.")] = None,
    start: Annotated[str | None, _flag("start", "PLACE", "A number (default 0), ISO date or time.")] = None,
    end: Annotated[str | None, _flag("end", "PLACE", "Where the cake ends (default 1).")] = None,
    unit: Annotated[str | None, _flag("unit", "TEXT", "The unit of the numbers, such as m.")] = None,
    labels: Annotated[list[str] | None, _flag("label", "TEXT", "Names an equal cell; repeat it.")] = None,
    protocol: Annotated[str | None, _flag("protocol", "NAME", "See `ripplecut protocols`.")] = None,
    precision: Annotated[float | None, _flag("precision", "X", "The gap to allow in the promise.")] = None,
    bots: Annotated[int, _flag("bots", "N", "Add N bots with random tastes.", min=0, max=256)] = 0,
    named_bots: Annotated[list[str] | None, _flag("bot", "NAME[=SPEC]", "Add a bot; repeat it.")] = None,
    behaviour: Annotated[
        Literal["truthful", "noisy", "strategic"], typer.Option("--bot-behaviour", help="How bots answer.")
    ] = "truthful",
    noise: Annotated[float | None, _flag("bot-noise", "X", "The size of a noisy bot's errors.")] = None,
    seed: Annotated[int | None, _flag("bot-seed", "N", "Makes the bots repeatable.", min=0)] = None,
    answer_timeout: Annotated[float | None, _flag("answer-timeout", "SECONDS", "None by default.")] = None,
    on_timeout: Annotated[
        Literal["fail", "restart-without", "stand-in"] | None, typer.Option(help="The default is fail.")
    ] = None,
    on_inconsistent: Annotated[
        Literal["refuse", "record"] | None, typer.Option(help="What happens to a contradictory answer.")
    ] = None,
    audit: Annotated[bool, typer.Option(help="Whether every seat values every share at the end.")] = True,
    query_budget: Annotated[int | None, _flag("query-budget", "N", "The most questions to a seat.")] = None,
    symmetric: Annotated[bool, typer.Option("--symmetric", help="For cut-and-choose: both cut.")] = False,
    breaks: BreaksOption = None,
    baseline: BaselineOption = None,
    server: Annotated[
        str, _flag("server", "URL", "The running server.", envvar="RIPPLECUT_SERVER")
    ] = "http://127.0.0.1:8765",
    admin_key: Annotated[
        str | None, _flag("admin-key", "KEY", "The server's admin key.", envvar="RIPPLECUT_ADMIN_KEY")
    ] = None,
    wait: Annotated[bool, typer.Option("--wait", help="Stay, and show the result.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print the server's reply instead.")] = False,
) -> None:
    """Create a session on a running server, and print the invitation links."""
    if wait and as_json:
        fail("--wait and --json do not go together; `ripplecut replay HOST_LINK --json` gives the result")
    cake = _cake(start, end, unit, labels)
    people = [*(names or ()), *(f"Seat {k + 1}" for k in range(seats))]
    machines = [*(named_bots or ()), *(f"Bot {k + 1}" for k in range(bots))]
    if len(people) + len(machines) < 2:
        fail("name at least two seats, as in `ripplecut create North South`, or add --bots")
    manner = {"behaviour": behaviour, "noise": _finite("bot-noise", noise)}
    body = {
        "title": title,
        "seats": [{"name": name} for name in people] + _bots(machines, manner, seed),
        "cake": cake.model_dump(mode="json", exclude_none=True),
        "protocol": protocol,
        "precision": _finite("precision", precision),
        "answer_timeout": _finite("answer-timeout", answer_timeout),
        "on_timeout": on_timeout,
        "on_inconsistent": on_inconsistent,
        "audit": audit,
        "query_budget": query_budget,
        "symmetric": symmetric,
        "breaks": read_breaks(cake, breaks),
        "baseline": read_baseline(cake, baseline),
    }
    try:
        created = post_session(server, _given(body), admin_key)
        if as_json:
            print_json(created)
        else:
            _show_links(created)
        if wait:
            _show_ending(follow(Session(created["host_url"])), cake, title or "")
    except (ClientError, ValueError) as error:
        fail(f"{error}{_advice(error)}")


def _advice(error: Exception) -> str:
    if isinstance(error, Unreachable):
        return "\nStart one with `ripplecut serve`, or name yours with --server."
    unauthorized = isinstance(error, Refused) and error.code == "unauthorized"
    return "; set RIPPLECUT_ADMIN_KEY to it, or pass --admin-key" if unauthorized else ""


def _given(fields: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value is not None}


def _finite(flag: str, number: float | None) -> float | None:
    if number is not None and not math.isfinite(number):
        fail(f"--{flag} must be a finite number")
    return number


def _cake(start: str | None, end: str | None, unit: str | None, labels: list[str] | None) -> Cake:
    fields = {"start": _bound(start), "end": _bound(end), "unit": unit, "labels": labels or None}
    try:
        return Cake.model_validate(_given(fields))
    except ValidationError as error:
        fault = error.errors()[0]
        flag = f"--{str(fault['loc'][0]).removesuffix('s')}" if fault["loc"] else "the cake"
        fail(f"{flag}: {fault['msg'].removeprefix('Value error, ')}")


def _bound(text: str | None) -> float | str | None:
    try:
        number = float(text or "")
    except ValueError:
        return text
    return int(number) if number.is_integer() else number


def _bots(entries: Sequence[str], manner: dict[str, Any], seed: int | None) -> list[dict[str, Any]]:
    seats = []
    for k, entry in enumerate(entries):
        name, _, spec = entry.partition("=")
        if ":" in name and spec:
            fail(f"--bot takes a name first, as in --bot Robot={entry}")
        own = {"valuation": spec or None, "seed": None if seed is None else 256 * seed + k}
        seats.append({"name": name, "bot": _given(manner | own)})
    return seats


def _show_links(created: dict[str, Any]) -> None:
    say(out, f"Created session {created['id']}. It starts once every seat has joined.", "bold")
    say(out)
    for seat in created["seats"]:
        say(out, f"{seat['name']}: {seat['join_url'] or 'a bot, played by the server'}", whole=True)
    say(out)
    say(out, "Send each seat its own link. Keep this one, which shows everyone's answers:")
    say(out, created["host_url"], whole=True)


def _show_ending(state: dict[str, Any], cake: Cake, title: str) -> None:
    if not state["result"]:
        fail(f"there is no division ({state['status']}): {state['reason']}", 1)
    say(out)
    show_result(out, state["result"], cake, title)
