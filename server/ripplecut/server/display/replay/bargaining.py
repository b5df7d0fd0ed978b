"""What happens after the division, a scene for each move. The rules say what each one led to."""

from dataclasses import replace

from ...division.shares import without
from ...division.wording import listed
from ...logic.game import Game
from ...logic.negotiation import Negotiation
from ...logic.offers import Offer
from ...logic.reasons import why_lapsed
from ...logic.transcript import Record
from ...text import t
from ..places import Places
from ..trades import moves
from .ending import held, proved
from .lines import speaker
from .scenes import Mark, Scene

_SIMPLE = {
    "offer": "{seat} makes offer {offer}",
    "redivide": "{seat} asks to divide again",
    "suggest": "{seat} asks for suggestions",
    "recall": "The host withdraws offer {offer}",
    "close": "The host closes it: no more is traded",
}


class Bargaining:
    def __init__(self, game: Game, negotiation: Negotiation) -> None:
        self._game, self._negotiation = game, negotiation
        self._places = Places.of(game.settings.public())
        self._remember()

    def tell(self, event: Record) -> Scene | None:
        """The scene of an event that has just been applied. None for one that is only a line."""
        offer = self._negotiation.offers.get(event.get("offer", 0))
        if event["type"] == "revision":
            scene = self._revision(event)
        elif words := self._words(event, offer):
            quote = f' ("{event["note"]}")' if event.get("note") else ""
            scene = Scene(words, f"{words}{quote}.", event["seq"], remarks=self._consequences(event, offer))
            scene = replace(scene, compared=self._gains(offer) if offer else [])
        else:
            scene = None
        self._remember()
        return scene

    def left_open(self) -> list[str]:
        return [
            f"Offer {offer.id} is still open, waiting for {listed(offer.waiting)}."
            for offer in self._negotiation.open.values()
        ]

    def _remember(self) -> None:
        """How things stand before the next event."""
        self._shares, self._open = dict(self._negotiation.shares), list(self._negotiation.open.values())

    def _words(self, event: Record, offer: Offer | None) -> str:
        match event["type"]:
            case "cover" if offer:
                return f"{event['seat']} puts up {self._places.share(offer.places)} as offer {offer.id}"
            case "replan":
                first = self._places.cake.cell(event["first_cell"])
                return f"The host re-plans from {first}, as offer {event['offer']}"
            case "proposal" if event.get("shares"):
                return f"The new division goes to everyone as offer {event['offer']}"
            case "proposal":
                return f"There is no offer: {why_lapsed(event['code'])}"
            case "vote":
                withdrawn = offer and offer.outcome == "withdrawn"
                verb = "accepts" if event["accept"] else "withdraws" if withdrawn else "declines"
                return f"{speaker(event)} {verb} offer {event['offer']}"
            case "verdict":
                verb = "accepts" if event["verdict"] == "accept" else "objects to"
                return f"{speaker(event)} {verb} the division"
        return _SIMPLE.get(event["type"], "").format_map(event)

    def _consequences(self, event: Record, offer: Offer | None) -> list[str]:
        remarks = []
        if offer and offer.replan and event["type"] == "replan":
            remarks += [t("replan.leaves", name=name) for name in offer.replan.event.leaves]
            remarks += [t("replan.joins", name=joiner.name) for joiner in offer.replan.event.joins]
            remarks += offer.replan.sentences
        if offer and (event.get("shares") or (offer.places and offer.outcome == "adopted")):
            remarks += moves(self._places, self._shares, offer.shares)
        if offer and offer.outcome == "adopted":
            remarks.append(f"Offer {offer.id} is adopted.")
        lapsed = (each for each in self._open if each.outcome == "lapsed" and each is not offer)
        return remarks + [
            f"Offer {each.id} lapses{f': {why_lapsed(each.code)}' if each.code else ''}." for each in lapsed
        ]

    def _gains(self, offer: Offer) -> list[Mark]:
        return [
            Mark(name, *piece)
            for name, share in offer.shares.items()
            for piece in without(share, self._shares.get(name, ()))
        ]

    def _revision(self, event: Record) -> Scene:
        result = event["result"]
        label, remarks = f"Revision {result['revision']}", proved(self._game, result)
        return Scene(label, f"{label} is checked.", event["seq"], remarks=remarks, pieces=held(result))
