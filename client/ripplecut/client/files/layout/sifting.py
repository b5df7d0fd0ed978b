"""Taking out what is neither a person nor a cell: tallies, flags, quotas, remarks and entitlements.

A heading that we know is enough to leave something out. What only its values give away is for `lookalikes`.
"""

from collections import Counter
from dataclasses import replace

from .. import words
from ..cells.series import SAMPLE, Series
from ..cells.votes import BLANK, CROSS, MAYBE, NO, YES, is_vote, spelling, vote
from ..options import choice
from ..problem import FileError, Reading, listed, quote, undecided
from ..words import keyword, tokens
from . import kinds
from .grid import Grid, keep, leave_out
from .kinds import kind
from .lookalikes import without_lookalikes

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
        raise FileError(
            f"{reading.at(grid.line)}: apart from labels and tallies, nobody's values are here. "
            "If the rows are people's, head their names Name and any values Value"
        )
    return without_lookalikes(replace(grid, people=people), reading)


def _without_other_cells(grid: Grid, reading: Reading) -> Grid:
    labels, kept, dropped = grid.labels, [], 0
    for k, text in enumerate(labels.texts):
        if reading.left_out(text):
            reading.notes.append(f"{labels.home_of(k)} ({quote(text)}) was left out, as asked")
        elif text[:1].isdigit() or reading.kept(text, labels.home_of(k)):
            kept.append(k)
        elif kinds.is_entitlement(text):
            if grid.entitlements:
                raise FileError(f"{labels.place(k)}: {quote(text)} gives entitlements a second time")
            grid = replace(grid, entitlements={each.heading: each.pick([k]) for each in grid.people})
        elif not kinds.is_tally(text):
            kept.append(k)
        elif (dropped := dropped + 1) <= _MOST_NOTES:
            note = f"{labels.home_of(k)} ({quote(text)}) was left out"
            if keyword(text) in words.TOTALS:
                reading.notes.append(note)
            else:
                reading.assume(f"{note} as a tally or a quota", choice("take it as a cell", keep=[text]))
    if not kept:
        raise FileError(f"{labels.place(0)}: there are totals but no cells")
    return grid if len(kept) == len(labels) else grid.pick(kept)


def _may_be_person(series: Series, grid: Grid, reading: Reading) -> bool:
    heading, word = series.heading, keyword(series.heading)
    if series.left_out:
        reading.notes.append(f"{series.name} was left out, as asked")
        return False
    if series.kept:
        return True
    if kinds.is_remark(heading) or not (heading or series.sample):
        return False
    if kinds.is_tally(heading, among_people=True) or kinds.is_entitlement(heading):
        reason = "a tally or a quota"
    elif _is_flag(series, grid):
        reason = "a flag"
    elif grid.table and (word in words.CALENDAR or (word in words.INDEXES and kinds.counts_up(series))):
        reason = "a numbering of the cells"
    else:
        return True
    reading.assume(f"{series.name} was left out as {reason}", keep(series))
    return False


def _is_flag(series: Series, grid: Grid) -> bool:
    """Such as `holiday`, `is_peak` or `Public holiday`. Billie Holiday is not, and Holiday Smith may be."""
    heading, parts = series.heading, tokens(series.heading)
    named = heading.istitle() and len(parts) > 1 and keyword(heading) not in words.FLAGS
    flagged = keyword(heading) in words.FLAGS or parts[:1] == ["is"]
    if not (flagged or not words.FLAGS.isdisjoint(parts[:1] if named else parts)) or not kinds.is_mark(
        series
    ):
        return False
    if (named and not flagged) or (keyword(heading) in words.WEEKDAYS and not grid.table):
        raise undecided(f"{series.name} may be a flag:", leave_out(series), keep(series))
    return True


