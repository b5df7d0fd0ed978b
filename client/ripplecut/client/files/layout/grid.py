"""What every layout comes to: each person's answers, still as they were written."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ..cells.series import Series
from ..problem import FileError, check_names, quote


@dataclass(kw_only=True)
class Answered:
    layout: str
    """In words, for the summary."""
    line: int
    """Where the headings start."""
    people: list[Series]
    question: str = ""
    """What the answers are to, as far as the headings say."""
    entitlements: dict[str, Series] = field(default_factory=dict)
    """By the person's heading."""


@dataclass(kw_only=True)
class Grid(Answered):
    """Cells that everyone has answered for. Each person's series is as long as that of the labels."""

    labels: Series
    ends: Series | None = None
    """Where each cell ends, if the labels are where it starts."""
    table: bool = False
    """A row for each cell. Then their order is the cake's, and a column of words need not be a person."""
    unordered: bool = False
    """The order in which the cells come says nothing."""
    ticks: bool = False
    """The layout is that of a poll in which 1 is yes and 0 is no."""

    def pick(self, cells: Sequence[int]) -> "Grid":
        return replace(
            self,
            labels=self.labels.pick(cells),
            ends=self.ends and self.ends.pick(cells),
            people=[person.pick(cells) for person in self.people],
        )


@dataclass(kw_only=True)
class Ranges(Answered):
    """Rows that each give one person's stretch. A person's series holds the values of their rows."""

    starts: Series
    ends: Series
    owned: list[list[int]]
    """Each person's rows, as places in `starts` and `ends`."""
    end_values: list[Series] | None = None
    """Where the density runs in a straight line, its values at the ends."""


def rows_by_person(names: Series) -> dict[str, list[int]]:
    """Each name in a column that repeats them, with its places."""
    owned: dict[str, list[int]] = {}
    for k, name in enumerate(names.texts):
        # Programs that hold a column as floats write person 1 as 1.0.
        whole, _, decimals = name.replace(",", ".").partition(".")
        owned.setdefault(whole if whole.isdecimal() and set(decimals) == {"0"} else name, []).append(k)
    for name in list(owned):
        if names.reading.left_out(name):
            names.reading.notes.append(f"{quote(name)} was left out, as asked")
            del owned[name]
    if not owned:
        raise FileError("everyone was left out")
    check_names((name, names.place(own[0])) for name, own in owned.items())
    spellings: dict[str, str] = {}
    for name, own in owned.items():
        if (
            other := spellings.setdefault(unicodedata.normalize("NFKC", name).casefold().rstrip("."), name)
        ) != name:
            raise FileError(
                f"{names.place(own[0])}: {quote(name)} is nearly {quote(other)}; spell each name one way"
            )
    return owned


def own_entitlements(column: Series | None, owned: dict[str, list[int]]) -> dict[str, Series]:
    """Each person's entitlement, from a column that has it on one of their rows or on all."""
    found = {}
    for name, own in owned.items() if column else ():
        assert column
        given = [k for k in own if column.texts[k]] or own[:1]
        if other := next((k for k in given if column.texts[k] != column.texts[given[0]]), None):
            raise FileError(
                f"{column.place(other)}: {name} has the entitlement {quote(column.texts[other])} here and "
                f"{quote(column.texts[given[0]])} in {column.place(given[0])}; give each person one"
            )
        found[name] = column.pick(given[:1])
    return found
