"""What is a tally, a flag or a quota by the look of its values, under a heading that we do not know.

The file is refused, or, if chance could as well have made the values so, a note points them out.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from .. import words
from ..cells import times
from ..cells.numbers import guess
from ..cells.series import SAMPLE, Series
from ..cells.votes import CROSS, YES, vote
from ..options import choice
from ..problem import Reading, listed, quote, undecided
from ..words import keyword, tokens
from . import kinds
from .grid import Grid, keep, leave_out
from .kinds import kind

_UNLIKE_A_NAME = re.compile(r"[_?]|^\w+ [a-zà-ÿ]+$|^\w{3,}(?:day|tag|dag|ferien)$")
"""Such as `on_call`, `Rain?`, `Full moon` and `Payday`."""
_CODE = re.compile(r"\w{0,2}\d*")


def without_lookalikes(grid: Grid, reading: Reading) -> Grid:
    grid = replace(grid, people=[each for each in grid.people if not _is_tally(each, grid.people)])
    _check_for_flags(grid, reading)
    _check_for_facts(grid)
    grid = _without_sums(grid, reading)
    _check_for_odd_label(grid, reading)
    return grid


def _equal(these: Sequence[float], those: Sequence[float]) -> bool:
    return any(these) and all(math.isclose(a, b, rel_tol=1e-3) for a, b in zip(these, those, strict=True))


def _relation(series: Series, others: Sequence[Series]) -> str | None:
    """What these values do with the others', if they follow from them."""
    own = kinds.numbers(series, SAMPLE)
    cells = list(zip(*(kinds.numbers(each, SAMPLE) for each in others), strict=True))
    if _equal(own, [sum(cell) for cell in cells]):
        return "adds up"
    if _equal(own, [len(cell) - cell.count(0) for cell in cells]):
        return "counts"
    if _equal(own, [sum(cell) / len(cell) for cell in cells]):
        return "averages"
    return None


def _is_tally(series: Series, people: list[Series]) -> bool:
    """Does it add up, count or average the others' values? Only one without a name is left out unasked."""
    if series not in (*people[:2], *people[-2:]) or kind(series) != "numbers":
        return False
    if series.kept or (series.heading and not _strangers([series])):
        return False
    others = [each for each in people if each is not series and kind(each) == "numbers"]
    # Beside a second tally, it is only about those who answered with 0 and 1.
    groups = (others, [each for each in others if kinds.is_binary(each)])
    does = next(filter(None, (_relation(series, group) for group in groups if len(group) > 1)), None)
    if not does:
        return False
    doubt, own = f"{series.name} {does} the others' values", kinds.numbers(series)
    if not series.heading:
        series.reading.notes.append(f"{doubt}, and was left out as a total")
        return True
    if len(own) > 2 and len(set(own)) > 1 and max(own) > 1:
        raise undecided(f"{doubt}, as a tally would:", leave_out(series), keep(series))
    series.reading.assume(f"{doubt}, but was taken as a person", leave_out(series))
    return False


def _check_for_flags(grid: Grid, reading: Reading) -> None:
    """A flag stands out by its heading, or by its 0 and 1 beside people who use a scale."""
    marks, scaled = _marks_and_scales(grid)
    flags = _strangers(marks)
    plain = [each for each in grid.people if _is_written_like_a_name(each.heading)]
    odd_name = [each for each in flags if each not in plain and each.heading[:1].isalpha() and len(plain) > 1]
    odd_scale = flags if len(scaled) > 1 else []
    grounds = [[each for each in odd_name if each in odd_scale]]
    if grid.table:
        # One sign is enough beside people whom we know by name, or right beside the dates.
        leading = grid.people[0] in flags and kinds.mostly(times.when, grid.labels)
        few = len(grid.labels) > 2 and len(flags) <= len(scaled)
        varied = [each for each in odd_scale if len(set(each.texts)) > 1]
        weekdays = [each for each in flags if times.weekday(each.heading) is not None]
        grounds += [
            odd_name if _any_known(plain) and not grid.ticks else [],
            varied if few and (leading or _any_known(scaled)) else [],
            [each for each in flags if "?" in each.heading],
            weekdays if len(weekdays) > 1 else [],
        ]
    if sure := [each for each in flags if any(each in ground for ground in grounds)]:
        raise undecided(f"{_as_flags(sure)}:", leave_out(*sure), keep(*sure))
    if grid.table and (doubtful := odd_name or odd_scale):
        reading.assume(f"{_as_flags(doubtful)}, but they count as a person's", leave_out(*doubtful))


