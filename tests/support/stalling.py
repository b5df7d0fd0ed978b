"""Work that goes on until its process is ended, in place of work that is merely long.

Each piece says that it has begun with a file `stalled-PID` in the server's folder.
"""

import os
import time
from pathlib import Path

PRELUDE = f"""
import sys
from dataclasses import replace

sys.path.insert(0, {str(Path(__file__).parents[2])!r})
from ripplecut.server.api import files, service
from ripplecut.server.logic import polled
from ripplecut.server.sessions.solving import Solvers
from tests.support import stalling

async def plan(self, think, real=Solvers.plan):
    return await real(self, replace(think, solve=stalling.stall) if think.seconds == 600 else think)

Solvers.plan, service.verification, files.report = plan, stalling.verification, stalling.report
polled.preview = stalling.preview
"""
"""For a server, whose searches of 600 s then stall, and so do uploads and previews marked `stall`."""


def stall():
    Path(f"stalled-{os.getpid()}").touch()
    time.sleep(600)


def stalled(server):
    return [int(path.name.partition("-")[2]) for path in server.folder.glob("stalled-*")]


def verification(data):
    from ripplecut.server.logic.replay import verification

    return stall() if data.startswith(b"stall") else verification(data)


def preview(body, seconds):
    from ripplecut.server.logic.polled import preview

    return stall() if b'"stall"' in body else preview(body, seconds)


def report(data, upload):
    from ripplecut.server.api.file_report import report

    return stall() if data.startswith(b"stall") else report(data, upload)
