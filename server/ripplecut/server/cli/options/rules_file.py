"""Reading a rules file: a few settings and house rules, in TOML. See docs/reference/rules-file.md."""

import re
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from ripplecut.client.files import FileError, Options
from ripplecut.client.files.fields.encoding import decode
from ripplecut.client.files.reading import Reading, tidy

from ..common import err, fail
from ..render.terminal import say

_MOST_BYTES = 1 << 20
_KINDS = {
    **dict.fromkeys(("title", "note", "unit", "unanswered"), (str, "text in quotes")),
    **dict.fromkeys(("burden", "balanced", "negotiate", "host_decides"), (bool, "true or false")),
    **dict.fromkeys(("max_pieces", "min_length"), (int, "a whole number")),
    "posts": (list, 'a list of names, such as ["Primary", "Backup"]'),
    "entitlements": (dict, 'a table, such as {Ann = "40%"}'),
    "rules": (list, "a list: begin each rule with the line [[rules]]"),
}
SETTINGS = tuple(key for key in _KINDS if key != "rules")

_HEADER = re.compile(r"\s*\[\[\s*rules\s*\]\]")
_KEY = re.compile(r"""\s*\[*\s*["']?([\w-]+)["']?\s*[=.\]]""")
_PLACE = re.compile(r" \(at line (\d+), column \d+\)$")


@dataclass(frozen=True)
class Written:
    """A table as someone wrote it, and where: in a file, or as a flag."""

    fields: Mapping[str, Any]
    origin: str
    places: Mapping[str, str] = field(default_factory=dict)
    """Where each key is, if that is known more exactly."""

    def where(self, key: str = "") -> str:
        return self.places.get(key, self.origin)


def read_rules_file(path: Path) -> tuple[Written, list[Written]]:
    """The settings, and each rule."""
    text = _text(path)
    try:
        content = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError, ValueError) as error:
        fail(_syntax_error(path, text, str(error)))
    top, *blocks = _lines_of_keys(text)
    settings = Written(content, str(path), {key: f"{path}, line {line}" for key, line in top.items()})
    for key, value in content.items():
        if key not in _KINDS:
            fail(f"{settings.where(key)}: there is no setting {key[:80]!r}{advice(key, _KINDS)}")
        if type(value) is not _KINDS[key][0]:
            fail(f"{settings.where(key)}: {key} must be {_KINDS[key][1]}")
    if not all(isinstance(post, str) for post in content.get("posts", ())):
        fail(f"{settings.where('posts')}: posts must be {_KINDS['posts'][1]}")
    if not content:
        fail(f"{path}: there are no rules or settings in it")
    tables, rules = content.pop("rules", []), []
    for k, table in enumerate(tables):
        lines = blocks[k] if len(blocks) == len(tables) else {}  # rules may also be written on one line
        places = {key: f"{path}, line {line} (rule {k + 1})" for key, line in lines.items()}
        rules.append(Written(table, places.get("", f"{path}, rule {k + 1}"), places))
        if not isinstance(table, dict):
            fail(f"{rules[-1].origin}: begin each rule with the line [[rules]]")
    return settings, rules


def named(text: object, known: Sequence[str], noun: str) -> str:
    """The name that is meant, whatever its case and spacing. Raises ValueError."""
    if text in known:
        return str(text)
    alike = {name for name in known if tidy(name).casefold() == tidy(str(text)).casefold()}
    if len(alike) != 1:
        raise ValueError(f"there is no {noun} {text!r:.80}{advice(str(text), known)}")
    return alike.pop()


def advice(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word."""
    known = list(dict.fromkeys(known))
    likely = get_close_matches(word[:80], known, 1)
    return f"; did you mean {likely[0]!r}?" if likely else f"; there are {', '.join(known[:30]) or 'none'}"


def _text(path: Path) -> str:
    reading = Reading(Options())
    try:
        with path.open("rb") as file:
            data = file.read(_MOST_BYTES + 1)
    except OSError as error:
        fail(f"cannot read {path}: {error.strerror}")
    if len(data) > _MOST_BYTES:
        fail(f"{path}: a rules file may have at most {_MOST_BYTES:,} bytes")
    try:
        text = decode(data, None, reading)
    except FileError:
        fail(f"{path}: this is not UTF-8 text; save it again as UTF-8")
    for note in reading.notes:
        say(err, f"note: {path}: {note}")
    return text.replace("\u00a0", " ")  # pasted from a page or a mail, it looks like any other space


def _syntax_error(path: Path, text: str, message: str) -> str:
    if not (place := _PLACE.search(message)):
        return f"{path}: this is not TOML: {message[:200]}"
    line = text.split("\n")[int(place[1]) - 1].strip()
    if "overwrite" in message:
        hint = "is a line [[rules]] missing above it?"
    elif re.search("[“”‘’]", line):
        hint = 'use straight quotes, ", and not curly ones'
    else:
        hint = 'a line is key = value, with text and ranges in quotes, as in dates = "Fri..Sun"'
    return f"{path}, line {place[1]}: cannot read {line[:80]!r} ({message[: place.start()].lower()}); {hint}"


def _lines_of_keys(text: str) -> list[dict[str, int]]:
    """The line of each key: before the first rule, and then in each. A rule's own line is under ""."""
    blocks: list[dict[str, int]] = [{}]
    for number, line in enumerate(text.split("\n"), 1):
        if _HEADER.match(line):
            blocks.append({"": number})
        elif key := _KEY.match(line):
            starts_table = line.lstrip().startswith("[")
            blocks[0 if starts_table else -1].setdefault(key[1], number)
    return blocks
