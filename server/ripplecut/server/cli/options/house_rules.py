"""House rules from a rules file and from flags, turned from people's words into the settings' numbers.

Only the keys that select people, cells and posts are translated. All others go to the rule's own model as
they stand, so a new rule needs nothing here.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from pathlib import Path
from typing import Annotated, Any

import typer
from pydantic import ValidationError

from ripplecut.client.cake import Cake
from ripplecut.client.files.reading import FileValuations, tidy

from ...division.house_rules import RULES
from ..asking.dates import Dates
from ..common import fail
from .groups import option_group
from .rules import Rules
from .rules_file import SETTINGS, Written, advice, named, read_rules_file

_KEYS = {
    "seats": ("people", "seats"),
    "cells": ("dates", "cells", "within", "except", "each"),
}
"""The keys of a rules file that make up a rule's field."""
_REPEATED = "; repeat it."


def _option(flag: str, metavar: str, text: str) -> Any:
    return typer.Option(flag, help=text, metavar=metavar)


_Texts = list[str] | None
_OPTIONS = {
    "rules_file": Annotated[Path | None, _option("--rules", "FILE", "House rules, in a TOML file.")],
    "closed": Annotated[_Texts, _option("--closed", "DATES", f"Nobody gets these{_REPEATED}")],
    "fixed": Annotated[_Texts, _option("--fixed", "NAME=DATES", f"Promised to one person{_REPEATED}")],
    "away": Annotated[_Texts, _option("--away", "NAME=DATES", f"Leave, which lowers their due{_REPEATED}")],
    "one_in": Annotated[int | None, _option("--one-in", "N", "At most one turn in any N cells running.")],
    "even": Annotated[
        _Texts, _option("--even", "KIND", f"Spread evenly: Weekends=Fri,Sat, a post, or all{_REPEATED}")
    ],
}
_NEW_SESSION = {
    "post": Annotated[_Texts, _option("--post", "NAME", f"A place in every cell, such as Backup{_REPEATED}")],
    "note": Annotated[str | None, _option("--note", "TEXT", "For everyone to read before they answer.")],
}


@dataclass(frozen=True)
class Stated:
    """Rules as the settings take them, and where each was written."""

    rules: list[dict[str, Any]] = field(default_factory=list)
    origins: list[str] = field(default_factory=list)

    def __add__(self, other: "Stated") -> "Stated":
        return Stated(self.rules + other.rules, self.origins + other.origins)

    @classmethod
    def of(cls, rules: Sequence[dict[str, Any]], origin: str) -> "Stated":
        return cls(list(rules), [origin] * len(rules))


