"""A heading and its fields, wherever in the file they stand."""

from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

from ..description import Role
from ..reading import MAX_FIELDS, Reading, listed, quote, too_large
from ..words import keyword, question_and_label
from .rows import Row

SAMPLE = 200
"""How many rows are looked at to tell what a column holds."""
ABSENT = 0
"""The line of a field for which the file has no row."""
_LONGEST_HANDLE = 60


@dataclass(frozen=True, eq=False)
class Series:
    """A column, a row, or fields gathered from many rows. Each field knows its place, for messages."""

    heading: str
    home: str
    """Where the whole stands, such as `column 3` or `line 4`."""
    fields: list[str]
    lines: Sequence[int]
    columns: Sequence[str | int]
    """The heading above each field, or the number of its column."""
    reading: Reading

    def __len__(self) -> int:
        return len(self.fields)

    @cached_property
    def sample(self) -> list[str]:
        """The first fields that are not empty."""
        return list(islice(filter(None, self.fields), SAMPLE))

    @cached_property
    def word(self) -> str:
        return keyword(self.heading)

    @property
    def name(self) -> str:
        return f"{self.home} ({quote(self.heading)})" if self.heading else self.home

    @property
    def kept(self) -> bool:
        return self.reading.kept(self.home, self.heading)

    @property
    def given(self) -> Role | None:
        return self.reading.given(self.home, self.heading, *question_and_label(self.heading))

    @property
    def role(self) -> Role:
        return self.reading.sheet.role(self.home)

    def propose(self, role: Role) -> None:
        self.reading.sheet.roles[self.home] = self.given or role

    @property
    def handle(self) -> str:
        """What an option calls it."""
        return self.heading if 0 < len(self.heading) <= _LONGEST_HANDLE else self.home

    def home_of(self, k: int) -> str:
        """The row or the column that a label stands for, as an option calls it."""
        column = self.columns[k]
        return f"column {column}" if isinstance(column, int) else self.reading.home(self.lines[k])

    def place(self, k: int) -> str:
        return self.reading.at(self.lines[k], self.columns[k])

    def cite(self, k: int) -> str:
        """A field with its place, as a message starts."""
        return f"{self.place(k)}: {quote(self.fields[k])}"

    def pick(self, chosen: Iterable[int]) -> "Series":
        chosen = list(chosen)
        return replace(
            self,
            fields=[self.fields[k] for k in chosen],
            lines=[self.lines[k] for k in chosen],
            columns=[self.columns[k] for k in chosen],
        )

    def __add__(self, other: "Series") -> "Series":
        lines, columns = [*self.lines, *other.lines], [*self.columns, *other.columns]
        return replace(self, fields=[*self.fields, *other.fields], lines=lines, columns=columns)


def having(columns: Iterable[Series], *roles: Role) -> list[Series]:
    return [each for each in columns if each.role in roles]


def headed(columns: Iterable[Series], known: Container[str]) -> list[Series]:
    return [each for each in columns if each.word in known]


def without(columns: Iterable[Series], *others: Iterable[Series]) -> list[Series]:
    unwanted = set().union(*others)
    return [each for each in columns if each not in unwanted]


def names_of(columns: Iterable[Series]) -> str:
    return listed([each.handle for each in columns])


def columns_under(header: Row, width: int, body: Sequence[Row], reading: Reading) -> list[Series]:
    if len(body) * width > MAX_FIELDS:
        raise too_large(f"{MAX_FIELDS:,} cells")
    lines, columns = [row.line for row in body], []
    for k, heading in enumerate(map(header.field, range(width))):
        fields = [row.field(k) for row in body]
        columns.append(Series(heading, f"column {k + 1}", fields, lines, [heading] * len(body), reading))
    return columns
