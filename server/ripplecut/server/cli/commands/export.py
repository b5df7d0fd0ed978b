"""`ripplecut export`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from ...display.figures import counted
from ..common import DEFAULT_DATABASE, DatabaseOption, err, fail
from ..render.terminal import say, working
from ..sources import stored_transcript


def export(
    session: Annotated[
        str, typer.Argument(metavar="ID_OR_HOST_LINK", help="An id in the database, or the host's link.")
    ],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Instead of standard output.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace FILE if it exists.")] = False,
    database: DatabaseOption = DEFAULT_DATABASE,
) -> None:
    """Write a session's transcript, as far as it has got."""
    with working("Reading the transcript"):
        transcript = stored_transcript(session, database)
    if output is None or str(output) == "-":
        sys.stdout.buffer.write(transcript)
        sys.stdout.buffer.flush()
        return
    try:
        with output.open("wb" if force else "xb") as file:
            file.write(transcript)
    except FileExistsError:
        fail(f"{output} exists; choose another name, or pass --force")
    except OSError as error:
        fail(f"cannot write {output}: {error.strerror}")
    say(err, f"Wrote {counted(len(transcript.splitlines()) - 1, 'event')} to {output}", whole=True)