@dataclass(frozen=True)
class HouseRules:
    file: Written
    """The settings in the rules file."""
    written: Sequence[Written]
    flags: Mapping[str, Any]

    @classmethod
    def of(cls, flags: dict[str, Any]) -> "HouseRules":
        path = flags.pop("rules_file", None)
        return cls(*(read_rules_file(path) if path else (Written({}, ""), [])), flags)

    @property
    def need_cells(self) -> bool:
        return bool(self.file.origin or self.flags.keys() - {"note"})

    @property
    def settings(self) -> dict[str, Any]:
        """Those of the file that are settings as they stand, and then those of the flags."""
        flags = {"posts": self.flags.get("post"), "note": self.flags.get("note")}
        own = {key: value for key, value in self.file.fields.items() if key not in ("entitlements", "unit")}
        return own | {key: value for key, value in flags.items() if value}

    def under(self, rules: Rules, has_own_cells: bool) -> Rules:
        """The other flags, with what the file adds to them. House rules imply whole cells."""
        listed = self.file.fields.get("entitlements", {})
        return replace(
            rules,
            burden=rules.burden or self.settings.get("burden", False),
            whole_cells=rules.whole_cells or (self.need_cells and has_own_cells and not rules.in_cells),
            listed=[f"{name}={weight}" for name, weight in listed.items()],
            listed_at=self.file.where("entitlements"),
        )

    def in_unit(self, problem: FileValuations) -> FileValuations:
        """The problem with the file's unit, unless it has one."""
        if problem.cake.unit or "unit" not in self.file.fields:
            return problem
        try:
            cake = Cake.model_validate(problem.cake.model_dump() | {"unit": self.file.fields["unit"]})
        except ValidationError as error:
            fail(f"{self.file.where('unit')}: {error.errors()[0]['msg']}")
        return replace(problem, cake=cake)

    def added_to(self, problem: FileValuations, names: Sequence[str]) -> tuple[dict[str, Any], Stated]:
        """The settings for a file's problem, with its own posts and rules."""
        settings = self.settings
        if problem.posts and settings.setdefault("posts", list(problem.posts)) != list(problem.posts):
            fail(f"{self.origin('posts', Stated())}: the sheet has its own posts: {', '.join(problem.posts)}")
        # A session may seat only some of the sheet's people.
        own = [rule for rule in problem.rules if set(rule.get("seats", ())) <= set(names)]
        stated = self.stated(problem.cake, names, settings.get("posts", ())) + Stated.of(
            own, "the sheet's rules"
        )
        return settings | ({"rules": stated.rules} if stated.rules else {}), stated

    def stated(self, cake: Cake, names: Sequence[str], posts: Sequence[str]) -> Stated:
        """The file's rules, and then those of the flags."""
        if self.need_cells and not cake.cells:
            fail("house rules and posts need whole cells: add --cells N, --step LENGTH or --whole-cells")
        stated, translator = Stated(), _Translator(Dates(cake), cake, names, posts)
        for written in (*self.written, *self._from_flags(posts)):
            stated += Stated.of(translator.rules(written), written.origin)
        return stated

    def origin(self, setting: str, stated: Stated) -> str | None:
        """Where a setting that was refused was written, if that was here."""
        if found := re.match(r"rules\[(\d+)\]", setting):
            return next(iter(stated.origins[int(found[1]) :]), None)
        key = re.split(r"[.\[]", setting)[0]
        if (flag := key.removesuffix("s")) in self.flags:
            return f"--{flag}"
        return self.file.where(key) if key in self.file.fields or (key == "rules" and self.written) else None

    def _from_flags(self, posts: Sequence[str]) -> Iterator[Written]:
        for dates in self.flags.get("closed", ()):
            yield Written({"rule": "closed", **_places(dates, posts)}, f"--closed {dates}")
        for kind in ("fixed", "away"):
            for entry in self.flags.get(kind, ()):
                name, equals, dates = entry.partition("=")
                if not equals:
                    fail(f"--{kind} takes NAME=DATES, such as Ann=2027-02-01..2027-02-14, not {entry!r}")
                yield Written({"rule": kind, "people": name, **_places(dates, posts)}, f"--{kind} {entry}")
        if "one_in" in self.flags:
            yield Written({"rule": "limit", "most": 1, "window": self.flags["one_in"]}, "--one-in")
        for entry in self.flags.get("even", ()):
            name, equals, dates = entry.partition("=")
            if equals:
                selection = {"name": name.strip(), **_places(dates, posts)}
            elif name.casefold() in map(str.casefold, posts):
                selection = {"name": name, "posts": name}
            elif name.casefold() == "all":
                selection = {"name": "All"}
            else:
                fail(f"--even takes NAME=DATES, such as Weekends=Fri,Sat, or a post, or all; not {entry!r}")
            yield Written({"rule": "even", **selection}, f"--even {entry}")


house_options = option_group("house", _OPTIONS | _NEW_SESSION, HouseRules.of)
"""Gives a command these options in place of its parameter `house`."""
added_rule_options = option_group("house", _OPTIONS, HouseRules.of)
"""The same, for a session that has its posts already."""


