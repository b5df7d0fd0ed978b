"""Reading a study file. Every mistake is a `Refusal` that names the key, or `file` for the text itself."""

import difflib
import json
import re
import tomllib
from collections.abc import Iterator, Sequence
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from ..errors import Refusal
from ..logic.faults import describe_first
from .design import VERSION, Design

MAX_BYTES = 300_000
"""A study file."""

_CAUSES = {
    "missing": "is required",
    "model_type": "must be a table, written [name] or { key = value }",
    "list_type": "must be a list; a list of tables is written [[name]]",
    "tuple_type": "must be a list",
    "int_type": "must be a whole number, without quotes",
    "float_type": "must be a number, without quotes",
    "bool_type": "must be true or false, without quotes",
    "string_type": "must be text in quotes",
    "decimal_parsing": "must be an amount such as 2.50, with no currency sign",
}


def decode(data: bytes) -> str:
    """The text of a file, however an editor has saved it. A legacy code page is refused, not guessed."""
    if len(data) > MAX_BYTES:
        raise Refusal("file", f"has more than {MAX_BYTES} bytes")
    encoding = json.detect_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "ignore").count("\n") + 1
        raise Refusal("file", f"line {line} is not valid {encoding.upper()}: save it as UTF-8") from None
    return re.sub("\r\r?\n|\r", "\n", text).lstrip("\ufeff").rstrip("\x1a")


def parse(source: str) -> Design:
    """The design, with each key checked by itself. A new study must also pass `checks.check`."""
    try:
        source.encode()
        table = tomllib.loads(source)
    except (ValueError, RecursionError) as error:
        raise Refusal("file", f"is not TOML: {error}{_quoted(source, str(error))}") from None
    if isinstance(version := table.get("version"), int) and version > VERSION:
        raise Refusal("version", "this file needs a newer release of Ripplecut")
    try:
        return Design.model_validate(table)
    except ValidationError as error:
        # A misspelt key also makes the right one missing, and is the better thing to hear about.
        faults = sorted(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
    fault = faults[0]
    key, cause = describe_first([fault])
    if fault["type"] == "extra_forbidden":
        cause = _unknown(fault["loc"])
    elif fault["type"].endswith("too_short") and not fault["input"]:
        cause = "must not be empty"
    raise Refusal(key, _CAUSES.get(fault["type"], cause.replace("Input should", "must")))


def _quoted(source: str, error: str) -> str:
    if not (found := re.search(r"at line (\d+)", error)):
        return ""
    line = source.split("\n")[int(found[1]) - 1]
    advice = ""
    if re.search("=\\s*[“”‘’„]", line):
        advice = '; use straight quotes (")'
    elif re.search(r"=\s*\d+,\d+\s*$", line):
        advice = "; write a decimal point, not a comma"
    return f": {line.strip()[:80]!r}{advice}"


def _unknown(path: Sequence[int | str]) -> str:
    model: type[BaseModel] = Design
    for step in path[:-1]:
        if isinstance(step, str):
            model = next(_models(model.model_fields[step].annotation))
    if model is not Design and path[-1] in Design.model_fields:
        return "belongs above the first [table] of the file"
    close = difflib.get_close_matches(str(path[-1])[:64].lower(), model.model_fields, 1)
    advice = f"did you mean {close[0]}?" if close else f"the keys here are {', '.join(model.model_fields)}"
    return f"is not a known key; {advice}"


def _models(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for inner in get_args(annotation):
        yield from _models(inner)
