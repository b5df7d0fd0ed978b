"""Each person's ranges as a valuation. A value is a density: that of each day or metre in its range."""

import math
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from ...cake import MAX_CELLS
from ..fields.series import ABSENT, Series
from ..layout.grid import Ranges
from .answers import Answers, Person, Valued, refuse_worthless
from .ruler import DAY, Placed, Ruler, Span, has_gaps
from .stretches import Stretches

_NIGHT = DAY / 3
"""Between ranges of hours, a gap this long is no part of the cake."""
_DIGITS = 10**6
"""Starts and ends that need more decimals than this has zeros make no whole cells."""


def read_segments(ranges: Ranges, title: str) -> tuple[Placed, list[Valued]]:
    # One more answer stands for whatever a person's ranges leave out.
    rest = Series("", "", [""], [ABSENT], [""], reading := ranges.labels.reading)
    answers = Answers(replace(ranges, people=[each + rest for each in ranges.people]), title)
    people, ramps = answers.read(), list(map(answers.numbers.values, ranges.end_values))
    rights = ramps or [each.values for each in people]
    stretches = Stretches(ranges.labels, ranges.ends, answers.numbers, ranges)
    ruler, spans, parts = stretches.ruler, stretches.spans, stretches.parts
    for person, own, series in zip(people, ranges.owned, ranges.people, strict=True):
        if len(set(series.fields)) > 1 or "".join(series.sample)[:1].isdigit() or ramps:
            stretches.check_apart(own, f" for person {person.name}")
    sides = zip(ranges.people, people, rights, strict=True)
    if idle := [series for series, person, right in sides if not any((*person.values, *right))]:
        raise refuse_worthless(idle)
    owned = [[spans[k] for k in own] for own in ranges.owned]
    if any(has_gaps([(0, 0), *sorted(parts[k] for k in own), (1, 1)]) for own in ranges.owned):
        answers.note_absent()
    level = all(person.values[:-1] == right for person, right in zip(people, ramps, strict=False))
    only_listed = all(not each.values[-1] or len(each.values) - 1 in each.noes for each in people)
    # With whole cells, days that nobody lists stay, so that the result names them.
    whole = reading.options.whole_cells
    cells = _cells(ruler, spans, only_listed=only_listed, trim=ranges.listed and not whole) if level else []
    if cells and (whole or has_gaps(cells)) and (slotted := ruler.cake_of(cells)):
        valued = [_in_cells(person, own, cells) for person, own in zip(people, owned, strict=True)]
        return Placed(slotted, len(cells)), valued
    valued = [
        _as_segments(person, right, [parts[k] for k in own])
        for person, right, own in zip(people, rights, ranges.owned, strict=True)
    ]
    return Placed(stretches.cake, len(cells) or None), valued


def _cells(ruler: Ruler, spans: Sequence[Span], *, only_listed: bool, trim: bool) -> list[Span]:
    """The file's own cells, or none. They are the ranges themselves if people rate the same ones.

    Unless people want `only_listed` time, all between the ranges is cake. `trim` drops days in nobody's.
    """
    counts = Counter(spans)
    distinct = sorted(counts)
    apart = len(distinct) > 1 and all(end <= start for (_, end), (start, _) in pairwise(distinct))
    shared = (max if has_gaps(distinct) else min)(counts.values()) > 1
    if ruler.timed and only_listed and apart and shared:
        return distinct
    low = distinct[0][0]
    edges = [(edge - low) * _DIGITS for span in distinct for edge in span]
    if any(edge > 2**53 or abs(edge - round(edge)) > 1e-3 for edge in edges):
        return []
    step = math.gcd(*map(round, edges))
    if ruler.origin and not step % (DAY * _DIGITS):
        step = DAY * _DIGITS
    if not step or (count := round(max(edges)) // step) > MAX_CELLS:
        return []
    cells = [(low + k * step / _DIGITS, low + (k + 1) * step / _DIGITS) for k in range(count)]
    joined = _joined(distinct)
    nights = step < DAY * _DIGITS and any(start - end >= _NIGHT for (_, end), (start, _) in pairwise(joined))
    if ruler.timed and only_listed and (trim or nights):
        return [cell for cell in cells if any(start <= cell[0] < end for start, end in joined)]
    return cells


def _joined(spans: Sequence[Span]) -> list[Span]:
    joined: list[Span] = []
    for start, end in sorted(spans):
        if joined and start <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(end, joined[-1][1])
        else:
            joined.append((start, end))
    return joined


def _in_cells(person: Person, own: Sequence[Span], cells: Sequence[Span]) -> Valued:
    """The person's last answer is for whatever their ranges leave out."""
    rows, middles = [len(own)] * len(cells), [(start + end) / 2 for start, end in cells]
    for row, (start, end) in enumerate(own):
        first, last = bisect_left(middles, start), bisect_right(middles, end)
        rows[first:last] = [row] * (last - first)
    top, longest = max(person.values), max(end - start for start, end in cells)
    heights = [person.values[k] / top * (b - a) / longest for k, (a, b) in zip(rows, cells, strict=True)]
    cannot = frozenset(cell for cell, row in enumerate(rows) if row in person.noes)
    return Valued(person.name, {"family": "steps", "heights": heights}, cannot)


def _as_segments(person: Person, rights: Sequence[float], own: Sequence[Span]) -> Valued:
    *lefts, elsewhere = person.values
    top = max(*person.values, *rights)
    rows, joined = list(zip(own, lefts, rights, strict=False)), _joined(own)
    if any(start < end for (_, end), (start, _) in pairwise(sorted(own))):
        rows = [(span, lefts[0], rights[0]) for span in joined]  # Only ranges that say the same may overlap.
    between = pairwise([(0.0, 0.0), *joined, (1.0, 1.0)])
    rows += [((a, b), elsewhere, elsewhere) for (_, a), (b, _) in between if elsewhere and a < b]
    segments = [[*span, left / top, right / top] for span, left, right in rows]
    return Valued(person.name, {"family": "segments", "segments": segments}, frozenset())
