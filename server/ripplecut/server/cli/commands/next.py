"""`ripplecut next`."""

from collections.abc import Mapping
from functools import partial
from typing import Annotated, Any, Literal

import typer

from ripplecut.client import Session

from ...display.places import Places
from ..common import fail, out
from ..hosting import (
    HostLink,
    Joins,
    Leaves,
    Yes,
    as_host,
    closing,
    confirmed,
    extent,
    joiners,
    leavers,
    show_links,
)
from ..options.house_rules import HouseRules, Stated, house_options
from ..options.rules import Rules, given
from ..render.terminal import say


@house_options
def next(
    link: HostLink,
    follows: Annotated[
        Literal["directly", "yearly"] | None, typer.Option(help="How the dates move on.")
    ] = None,
    start: Annotated[
        str | None, typer.Option(metavar="DATE", help="Other dates, with --end and --step.")
    ] = None,
    end: Annotated[str | None, typer.Option(metavar="DATE", help="It is not included.")] = None,
    step: Annotated[str | None, typer.Option(metavar="LENGTH", help="Such as '1 week'.")] = None,
    closes: Annotated[str | None, typer.Option(metavar="WHEN", help="When to divide.")] = None,
    join: Joins = None,
    leave: Leaves = None,
    yes: Yes = False,
    *,
    house: HouseRules,
) -> None:
    """Open the next period: the same people, links and rules, with what each is owed carried over."""
    if (start or end or step) and not (start and end and step):
        fail("--start, --end and --step go together")
    with as_host():
        session = Session(link)
        changes = given({"follows": follows})
        if start:
            last = Places.of(session.state()["settings"]).cake
            cake = Rules(step=step, timezone=last.timezone).cake(
                {"start": start, "end": end, "unit": last.unit}
            )
            changes["cake"] = cake.model_dump(mode="json", exclude_none=True)
        proposed = session.propose_next(**changes)["settings"]
        changes |= house.settings | _seats(proposed["seats"], join, leave, house)
        # Rules that name a leaver go with them, and so the rules are known only now.
        proposed = session.propose_next(**changes | ({"rules": []} if house.written else {}))["settings"]
    places = Places.of(proposed)
    stated = house.stated(places.cake, [seat["name"] for seat in proposed["seats"]], places.posts)
    if stated.rules:
        stated = Stated.of(proposed.get("rules", []), "the last period's rules") + stated
        changes["rules"] = stated.rules
    if closes_at := closing(closes, places.cake.timezone):
        changes["closes"] = closes_at.isoformat()
    with as_host(partial(house.origin, stated=stated)):
        _show_proposal(shown := session.propose_next(**changes))
        if confirmed("Open this period?", yes):
            following = session.next_period(**{"rules": shown["settings"].get("rules")} | changes)
            say(out, "The next period is open. Everyone's earlier link leads to it too.", "bold")
            show_links([{"name": name, "join_url": url} for name, url in following.links.items()], "")
            say(out, f"The host's link: {following.host_url}", whole=True)


def _seats(
    seats: list[dict[str, Any]], join: list[str] | None, leave: list[str] | None, house: HouseRules
) -> dict[str, Any]:
    """The setting `seats`, if anything changes it."""
    gone = leavers(leave, [seat["name"] for seat in seats])
    changed = [seat for seat in seats if seat["name"] not in gone] + joiners(join)
    entitled = house.under(Rules(), has_own_cells=False).seats([seat["name"] for seat in changed])
    changed = [seat | more for seat, more in zip(changed, entitled, strict=True)]
    return {"seats": changed} if changed != seats else {}


def _show_proposal(proposal: Mapping[str, Any]) -> None:
    settings = proposal["settings"]
    cake = Places.of(settings).cake
    say(out, extent(cake), "bold")
    say(out, f"For {', '.join(seat['name'] for seat in settings['seats'])}.")
    for k, sentence in enumerate(proposal["sentences"]):
        guess = k in proposal["confirm"]
        say(out, f"Check these dates. {sentence}" if guess else sentence, "yellow" if guess else "")
    for sentence in proposal["dropped"]:
        say(out, f"Not carried over: {sentence}")
    for debt in proposal["debts"]:
        for why in debt["why"].values():
            say(out, f"{debt['name']}: {why}" if debt["name"] else why)
