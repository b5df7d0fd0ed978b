"""`ripplecut create`."""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from ripplecut.client import ClientError, Refused, Session, Unreachable
from ripplecut.client.cake import Cake
from ripplecut.client.files import FileValuations
from ripplecut.client.host import post_session

from ..common import fail, out
from ..following import follow, show_ending
from ..hosting import closing, extent, refusal, show_links
from ..options.file_cells import read_problem
from ..options.file_options import Reader, file_options
from ..options.house_rules import HouseRules, house_options
from ..options.places import BaselineOption, BreaksOption, read_baseline, read_breaks
from ..options.rules import Rules, advice_on_cells, as_settings, finite, flag, given, rule_options
from ..render.terminal import print_json, say


def _flag(name: str, metavar: str, help: str, **more: Any) -> Any:
    return typer.Option(f"--{name}", metavar=metavar, help=help, **more)


@file_options
@rule_options
@house_options
def create(
    names: Annotated[list[str] | None, typer.Argument(metavar="[NAME]...", help="Who takes part.")] = None,
    seats: Annotated[int, _flag("seats", "N", "Add N seats named Seat 1, Seat 2, ...", min=0, max=256)] = 0,
    title: Annotated[str | None, _flag("title", "TEXT", "What is being divided.")] = None,
    start: Annotated[str | None, _flag("start", "PLACE", "A number (default 0), ISO date or time.")] = None,
    end: Annotated[str | None, _flag("end", "PLACE", "Where the cake ends (default 1).")] = None,
    unit: Annotated[str | None, _flag("unit", "TEXT", "The unit of the numbers, such as m.")] = None,
    labels: Annotated[list[str] | None, _flag("label", "TEXT", "Names an equal cell; repeat it.")] = None,
    file: Annotated[Path | None, _flag("file", "FILE", "Take the cake and the names from a file.")] = None,
    protocol: Annotated[str | None, _flag("protocol", "NAME", "See `ripplecut protocols`.")] = None,
    precision: Annotated[float | None, _flag("precision", "X", "The gap to allow in the promise.")] = None,
    bots: Annotated[int, _flag("bots", "N", "Add N bots with random tastes.", min=0, max=256)] = 0,
    named_bots: Annotated[list[str] | None, _flag("bot", "NAME[=SPEC]", "Add a bot; repeat it.")] = None,
    behaviour: Annotated[
        str, _flag("bot-behaviour", "NAME", "truthful, noisy, strategic, or a plugin's strategy.")
    ] = "truthful",
    noise: Annotated[float | None, _flag("bot-noise", "X", "The size of a noisy bot's errors.")] = None,
    bot_seed: Annotated[int | None, _flag("bot-seed", "N", "Makes the bots repeatable.", min=0)] = None,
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
    closes: Annotated[str | None, _flag("closes", "WHEN", "Divide then among those who answered.")] = None,
    negotiate: Annotated[bool, typer.Option("--negotiate", help="Let seats trade after the result.")] = False,
    sealed: Annotated[
        bool, typer.Option("--sealed", help="Hide answers from the host until the end.")
    ] = False,
    sealed_always: Annotated[
        bool, typer.Option("--sealed-always", help="Hide them until every seat consents.")
    ] = False,
    unanswered: Annotated[
        Literal["leave-out", "neutral"] | None, typer.Option(help="Who has not answered at the close.")
    ] = None,
    host_decides: Annotated[bool, typer.Option("--host-decides", help="A re-plan needs no votes.")] = False,
    retract: Annotated[
        Literal["any", "round", "never"] | None, typer.Option(help="When an answer can be taken back.")
    ] = None,
    server: Annotated[
        str, _flag("server", "URL", "The running server.", envvar="RIPPLECUT_SERVER")
    ] = "http://127.0.0.1:8765",
    admin_key: Annotated[
        str | None, _flag("admin-key", "KEY", "The server's admin key.", envvar="RIPPLECUT_ADMIN_KEY")
    ] = None,
    wait: Annotated[bool, typer.Option("--wait", help="Stay, and show the result.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print the server's reply instead.")] = False,
    *,
    rules: Rules,
    house: HouseRules,
    read: Reader,
) -> None:
    """Create a session on a running server, and print the invitation links."""
    if wait and as_json:
        fail("--wait and --json do not go together; `ripplecut replay HOST_LINK --json` gives the result")
    fields = given({"start": _bound(start), "end": _bound(end), "unit": unit, "labels": labels or None})
    if file and fields:
        fail(f"--file gives the cake, so it does not go with {flag(next(iter(fields)))}")
    if read.given and not file:
        fail(f"--{next(iter(read.given)).replace('_', '-')} says how to read a --file, and there is none")
    rules = house.under(rules, has_own_cells=bool(file or labels))
    problem = house.in_unit(
        read_problem(read, file, rules) if file else FileValuations(_cake(fields, rules), {})
    )
    cake, names = problem.cake, names or list(problem.valuations)
    closes_at = closing(closes, cake.timezone)
    people = [*names, *(f"Seat {k + 1}" for k in range(seats))]
    machines = [*(named_bots or ()), *(f"Bot {k + 1}" for k in range(bots))]
    if len(people) + len(machines) < 2:
        fail("name at least two seats, as in `ripplecut create North South`, or add --bots")
    manner = {"behaviour": behaviour, "noise": finite("bot-noise", noise)}
    tables = [{"name": name} for name in people] + _bots(machines, manner, bot_seed)
    entitled = rules.seats([table["name"] for table in tables], problem.entitlements)
    body, stated = house.added_to(problem, [table["name"] for table in tables])
    body |= rules.settings() | as_settings(rules.options())
    body |= given(
        {
            "title": title or body.get("title") or problem.title or None,
            "seats": [table | more for table, more in zip(tables, entitled, strict=True)],
            "cake": cake.model_dump(mode="json", exclude_none=True),
            "protocol": protocol,
            "precision": finite("precision", precision),
            "answer_timeout": finite("answer-timeout", answer_timeout),
            "on_timeout": on_timeout,
            "on_inconsistent": on_inconsistent,
            "audit": audit,
            "query_budget": query_budget,
            "symmetric": symmetric,
            "breaks": read_breaks(cake, breaks, problem.labels),
            "baseline": read_baseline(cake, baseline, problem.labels),
            "closes": closes_at and closes_at.isoformat(),
            "negotiate": negotiate or None,
            "sealed": "always" if sealed_always else sealed or None,
            "unanswered": unanswered,
            "host_decides": host_decides or None,
            "retract": retract,
        }
    )
    try:
        created = post_session(server, body, admin_key)
        if as_json:
            print_json(created)
        else:
            _show(created, cake, closes_at, body.get("sealed"), _sentences(body) if stated.rules else [])
        if wait:
            state = follow(Session(created["host_url"]))
            say(out)
            show_ending(state)
    except (ClientError, ValueError) as error:
        if isinstance(error, Refused) and (origin := house.origin(error.field or "", stated)):
            fail(refusal(error, origin))
        fail(f"{error}{_advice(error, cake)}")


