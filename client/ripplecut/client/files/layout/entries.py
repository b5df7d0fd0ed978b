"""Single answers, each for one person, cell and post, and the grid that they make."""

import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from ..description import Role
from ..fields.series import ABSENT, Series
from ..reading import MAX_FIELDS, FileError, printable, quote, too_large
from .grid import TERMS, Grid


class Entry(NamedTuple):
    """The answer is field `k` of `source`. Where that lists cells, `word` is what listing one says."""

    name: str
    label: str
    source: Series
    k: int
    word: str | None = None
    post: str = ""
    end: str = ""

    @property
    def answer(self) -> str:
        return self.source.fields[self.k] if self.word is None else self.word

    @property
    def line(self) -> int:
        return self.source.lines[self.k]


def plain_spelling(text: str) -> str:
    """Without the slips of typing the same thing on many rows."""
    return unicodedata.normalize("NFKC", text).casefold().rstrip(".")


def tabulate(entries: Sequence[Entry], grid: Grid) -> Grid:
    """`grid` with these answers. An entry without a label is someone who listed nothing."""
    firsts: dict[str, Entry] = {}
    posts: dict[str, str] = {}
    owned: dict[str, dict[tuple[str, str], Entry]] = {each.name: {} for each in entries}
    with_posts = any(each.post for each in entries)
    for each in entries:
        if not each.label and each.word is not None:
            continue
        if not each.label or (with_posts and not each.post):
            what = "post" if each.label else "cell"
            raise FileError(f"{each.source.place(each.k)}: nothing says which {what} this is about")
        cell, post = place = _key(each), plain_spelling(each.post)
        firsts.setdefault(cell, each)
        posts.setdefault(post, each.post)
        if (earlier := owned[each.name].setdefault(place, each)) is not each:
            owned[each.name][place] = _given_twice(earlier, each, grid)
    if not firsts:
        raise FileError("nobody has listed anything")
    if len(firsts) * len(posts) * len(owned) > MAX_FIELDS:
        raise too_large(f"{MAX_FIELDS:,} cells, counting each person's")
    cells = _in_listed_order(list(firsts), entries)
    places = [(cell, post) for cell in cells for post in posts]

    def series(heading: str, chosen: Sequence[Entry | None]) -> Series:
        found = [(e.answer, e.line, e.source.columns[e.k]) if e else ("", ABSENT, "") for e in chosen]
        answers, lines, columns = zip(*found, strict=True)
        return Series(heading, quote(heading), list(answers), lines, columns, grid.labels.reading)

    first = [firsts[cell] for cell in cells]
    labels = replace(series(grid.labels.heading, first), fields=[each.label for each in first])
    labels = replace(labels, columns=[labels.heading or column for column in labels.columns])
    # Where rows have answers, a post that has no row on some day is not needed then.
    unasked = set(places).difference(*owned.values()) if entries[0].word is None else set()
    return replace(
        grid,
        labels=labels,
        ends=grid.ends and replace(labels, heading=grid.ends.heading, fields=[each.end for each in first]),
        people=[series(name, list(map(own.get, places))) for name, own in owned.items()],
        unordered=len(set(map(tuple, owned.values()))) > 1,
        posts=list(posts.values()) if with_posts else (),
        closed=[k for k, place in enumerate(places) if place in unasked],
    )


def _key(entry: Entry) -> str:
    return plain_spelling(entry.label) + entry.end


def _in_listed_order(cells: list[str], entries: Sequence[Entry]) -> list[str]:
    """A form writes each person's ticks in the order of its boxes, so together they show that order."""
    places = {cell: k for k, cell in enumerate(cells)}
    steps = [(_key(a), _key(b)) for a, b in pairwise(entries) if a.word and a[2:4] == b[2:4]]
    if any(places[after] < places[before] for before, after in steps):
        order = TopologicalSorter[str](dict.fromkeys(cells, ()))
        for before, after in steps:
            order.add(after, before)
        with suppress(CycleError):
            return list(order.static_order())
    return cells


def _given_twice(first: Entry, second: Entry, grid: Grid) -> Entry:
    reading, twice = first.source.reading, f"{quote(first.label)} for {printable(first.name, 64)}"
    if first.line != second.line:
        clocks = " (if the clocks went back then, give the times their UTC offsets)" * (":" in first.label)
        reading.ask_which(first.line, second.line, f"give {twice}{clocks}:")
    elif first.answer != second.answer and grid.grids:
        # Both together are a word of their own, which the caller is asked about.
        return first._replace(word=" and ".join(filter(None, (first.answer, second.answer))))
    elif first.answer != second.answer and first.word:
        reading.notes.append(f"{reading.home(first.line)} has {twice} twice, and the better rank counts")
        return min(first, second, key=lambda each: int(each.answer))
    elif first.answer != second.answer:
        raise FileError(f"{reading.home(first.line)} has two answers to {twice}")
    return first


def terms_of(written: Iterable[tuple[Role, str, Series, int]]) -> dict[Role, dict[str, Series]]:
    """Each person's share and most, which may stand on one of their rows or on all."""
    found: dict[Role, dict[str, Series]] = {term: {} for term in TERMS}
    for term, name, source, k in written:
        own, earlier = source.pick([k]), found[term].get(name)
        first = found[term][name] = earlier if earlier and earlier.sample else own
        if own.sample and own.fields != first.fields:
            both = f"{quote(own.fields[0])} here and {quote(first.fields[0])} in {first.place(0)}"
            raise FileError(f"{own.place(0)}: {quote(name)} has the {term} {both}; give each person one")
    return found
