"""A study's own wording for the pages. The English comes from the catalogue."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

from pydantic import TypeAdapter, ValidationError

from ..division import protocols
from ..errors import Refusal
from ..inputs import Name
from ..logic.faults import describe
from ..text import Text, area, catalogue
from .design import Design
from .sections import Treatment

_NEVER_SHOWN = (
    *("intro.", "nav.", "stale.host", "untitled", "goal.", "wishes.", "fair.", "details.", "claim.", "envy."),
    *("download.", "consent.", "debts.", "replan.", "cover."),
    *("gain.more", "gain.fewer"),  # a study counts in points
)
"""Parts of the catalogues that a seat leaves out inside a study."""
_RETIRED = {
    "create": "links separate separate.help",
    "host": "sealed next.trading",
    "rules": "balanced balanced.shares balanced.help due due.each unbalanced unbalanced.burden",
    "replay": "beginning cuts cuts.help schedule schedule.picture bargaining answered values.help costs.help "
    "curves curves.help curveOf",
    "event": "join start plan ask audit answer stand_in inconsistent derived cannot move askCells revise "
    "reissue upgrade close.host close.date close.trading divided share offer vote.yes vote.no vote.withdraw "
    "redivide proposal noProposal suggest verdict.accept verdict.object traded recertified retract timeout "
    "takeover finished failed cancelled other",
}
"""Texts that a released study file may name, and that have since gone. No participant saw them."""
_SEAT_NAMES: dict[str, Text] = {"name.player": "Player {number}", "name.bot": "Bot {number}"}
_PROCEDURES = {
    "cut-and-choose": "Player 1 cuts the cake in two. Player 2 chooses a piece, and player 1 gets the other.",
    "symmetric": "Both mark a point, and the cake is cut midway between the marks. "
    "Whoever marked further left gets the left piece.",
    "dubins-spanier": "Everyone marks a piece from the left, and whoever marks the shortest gets it. "
    "The others do the same with the rest, and the last one gets what is left.",
    "even-paz": "Everyone marks a point. The half of the group (rounded down) whose marks are furthest "
    "left go on with the cake up to the last of those marks, and the others with the rest. "
    "That is repeated until everyone has a piece.",
    "last-diminisher": "One player marks a piece from the left, and each of the others in turn may trim it. "
    "The last to mark or trim it gets it, and the others go on with the rest. "
    "Of the last two, one cuts and the other chooses.",
    "selfridge-conway": "Player 1 cuts three pieces, and player 2 may trim one. Player 3 chooses first. "
    "Player 2 must take the trimmed piece if it is left, and otherwise chooses. Player 1 gets the last. "
    "Of players 2 and 3, the one without the trimmed piece then cuts the trimmings in three. "
    "The other chooses a part first, and player 1 second.",
}
"""The rules of the classics. Their summaries say what a truthful seat does, which is no neutral prompt."""

_PLACEHOLDER = re.compile(r"\{(\w+)\}")
_LANGUAGE = re.compile(r"[a-z]{2,3}(-[A-Z][a-z]{3})?(-([A-Z]{2}|\d{3}))?")
_PLURAL_FORMS = ("zero", "one", "two", "few", "many", "other")
_LONGEST = 2000

_RTL_SCRIPTS = ("Adlm", "Arab", "Hebr", "Nkoo", "Rohg", "Syrc", "Thaa")
_RTL_LANGUAGES = (
    "ar",
    "arc",
    "ckb",
    "dv",
    "fa",
    "he",
    "iw",
    "ks",
    "nqo",
    "ps",
    "sd",
    "syr",
    "ug",
    "ur",
    "yi",
)


def english(design: Design) -> dict[str, Text]:
    """Every text that this study's participants can see, apart from those that its file already holds."""
    cells = any(design.cake_of(each).cells for each in design.treatments)
    trades = any(each.negotiate for each in design.treatments)
    shown = {
        "study": True,
        "common": True,
        "cake": True,
        "seat": True,
        "cells": cells,
        "trade": trades,
        "result": cells or trades,
    }
    areas = [name for name, is_shown in shown.items() if is_shown]
    pages = {key: text for name in areas for key, text in area(name).items()}
    pages["draw.picture"] = area("valuation")["draw.picture"]
    summaries = dict(_description(each) for each in design.treatments if not each.instructions)
    return (
        _SEAT_NAMES
        | summaries
        | {key: text for key, text in pages.items() if not key.startswith(_NEVER_SHOWN)}
    )


