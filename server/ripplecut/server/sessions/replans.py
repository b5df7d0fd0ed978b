"""A host's re-plan in a live session, and how it is described to the host and the seats."""

from typing import TYPE_CHECKING, Any

from msgspec.structs import replace

from ripplecut.client import messages

from ..division.shares import places_of
from ..errors import Rejected
from ..logic import replan_request, replanning
from ..logic.events import Previewed
from ..logic.negotiation import Negotiation
from ..logic.offers import Offer, Replan, Shares
from .commands import SendReplan

if TYPE_CHECKING:
    from .live import LiveSession

MAX_PREVIEWS = 2 * replanning.MAX_REPLANS
"""Different previews of a re-plan, in a sealed session."""


class Stale(Rejected):
    def __init__(self) -> None:
        super().__init__(
            "stale_plan", "the schedule has changed since this re-plan was worked out; try again"
        )


def send(live: "LiveSession", command: SendReplan) -> dict[str, Any]:
    """Record a re-plan that was worked out from the stored events, unless they have moved on."""
    negotiation, event = replanning.negotiation_of(live.game), command.event
    if (
        offer := replan_request.repeated(negotiation, event.key, event.request, idle=not event.shares)
    ) is None:
        live.note_the_time()
        if command.revision != negotiation.revision:
            raise Stale
        event = replace(event, offer=negotiation.next_offer)
        try:
            live.record(event)
        except Rejected as rejection:
            # A cell has ended or a seat has revised, and the cause could give a sealed answer away.
            raise Stale if rejection.code == "bad_offer" else rejection from None
        offer = negotiation.offers[event.offer]
    return for_host(negotiation, offer)


def note_preview(live: "LiveSession", event: Previewed) -> None:
    previewed = replanning.negotiation_of(live.game).previewed
    if event.request in previewed:
        return
    if len(previewed) >= MAX_PREVIEWS:
        raise Rejected("too_large", f"a sealed session shows its host at most {MAX_PREVIEWS} previews")
    live.record(event)


def for_host(negotiation: Negotiation, offer: Offer) -> dict[str, Any]:
    replan = offer.replan
    assert replan
    event, places = replan.event, replan.problem.places or 0
    posts = places // (replan.problem.cells or 1)
    before, after = _holders(offer.before, places), _holders(offer.shares, places)
    changes = [
        {"place": k, "cell": k // posts, "post": k % posts, "before": before.get(k), "after": after.get(k)}
        for k in sorted(before.keys() | after.keys())
        if before.get(k) != after.get(k)
    ]
    return {
        "status": offer.outcome or "open",
        "offer": offer.id,
        "revision": next((each.revision for each in negotiation.history if each.offer is offer), None),
        "from": event.first_cell,
        "rules": event.rules,
        "sentences": replan.sentences,
        "joins": [joiner.name for joiner in event.joins],
        "leaves": event.leaves,
        "lifts": event.lifts,
        "note": event.note,
        "changes": changes,
        "shares": offer.shares,
        "waiting": [] if offer.outcome else offer.waiting,
    }


def for_seats(replan: Replan | None) -> messages.Replan | None:
    if replan is None:
        return None
    event = replan.event
    joins = [joiner.name for joiner in event.joins]
    return messages.Replan(
        event.first_cell,
        replan.sentences,
        joins,
        list(event.leaves),
        event.note,
        replan.settings.host_decides,
        replan.closed,
    )


def _holders(shares: Shares, places: int) -> dict[int, str]:
    return {place: name for name, share in shares.items() for place in places_of(share, places)}
