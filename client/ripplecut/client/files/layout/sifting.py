"""Taking out what is neither a person nor a cell: tallies, flags, quotas, remarks and entitlements.

A heading that we know is enough to leave something out. Where only its numbers look like a tally's or a
flag's, the file is refused, or, if chance could as well have made them so, a note points it out.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from .. import words
from ..cells import times
from ..cells.numbers import guess
from ..cells.series import Series
from ..cells.votes import BLANK, CROSS, MAYBE, NO, YES, is_vote, spelling, vote
from ..options import Choice, choice
from ..problem import FileError, Reading, listed, quote, undecided
from ..words import keyword, tokens
from . import kinds
from .grid import Grid
from .kinds import kind

_MOST_NOTES = 5
_FEW_WORDS = 8
"""A person answers in a few words, and a column of remarks has many."""
_COUNTED = ((YES, CROSS), (YES,), (YES, CROSS, MAYBE), (MAYBE,), (NO, BLANK), (NO,), (NO, CROSS))
"""The votes that a tally may count."""


def sift(grid: Grid, reading: Reading) -> Grid:
    grid = _without_other_cells(grid, reading)
    people = [each for each in grid.people if _may_be_person(each, grid, reading)]
    people = _of_one_kind(people, grid, reading)
    if not people:
        raise FileError(f"{reading.at(grid.line)}: apart from labels and tallies, nobody's values are here")
    _check_for_tally(people, reading)
    if grid.table:
        _check_for_flags(people, reading)
    grid = _without_sums(replace(grid, people=people), reading)
    _check_for_odd_label(grid, reading)
    return grid


def _leave_out(*all_series: Series) -> Choice:
    what = [each.heading or each.home for each in all_series]
    return choice(f"leave out {listed(what)}", leave_out=what)


def _keep(*all_series: Series) -> Choice:
    what = [each.heading or each.home for each in all_series]
    return choice(f"take {listed(what)} as {'people' if what[1:] else 'a person'}", keep=what)


def _is_kept(series: Series) -> bool:
    return series.reading.kept(series.heading, series.home)


def _home(labels: Series, k: int) -> str:
    column = labels.columns[k]
    return f"column {column}" if isinstance(column, int) else labels.reading.home(labels.lines[k])


def _without_other_cells(grid: Grid, reading: Reading) -> Grid:
    labels, kept, dropped = grid.labels, [], 0
    for k, text in enumerate(labels.texts):
        if reading.left_out(text):
            reading.notes.append(f"{_home(labels, k)} ({quote(text)}) was left out, as asked")
        elif text[:1].isdigit() or reading.kept(text, _home(labels, k)):
            kept.append(k)
        elif kinds.is_entitlement(text):
            if grid.entitlements:
                raise FileError(f"{labels.place(k)}: {quote(text)} gives entitlements a second time")
            grid = replace(grid, entitlements={each.heading: each.pick([k]) for each in grid.people})
        elif not kinds.is_tally(text):
            kept.append(k)
        elif (dropped := dropped + 1) <= _MOST_NOTES:
            note = f"{_home(labels, k)} ({quote(text)}) was left out"
            if keyword(text) in words.TOTALS:
                reading.notes.append(note)
            else:
                reading.assume(f"{note} as a tally or a quota", choice("take it as a cell", keep=[text]))
    if not kept:
        raise FileError(f"{labels.place(0)}: there are totals but no cells")
    return grid if len(kept) == len(labels) else grid.pick(kept)


def _may_be_person(series: Series, grid: Grid, reading: Reading) -> bool:
    heading, word = series.heading, keyword(series.heading)
    if reading.left_out(heading, series.home):
        reading.notes.append(f"{series.name} was left out, as asked")
        return False
    if _is_kept(series):
        return True
    if kinds.is_remark(heading) or not (heading or series.sample):
        return False
    if kinds.is_tally(heading, among_people=True) or kinds.is_entitlement(heading):
        reason = "a tally or a quota"
    elif _names_a_flag(heading) and _is_mark(series):
        reason = "a flag"
    elif grid.table and (word in words.CALENDAR or (word in words.INDEXES and kinds.counts_up(series))):
        reason = "a numbering of the cells"
    else:
        return True
    reading.assume(f"{series.name} was left out as {reason}", _keep(series))
    return False


def _names_a_flag(heading: str) -> bool:
    """Such as `holiday`, `is_peak` or `Public holiday`, but not Billie Holiday."""
    parts = tokens(heading)
    capitals = sum(word[:1].isupper() for word in heading.split()) > 1
    inside = not words.FLAGS.isdisjoint(parts) and (not capitals or parts[0] in words.FLAGS)
    return keyword(heading) in words.FLAGS or parts[:1] == ["is"] or inside


def _numbers(series: Series) -> list[float]:
    return [guess(cell) or 0.0 for cell in series.cells]


def _is_binary(series: Series) -> bool:
    return all(cell == "" or guess(cell) in (0, 1) for cell in series.cells)


def _is_mark(series: Series) -> bool:
    """Does it hold only 0 and 1, or only yes and no?"""
    return _is_binary(series) or {vote(text, series.reading) for text in series.sample} <= {
        YES,
        NO,
        CROSS,
        BLANK,
    }


def _of_one_kind(people: list[Series], grid: Grid, reading: Reading) -> list[Series]:
    """People answer in numbers or in words. Where there are both, one kind is likely about the other."""
    held = {each: kind(each) for each in people}
    numeric = [each for each in people if held[each] == "numbers" and not _is_kept(each)]
    voted = [each for each in people if held[each] == "votes"]
    texts = [each for each in people if held[each] == "text" and not _is_kept(each)]
    said = Counter(word for each in (*voted, *texts) for word in set(map(spelling, each.sample)))
    unknown = [each for each in texts if not grid.table or _answers_in_words(each, said)]
    if not (numeric or voted or unknown or any(map(_is_kept, people))):
        unknown = texts
    worded = [each for each in people if each in voted or each in unknown]
    dropped = {each: "text, not a person's values" for each in texts if each not in unknown}
    if numeric and worded:
        dropped |= _other_kind(numeric, worded, grid)
    for each, reason in dropped.items():
        reading.assume(f"{each.name} was left out as {reason}", _keep(each))
    return [each for each in people if each not in dropped]


def _answers_in_words(series: Series, said: Counter[str]) -> bool:
    """Does this column of text hold a vote, or words that others use too?"""
    own = set(map(spelling, series.sample))
    shared = any(said[word] > 1 or is_vote(word, series.reading) for word in own)
    return shared and len(own) <= _FEW_WORDS and not kinds.holds_cells(series)


def _other_kind(numeric: list[Series], worded: list[Series], grid: Grid) -> dict[Series, str]:
    """Those of the two kinds that are not people, and why."""
    votes = [[vote(cell, each.reading) for cell in each.cells] for each in worded]
    tallies = [
        [sum(said in counted for said in cell) for cell in zip(*votes, strict=True)] for counted in _COUNTED
    ]
    # One who answers with 0 and 1 could match a count by chance.
    if all(_numbers(each) in tallies and not _is_binary(each) for each in numeric):
        return dict.fromkeys(numeric, "a count of the others' answers")
    if all(map(_is_kept, worded)):
        return {}
    # No count of one person's answers exceeds 1, so these numbers are not about the words.
    beyond = all(max(_numbers(each)) > len(worded) for each in numeric) or (
        len(worded) == 1 and not all(map(_is_binary, numeric))
    )
    if grid.table and beyond and len(numeric) > 1 and sum(kind(each) == "votes" for each in worded) < 2:
        return dict.fromkeys(worded, "words beside the people's numbers")
    raise undecided(
        f"{listed([each.heading for each in worded])} answered in words and "
        f"{listed([each.heading for each in numeric])} in numbers, which may be tallies:",
        _leave_out(*numeric),
        _leave_out(*worded),
        choice("take all as people", keep=[each.heading or each.home for each in numeric]),
    )


def _adds_up(total: Sequence[float], others: Sequence[Sequence[float]]) -> bool:
    sums = map(sum, zip(*others, strict=True))
    return any(total) and all(math.isclose(a, b, rel_tol=1e-3) for a, b in zip(total, sums, strict=True))


def _check_for_tally(people: list[Series], reading: Reading) -> None:
    """A first or last person whose values are the sum of the others' is likely a tally under another name."""
    if len(people) < 3 or any(kind(each) != "numbers" for each in people):
        return
    start = [_numbers(each.pick(range(min(len(each), 200)))) for each in people]
    for k in (-1, 0):
        own, others = start[k], start[:-1] if k else start[1:]
        counted = [[float(value > 0) for value in each] for each in others]
        if _is_kept(people[k]) or not (_adds_up(own, others) or _adds_up(own, counted)):
            continue
        doubt = f"{people[k].name} {'adds up' if _adds_up(own, others) else 'counts'} the others' values"
        if len(own) > 2 and len(set(own)) > 1 and max(own) > 1:
            raise undecided(f"{doubt}, as a tally would:", _leave_out(people[k]), _keep(people[k]))
        reading.assume(f"{doubt}, but was taken as a person", _leave_out(people[k]))


