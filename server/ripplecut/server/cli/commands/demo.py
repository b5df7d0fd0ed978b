"""`ripplecut demo`."""

import asyncio
import os
import sys
import threading
import time
import webbrowser
from collections.abc import Mapping
from contextlib import suppress
from typing import Annotated

import typer

from ripplecut.client import Agent, ClientError, Outcome, Session, create_session
from ripplecut.client.cake import Cake

from ..common import fail, out
from ..render.picture import show_result
from ..render.terminal import say, working
from ..sources import stored_transcript
from ..throwaway import throwaway_server
from .replay import show_verdict, verify

_TITLE = "Summer at the lake house"
_CAKE = {"start": "2027-06-01", "end": "2027-09-01"}
_BOTS = {
    "Anglers": "gaussian:mean=0.1,sd=0.3",
    "Swimmers": "gaussian:mean=0.5,sd=0.3",
    "Sailors": "gaussian:mean=0.65,sd=0.3",
    "Hikers": "gaussian:mean=1,sd=0.3",
}
_BOTS_IN_PLAY = ("Anglers", "Hikers")
_YOU = "You"


def demo(
    play: Annotated[bool, typer.Option("--play", help="Take a seat yourself, in the browser.")] = False,
) -> None:
    """Watch bots divide a summer on a real server, then see the stored transcript verified."""
    bots = {name: spec for name, spec in _BOTS.items() if not play or name in _BOTS_IN_PLAY}
    with throwaway_server() as (address, database):
        say(out, f"A server with a throwaway database is running at {address}.")
        try:
            session = create_session(address, [_YOU] * play + [*bots], title=_TITLE, cake=_CAKE)
            _divide(session, bots, database)
        except ClientError as error:
            fail(str(error), 1)
        if play:
            _linger()


def _divide(session: Session, bots: Mapping[str, str], database: str) -> None:
    say(out, f"Bots join over websockets, each with a taste that only it knows: {', '.join(bots)}.")
    if link := session.links.get(_YOU):
        say(out, f"Your seat: {link}", "bold", whole=True)
        say(out, f"The host's view: {session.host_url}", whole=True)
        _browse(link)
    with working("Waiting for your answers in the browser (Ctrl-C stops)" if link else "Dividing"):
        ending = asyncio.run(_seat_bots(session, bots))
    if ending.status != "finished":
        fail(f"there is no division ({ending.status}): {ending.reason}", 1)
    say(out)
    show_result(out, session.state()["result"], Cake.model_validate(_CAKE), _TITLE)
    say(out)
    say(out, "Replaying the transcript from the database:")
    replayed = verify(stored_transcript(session.id, database))
    if replayed.digest != ending.digest:
        fail("the stored transcript does not have the digest that the seats were given", 1)
    show_verdict(out, replayed, matched=True)


async def _seat_bots(session: Session, bots: Mapping[str, str]) -> Outcome:
    agents = [Agent(session.links[name], spec, patience=10) for name, spec in bots.items()]
    return (await asyncio.gather(*(agent.run_async() for agent in agents)))[0]


def _browse(link: str) -> None:
    # With no display the choice would be a text browser, which takes the terminal and runs no scripts.
    wanted = ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")
    if sys.platform in ("win32", "darwin") or any(map(os.environ.get, wanted)):
        threading.Thread(target=webbrowser.open, args=(link,), daemon=True).start()
    else:
        say(out, "Open that link in a browser.")


def _linger() -> None:
    with suppress(KeyboardInterrupt):
        say(out)
        say(out, "The pages stay up, so that you can look around. Press Ctrl-C to stop.")
        while True:
            time.sleep(1)
