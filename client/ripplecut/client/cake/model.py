"""The cake's fields, and all that the rest of Ripplecut asks of a cake."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, ModelWrapValidatorHandler, model_validator

from . import parsing, timeline
from .fields import MAX_CELLS, MAX_LABELS, Bound, Label, Slots, Unit, Zone
from .geometry import Geometry, Pieces
from .validation import check_bounds, check_cells, stepped
from .writing import Writer


class Cake(BaseModel):
    """A stretch of numbers or of time, from `start` up to but not including `end`.

    Times without an offset are wall-clock times, in `timezone` if there is one. Times with an offset are
    shown in `timezone`, or else in the offset of `start`. `labels` name equal cells, and are then shown
    instead of numbers or dates. With `cells` the cake is cut only between that many whole cells. They are
    equal, unless `slots` gives the start and the end of each. A `step` such as "1 week" stands for the cells
    that it makes, and is not kept. A `divisible` cake has slots but no whole cells: it is cut anywhere, and
    each slot is an equal part of [0, 1].
    """

    model_config = ConfigDict(extra="forbid", frozen=True, use_attribute_docstrings=True)

    start: Bound = 0
    """A number, or an ISO date or time."""
    end: Bound = 1
    """Written like `start`. It is not included."""
    unit: Unit | None = None
    """The unit of the numbers. `o'clock` and `h from Monday` show hours as times of a day or a week, and
    `nights` has days worded as nights."""
    labels: Annotated[tuple[Label, ...], Field(min_length=1, max_length=MAX_LABELS)] | None = None
    """The names of equal cells. With `cells`, there must be as many."""
    cells: Annotated[int, Field(strict=True, ge=2, le=MAX_CELLS)] | None = None
    """The number of whole cells. The cake is then cut only between them."""
    timezone: Zone | None = None
    """An IANA name, whose clocks the times without an offset are on. Days and weeks follow the wall clock, so
    a changeover stays at its hour when the clocks change. Shorter cells are equal in real time."""
    slots: Slots | None = None
    """`[start, end]` for each cell, in order, where cells have gaps or unequal lengths. `start`, `end` and
    `cells` follow from it. No share includes a gap, but neighbouring slots count as one stretch."""
    divisible: Literal[True] | None = None
    """`true` keeps `slots` on a cake that is cut anywhere. Each slot is then an equal part of [0, 1]."""
    step: Unit | None = Field(default=None, exclude=True)
    """Instead of `cells`: their length, such as `"1 week"`, `"12 h"` or `"5 m"`. `m` is minutes on a cake of
    time, and metres on any other."""

    @model_validator(mode="wrap")
    @classmethod
    def _complete(cls, given: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        if isinstance(given, dict) and (slots := given.get("slots")):
            with suppress(TypeError, LookupError):  # The field's own check says what is wrong with it.
                cells = None if given.get("divisible") else len(slots)
                given = {"start": slots[0][0], "end": slots[-1][1], "cells": cells} | given
        cake = validate(given)
        check_bounds(cake)
        if cake.step is not None:
            cake = validate(cake.model_dump(exclude_none=True) | stepped(cake, cake.step))
        check_cells(cake)
        return cake

    def spans(self) -> list[tuple[datetime, datetime]] | list[tuple[float, float]]:
        """The start and the end of each whole cell, in real units. Empty if the cake can be cut anywhere."""
        geometry = Geometry(self)
        cells = range(self.cells or 0)
        return [geometry.times(k) for k in cells] if geometry.dated else [geometry.numbers(k) for k in cells]

    def spans_json(self) -> list[dict[str, Any]] | None:
        """`spans` as `start`, `end` and `words`. Times are ISO, as the cake's clocks show them."""
        spans: Sequence[tuple[datetime | float, datetime | float]] = self.spans()
        if not spans:
            return None

        def plain(at: datetime | float) -> str | float:
            return timeline.shown(at).isoformat() if isinstance(at, datetime) else at

        return [
            {"start": plain(start), "end": plain(end), "words": self.cell(k)}
            for k, (start, end) in enumerate(spans)
        ]

    def cell(self, k: int) -> str:
        """Whole cell `k`, counted from 0, as people say it."""
        return Writer(self).stay(k, k)[0]

    def stretches(self, pieces: Pieces) -> list[tuple[datetime, datetime]]:
        """When each unbroken stretch of a share starts and ends. Empty unless the cake is dated."""
        geometry = Geometry(self)
        if not geometry.dated:
            return []
        if self.cells:
            return [
                (geometry.times(first)[0], geometry.times(last)[1]) for first, last in geometry.runs(pieces)
            ]

        def at(x: float, closing: bool) -> datetime:
            return timeline.later(geometry.first, timedelta(seconds=geometry.distance(x, closing=closing)))

        return [(at(a, False), at(b, a < b)) for a, b in geometry.unbroken(pieces)]

    def stays(self, pieces: Pieces) -> list[str]:
        """Each unbroken stretch of a share as people say it, such as "Sat 3 to Sat 17 July, 2 weeks"."""
        geometry = Geometry(self)
        if not self.cells:
            return [self.piece(a, b) for a, b in geometry.unbroken(pieces)]
        return [
            ", ".join(filter(None, Writer(self).stay(first, last))) for first, last in geometry.runs(pieces)
        ]

    def share(self, pieces: Pieces) -> str:
        """All the stays of a share, on one line."""
        return "; ".join(self.stays(pieces)) or "nothing"

    def cells_in(self, pieces: Pieces) -> list[int]:
        """The whole cells that these pieces cover, in order."""
        return Geometry(self).cells_in(pieces)

    def point(self, x: float) -> str:
        """A position in real units, with as many digits as suit the cake's size."""
        return Writer(self).point(x)

    def piece(self, a: float, b: float) -> str:
        """The stretch from `a` to `b` in real units."""
        return Writer(self).piece(a, b)

    def parse(self, text: str) -> float:
        """The position that `text` names, or a ValueError that says what to write.

        Reads what `point` writes, bare numbers, ISO dates, a label (its start) and a share such as `40%`.
        """
        return parsing.parse(self, text)
