"""The chapters that any division ends with: its audit and its certificate."""

from collections.abc import Iterator, Mapping

from ...division.certificate.fields import Witness
from ...division.certificate.refutation import refutation
from ...division.knowledge import Knowledge
from ...division.result import Result
from ...logic.game import Game
from ..claims import claims, details
from ..figures import counted
from ..terms import Terms
from ..trades import shares_of
from .scenes import Chapter, Line, Mark, Scene, amount

AUDIT = (
    "The audit",
    "The cuts are fixed, and the seats now value the shares. The certificate takes nothing on trust from "
    "the protocol: it rests on the answers alone.",
)
_FEW_SEATS = 6
"""Up to this many, each seat's value of every share is drawn. Beyond, only that of the best other."""


def held(result: Result) -> list[Mark]:
    """Who holds what. A share of one piece bears its value."""
    return [
        Mark(share["seat"], start, end, share["value"] if len(share["pieces"]) == 1 else None)
        for share in result["allocation"]
        for start, end in share["pieces"]
    ]


def audit(result: Result, until: int, lines: list[Line]) -> Scene:
    shares, values = shares_of(result), result["certificate"]["values"]
    compared, leads = [], []
    for name, row in values.items():
        others = sorted((value, owner) for owner, value in row.items() if owner != name and value is not None)
        for value, owner in others if len(values) <= _FEW_SEATS else others[-1:]:
            compared += [
                Mark(name, *piece, value if len(shares[owner]) == 1 else None) for piece in shares[owner]
            ]
        if others and (own := row[name]) is not None:
            other, owner = others[-1]
            leads.append((own - other, name, owner, own, other))
    asked = sum(line.kind == "eval" for line in lines)
    words = (
        f"The audit takes {counted(asked, 'answer')}."
        if asked
        else "The answers so far leave nothing to ask."
    )
    if leads:
        lead, name, owner, own, other = min(leads)
        who = f"The most envious is {name}, who" if lead < -1e-12 else f"The nearest to envy is {name}, who"
        excess = f", which is {amount(-lead)} more" if lead < -1e-12 else ""
        words += f" {who} values its own share at {amount(own)} "
        words += f"and that of {owner} at {amount(other)}{excess}."
    return Scene("The values", words, until, lines, [], held(result), compared, order=result["order"])


def proved(game: Game, result: Result) -> list[str]:
    """A result in sentences. Whatever is uncovered or missed comes first."""
    cake, terms = game.settings.cake, Terms.of(game.settings.public())
    heading, lines = claims(result, cake, terms)
    return [*result.get("notices", ()), f"{heading}.", *lines, *details(result, cake, terms)]


def certificate(game: Game, result: Result, until: int, answers: Mapping[int, Line]) -> Chapter:
    """`answers` has each answer's line, by the id of its query."""
    words, *remarks = proved(game, result)
    order = [] if game.places else result["order"]
    claim = Scene("What is proved", words, until, [], remarks, held(result), order=order)
    refuted = _against_mlrp(game, result["certificate"].get("witness"), until, answers)
    return Chapter("The certificate", "It claims only what the answers prove.", [claim, *refuted])


def _against_mlrp(
    game: Game, witness: Witness | None, until: int, answers: Mapping[int, Line]
) -> Iterator[Scene]:
    names, cake = witness["seats"] if witness else [], game.settings.cake
    # As in the certificate, what a stand-in has guessed proves nothing.
    seats = [
        Knowledge(seat.knowledge.manner, seat.standing.answers(stand_in=False))
        for seat in (game.seats[name] for name in names)
    ]
    if not (found := seats and refutation(seats)):
        return
    lines = [answers[answer.id] for answer in found.answers]
    remarks = [line.words for line in lines] + [
        f"{names[later]} cannot come before {names[earlier]}: relative to that seat, it is keener on "
        f"{cake.piece(y, z)} than on {cake.piece(x, y)}."
        for earlier, later, (x, y, z) in found.steps
    ]
    words = f"These {len(lines)} answers rule out MLRP: no order of the seats fits them."
    yield Scene("Against MLRP", words, until, lines, remarks, [], [line.mark for line in lines if line.mark])