@dataclass(frozen=True)
class _Translator:
    dates: Dates
    cake: Cake
    names: Sequence[str]
    posts: Sequence[str]

    def rules(self, written: Written) -> list[dict[str, Any]]:
        """One rule, or one for each month."""
        fields: dict[str, Any] = {"rule": _checked_kind(written)}
        cells = None
        for key, value in written.fields.items():
            try:
                if key in _KEYS["seats"]:
                    fields["seats"] = _all_named(value, self.names, "person")
                elif key == "posts":
                    chosen = _all_named(value, self.posts, "post")
                    fields[key] = [k for k, post in enumerate(self.posts) if post in chosen]
                elif key in ("dates", "cells", "within", "except"):
                    cells = set(range(self.cake.cells or 0)) if cells is None else cells
                    cells = cells - self._cells(value) if key == "except" else cells & self._cells(value)
                    if not cells:
                        raise ValueError("this leaves the rule no cell")
                elif isinstance(value, dict):  # a number for each person, as in `owed`
                    fields[key] = {named(name, self.names, "person"): each for name, each in value.items()}
                elif key not in ("rule", "each"):
                    fields[key] = value
            except ValueError as error:
                fail(f"{written.where(key)}: {error}")
        selections = self._months(written, cells) if "each" in written.fields else [cells]
        return [_valid(fields | ({"cells": sorted(each)} if each else {}), written) for each in selections]

    def _months(self, written: Written, cells: set[int] | None) -> Sequence[set[int] | None]:
        try:
            if written.fields["each"] != "month":
                raise ValueError('each can only be "month"')
            return self.dates.by_month(cells or set(range(self.cake.cells or 0)))
        except ValueError as error:
            fail(f"{written.where('each')}: {error}")

    def _cells(self, value: object) -> set[int]:
        cells: set[int] = set()
        for item in _items(value):
            if isinstance(item, date):
                item = item.isoformat(timespec="minutes") if isinstance(item, datetime) else item.isoformat()
            if not isinstance(item, str):
                raise ValueError(
                    f'{item!r:.80} is no date; write a label in quotes, or "#1" for the first cell'
                )
            cells |= self.dates.cells(item)
        return cells


def _places(text: str, posts: Sequence[str]) -> dict[str, str]:
    """A flag's dates may be for one post, as in `Sat as Backup`."""
    dates, word, post = text.rpartition(" as ")
    return {"dates": dates, "posts": post} if word and posts else {"dates": text}


def _all_named(value: object, known: Sequence[str], noun: str) -> list[str]:
    if isinstance(value, str) and tidy(value).casefold() not in map(str.casefold, known):
        value = [part.strip() for part in value.split(",")]
    return list(dict.fromkeys(named(item, known, noun) for item in _items(value)))


def _items(value: object) -> list[Any]:
    if value == []:
        raise ValueError("the list is empty; leave the key out to mean all")
    return value if isinstance(value, list) else [value]


def _checked_kind(written: Written) -> str:
    """The rule's kind, once that is known to take each of its keys."""
    if "rule" not in written.fields:
        fail(f'{written.origin}: say which rule it is, as in rule = "even"; there are {", ".join(RULES)}')
    if (kind := str(written.fields["rule"]).strip().lower()) not in RULES:
        fail(f"{written.where('rule')}: there is no rule {kind!r:.80}{advice(kind, RULES)}")
    known = [key for name in RULES[kind].model_fields for key in _KEYS.get(name, [name])]
    for key in written.fields:
        if key not in known:
            hint = "; a setting goes above the first [[rules]]" if key in SETTINGS else advice(key, known)
            fail(f"{written.where(key)}: the rule {kind} takes no {key!r:.80}{hint}")
    for one, other, *_ in _KEYS.values():
        if one in written.fields and other in written.fields:
            fail(f"{written.where(other)}: {other} is another word for {one}, so give only one")
    return kind


def _valid(fields: dict[str, Any], written: Written) -> dict[str, Any]:
    try:
        RULES[fields["rule"]].model_validate(fields)
    except ValidationError as error:
        fault = error.errors()[0]
        name = str(fault["loc"][0]) if fault["loc"] else "rule"
        keys = _KEYS.get(name, [name])
        key = next((key for key in keys if key in written.fields), keys[0])
        causes = {
            "missing": "it is missing",
            "too_long": f"give at most {fault.get('ctx', {}).get('max_length')}",
        }
        cause = causes.get(fault["type"], fault["msg"].removeprefix("Value error, "))
        fail(f"{written.where(key)}: {key}: {cause[0].lower()}{cause[1:]}")
    return fields