def _check_for_flags(people: list[Series], reading: Reading) -> None:
    """Columns of 0 and 1 may mark the cells, if others use a scale or only others' names have capitals."""
    marks = [each for each in people if each.sample and _is_mark(each)]
    scaled = sum(each not in marks and kind(each) == "numbers" for each in people) > 1
    named = [each for each in people if each.heading[:1].isupper() and "_" not in each.heading]
    marks = [each for each in marks if not _is_kept(each)]
    unlike = [
        each for each in marks if (each.heading[:1].islower() or "_" in each.heading) and len(named) > 1
    ]
    if doubtful := unlike or (marks if scaled else []):
        headings = listed([each.heading for each in doubtful])
        doubt = f"only 0 and 1, or yes and no, stand under {headings}, as under a flag"
        if unlike and scaled:
            raise undecided(f"{doubt}:", _leave_out(*unlike), _keep(*unlike))
        reading.assume(f"{doubt}, but they count as a person's", _leave_out(*doubtful))


def _without_sums(grid: Grid, reading: Reading) -> Grid:
    """A last cell that is the sum of the others for everyone is likely a total under another name."""
    labels, last = grid.labels, len(grid.labels) - 1
    label, home = labels.texts[last], _home(labels, last)
    if last < 2 or reading.kept(label, home) or label[:1].isdigit():
        return grid
    values = [_numbers(each) if kind(each) != "votes" else _ticks(each) for each in grid.people]
    if not all(any(each) and math.isclose(sum(each[:-1]), each[-1], rel_tol=1e-3) for each in values):
        return grid
    doubt = f"{home} is the sum of the {'rows above' if grid.table else 'others'}"
    leave, keep = choice("leave it out", leave_out=[home]), choice("take it as a cell", keep=[home])
    patterned = all(map(times.names_a_cell, labels.texts[:3][:last]))
    summary = not (words.TALLIES | {"all", "overall"}).isdisjoint(tokens(label))
    if not label or summary or (patterned and not times.names_a_cell(label)):
        reading.assume(f"{doubt}, and was left out as a total", keep)
        return grid.pick(range(last))
    if (
        not patterned
        and last > 2
        and len({tuple(each) for each in values}) > 1
        and min(e[-1] for e in values) > 2
    ):
        raise undecided(f"{doubt}, as a total would be:", leave, keep)
    if last > 2 and not patterned:
        reading.assume(f"{doubt}, but was read as a cell", leave)
    return grid


