"""What the caller may say about a file, and the doubts that ask for it."""

import shlex
from typing import Annotated, Literal, NamedTuple

from pydantic import BaseModel, ConfigDict, Field

from ..cake.fields import Zone

DecimalMark = Literal["point", "comma"]
DateOrder = Literal["dmy", "mdy", "ymd"]
People = Literal["rows", "columns", "listed"]
LastDay = Literal["included", "excluded"]

_MAX_ENTRIES = 300
_LONGEST_SHOWN = 300


class Options(BaseModel):
    """Each field is a keyword of `load`, a flag of the commands and a parameter of the reading route."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    whole_cells: bool = False
    burden: bool = False
    timezone: Zone | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal: DecimalMark | None = None
    date_order: DateOrder | None = None
    people: People | None = None
    ranks: bool | None = None
    last_day: LastDay | None = None
    word: Annotated[list[str], Field(max_length=_MAX_ENTRIES)] = []
    """Entries such as `gladly=yes` or `if need be=0.3`."""
    leave_out: Annotated[list[str], Field(max_length=_MAX_ENTRIES)] = []
    """Headings, labels or names, or places such as `line 4` and `column 2`."""
    keep: Annotated[list[str], Field(max_length=_MAX_ENTRIES)] = []
    role: Annotated[list[str], Field(max_length=_MAX_ENTRIES)] = []
    """Entries such as `line 2=most` or `Station=post`. A later one outranks an earlier one."""


class Choice(NamedTuple):
    """One answer to a doubt, and the options that give it. Lists add to those already given."""

    label: str
    options: dict[str, str | bool | list[str]]

    def __str__(self) -> str:
        flags = []
        for name, given in self.options.items():
            flag = name.replace("_", "-")
            if isinstance(given, bool):
                flags.append(f"--{flag}" if given else f"--no-{flag}")
            else:
                entries = given if isinstance(given, list) else [given]
                flags += [f"--{flag} {_typed(entry)}" for entry in entries]
        return f"{self.label} ({' '.join(flags)})"


def _typed(entry: str) -> str:
    """A user's text as a shell takes it, without what could steer a terminal."""
    return shlex.quote("".join(c if c.isprintable() else "\ufffd" for c in entry[:_LONGEST_SHOWN]))


def choice(label: str, **options: str | bool | list[str]) -> Choice:
    return Choice(label, options)


class Doubt(NamedTuple):
    """Something that the file leaves open. A page shows the choices as buttons, a terminal as flags."""

    question: str
    """Worded so that the choices can follow it."""
    choices: tuple[Choice, ...]

    def __str__(self) -> str:
        return f"{self.question} {' or '.join(map(str, self.choices))}"