def _as_flags(flags: list[Series]) -> str:
    headings = listed([each.heading for each in flags])
    return f"only 0 and 1, or yes and no, stand under {headings}, as under a flag"


def _check_for_facts(grid: Grid) -> None:
    """A price or a quota stands out by its heading, or by its scale where all whom we know give 0 and 1."""
    marks, scaled = _marks_and_scales(grid)
    outnumbered = len(marks) > len(scaled) and _any_known(marks) and not _any_known(scaled)
    facts = [
        each
        for each in _strangers(grid.people)
        if keyword(each.heading) in words.FACTS or (outnumbered and each in scaled)
    ]
    if facts and len(grid.people) > 2:
        doubt = (
            f"{listed([each.heading for each in facts])} may describe the cells, as a price or a quota does"
        )
        raise undecided(f"{doubt}:", leave_out(*facts), keep(*facts))


def _marks_and_scales(grid: Grid) -> tuple[list[Series], list[Series]]:
    marks = [each for each in grid.people if each.sample and kinds.is_mark(each)]
    return marks, [each for each in grid.people if each not in marks and kind(each) == "numbers"]


def _any_known(people: list[Series]) -> bool:
    return any(kinds.is_given_name(each.heading) for each in people)


def _strangers(people: list[Series]) -> list[Series]:
    """Those for whom nothing speaks: neither the caller, nor a name such as Anna, B, P3 or North."""
    named = (each for each in people if not (each.kept or kinds.is_given_name(each.heading)))
    return [
        each
        for each in named
        if not _CODE.fullmatch(each.heading) and keyword(each.heading) not in words.THINGS | words.SIDES
    ]


def _is_written_like_a_name(heading: str) -> bool:
    return heading[:1].isupper() and not _UNLIKE_A_NAME.search(heading)


def _without_sums(grid: Grid, reading: Reading) -> Grid:
    """A last cell that is the sum of the others for everyone is likely a total under another name."""
    labels, last = grid.labels, len(grid.labels) - 1
    label, home = labels.texts[last], labels.home_of(last)
    if last < 2 or reading.kept(label, home) or label[:1].isdigit():
        return grid
    values = [kinds.numbers(each) if kind(each) != "votes" else _ticks(each) for each in grid.people]
    if not all(_equal([sum(each[:-1])], each[-1:]) for each in values):
        return grid
    doubt = f"{home} is the sum of the {'rows above' if grid.table else 'others'}"
    leave, take = choice("leave it out", leave_out=[home]), choice("take it as a cell", keep=[home])
    patterned = all(map(times.names_a_cell, labels.texts[:3][:last]))
    summary = not (words.TALLIES | {"all", "overall"}).isdisjoint(tokens(label))
    if not label or summary or (patterned and not times.names_a_cell(label)):
        reading.assume(f"{doubt}, and was left out as a total", take)
        return grid.pick(range(last))
    if last > 2 and not patterned:
        if len(set(map(tuple, values))) > 1 and min(each[-1] for each in values) > 2:
            raise undecided(f"{doubt}, as a total would be:", leave, take)
        reading.assume(f"{doubt}, but was read as a cell", leave)
    return grid


def _ticks(series: Series) -> list[float]:
    return [guess(cell) or float(vote(cell, series.reading) in (YES, CROSS)) for cell in series.cells]


def _check_for_odd_label(grid: Grid, reading: Reading) -> None:
    """One label unlike `Slot A` to `Slot D`, before them or after, may be a quota under another name."""
    labels, texts = grid.labels, grid.labels.texts
    for k, others in ((0, texts[1:]), (len(texts) - 1, texts[:-1])):
        if len(others) < 2 or not texts[k] or reading.kept(texts[k], labels.home_of(k)):
            continue
        if times.names_a_cell(texts[k]) or not all(map(times.names_a_cell, others[:20] + others[-20:])):
            continue
        doubt = f"{labels.place(k)}: {quote(texts[k])} is not labelled like the other cells"
        leave = choice("leave it out", leave_out=[labels.home_of(k)])
        own = [guess(each.cells[k]) or 0 for each in grid.people]
        # Quotas are alike for all, or add up to the number of cells, or are counts of cells that come first.
        counts = not k and len(others) > 2 and set(own) <= set(range(len(others) + 1))
        if (
            own[1:]
            and all(own)
            and max(own) > 1
            and (len(set(own)) == 1 or sum(own) == len(others) or counts)
        ):
            take = choice("take it as a cell", keep=[texts[k]])
            raise undecided(f"{doubt}, and may be a quota:", leave, take)
        reading.assume(f"{doubt}, but was read as one", leave)
