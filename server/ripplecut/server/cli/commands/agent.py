"""`ripplecut agent`."""

import asyncio
import logging
import os
import re
from collections.abc import Callable, Coroutine, Sequence
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from ripplecut.client import BadToken, ClientError, Unreachable, files
from ripplecut.client.agent import play
from ripplecut.client.cake import Cake
from ripplecut.client.connection import Connection, log
from ripplecut.client.outcome import outcome
from ripplecut.client.respondent import Preferences
from ripplecut.client.seat import HeldSeat
from ripplecut.client.valuations import from_spec

from ...display.figures import counted
from ...display.places import Places
from ...display.terms import Terms
from ...division.result import as_result
from ..asking.dates import read_places
from ..asking.visit import visit
from ..common import err, fail, out
from ..options.file_cells import barred, has_cells
from ..options.file_options import Reader, file_options
from ..render.picture import show_result
from ..render.terminal import print_json, say, working

_PERSON_RESOLUTION = 0.01
_FILE_NAME = re.compile(r"[^:={]*[./\\].*|[A-Za-z]:[/\\].*")

Choice = Callable[[HeldSeat], Preferences]


@file_options
def agent(
    link: Annotated[str, typer.Argument(metavar="JOIN_URL", help="The seat's invitation link.")],
    valuation: Annotated[
        str | None,
        typer.Option(metavar="SPEC_OR_FILE", help="Such as gaussian:mean=0.3,sd=0.1 or tastes.csv."),
    ] = None,
    person: Annotated[
        str | None, typer.Option(metavar="NAME", help="Whose valuation in the file; by default the seat's.")
    ] = None,
    ask: Annotated[bool, typer.Option("--ask", help="Answer the questions yourself.")] = False,
    cannot: Annotated[
        list[str] | None,
        typer.Option(metavar="CELLS", help="Never these whole cells: 3, 5-8, a date, Sat or a label."),
    ] = None,
    wait: Annotated[bool, typer.Option(help="With whole cells, --no-wait answers and leaves.")] = True,
    revise: Annotated[bool, typer.Option("--revise", help="Replace the answers given before.")] = False,
    stay: Annotated[
        bool, typer.Option("--stay", help="Vote on offers by the valuation, until the host closes.")
    ] = False,
    resolution: Annotated[
        float | None, typer.Option(metavar="STEP", help="Round answers to this; 0.01 with --ask, else 0.")
    ] = None,
    mqtt: Annotated[
        str | None, typer.Option(metavar="URL", envvar="RIPPLECUT_AGENT_MQTT", help="Go through this broker.")
    ] = None,
    patience: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="How long to try a server that is out of reach.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the ending as JSON.")] = False,
    *,
    read: Reader,
) -> None:
    """Take a seat, as a bot or in person. The valuation stays here: only answers are sent."""
    if ask == (valuation is not None):
        fail("give either --valuation SPEC_OR_FILE for a bot, or --ask to answer yourself")
    if ask and (as_json or person):
        fail("--json and --person are for bots, and do not go with --ask")
    if stay and not wait:
        fail("--stay and --no-wait do not go together")
    step = (_PERSON_RESOLUTION if ask else 0.0) if resolution is None else resolution
    log.setLevel(logging.ERROR)  # outages are told by `_report_outages` instead
    try:
        choice = None if valuation is None else _choice(valuation, person, read)
        connection = Connection(link, step, mqtt, patience, moves=not ask)
        if choice is None:
            connection.run(_in_person(connection, cannot or (), wait, revise, rounds=resolution is not None))
        else:
            choose = partial(_with_cannot, choice, connection.seat, cannot or ())
            beside = _greet_and_count(connection, revise), *_reports(connection)
            connection.run(play(connection, choose, *beside, wait=wait, revise=revise, stay=stay))
    except (ValueError, BadToken, Unreachable) as error:
        fail(str(error))
    except ClientError as error:
        fail(str(error), 1)
    _show(connection.seat, as_json, traded=ask and wait and connection.seat.negotiating)


def _choice(given: str, person: str | None, read: Reader) -> Choice:
    if not (_FILE_NAME.fullmatch(given) or os.path.isfile(given)):  # noqa: PTH113 (a spec may be too long for Path)
        if person:
            fail("--person picks a valuation from a file, but --valuation is a spec")
        preferences = Preferences.of(from_spec(given), ())
        return lambda _: preferences
    # A fault is found before the seat joins. How to read the file is known only afterwards.
    path = Path(given)
    in_cells = has_cells(read, path)
    first_look = files.load(path, whole_cells=in_cells, **read.given)
    if person is not None:
        _named(first_look, person)

    def choose(seat: HeldSeat) -> Preferences:
        places = _places(seat)
        theirs = places.cake
        problem = read(path, whole_cells=in_cells and bool(seat.cells), burden=seat.burden)
        own = problem.cake
        if own.slots and seat.cells not in (0, len(own.slots)):
            raise ValueError(
                f"the file's {len(own.slots)} uneven cells cannot be laid over {seat.cells} others"
            )
        if problem.posts and (list(problem.posts), own.cells) != (list(places.posts), seat.cells):
            raise ValueError(
                f"the file's cells and posts ({', '.join(problem.posts)}) are not this session's"
            )
        if Cake() not in (own, theirs) and own.piece(0, 1) != theirs.piece(0, 1):
            say(err, f"The file's {own.piece(0, 1)} is stretched over {theirs.piece(0, 1)}.", "yellow")
        first, *others = problem.valuations
        name = _named(problem, person or (seat.name if others else first))
        return Preferences.of(problem.valuations[name], barred(problem, name, places.count))

    return choose


