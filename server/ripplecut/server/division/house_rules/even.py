"""`even`: weekends, holidays, peak weeks, a post or the total, shared out by what each seat is due.

The first two cells are the peak. A likes both, and gets one.

>>> from .example import divide
>>> divide({"A": [9, 8, 2, 1], "B": [1, 2, 8, 9]}, Even(name="Peak", cells=(0, 1)), Even())
'A B A B'
"""

from collections.abc import Sequence
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field

from ...inputs import Name
from ..arrays import Floats, Mask
from ..wording import listed
from .layout import Layout, rounded
from .rows import Rows, busy_cells
from .rule import MAX_PLACES, OnPlaces, Period, Tally, capital

Debt = Annotated[float, Field(strict=True, ge=-MAX_PLACES, le=MAX_PLACES)]

_VISIBLE = 0.05  # a smaller debt would be shown as 0


class Even(OnPlaces):
    """Each seat gets its due of these places, rounded down or up. `owed` adds to a seat's due."""

    rule: Literal["even"] = "even"
    owed: dict[Name, Debt] = Field(default={}, max_length=256, description="Left over from earlier periods.")
    soft = waivable = True

    def due(self, layout: Layout) -> Floats:
        owed = np.array([self.owed.get(name, 0.0) for name in layout.problem.names])
        return np.asarray(layout.due(self.chosen_places(layout)) + owed)

    def rows(self, layout: Layout) -> list[Rows]:
        fewest, most = rounded(self.due(layout)[:, None])
        return [Rows(layout.everyone, self.chosen_places(layout)[None], fewest, most)]

    def titled(self, text: str) -> str:
        # Without dates it is the total or a post, and its words say which.
        return text if self.cells is None else super().titled(text)

    def report(self, layout: Layout, held: Mask) -> Tally:
        chosen = self.chosen_places(layout)
        marked = busy_cells(layout.cannot & chosen & ~layout.absent, layout.cells)  # a night counts once
        due, got, cannot = (
            dict(zip(layout.problem.names, column.tolist(), strict=True))
            for column in (self.due(layout), (held & chosen).sum(1), marked.sum(1))
        )
        return Tally(due=due, got=got, cannot=cannot)

    def words(self, layout: Layout) -> str:
        if self.cells == ():  # a kind with no dates in this period is kept for its debts
            return "There are none in this period, and what is owed carries on"
        sharers: dict[str, list[str]] = {}
        for name, band in zip(layout.problem.names, self._bands(layout), strict=True):
            sharers.setdefault(band, []).append(name)
        if len(sharers) == 1:
            dues = f"{next(iter(sharers))} each"
        else:
            dues = "; ".join(
                f"{band} {'each ' * (len(names) > 1)}for {listed(names)}" for band, names in sharers.items()
            )
        debts = [f"{name} {debt:+.1f}" for name, debt in self.owed.items() if abs(debt) >= _VISIBLE]
        carried = f". That counts what is owed from before: {listed(debts, most=8)}" if debts else ""
        return f"Everyone gets their share of {self.what(layout)}: {dues}{carried}"

    def shortfall(self, layout: Layout, held: Mask) -> str:
        report, bands = self.report(layout, held), self._bands(layout)
        names, cases = layout.problem.names, []
        excess = self.rows(layout)[0].excess(held)[:, 0]
        there = busy_cells(self.chosen_places(layout) & ~layout.absent, layout.cells).sum(1)
        for seat in np.argsort(-excess, kind="stable")[: np.count_nonzero(excess)]:  # the furthest off first
            got, marked = report["got"][names[seat]], report["cannot"][names[seat]]
            # A few Cannots among many dates are seldom the cause, and naming them would lay the blame there.
            plain = got < report["due"][names[seat]] and marked and there[seat] - marked <= max(got, marked)
            why = f", having marked {marked} as Cannot" if plain else ""
            if not got and report["due"][names[seat]] < 0:
                cases.append(f"{names[seat]} has none, and is still ahead from earlier periods")
            else:
                cases.append(f"{names[seat]} has {got} instead of {bands[seat]}{why}")
        if len(cases) > 6:
            cases[4:] = [f"and {len(cases) - 4} others are off too"]
        what = "The total" if self.cells is None and self.posts is None else self.name or self.what(layout)
        return f"{capital(what)} did not come out even: {'; '.join(cases)}"

    def after(self, earlier: Self, period: Period, layout: Layout) -> Self:
        if not period.report:
            return self
        # A seat that took no part in that period keeps the debt that it came with.
        left = earlier.owed | {
            name: due - period.report["got"][name] for name, due in period.report["due"].items()
        }
        debts = np.array([left.get(name, 0.0) for name in layout.problem.names])
        debts = (debts - layout.weights * debts.sum()).round(12).clip(-MAX_PLACES, MAX_PLACES)
        owed = {name: debt for name, debt in zip(layout.problem.names, debts.tolist(), strict=True) if debt}
        return self.model_copy(update={"owed": owed})

    def named_seats(self) -> Sequence[str]:
        return tuple(self.owed)

    def _bands(self, layout: Layout) -> list[str]:
        bands = zip(*rounded(self.due(layout).clip(0)), strict=True)
        return [f"{fewest}" if fewest == most else f"{fewest} or {most}" for fewest, most in bands]
