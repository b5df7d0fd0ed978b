"""`ripplecut close`."""

from typing import Annotated

import typer

from ripplecut.client import Session

from ..common import err
from ..following import follow, show_ending
from ..hosting import HostLink, as_host
from ..render.terminal import print_json, say


def close(
    link: HostLink,
    as_json: Annotated[bool, typer.Option("--json", help="Print the session's state instead.")] = False,
) -> None:
    """Divide now among those who have answered, or end a negotiation. Then show the result."""
    with as_host():
        session = Session(link)
        trading = session.state()["status"] == "finished"
        session.close("trading" if trading else "answers")
        state = follow(session)
    if state["settings"].get("negotiate") and state["result"]:
        still = "The seats can trade now. Close it again to end that."
        say(err, "The negotiation is closed, and these shares are final." if trading else still)
    if as_json:
        print_json(state)
    else:
        show_ending(state)
