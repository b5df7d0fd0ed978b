"""`ripplecut agent`."""

import asyncio
import logging
import os
import re
from collections.abc import Callable, Coroutine
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from ripplecut.client import BadToken, ClientError, Unreachable, files
from ripplecut.client.agent import answer_with, outcome
from ripplecut.client.cake import Cake
from ripplecut.client.connection import Connection, log, race
from ripplecut.client.messages import Welcome
from ripplecut.client.seat import Seat
from ripplecut.client.valuations import Valuation, from_spec
from ripplecut.client.worker import Worker

from ..asking.interview import Interview
from ..common import err, fail, out
from ..options.file_options import Reader, file_options
from ..render.picture import show_result
from ..render.terminal import counted, print_json, say, working

_PERSON_RESOLUTION = 0.01
_FILE_NAME = re.compile(r"[^:={]*[./\\].*|[A-Za-z]:[/\\].*")

Choice = Callable[[Welcome], Valuation]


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
    step = (_PERSON_RESOLUTION if ask else 0.0) if resolution is None else resolution
    log.setLevel(logging.ERROR)  # outages are told by `_report_outages` instead
    try:
        connection = Connection(link, step, mqtt, patience)
        player = _in_person if valuation is None else partial(_as_bot, _choice(valuation, person, read))
        reports = _report_outages(connection), _report_closing(connection)
        connection.run(connection.hold(_play(connection, player), *reports))
    except (ValueError, BadToken, Unreachable) as error:
        fail(str(error))
    except ClientError as error:
        fail(str(error), 1)
    _show(connection.seat, as_json)


def _choice(given: str, person: str | None, read: Reader) -> Choice:
    if not (_FILE_NAME.fullmatch(given) or os.path.isfile(given)):  # noqa: PTH113 (a spec may be too long for Path)
        if person:
            fail("--person picks a valuation from a file, but --valuation is a spec")
        valuation = from_spec(given)
        return lambda _: valuation
    problem = read(Path(given))
    if person is not None:
        _named(problem, person)

    def choose(welcome: Welcome) -> Valuation:
        own, theirs = problem.cake, _cake(welcome)
        if Cake() not in (own, theirs) and own.piece(0, 1) != theirs.piece(0, 1):
            say(err, f"The file's {own.piece(0, 1)} is stretched over {theirs.piece(0, 1)}.", "yellow")
        first, *others = problem.valuations
        return _named(problem, person or (welcome.seat if others else first))

    return choose


def _named(problem: files.Problem, name: str) -> Valuation:
    matches = [key for key in problem.valuations if key.casefold() == name.casefold()]
    if name not in problem.valuations and len(matches) != 1:
        names = ", ".join(list(problem.valuations)[:20])
        raise ValueError(f"the file has no valuation for {name!r}; pick one with --person: {names}")
    return problem.valuations[name if name in problem.valuations else matches[0]]


def _cake(welcome: Welcome) -> Cake:
    return Cake.model_validate(welcome.cake, extra="ignore")


async def _play(
    connection: Connection, player: Callable[[Connection, Welcome], Coroutine[Any, Any, None]]
) -> None:
    with working(f"Connecting to {connection.transport.peer}"):
        await connection.until(lambda: connection.seat.welcome)
    welcome = connection.seat.welcome
    assert welcome
    say(err, f"Joined {welcome.title or 'session ' + welcome.session} as {welcome.seat}.")
    await player(connection, welcome)


async def _in_person(connection: Connection, welcome: Welcome) -> None:
    with Worker() as worker:
        await Interview(connection, _cake(welcome), worker).run()


async def _as_bot(choose: Choice, connection: Connection, welcome: Welcome) -> None:
    valuation = choose(welcome)
    await race(answer_with(connection, valuation.eval, valuation.cut), _count(connection.seat))


async def _count(seat: Seat) -> None:
    with working("Waiting for the other seats") as update:
        while True:
            if seat.round:
                update(f"Round {seat.round}: {counted(len(seat.answered), 'answer')} given")
            await asyncio.sleep(0.2)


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


def _show(seat: Seat, as_json: bool) -> None:
    welcome, ending = seat.welcome, outcome(seat)
    assert welcome
    if as_json:
        print_json(asdict(ending))
    elif ending.result:
        say(out)
        show_result(out, ending.result, _cake(welcome), welcome.title)
        say(out)
        say(out, "To check the host's transcript later, give `ripplecut replay` this:", "dim")
        say(out, f"--digest {ending.digest}", "dim", whole=True)
    if not ending.result:
        fail(f"there is no division ({ending.status}): {ending.reason}", 1)
