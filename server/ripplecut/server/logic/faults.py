"""A failed validation, as the one field at fault and its cause."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import ValidationError

from ..division import house_rules
from ..errors import Refusal
from . import options

_ALTERNATIVES = (".bool", ".BotSettings", ".literal['own']", ".literal['always']")
"""Pydantic puts the branch of a union into a fault's location, where it would mean nothing to a user."""


def describe(error: ValidationError) -> tuple[str, str]:
    """The field at fault and the cause, from a failed validation."""
    return describe_first(error.errors())


def describe_first(faults: Sequence[Mapping[str, Any]]) -> tuple[str, str]:
    # Where a field has alternatives, the fault that got furthest into the input is the telling one.
    fault = max((f for f in faults if f["loc"][:3] == faults[0]["loc"][:3]), key=lambda f: len(f["loc"]))
    cause = fault.get("ctx", {}).get("error")
    if isinstance(cause, Refusal):
        return cause.field, str(cause)
    steps = (f"[{step}]" if isinstance(step, int) else f".{step[:64]}" for step in fault["loc"])
    field = "".join(step for step in steps if step not in _ALTERNATIVES).lstrip(".")
    field = re.sub(rf"(rules\[\d+\])\.({'|'.join(house_rules.RULES)})\b", r"\1", field, count=1)
    return field, options.UNKNOWN_FIELD if fault["type"] == "extra_forbidden" else str(cause or fault["msg"])
