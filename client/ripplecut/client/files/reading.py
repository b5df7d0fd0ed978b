"""What reading a file gives, what it may raise, and how much it takes on."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, cast, get_args

from pydantic import ValidationError

from ..cake import Cake, is_plain
from ..valuations import Valuation
from .description import Description, Role
from .options import Choice, Doubt, Options, choice

MIB = 2**20
MAX_BYTES = 16 * MIB
"""A file of valuations."""
MAX_UNPACKED_BYTES = 64 * MIB
"""A workbook, unpacked."""
MAX_ROWS = 200_000
"""Its rows."""
MAX_COLUMNS = 1000
"""Its columns."""
MAX_FIELDS = 1_000_000
"""Its spreadsheet cells."""
MAX_PEOPLE = 256
"""Its people."""
MAX_NAME_LENGTH = 64
MAX_TITLE_LENGTH = 200

_MOST_QUESTIONS = 12

Spec = dict[str, Any]

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u00ad"))
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")


class FileError(ValueError):
    """A file cannot be read as valuations. The message names the place and the cause: show it as it is."""

    sheet: Description | None = None
    """The sheet as far as it was understood."""

    def __init__(self, fault: object = "", *doubts: Doubt) -> None:
        asked = [f"{doubt}; say which" if doubt.choices[1:] else str(doubt) for doubt in doubts]
        super().__init__(". Also, ".join(filter(None, [*asked, str(fault)])))
        self.doubts = doubts
        """What options must settle before the file can be read."""

    @property
    def doubt(self) -> Doubt | None:
        return next(iter(self.doubts), None)


class NoCells(FileError):
    """Whole cells were asked for, and the file has none that a session could use."""


def undecided(question: str, *choices: Choice) -> FileError:
    """The refusal of a file that can be read only once the caller has chosen."""
    return FileError("", Doubt(question, choices))


@dataclass(frozen=True)
class FileValuations:
    """A cake and what it is worth to each person, in the file's order. With `burden`, what it costs them."""

    cake: Cake
    valuations: dict[str, Valuation]
    title: str = ""
    notes: tuple[str, ...] = ()
    """What was inferred or left out. Show these, and the summary, to whoever gave the file."""
    summary: str = ""
    """Who was found, and how many cells from where to where."""
    cells: int | None = None
    """How many cells the file has of its own, if it has any."""
    cannot: dict[str, frozenset[int]] = field(default_factory=dict)
    """With `whole_cells`, the cells to which a person said no, counted from 0."""
    entitlements: dict[str, float] = field(default_factory=dict)
    specs: dict[str, Spec] = field(default_factory=dict, repr=False)
    """The valuations as plain data, for `from_spec`."""
    doubts: tuple[Doubt, ...] = ()
    """Those of the notes that an option would change."""
    labels: tuple[str, ...] = ()
    """The labels of the file's equal cells as they were written, in the cake's order."""
    posts: tuple[str, ...] = ()
    """Where there are any, `valuations` and `cannot` are by place: each cell's posts in turn."""
    rules: tuple[dict[str, Any], ...] = ()
    """With `whole_cells`, the house rules that the sheet states, as settings take them."""
    sheet: Description | None = field(default=None, repr=False, compare=False)