def _with_cannot(choice: Choice, seat: HeldSeat, entries: Sequence[str]) -> Preferences:
    preferences = choice(seat)
    return replace(preferences, cannot=_cannot(seat, entries, preferences.cannot))


def _cannot(seat: HeldSeat, entries: Sequence[str], marked: frozenset[int] = frozenset()) -> frozenset[int]:
    """The places that a file marks and the flag names. They are said back, so that a slip shows."""
    places = _places(seat)
    if entries and not places.count:
        raise ValueError("--cannot is for whole cells, and this session's cake can be cut anywhere")
    try:
        marked = marked.union(*(read_places(entry, places) for entry in entries))
    except ValueError as error:
        raise ValueError(f"--cannot: {error}") from None
    if marked:
        every_post = marked.issuperset(places.of_cells(cells := places.cells(places.pieces(marked))))
        shown, named = (Places(places.cake), cells) if every_post else (places, sorted(marked))
        say(err, f"Cannot take: {shown.share(shown.pieces(named))}.")
    return marked


def _named(problem: files.Problem, name: str) -> str:
    matches = [key for key in problem.valuations if key.casefold() == name.casefold()]
    if name not in problem.valuations and len(matches) != 1:
        names = ", ".join(list(problem.valuations)[:20])
        raise ValueError(f"the file has no valuation for {name!r}; pick one with --person: {names}")
    return name if name in problem.valuations else matches[0]


def _places(seat: HeldSeat) -> Places:
    assert seat.welcome
    return Places(Cake.model_validate(seat.welcome.cake, extra="ignore"), Terms.of(seat.welcome.rules).posts)


async def _greet(connection: Connection, revise: bool) -> None:
    with working(f"Connecting to {connection.transport.peer}"):
        await connection.until(lambda: connection.seat.welcome)
    welcome = connection.seat.welcome
    assert welcome
    say(err, f"Joined {welcome.title or 'session ' + welcome.session} as {welcome.seat}.")
    if not revise and 0 < connection.seat.places <= len(welcome.answered):
        how = " Add --revise to replace them." if welcome.status == "waiting" else ""
        say(err, f"The answers of your earlier visit stand.{how}")


async def _in_person(
    connection: Connection, cannot: Sequence[str], wait: bool, revise: bool, *, rounds: bool
) -> None:
    seat = connection.seat

    async def attend() -> None:
        await _greet(connection, revise)
        if seat.cells and not rounds:  # Ratings are exact, however small each cell's part of the whole is.
            seat.resolution = 0.0
            seat.hello()
            connection.flush()
            await connection.until(lambda: seat.seated and seat.news.caught_up)
        await visit(connection, _places(seat), _cannot(seat, cannot), wait=wait, revise=revise)

    connection.stays = True
    await connection.hold(attend(), *_reports(connection))


async def _greet_and_count(connection: Connection, revise: bool) -> None:
    seat = connection.seat
    await _greet(connection, revise)
    with working("Waiting for the other seats") as update:
        while True:
            if agreement := seat.news.agreement:
                update(f"Voting until the host closes: {counted(len(agreement.history), 'trade')} so far")
            elif seat.round and not seat.cells:
                update(f"Round {seat.round}: {counted(len(seat.answered), 'answer')} given")
            await asyncio.sleep(0.2)


def _reports(connection: Connection) -> tuple[Coroutine[Any, Any, None], ...]:
    return _report_outages(connection), _report_closing(connection)


async def _report_outages(connection: Connection) -> None:
    seat = connection.seat
    await connection.until(lambda: seat.welcome)
    while True:
        await connection.until(lambda: connection.trouble)
        say(err, f"Trying again: {connection.trouble}.", "yellow")
        await connection.until(lambda: not connection.trouble)
        say(err, "Connected again.")


async def _report_closing(connection: Connection) -> None:
    await connection.until(lambda: connection.seat.closed)
    say(err, f"Note: {connection.seat.closed}.", "yellow")
    await asyncio.Future()  # returning would give up the seat before its result


def _show(seat: HeldSeat, as_json: bool, traded: bool) -> None:
    welcome, ending = seat.welcome, outcome(seat)
    assert welcome
    if as_json:
        print_json(asdict(ending))
    elif not seat.result:
        say(out, "Your answers are saved. Run the same command later for the result.")
    elif ending.result:
        if not traded:
            say(out)
            show_result(
                out, as_result(ending.result), _places(seat).cake, welcome.title, Terms.of(welcome.rules)
            )
        if (
            seat.places
            and seat.name in ending.result["certificate"].get("stand_ins", ())
            and seat.negotiating
        ):
            say(out, "You count as having no preference. Give yours with --revise.", "yellow")
        say(out)
        say(out, "To check the host's transcript later, give `ripplecut replay` this:", "dim")
        say(out, f"--digest {ending.digest}", "dim", whole=True)
    if seat.result and not ending.result:
        fail(f"there is no division ({ending.status}): {ending.reason}", 1)
