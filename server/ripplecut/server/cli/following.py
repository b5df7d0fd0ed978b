"""Following a session as its host."""

import time
from collections.abc import Mapping
from typing import Any

from ripplecut.client import Refused, Session, Unreachable
from ripplecut.client.cake import Cake

from ..display.figures import counted
from ..display.terms import Terms
from .common import fail, out
from .render.picture import show_result
from .render.terminal import working

_POLL_SECONDS = 0.5


def follow(session: Session) -> dict[str, Any]:
    """Wait for the end, showing who is being waited for, and return the session's last state."""
    with working("Waiting for the session") as update:
        while True:
            try:
                state = session.state()
            except (Unreachable, Refused) as error:  # sessions outlive a restart of the server
                update(f"{error}; trying again")
            else:
                if state["status"] not in ("waiting", "running"):
                    return state
                update(_progress(state))
            time.sleep(_POLL_SECONDS)


def show_ending(state: Mapping[str, Any]) -> None:
    if not state["result"]:
        fail(f"there is no division ({state['status']}): {state['reason']}", 1)
    settings = state["settings"]
    cake = Cake.model_validate(settings["cake"], extra="ignore")
    show_result(out, state["result"], cake, settings["title"], Terms.of(settings))


def _progress(state: Mapping[str, Any]) -> str:
    waiting, cells = state["status"] == "waiting", "cells" in state["settings"]["cake"]
    step = "done" if cells else "joined"
    names = [seat["name"] for seat in state["seats"] if (not seat[step] if waiting else seat["open"])]
    whom = ", ".join(names) if len(names) <= 3 else counted(len(names), "seat")
    if waiting:
        return f"Waiting for {whom} to {'answer' if cells else 'join'}"
    return f"Round {state['round']}: {f'waiting for {whom}' if names else 'the server is thinking'}"