@dataclass
class Reading:
    """One attempt at a file: the caller's choices, and the notes made so far."""

    options: Options
    max_unpacked: int = MAX_UNPACKED_BYTES
    words: dict[str, str | float] = field(default_factory=dict)
    """The meanings that the caller gave to words."""
    found: set[str] = field(default_factory=set)
    """Those of the rows and columns that the options name which the sheet has."""
    sheet: Description = field(default_factory=Description)
    comma_separated: bool = False
    line_word: str = "line"
    notes: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    questions: list[Doubt] = field(default_factory=list)

    def assume(self, note: str, *choices: Choice) -> None:
        """Say what was taken for granted, and how to have it otherwise."""
        if (doubt := Doubt(f"{note};", choices)) not in self.doubts:
            self.doubts.append(doubt)
            self.notes.append(str(doubt))

    def ask(self, question: str, *choices: Choice) -> None:
        """Have the file refused in the end. Reading goes on, so that all its doubts are named at once."""
        if len(self.questions) < _MOST_QUESTIONS and all(each.choices != choices for each in self.questions):
            self.questions.append(Doubt(question, choices))

    def ask_which(self, first: int, second: int, fault: str) -> None:
        """Of two rows that say the same thing, which is to be left out?"""
        choices = (choice(f"leave out {home}", leave_out=[home]) for home in map(self.home, (first, second)))
        self.ask(f"{self.between(first, 'and', second)} both {fault}", *choices)

    @cached_property
    def given_roles(self) -> dict[str, Role]:
        """By the row or column as the caller named it, in the order of the options."""
        roles: dict[str, Role] = {}
        for entry in (*(f"{what}=left-out" for what in self.options.leave_out), *self.options.role):
            what, _, role = (tidy(part).casefold() for part in entry.rpartition("="))
            if not what or (role := role.replace(" ", "-")) not in get_args(Role):
                known = ", ".join(get_args(Role))
                raise FileError(f"--role {quote(entry)}: write WHAT=ROLE, with one of {known}")
            roles.pop(what, None)
            roles[what] = cast(Role, role)
        return roles

    def given(self, *names: str) -> Role | None:
        """The role that the caller gave to what has one of these headings, labels or places."""
        if not (matches := self.given_roles and self.given_roles.keys() & map(str.casefold, names)):
            return None
        self.found |= matches
        return next(role for what, role in reversed(self.given_roles.items()) if what in matches)

    def kept(self, *names: str) -> bool:
        """Did the caller say that this counts, whatever it looks like?"""
        matches = {tidy(entry).casefold() for entry in self.options.keep} & set(map(str.casefold, names))
        self.found |= matches
        return bool(matches) or self.given(*names) not in (None, "left-out")

    def home(self, line: int) -> str:
        return self.sheet.home(line)

    def at(self, line: int, column: str | int = "") -> str:
        """A place in the file, as messages name it. A column is given by its heading or its number."""
        shown = column if isinstance(column, int) else quote(column)
        return f"{self.line_word} {line}" + f", column {shown}" * bool(column)

    def between(self, first: int, word: str, last: int) -> str:
        return f"{self.line_word}s {first} {word} {last}" if first != last else self.at(first)


def quote(text: object) -> str:
    """A user's text, made short and harmless for a message."""
    return repr(shorten(str(text), 40))


def listed(texts: Sequence[str], most: int = 8) -> str:
    """Users' texts in a sentence, cut short if there are many."""
    shown = [*map(quote, texts[:most]), *([f"{len(texts) - most:,} more"] if len(texts) > most else [])]
    return " and ".join(filter(None, (", ".join(shown[:-1]), *shown[-1:])))


def shorten(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def tidy(text: str) -> str:
    """Text without the differences that nobody sees: padding, kinds of space, decomposed accents."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _COLOUR_CODE.sub("", text).translate(_INVISIBLE)).rstrip("\0")
    return " ".join(text.split())


def printable(text: str, length: int) -> str:
    """A title or label that is safe to show."""
    text = shorten(text, length)
    return text if is_plain(text) else "".join(c if is_plain(c) else "\ufffd" for c in text)


def check_names(names: Iterable[tuple[str, str]], key: Callable[[str], str] = str.casefold) -> None:
    """Refuse names, each given with its place, that no seat could bear or that are easily confused."""
    seen: dict[str, tuple[str, str]] = {}
    for name, place in names:
        if not name:
            raise FileError(f"{place}: a person's name is missing")
        if len(name) > MAX_NAME_LENGTH or not is_plain(name):
            raise FileError(
                f"{place}: the name {quote(name)} must have at most {MAX_NAME_LENGTH} characters "
                "and no control characters"
            )
        if earlier := seen.get(key(name)):
            fault = "repeats" if name.casefold() == earlier[0].casefold() else "is nearly"
            raise FileError(
                f"{place}: the name {quote(name)} {fault} {quote(earlier[0])} of {earlier[1]}; "
                "give each person one name of their own"
            )
        seen[key(name)] = name, place
        if len(seen) > MAX_PEOPLE:
            raise FileError(f"{place}: there are more than {MAX_PEOPLE} people, which is the limit")


def make_cake(fields: object, place: str) -> Cake:
    try:
        return Cake.model_validate(fields)
    except ValidationError as error:
        fault = error.errors()[0]
        subject = "".join(f"'s {quote(step)}" for step in fault["loc"][:1])
        raise FileError(f"{place}: the cake{subject}: {fault['msg'].removeprefix('Value error, ')}") from None


def too_large(amount: str) -> FileError:
    return FileError(f"it has more than {amount}, which is the limit")
