"""`ripplecut demo`."""

import asyncio
import os
import sys
import threading
import time
import webbrowser
from collections.abc import Mapping
from contextlib import suppress
from typing import Annotated, Any, NamedTuple

import typer

from ripplecut.client import Agent, ClientError, Outcome, Session, create_session

from ..common import fail, out
from ..following import show_ending
from ..render.terminal import say, working
from ..sources import stored_transcript
from ..throwaway import throwaway_server
from .replay import show_verdict, verify

_YOU = "You"


class Group(NamedTuple):
    """Made-up people with something to divide."""

    lead_in: str
    settings: dict[str, Any]
    tastes: dict[str, str]
    entitlements: dict[str, float]


_BAND = Group(
    "A radio band can be cut anywhere. Each service likes the frequencies around its own best, so their"
    " tastes line up from left to right: the MLRP order. The ripple protocol finds that order, then moves"
    " one cut and lets the others follow, until nobody envies a neighbour.",
    {"title": "A radio band", "cake": {"start": 470, "end": 694, "unit": "MHz"}, "protocol": "ripple"},
    {
        "Television": "gaussian:mean=0.45,sd=0.3",
        "Microphones": "gaussian:mean=0.9,sd=0.3",
        "Broadband": "gaussian:mean=0.1,sd=0.3",
    },
    {},
)
_HOUSE = Group(
    "A holiday house goes in whole weeks. Each owner rates the weeks in one visit and leaves. The"
    " Anglers own half of it. The house rules come first, and tastes decide the rest.",
    {
        "title": "Summer at the lake house",
        "cake": {"start": "2027-06-05", "end": "2027-08-28", "step": "1 week"},
        "max_pieces": 3,
        "rules": [
            {"rule": "closed", "name": "Repairs", "cells": [2]},
            {"rule": "even", "name": "Peak weeks", "cells": [5, 6, 7, 8]},
            {"rule": "even", "name": "All weeks"},
        ],
    },
    {
        "Anglers": "steps:heights=9,9,8,6,3,2,2,2,3,5,8,9",
        "Swimmers": "steps:heights=1,1,2,4,8,10,10,9,7,4,2,1",
        "Hikers": "steps:heights=4,6,8,9,5,3,2,4,8,10,6,3",
    },
    {"Anglers": 2},
)


def demo(
    play: Annotated[bool, typer.Option("--play", help="Take a seat yourself, in the browser.")] = False,
) -> None:
    """Watch bots divide a radio band and a summer on a real server, and see the transcripts verified."""
    with throwaway_server() as (address, database):
        say(out, f"A server with a throwaway database is running at {address}.")
        try:
            for group in [_HOUSE] if play else [_BAND, _HOUSE]:
                _divide(group, address, database, play)
        except ClientError as error:
            fail(str(error), 1)
        if play:
            _linger()


def _divide(group: Group, address: str, database: str, play: bool) -> None:
    bots = dict(list(group.tastes.items())[: -1 if play else None])
    seats = [
        {"name": name, "entitlement": group.entitlements.get(name, 1)} for name in [_YOU] * play + [*bots]
    ]
    session = create_session(address, seats, **group.settings)
    say(out)
    say(out, group.lead_in)
    say(out, f"Bots join over websockets, each with a taste that only it knows: {', '.join(bots)}.")
    if link := session.links.get(_YOU):
        say(out, f"Your seat: {link}", "bold", whole=True)
        say(out, f"The host's view: {session.host_url}", whole=True)
        _browse(link)
    with working("Waiting for your answers in the browser (Ctrl-C stops)" if link else "Dividing"):
        ending = asyncio.run(_seat_bots(session, bots, one_by_one=group is _HOUSE))
    say(out)
    state = session.state()
    show_ending(state)
    if group is _BAND:
        say(out, f"The MLRP order that the answers show: {', '.join(state['result']['order'])}.")
    say(out)
    say(out, "Replaying the transcript from the database:")
    replayed = verify(stored_transcript(session.id, database))
    if replayed.digest != ending.digest:
        fail("the stored transcript does not have the digest that the seats were given", 1)
    show_verdict(out, replayed, vouched=len(replayed.events))


async def _seat_bots(session: Session, bots: Mapping[str, str], one_by_one: bool) -> Outcome:
    agents = [Agent(session.links[name], spec, patience=10) for name, spec in bots.items()]
    for agent in agents if one_by_one else ():
        await agent.run_async(wait=False)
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
