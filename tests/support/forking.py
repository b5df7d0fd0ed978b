"""A script that runs in a fork of a process that has already imported the server.

The suite starts a server some 150 times, and imports are most of a start.
"""

import gc
import multiprocessing
import os
import sys

_PRELOADED = [
    "alembic.command",
    "ripplecut.server.app",
    "ripplecut.server.cli.commands.serve",
    "ripplecut.server.division.protocols.envy_free",
    "ripplecut.server.store.postgres",
    "sqlalchemy.dialects.postgresql.psycopg",
    __name__,
]


class Fork:
    """As much of `subprocess.Popen` as tests use."""

    def __init__(self, script, arguments, log, cwd, env):
        context = multiprocessing.get_context("forkserver")
        context.set_forkserver_preload(_PRELOADED)
        self._process = context.Process(target=_run, args=[script, arguments, log, cwd, env])
        self._process.start()
        self.pid, self.kill, self.terminate = self._process.pid, self._process.kill, self._process.terminate

    def poll(self):
        return self._process.exitcode

    returncode = property(poll)

    def wait(self, timeout=None):
        self._process.join(timeout)
        assert self.returncode is not None, f"the process still runs after {timeout} s"
        return self.returncode

    def send_signal(self, number):
        os.kill(self.pid, number)


def _run(script, arguments, log, cwd, env):
    gc.freeze()  # a collection would copy every shared page
    with log.open("ab") as file:
        os.dup2(file.fileno(), 1)
        os.dup2(file.fileno(), 2)
    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(env)
    sys.argv = ["ripplecut", *arguments]
    exec(script, {})