def _ticks(series: Series) -> list[float]:
    return [guess(cell) or float(vote(cell, series.reading) in (YES, CROSS)) for cell in series.cells]


def _check_for_odd_label(grid: Grid, reading: Reading) -> None:
    """One label unlike `Slot A` to `Slot D`, before them or after, may be a quota under another name."""
    labels, texts = grid.labels, grid.labels.texts
    for k, others in ((0, texts[1:]), (len(texts) - 1, texts[:-1])):
        if len(others) < 2 or not texts[k] or reading.kept(texts[k], _home(labels, k)):
            continue
        if not times.names_a_cell(texts[k]) and all(map(times.names_a_cell, others[:20] + others[-20:])):
            doubt = f"{labels.place(k)}: {quote(texts[k])} is not labelled like the other cells"
            leave = choice("leave it out", leave_out=[_home(labels, k)])
            # Quotas are alike for all, or add up to the number of cells.
            own = [guess(each.cells[k]) or 0 for each in grid.people]
            if own[1:] and all(own) and (len(set(own)) == 1 or sum(own) == len(others)) and max(own) > 1:
                raise undecided(
                    f"{doubt}, and may be a quota:", leave, choice("take it as a cell", keep=[texts[k]])
                )
            reading.assume(f"{doubt}, but was read as one", leave)