def own(design: Design) -> dict[str, Text]:
    """The study's texts by their whole keys. TOML makes tables of a dotted key that has no quotes."""
    return dict(_flattened(design.texts))


def seat_name(design: Design, number: int, bot: bool) -> str:
    key = "name.bot" if bot else "name.player"
    return str(own(design).get(key, _SEAT_NAMES[key])).replace("{number}", str(number))


def procedure(design: Design, treatment: Treatment) -> str:
    key, text = _description(treatment)
    return str(own(design).get(key) or text)


def _description(treatment: Treatment) -> tuple[str, str]:
    """The key and the English of what a period's briefing says of its protocol."""
    key = _description_key(treatment)
    by_rules = treatment.symmetric or treatment.makes_moves or treatment.prompts == "neutral"
    rules = _PROCEDURES.get(key.removeprefix("procedure.")) if by_rules else None
    return key, rules or protocols.find(treatment.protocol).summary


def _description_key(treatment: Treatment) -> str:
    return f"procedure.{'symmetric' if treatment.symmetric else treatment.protocol}"


def direction(design: Design) -> str:
    language, *subtags = (design.language or "en").split("-")
    scripts = [subtag for subtag in subtags if len(subtag) == len("Latn")]
    right_to_left = scripts[0] in _RTL_SCRIPTS if scripts else language in _RTL_LANGUAGES
    return design.direction or ("rtl" if right_to_left else "ltr")


def is_english(design: Design) -> bool:
    return (design.language or "en").split("-")[0] == "en"


def left_in_english(design: Design) -> list[str]:
    """The keys that a study in another language has not translated."""
    if is_english(design):
        return []
    given = own(design)
    return [
        key
        for key, text in english(design).items()
        if given.get(key, text) == text
        and key != "product"
        and re.search("[a-z]", _PLACEHOLDER.sub("", str(text)))
    ]


def as_toml(design: Design) -> str:
    """A `[texts]` table to edit, with the study's own wording where it has some."""

    def quoted(text: Text) -> str:
        if isinstance(text, dict):
            return f"{{ {', '.join(f'{form} = {quoted(each)}' for form, each in text.items())} }}"
        return json.dumps(text, ensure_ascii=False)

    lines = [f'"{key}" = {quoted(text)}' for key, text in (english(design) | own(design)).items()]
    advice = f"# Keep each {{name}} as it is. A table holds plural forms: {', '.join(_PLURAL_FORMS)}."
    return "\n".join(["", "[texts]", advice, *lines, ""])


def check(design: Design) -> None:
    if design.language is not None and not _LANGUAGE.fullmatch(design.language):
        raise Refusal("language", 'must be a language tag, such as "he", "de" or "pt-BR"')
    known = catalogue() | _SEAT_NAMES
    known |= {_description_key(each): "" for each in design.treatments}
    for key, text in own(design).items():
        group, _, rest = key.partition(".")
        if rest in _RETIRED.get(group, "").split():
            continue
        if key not in known:
            raise Refusal(f"texts.{key[:64]}", "is no text of the pages; `ripplecut study texts` lists them")
        if cause := _fault(text, known[key]) or (key in _SEAT_NAMES and _name_fault(str(text))):
            raise Refusal(f"texts.{key}", cause)


def _fault(text: Any, original: Text) -> str | None:
    allowed = sorted(set(_PLACEHOLDER.findall(" ".join(_forms(original)))))
    if isinstance(text, dict) and not isinstance(original, dict) and "count" not in allowed:
        return "has no {count}, so it takes one text and no plural forms"
    if isinstance(text, dict) and "other" not in text:
        return "needs the plural form `other`"
    for form in _forms(text):
        if not isinstance(form, str) or len(form) > _LONGEST:
            return f"must be text in quotes, of at most {_LONGEST} characters"
        if unknown := set(_PLACEHOLDER.findall(form)) - {*allowed, *(["count"] * isinstance(original, dict))}:
            return (
                f"{{{min(unknown)}}} cannot be filled in; this text has {', '.join(allowed) or 'no blanks'}"
            )
    return None


def _name_fault(text: str) -> str | None:
    try:
        TypeAdapter(Name).validate_python(text)
    except ValidationError as error:
        return describe(error)[1]
    return None if "{number}" in text else "needs {number}, which tells the seats apart"


def _forms(text: Text) -> list[str]:
    return list(text.values()) if isinstance(text, dict) else [text]


def _flattened(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Text]]:
    for key, value in table.items():
        if isinstance(value, dict) and value.keys() - set(_PLURAL_FORMS):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value
