"""The `ripplecut` command. Each subcommand is the function or group of that name in `commands`."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version
from typing import Annotated

import typer

COMMANDS = (
    "demo",
    "serve",
    "backup",
    "create",
    "close",
    "replan",
    "next",
    "agent",
    "solve",
    "export",
    "replay",
    "protocols",
    "study",
)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"ripplecut {version('ripplecut')}")
        raise typer.Exit


def _root(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Divide one thing fairly among people and programs, who answer questions instead of sharing values."""


def application(names: Sequence[str] = COMMANDS) -> typer.Typer:
    app = typer.Typer(
        add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
    )
    app.callback()(_root)
    for name in names:
        command = getattr(import_module(f"{__name__}.commands.{name}"), name)
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name)(command)
    return app


def main() -> None:
    # Only the named command is imported: the others would bring in SciPy or the web stack.
    application([name for name in sys.argv[1:2] if name in COMMANDS] or COMMANDS)(prog_name="ripplecut")
