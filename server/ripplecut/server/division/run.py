"""Step a protocol and then its audit, leaving out every query that earlier answers fix.

A protocol may come from anywhere, so nothing that it yields or returns is trusted. Whatever goes wrong in
it comes out as a `ProtocolError`.
"""

from collections.abc import Sequence
from dataclasses import replace
from math import isnan
from typing import Literal

from ..errors import ProtocolError
from .cells.stated import broken_rule_in
from .knowledge import may_mean_none
from .notes import Begun
from .protocol import Ask, Division, Plan, Protocol, Steps, Table, Think
from .queries import Cut, Eval, Move, Query, is_well_formed
from .shares import checked_shares

Step = Ask | Think | Division
Audit = bool | Literal["own"]
"""Whether each seat is at last asked what every share is worth, or only its own."""


class Run:
    """A protocol in progress.

    Look at `step`. For an `Ask`, let the table's seats learn the answers and call `resume()`. For a
    `Think`, call `resume(plan)`. A `Division` is the end.
    """

    def __init__(self, protocol: Protocol, table: Table, audit: Audit = True) -> None:
        self.table = table
        self.auditing = False
        self._steps = self._play(protocol, audit)
        self._wanted: Sequence[tuple[int, Query]] = ()
        self._replies: list[float | None] = []
        self.step = self._advance(None)

    def resume(self, plan: Plan | None = None) -> Step:
        if plan is None:
            self.step = self._rest() or self._advance(self._replies)
        else:
            self.step = self._advance(plan)
        return self.step

    def _play(self, protocol: Protocol, audit: Audit) -> Steps[Division]:
        table = self.table
        if table.notes is not None:
            table.notes.append(Begun(table.problem.names))
        if table.n == 1 and not table.problem.cells:
            return Division.connected([0], [])
        division = _checked((yield from protocol.run(table)), table)
        if audit and not table.problem.cells:
            self.auditing = True
            yield from _own_values(table, division) if audit == "own" else table.measure(division.points())
        return division

    def _advance(self, sent: object) -> Step:
        """Run the protocol until it needs a seat or a solver. Rounds whose replies are known pass unseen."""
        try:
            while not isinstance(step := self._steps.send(sent), Think):
                self._wanted = _checked_queries(step, self.table)
                sent = self._replies = [None] * len(self._wanted)
                if (rest := self._rest()) and self.table.problem.cells:
                    raise ProtocolError("protocol_error", "it asked about something else than whole cells")
                if rest:
                    return rest
        except StopIteration as end:
            division: Division = end.value
            return division
        except (ProtocolError, KeyboardInterrupt):
            raise
        except BaseException as error:  # SystemExit too, and asyncio's cancellation
            raise raised(error) from error
        return step

    def _rest(self) -> Ask | None:
        """Fill in the replies that are known, and return what must still be asked for the others."""
        unknown: list[tuple[int, Query]] = []
        for k, (seat, query) in enumerate(self._wanted):
            if self._replies[k] is not None:
                continue
            knowledge = self.table.seats[seat]
            if (reply := knowledge.recall(query)) is None:
                unknown.append((seat, query))
            elif reply == 1 or not isinstance(query, Cut) or not may_mean_none(query, reply):
                self._replies[k] = reply
            # A cut just short of 1 may mean that the cake ran out. The value of the rest settles that.
            elif (remaining := knowledge.value(query.start, 1.0)) is None:
                unknown.append((seat, Eval(query.start, 1.0)))
            else:
                self._replies[k] = 1.0 if remaining < query.value - knowledge.noise else reply
        return Ask(list(dict.fromkeys(unknown))) if unknown else None


def _own_values(table: Table, division: Division) -> Steps[list[float]]:
    pieces = ((seat, piece) for seat, share in enumerate(division.shares) for piece in share)
    return table.ask(
        [(seat, Eval(*piece)) for seat, piece in pieces if not table.seats[seat].at_its_word(*piece)[1]]
    )


def raised(error: BaseException) -> ProtocolError:
    # Every seat reads the reason, and an exception's own text could quote somebody's answers.
    return ProtocolError("protocol_error", f"it raised {type(error).__name__}")


def _checked_queries(step: object, table: Table) -> Sequence[tuple[int, Query]]:
    if not isinstance(step, Ask):
        raise ProtocolError("protocol_error", "it yielded what is no query; use `yield from seats.eval(…)`")
    for seat, query in step.queries:
        if isinstance(query, Move):
            if not (seat in range(table.n) and table.can_move(seat, query) and is_well_formed(query)):
                raise ProtocolError("protocol_error", "it asked for a move that the seat cannot make")
            continue
        within = 0 <= query.end <= 1 if isinstance(query, Eval) else not isnan(query.value)
        if not (
            isinstance(query, Eval | Cut) and seat in range(table.n) and 0 <= query.start <= 1 and within
        ):
            raise ProtocolError(
                "protocol_error", "it asked a seat that is not there, or about cake outside [0, 1]"
            )
    return step.queries


def _checked(division: object, table: Table) -> Division:
    try:
        if not isinstance(division, Division):
            raise ValueError(f"it returned {type(division).__name__}")
        shares = checked_shares(division.shares, table.n, table.problem.places)
        if sorted(division.order) != list(range(table.n)):
            raise ValueError("its order does not list every seat once")
        if not isinstance(division.explanation, str | None):
            raise ValueError("its explanation is not text")
        if table.problem.cells and (broken := broken_rule_in(table.problem, table.cannot, shares)):
            raise ValueError(broken)
    except (ValueError, TypeError) as error:
        raise ProtocolError("bad_division", str(error)) from None
    return replace(division, shares=shares, order=tuple(map(int, division.order)))
