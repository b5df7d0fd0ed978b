"""Misreporting, envy and gain under induced valuations, leaving out what rounding can explain."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from math import fsum
from typing import cast

from ripplecut.client.valuations import Valuation

from ...division import comparisons, protocols
from ...division.protocol import Division
from ...division.queries import Choose, Cut, Eval, Manner, Mark, Move, Query, Share
from ...logic.best_response import Playout
from .. import induced
from ..assignment import Placement
from ..record import Exchange, Record
from ..sections import Treatment

UNSEEN = 0.001
"""The pages show values to a tenth of a point, so nobody can tell apart two that are closer."""


def value_error(truth: Valuation, query: Query, reply: float) -> float:
    """The value that a reply claims for its piece, minus the true one."""
    match query:
        case Eval():
            return reply - truth.eval(query.start, query.end)
        case Cut():
            return min(query.value, truth.eval(query.start, 1.0)) - truth.eval(query.start, reply)
        case Mark():
            claimed = truth.eval(query.start, query.end) * query.part[0] / query.part[1]
            return claimed - truth.eval(query.start, reply)
        case Choose():
            # To choose a piece is to claim that it is worth as much as the best.
            values = [truth.eval(*piece) for piece in query.pieces]
            return max(values) - values[int(reply)]
    # To trim is to claim that what is left is worth the target. To pass, that no piece is worth more.
    trimmed = query.piece_at(reply)
    others = sorted(truth.eval(*piece) for piece in query.pieces if piece != trimmed)
    left = truth.eval(trimmed[0], reply) if trimmed else others.pop()
    error = (others[-1] if query.value is None else query.value) - left
    return error if trimmed else min(error, 0.0)


def misreport(truth: Valuation, exchange: Exchange, record: Record) -> float:
    """How far a reply is from every reply that rounds the truth, in value."""
    query, reply, reach = exchange.posed.query, exchange.reply or 0.0, exchange.manner.position_step / 2
    if isinstance(query, Eval):
        beyond = abs(value_error(truth, query, reply)) - exchange.manner.value_step / 2 * record.roundings(
            exchange
        )
    elif isinstance(query, Cut):
        before, after = max(reply - reach, query.start), min(reply + reach, 1.0)
        beyond = max(-value_error(truth, query, before), value_error(truth, query, after))
    else:
        beyond = _violation(truth, query, reply, reach)
    return beyond if beyond > UNSEEN else 0.0


class Terms:
    """What the shares of one session are judged by."""

    def __init__(self, treatment: Treatment, places: Sequence[Placement], record: Record) -> None:
        self._treatment, self._places, self._record = treatment, places, record
        self._weights = record.weights

    def envy(self, seat: str, values: Mapping[str, float | None]) -> float | None:
        return None if None in values.values() else max(self._envies(seat, values).values())

    def by_the_truth(self, place: Placement, shares: Mapping[str, Share]) -> dict[str, object]:
        truth, seat = induced.valuation(place.valuation or ""), place.name
        values = {name: fsum(truth.eval(*piece) for piece in share) for name, share in shares.items()}
        record = self._record
        answers = record.measured(seat, record.dividing[seat])
        beyond = max(
            envy
            - self._by_rounding(truth, answers, shares[seat] + shares[name]) * max(self._scale(seat, name), 1)
            for name, envy in self._envies(seat, values).items()
        )
        row: dict[str, object] = {
            "true_value": values[seat],
            "true_envy": self.envy(seat, values),
            "envy_beyond_rounding": beyond if beyond > UNSEEN else 0.0,
            "envious": beyond > UNSEEN,
        }
        for column, sets in (("misreports", record.standing), ("initial_misreports", record.dividing)):
            row[column] = sum(
                misreport(truth, each, record) > 0 for each in record.measured(seat, sets[seat])
            )
        if self._if_truthful:
            honest = fsum(truth.eval(*piece) for piece in self._if_truthful.shares[self._places.index(place)])
            row |= {"truthful_value": honest, "gain": values[seat] - honest}
        return row

    def _scale(self, seat: str, other: str) -> float:
        return 1.0 if seat == other else self._weights[seat] / self._weights[other]

    def _envies(self, seat: str, values: Mapping[str, float | None]) -> dict[str, float]:
        """A seat that is always away neither envies nor is envied."""
        own, sign = values[seat] or 0.0, -1 if self._treatment.burden else 1
        return {
            name: sign * ((value or 0.0) * self._scale(seat, name) - own)
            for name, value in values.items()
            if name == seat or (self._weights[seat] and self._weights[name])
        }

    def _by_rounding(self, truth: Valuation, answers: Sequence[Exchange], compared: Share) -> float:
        """The most envy that a truthful seat's own rounding can cause.

        In a classic protocol each of its few answers can count, and twice: what one share loses, another
        gains. Other protocols ask until the last answers settle it, so only the `compared` pieces count.
        """
        cuts = [each for each in answers if each.posed.kind not in ("eval", "choose")]
        values = [each for each in answers if each.posed.kind == "eval"]
        if self._treatment.is_classic:
            by_cuts = fsum(_near(truth, each.reply or 0.0, each.manner.position_step) for each in cuts)
            return fsum(each.manner.value_step for each in values) + 2 * by_cuts
        if self._record.cells:
            inside = (each for each in values if any(a <= each.posed.start < b for a, b in compared))
            return fsum(each.manner.value_step / 2 * self._record.roundings(each) for each in inside)
        step = max((each.manner.position_step for each in cuts), default=0.0)
        by_cuts = fsum(_near(truth, x, step) for piece in compared for x in piece if 0 < x < 1)
        return max((each.manner.value_step for each in values), default=0.0) * len(compared) + by_cuts

    @cached_property
    def _if_truthful(self) -> Division | None:
        """What a classic protocol would have made of the truth, with every seat rounding as it did."""
        treatment, specs = self._treatment, [place.valuation for place in self._places]
        if not (treatment.is_classic and all(specs)):
            return None
        protocol = protocols.find(treatment.protocol)
        options = protocol.options_from(treatment.options | {"symmetric": treatment.symmetric})
        manners = [self._record.manners.get(place.name, Manner()) for place in self._places]
        return cast(
            Division,
            Playout(protocol, options, [induced.valuation(spec or "") for spec in specs], manners).run(),
        )


def _near(truth: Valuation, x: float, step: float) -> float:
    """The most that a cut at x is off by, in value."""
    return max(truth.eval(max(x - step / 2, 0.0), x), truth.eval(x, min(x + step / 2, 1.0)))


def _violation(truth: Valuation, move: Move, reply: float, reach: float) -> float:
    def excess(each: comparisons.Comparison) -> float:
        return (truth.eval(*each.piece) - each.ratio * truth.eval(*each.other)) / max(each.ratio, 1.0)

    return max(min(max(map(excess, case)) for case in comparisons.cases(move, reply, reach)), 0.0)
