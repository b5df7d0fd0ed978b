"""`ripplecut replay`."""

import re
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console

from ripplecut.client.cake import Cake

from ...display.figures import counted
from ...display.replay import explained
from ...display.terms import Terms
from ...errors import ReplayError, TranscriptError
from ...logic import replay as engine
from ...logic.transcript import decode
from ..common import DEFAULT_DATABASE, DatabaseOption, err, fail, out
from ..render.narration import show_chapters
from ..render.picture import show_result
from ..render.terminal import print_json, say, working
from ..sources import is_link, stored_transcript


def replay(
    source: Annotated[
        str,
        typer.Argument(
            metavar="FILE_OR_ID", help="A file, - for standard input, an id in the database, or a host link."
        ),
    ],
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the result object and nothing else.")
    ] = False,
    narrate: Annotated[bool, typer.Option("--narrate", help="Tell the session in chapters.")] = False,
    brief: Annotated[
        bool, typer.Option("--brief", help="Narrate, and leave out the single answers.")
    ] = False,
    strict: Annotated[bool, typer.Option("--strict", help="Fail if the steps cannot be checked.")] = False,
    digest: Annotated[
        str | None, typer.Option(metavar="HEX", help="The digest that a seat got with its result.")
    ] = None,
    database: DatabaseOption = DEFAULT_DATABASE,
) -> None:
    """Verify a transcript, with no server and no agents. Exits 1 if it does not hold."""
    if digest is not None and not re.fullmatch(r"[0-9a-f]{64}", digest := digest.strip().lower()):
        fail("--digest takes the 64 hexadecimal digits that came with the result")
    transcript = _read(source, database)
    replayed = verify(transcript, strict)
    vouched = replayed.vouched_by(digest) if digest else None
    if digest and vouched is None:
        why = "it is another session's, or has been rewritten" if replayed.complete else "it has no ending"
        fail(f"this is not the transcript that the digest was given for: {why}", 1)
    console, cake = err if as_json else out, Cake.model_validate(replayed.header.get("cake", {}))
    terms = Terms.of(replayed.header)
    if narrate or brief:
        with working("Working out the chapters"):
            chapters = explained(transcript).chapters
        show_chapters(console, chapters, answers=not brief)
    if as_json:
        print_json(replayed.result)
    elif replayed.result:
        show_result(out, replayed.result, cake, replayed.header.get("title", ""), terms)
        say(out)
    partly = replayed.steps != "held" or vouched not in (None, len(replayed.events))
    if partly or not (as_json and replayed.result):
        show_verdict(console, replayed, vouched)


def verify(transcript: bytes, strict: bool = False) -> engine.Replay:
    try:
        with working("Replaying") as update:
            return engine.replay(_tracked(decode(transcript), update), strict)
    except TranscriptError as error:
        fail(str(error))
    except ReplayError as error:
        fail(f"the transcript does not hold at {error}", 1)


def show_verdict(console: Console, replayed: engine.Replay, vouched: int | None) -> None:
    """`vouched` is the last event that a seat's digest stands for."""
    events, held = counted(len(replayed.events), "event"), replayed.steps == "held"
    if replayed.result:
        verdict = f"Verified {events}."
    elif replayed.complete:
        verdict = f"Verified {events}. There is no division ({replayed.status}): {replayed.reason}"
    else:
        verdict = f"Verified {events}, but the transcript is unfinished: the session was {replayed.status}."
    say(console, verdict, "bold green" if replayed.result and held else "bold yellow")
    shares = ", the shares tile the cake, and the certificate follows from them" if replayed.result else ""
    say(console, f"The outcome holds: the hashes fit, every answer is legal{shares}.")
    if held:
        made = " and makes these shares" if replayed.result else ""
        search = (
            " Its search is taken as recorded."
            if replayed.result and "unallocated" in replayed.result
            else ""
        )
        say(console, f"The steps hold: the protocol asks these questions{made}.{search}")
    else:
        say(console, f"The steps were not checked: {replayed.steps_note}.", "yellow")
    if replayed.result and "revision" in replayed.result:
        replans = sum(
            event["type"] == "replan" and replayed.settled.get(event["offer"]) == "adopted"
            for event in replayed.events
        )
        if replans:
            allowed = f"{counted(replans, 're-plan')}, which the host was allowed to make"
            say(console, f"{allowed}. Whether fewer changes would have done was not checked.")
        trades = list(replayed.settled.values()).count("adopted") - replans
        agreed = "Everyone has accepted" if replayed.agreed else "Not everyone has accepted"
        consent = f"{counted(trades, 'trade')}, with every vote that was needed" if trades else "No trades"
        say(console, f"{consent}. {agreed} the division.")
    say(console, f"Digest {replayed.digest}", "dim", whole=True)
    if vouched == len(replayed.events):
        say(console, "That is the digest that the seat was given.")
    elif vouched is not None:
        say(
            console,
            f"The seat's digest stands for events 1 to {vouched}, and not for the later ones.",
            "yellow",
        )


def _read(source: str, database: str) -> bytes:
    if is_link(source):
        return stored_transcript(source, database)
    try:
        return sys.stdin.buffer.read() if source == "-" else Path(source).read_bytes()
    except OSError as error:
        if isinstance(error, FileNotFoundError) and re.fullmatch(r"[0-9a-f]{8,64}", source):
            return stored_transcript(source, database)
        fail(f"cannot read {source}: {error.strerror}")


def _tracked(lines: Sequence[str], update: Callable[[str], None]) -> Iterator[str]:
    for k, line in enumerate(lines):
        if k % 50 == 0:
            update(f"Replaying line {k + 1:,} of {len(lines):,}")
        yield line
