"""Taking out the tallies, flags and remarks among the people, and a total among the cells.

A heading that we know is enough to leave something out. Values alone can mislead, since a party may rate
with 0 and 1, or give half its points to the last item. So what only they give away stays, with a note.
"""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from statistics import fmean

from .. import words
from ..fields import times
from ..fields.numbers import guess
from ..fields.series import SAMPLE, Series, having, names_of, without
from ..fields.votes import BLANK, CROSS, MAYBE, NO, YES, is_vote, spelling, vote
from ..layout import described, kinds
from ..layout.grid import Grid
from ..layout.kinds import is_given_name, kind, numbers
from ..layout.wide import as_written
from ..options import choice
from ..reading import Reading, quote
from ..words import tokens
from .sheet import as_most, keep, leave_out

_FEW_WORDS = 8
"""A person answers in a few words, and a column of remarks has many."""
_COUNTED = ((YES, CROSS), (YES,), (YES, CROSS, MAYBE), (MAYBE,), (NO, BLANK), (NO,), (NO, CROSS))
"""The votes that a tally may count."""


def sift(reading: Reading) -> None:
    grid = as_written(described(reading))
    for step in (_by_headings, _by_kinds, _by_values, _check_outer_cells, _check_most):
        if people := having(grid.people, "person"):
            step(replace(grid, people=people), reading)


def _drop(reason: str, *dropped: Series) -> None:
    for each in dropped:
        each.propose("left-out")
        each.reading.assume(f"{each.name} was left out as {reason}", keep(each))


def _by_headings(grid: Grid, _: Reading) -> None:
    for each in (each for each in grid.people if not each.kept):
        heading, word, parts = each.heading, each.word, tokens(each.heading)
        # Such as `holiday`, `is_peak` or `Public holiday`, but not Billie Holiday.
        ends = parts[-2:] if words.DATES.intersection(parts[-1:]) else parts[-1:]
        flag = parts[:1] == ["is"] or not words.FLAGS.isdisjoint([word, *ends * (not heading.istitle())])
        if word in words.REMARKS or not (heading or each.sample):
            each.propose("left-out")
        elif kinds.is_tally(heading, among_people=True) or kinds.is_entitlement(heading):
            _drop("a tally or a quota", each)
        elif flag and kinds.is_mark(each) and (grid.table or word not in words.WEEKDAYS):
            _drop("a flag", each)
        elif grid.table and (word in words.CALENDAR or (word in words.INDEXES and kinds.counts_up(each))):
            _drop("a numbering of the cells", each)


def _by_kinds(grid: Grid, reading: Reading) -> None:
    """People answer in numbers or in words. Where there are both, one kind is likely about the other."""
    kept, held = [each for each in grid.people if each.kept], {each: kind(each) for each in grid.people}
    numeric, texts = ([c for c in without(held, kept) if held[c] == one] for one in ("numbers", "text"))
    # With `--word=-5=no`, one who wrote nothing but -5 still answered in numbers.
    voted = [c for c in held if held[c] == "votes" and (len(set(c.sample)) > 1 or guess(c.sample[0]) is None)]
    said = Counter(word for each in (*voted, *texts) for word in set(map(spelling, each.sample)))
    unknown = [each for each in texts if not grid.table or _answers_in_words(each, said)]
    for each in without(texts, unknown) if numeric or voted or unknown or kept else ():
        _drop("text, not a person's values", each)
        few = 2 * len(each.sample) > min(len(each), SAMPLE) and len(set(each.sample)) < min(len(each), 4)
        known = each.word in words.SPECIAL | words.THINGS or kinds.holds_cells(each)
        if is_given_name(each.heading) or (voted and not numeric and few and not known):
            question = f"{each.name} has unknown words, such as {quote(each.sample[0])}:"
            reading.ask(question, leave_out(each), keep(each))
    if not numeric or not (worded := voted + unknown):
        return
    votes = list(zip(*([vote(field, reading) for field in each.fields] for each in worded), strict=True))
    tallies = [[sum(said in counted for said in cell) for cell in votes] for counted in _COUNTED]
    # No count exceeds the number of people, and one who answers with 0 and 1 could match a count by chance.
    highest = max(max(numbers(each)) for each in numeric)
    rated = grid.table and numeric[1:] and (not worded[1:] or highest > len(worded))
    if all(numbers(each) in tallies and not kinds.is_binary(each) for each in numeric):
        _drop("a count of the others' answers", *numeric)
    elif rated and not any(each.kept or is_given_name(each.heading) for each in worded):
        _drop("words beside the people's numbers", *worded)
    elif without(worded, kept):
        both = f"{names_of(worded)} answered in words and {names_of(numeric)} in numbers"
        reading.ask(f"{both}, which may be tallies:", leave_out(*numeric), leave_out(*worded), keep(*numeric))


