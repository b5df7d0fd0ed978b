"""Holding a session's settings to what its protocol declares: its own options, and the rules it honours."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from pydantic import TypeAdapter, ValidationError

from ..division import promises, protocols
from ..division.protocol import CELL_SETTINGS, Option, Protocol
from ..errors import Refusal

UNKNOWN_FIELD = "is not a known field"

LISTED_APART: dict[str, Any] = {"query_budget": None, "symmetric": False, "breaks": []}
"""Every transcript lists these among the settings, whatever its protocol. Other options go in `options`."""

_adapters: dict[int, tuple[Option, TypeAdapter[Any]]] = {}


def checked(protocol: Protocol, given: Mapping[str, Any]) -> dict[str, Any]:
    """The options that are in use, as the protocol is to see them. Raises `Refusal`."""
    options = {}
    for name, value in given.items():
        # Compared as text, so that 0 does not pass for false.
        if name in LISTED_APART and repr(value).replace("()", "[]") == repr(LISTED_APART[name]):
            continue
        if name not in protocol.options:
            users = "" if name in CELL_SETTINGS else _those_with(name)
            raise Refusal(name[:64], f"{protocol.name} does not use it; {users}" if users else UNKNOWN_FIELD)
        try:
            options[name] = _adapter(protocol.options[name]).validate_python(value)
        except ValidationError as error:
            fault = error.errors()[0]
            place = "".join(f"[{step}]" for step in fault["loc"] if isinstance(step, int))
            raise Refusal(name + place, fault["msg"]) from None
    return options


def require_honoured(protocol: Protocol, used: Sequence[str]) -> None:
    """`used` names the settings for whole cells that the session has."""
    for name in used:
        if name not in protocol.settings:
            users = _those_with(name)
            needs = "" if "cells" in used else ", on a cake with `cells`"
            field = {"cells": "cake.cells", "entitlement": "seats[].entitlement"}.get(name, name)
            raise Refusal(field, f"{protocol.name} cannot honour it; {users}{needs}")
    if protocol.promise not in promises.names():
        known = ", ".join(promises.names())
        raise Refusal(
            "protocol", f"{protocol.name} promises {protocol.promise!r:.60}, which is none of {known}"
        )
    if (whole := promises.find(protocol.promise).whole_cells) != ("cells" in used):
        raise Refusal(
            "cake.cells",
            f"{protocol.name} {'needs' if whole else 'promises nothing for'} a cake of whole cells",
        )


def as_listed(options: Mapping[str, Any]) -> dict[str, Any]:
    """The options as a transcript's header has them."""
    others = {name: value for name, value in options.items() if name not in LISTED_APART}
    apart = {name: options.get(name, default) for name, default in LISTED_APART.items()}
    return apart | ({"options": others} if others else {})


def add_to_schema(schema: dict[str, Any]) -> None:
    """List the installed protocols and their options in the JSON schema of the settings."""
    schema["properties"]["protocol"]["enum"] = protocols.names()
    for protocol in map(protocols.find, protocols.names()):
        for name, option in protocol.options.items():
            with suppress(Exception):  # a plugin's type may have no schema
                described = _adapter(option).json_schema() | {"description": option.description}
                schema["properties"].setdefault(name, described)


def _adapter(option: Option) -> TypeAdapter[Any]:
    # Building one is slow. The option is kept with it, so that no other can take its id.
    if id(option) not in _adapters:
        _adapters[id(option)] = option, TypeAdapter(option.annotation)
    return _adapters[id(option)][1]


def _those_with(setting: str) -> str:
    installed = map(protocols.find, protocols.names())
    names = [each.name for each in installed if setting in (*each.options, *each.settings)]
    return f"use {' or '.join(names)}" if names else ""