def _advice(error: Exception, cake: Cake) -> str:
    if isinstance(error, Unreachable):
        return "\nStart one with `ripplecut serve`, or name yours with --server."
    if isinstance(error, Refused) and error.field and not cake.cells:
        return advice_on_cells(error.field)
    unauthorized = isinstance(error, Refused) and error.code == "unauthorized"
    return "; set RIPPLECUT_ADMIN_KEY to it, or pass --admin-key" if unauthorized else ""


def _cake(fields: dict[str, Any], rules: Rules) -> Cake:
    cake = rules.cake(fields)
    if cake.cells or not rules.whole_cells:
        return cake
    if not cake.labels:
        fail(
            "--whole-cells takes those of a --file, or each --label; or else give --cells N or --step LENGTH"
        )
    return rules.cake(fields | {"cells": len(cake.labels)})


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
        seats.append({"name": name, "bot": given(manner | own)})
    return seats


def _sentences(body: dict[str, Any]) -> list[str]:
    """The rules as the seats will read them, so that a slip shows before the links go out."""
    from ...logic.briefing import rules_in
    from ...logic.settings import Settings  # it is slow to import

    return list(rules_in(Settings.model_validate(body, context={"recorded": True}).public())["sentences"])


def _show(
    created: dict[str, Any], cake: Cake, closes: datetime | None, sealed: object, rules: list[str]
) -> None:
    begins = "Each seat answers in its own time" if cake.cells else "It starts once every seat has joined"
    say(out, f"Created session {created['id']}. {begins}.", "bold")
    if cake.cells:
        say(out, extent(cake))
    for sentence in rules:
        say(out, sentence)
    if closes:
        say(out, f"At {closes.isoformat(' ', 'minutes')} it is divided among those who have answered.")
    say(out)
    show_links(created["seats"], "a bot, played by the server")
    say(out)
    when = " if all of them consent" if sealed == "always" else " once the session is over" if sealed else ""
    say(out, f"Send each seat its own link. Keep this one, which shows everyone's answers{when}:")
    say(out, created["host_url"], whole=True)
