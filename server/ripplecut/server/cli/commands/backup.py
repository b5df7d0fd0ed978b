"""`ripplecut backup`."""

from pathlib import Path
from typing import Annotated

import typer

from ..common import DEFAULT_DATABASE, DatabaseOption, fail, out
from ..render.terminal import say, working


def backup(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The copy to write.")],
    force: Annotated[bool, typer.Option("--force", help="Replace FILE if it exists.")] = False,
    database: DatabaseOption = DEFAULT_DATABASE,
) -> None:
    """Copy a SQLite database as it is at this moment. People may play meanwhile."""
    from ...errors import StoreError
    from ...store import Database

    if file.is_dir():
        fail(f"{file} is a folder; name a file, as in {file / 'backup.db'}")
    if file.exists() and not force:
        fail(f"{file} exists; choose another name, or pass --force")
    try:
        with Database(database) as store, working("Copying"):
            store.back_up(file)
    except StoreError as error:
        fail(str(error))
    say(out, f"Backed up {store.name} to {file} ({file.stat().st_size:,} bytes).", whole=True)