def _answers_in_words(series: Series, said: Counter[str]) -> bool:
    """Does this column of text hold a vote, or words that others use too?"""
    own = set(map(spelling, series.sample))
    shared = any(said[word] > 1 or is_vote(word, series.reading) for word in own)
    return shared and len(own) <= _FEW_WORDS and not kinds.holds_cells(series)


def _equal(these: Sequence[float], those: Iterable[float]) -> bool:
    return any(these) and all(math.isclose(a, b, rel_tol=1e-3) for a, b in zip(these, those, strict=True))


def _is_tally(series: Series, people: list[Series]) -> bool:
    """Does it add up, average or count the others' values?"""
    cells = list(zip(*(numbers(each, SAMPLE) for each in people if each is not series), strict=True))
    summaries = (sum, fmean, lambda cell: len(cell) - cell.count(0))
    return len(people) > 2 and any(_equal(numbers(series, SAMPLE), map(each, cells)) for each in summaries)


def _by_values(grid: Grid, reading: Reading) -> None:
    numeric = [each for each in grid.people if kind(each) == "numbers"]
    marks = [each for each in grid.people if each.sample and kinds.is_mark(each)]
    tallies = [each for each in (*numeric[:2], *numeric[-2:]) if _is_tally(each, numeric)]
    odd = min(marks, without(numeric, marks), key=len) if grid.people[2:] else []
    # Such as `Rain?`, `on_call`, `Payday` and `Sat`.
    odd += [each for each in marks if re.search(r"[?_]|\wday$", each.heading) or each.word in words.WEEKDAYS]
    strangers = [each for each in grid.people if not each.kept and not is_given_name(each.heading)]
    _drop("a total", *(each for each in strangers if each in tallies and not each.heading))
    if odd := [c for c in strangers if c.heading and (c in tallies or c in odd or c.word in words.FACTS)]:
        reading.assume(f"{names_of(odd)} may be no person, but a tally, a flag or a price", leave_out(*odd))


def _check_outer_cells(grid: Grid, reading: Reading) -> None:
    """The last may be a total under another name, and one unlike `Slot A` to `Slot D` a quota."""
    labels, texts, last = grid.labels, grid.labels.fields, len(grid.labels) - 1
    for k, others in ((0, texts[1:]), (last, texts[:-1])) if last > 1 else ():
        text, home = texts[k], labels.home_of(k)
        if text[:1].isdigit() or reading.kept(text, home):
            continue
        odd = not times.names_a_cell(text) and all(map(times.names_a_cell, others[:20]))
        values = ([guess(c) or vote(c, reading) in (YES, CROSS) for c in each.fields] for each in grid.people)
        total = k == last and all(_equal([sum(each[:-1])], each[-1:]) for each in values)
        named = not text or not (words.TALLIES | {"all", "overall"}).isdisjoint(tokens(text))
        doubt = f"{home} is the sum of the {'rows above' if grid.table else 'others'}"
        # Of 100 points, everyone may give the last item 50.
        if total and (named or (odd and any(guess(each.fields[k]) != 50 for each in grid.people))):
            reading.sheet.roles[home] = "left-out"
            reading.assume(f"{doubt}, and was left out as a total", choice("take it as a cell", keep=[home]))
        elif odd or (total and last > 2 and not times.names_a_cell(text)):
            doubt = doubt if total else f"{labels.cite(k)} is not labelled like the others"
            reading.assume(f"{doubt}, but was read as a cell", choice("leave it out", leave_out=[home]))


def _check_most(grid: Grid, reading: Reading) -> None:
    """`Max` can also head each person's highest rating."""
    most, homes = grid.terms["most"], [home for home, role in reading.sheet.roles.items() if role == "most"]
    if most and "most" not in reading.given_roles.values():
        tops = [max(numbers(each)) for each in grid.people]
        if max(tops) > 1 and tops == [numbers(most[each.heading])[0] for each in grid.people]:
            reading.sheet.roles[homes[0]] = "left-out"
            reading.assume(f"{homes[0]} has each person's highest value, and was left out", as_most(homes[0]))