def _of_one_kind(people: list[Series], grid: Grid, reading: Reading) -> list[Series]:
    """People answer in numbers or in words. Where there are both, one kind is likely about the other."""
    held = {each: kind(each) for each in people}
    numeric = [each for each in people if held[each] == "numbers" and not each.kept]
    voted = [each for each in people if held[each] == "votes"]
    texts = [each for each in people if held[each] == "text" and not each.kept]
    said = Counter(word for each in (*voted, *texts) for word in set(map(spelling, each.sample)))
    unknown = [each for each in texts if not grid.table or _answers_in_words(each, said)]
    for each in texts:
        if (numeric or voted) and each not in unknown and _may_be_answers(each, beside_votes=bool(voted)):
            doubt = f"{each.name} holds words that are not known, such as {quote(each.sample[0])}:"
            raise undecided(doubt, leave_out(each), keep(each))
    if not (numeric or voted or unknown or any(each.kept for each in people)):
        unknown = texts
    worded = [each for each in people if each in voted or each in unknown]
    dropped = {each: "text, not a person's values" for each in texts if each not in unknown}
    if len(numeric) == 1 and not worded and not kinds.is_given_name(numeric[0].heading):
        for each in dropped:
            if kinds.is_owner(each) or kinds.mostly(kinds.is_given_name, each):
                doubt = f"{each.name} seems to hold the people. Head it Name and the values Value, or"
                raise undecided(doubt, leave_out(each))
    if numeric and worded:
        dropped |= _other_kind(numeric, worded, grid)
    for each, reason in dropped.items():
        reading.assume(f"{each.name} was left out as {reason}", keep(each))
    return [each for each in people if each not in dropped]


def _answers_in_words(series: Series, said: Counter[str]) -> bool:
    """Does this column of text hold a vote, or words that others use too?"""
    own = set(map(spelling, series.sample))
    shared = any(said[word] > 1 or is_vote(word, series.reading) for word in own)
    return shared and len(own) <= _FEW_WORDS and not kinds.holds_cells(series)


def _may_be_answers(series: Series, *, beside_votes: bool) -> bool:
    """Is this column of text headed like a person, or filled like one who votes in words of their own?"""
    own = set(series.sample)
    few = 2 * len(series.sample) > min(len(series), SAMPLE) and len(own) < min(len(series.sample), 4)
    about_cells = keyword(series.heading) in words.SPECIAL | words.THINGS or kinds.holds_cells(series)
    return kinds.is_given_name(series.heading) or (beside_votes and few and not about_cells)


def _other_kind(numeric: list[Series], worded: list[Series], grid: Grid) -> dict[Series, str]:
    """Those of the two kinds that are not people, and why."""
    votes = [[vote(cell, each.reading) for cell in each.cells] for each in worded]
    tallies = [
        [sum(said in counted for said in cell) for cell in zip(*votes, strict=True)] for counted in _COUNTED
    ]
    # One who answers with 0 and 1 could match a count by chance.
    if all(kinds.numbers(each) in tallies and not kinds.is_binary(each) for each in numeric):
        return dict.fromkeys(numeric, "a count of the others' answers")
    if all(each.kept for each in worded):
        return {}
    # No count of one person's answers exceeds 1, so these numbers are not about the words.
    beyond = all(max(kinds.numbers(each)) > len(worded) for each in numeric) or (
        len(worded) == 1 and not all(map(kinds.is_binary, numeric))
    )
    named = any(kinds.is_given_name(each.heading) for each in worded)
    if (
        grid.table
        and beyond
        and not named
        and len(numeric) > 1
        and sum(kind(each) == "votes" for each in worded) < 2
    ):
        return dict.fromkeys(worded, "words beside the people's numbers")
    raise undecided(
        f"{listed([each.heading for each in worded])} answered in words and "
        f"{listed([each.heading for each in numeric])} in numbers, which may be tallies:",
        leave_out(*numeric),
        leave_out(*worded),
        choice("take all as people", keep=[each.handle for each in numeric]),
    )
