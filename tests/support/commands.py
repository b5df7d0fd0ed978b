"""Running the command line in tests."""

import subprocess
from importlib import import_module

import typer
from typer.testing import CliRunner

from tests.support.servers import COMMAND, clean_environment


def call(name, *arguments, status=0):
    """Run a command in this process, which saves starting Python. Servers and sockets are real."""
    app = typer.Typer(rich_markup_mode=None)
    app.command()(getattr(import_module(f"ripplecut.server.cli.commands.{name}"), name))
    done = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert done.exit_code == status, done.output
    return done


def launch(*arguments, **environment):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen([*COMMAND, *arguments], text=True, env=clean_environment(**environment), **pipes)
