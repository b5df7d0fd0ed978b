"""`ripplecut export`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from ripplecut.client import Session

from ...display.figures import counted
from ...display.places import Places
from ..common import DEFAULT_DATABASE, DatabaseOption, err, fail
from ..hosting import as_host
from ..render.schedule import as_csv, show_notices
from ..render.terminal import say, working
from ..sources import is_link, stored_transcript


def export(
    session: Annotated[
        str, typer.Argument(metavar="ID_OR_HOST_LINK", help="An id in the database, or the host's link.")
    ],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Instead of standard output.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace FILE if it exists.")] = False,
    csv: Annotated[bool, typer.Option("--csv", help="The schedule instead, a row for each place.")] = False,
    database: DatabaseOption = DEFAULT_DATABASE,
) -> None:
    """Write a session's transcript, as far as it has got, or its schedule."""
    with working("Reading the transcript"):
        content = _schedule(session, database) if csv else stored_transcript(session, database)
    if output is None or str(output) == "-":
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
        return
    try:
        with output.open("wb" if force else "xb") as file:
            file.write(content)
    except FileExistsError:
        fail(f"{output} exists; choose another name, or pass --force")
    except OSError as error:
        fail(f"cannot write {output}: {error.strerror}")
    say(
        err,
        f"Wrote {counted(len(content.splitlines()) - 1, 'row' if csv else 'event')} to {output}",
        whole=True,
    )


def _schedule(source: str, database: str) -> bytes:
    """By a host's link it needs no transcript, which a sealed session would not give."""
    if is_link(source):
        with as_host():
            state = Session(source).state()
        settings, result = state["settings"], state["result"]
    else:
        from ...logic.transcript import settings_of  # these are slow to import
        from .replay import verify

        replayed = verify(stored_transcript(source, database))
        settings, result = settings_of(replayed.header).public(), replayed.result
    places = Places.of(settings)
    if not (result and places.count):
        fail("--csv needs a session of whole cells that has its result", 1)
    show_notices(err, result)
    return as_csv(result, places)
