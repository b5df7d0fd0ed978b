"""Shares of whole cells by the names that participants saw."""

import json

from ...display.replay.lines import place_name
from ...division.queries import Share
from ...division.shares import places_of
from ..design import Design
from ..sections import Treatment


def cell_names(design: Design, treatment: Treatment, share: Share) -> list[str] | None:
    """None on a cake that can be cut anywhere."""
    cake = design.cake_of(treatment)
    if not cake.cells:
        return None
    places = places_of(share, round(design.positions(treatment)))
    return [place_name(cake, treatment.posts, place) for place in places]


def cells_column(design: Design, treatment: Treatment, share: Share) -> str | None:
    names = cell_names(design, treatment, share)
    return None if names is None else json.dumps(names, ensure_ascii=False)
