"""Reading lines from a person while the seat's connection goes on."""

import asyncio
import sys
from collections.abc import Callable

from ripplecut.client.connection import Connection, race
from ripplecut.client.worker import Worker

from ..common import out
from ..render.terminal import say

QUIT = ("quit", "exit")
HELP = ("help", "?")


class Keyboard:
    def __init__(self, connection: Connection, worker: Worker) -> None:
        self._connection, self._worker = connection, worker
        self._line: asyncio.Future[bytes] | None = None
        # Unbuffered, since a thread that waits inside a buffered stream makes the interpreter abort at exit.
        self._input = open(0, "rb", buffering=0, closefd=False)  # noqa: SIM115
        self.is_terminal = self._input.isatty()

    async def read(self, prompt: str = "", unless: Callable[[], object] = bool) -> str | None:
        """The next line, or None if the condition comes true first. The line is then kept for next time.

        Raises EOFError at the end of the input.
        """
        say(out, prompt, end="")
        out.file.flush()
        line = self._line = self._line or self._worker.call(self._input.readline)
        await race(asyncio.wait([line]), self._connection.until(unless))
        if not line.done():
            return None
        self._line = None
        if not line.result():
            say(out)
            raise EOFError
        text = line.result().decode(sys.stdin.encoding, "replace").strip()
        if not self.is_terminal:
            say(out, text)
        return text


def object_to(error: Exception) -> None:
    """Say why what was typed will not do."""
    say(out, f"{str(error)[0].upper()}{str(error)[1:].removesuffix('.')}.", "yellow")
