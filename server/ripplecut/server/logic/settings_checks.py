"""Checks of settings that no single field can make. Each raises `Refusal`, which names the field at fault."""

import unicodedata
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from ..division.protocol import Protocol
from ..errors import Refusal
from . import strategies

if TYPE_CHECKING:
    from .settings import Settings

_EXTREME = 1e100  # sums and ratios of entitlements must stay finite
CELL_RULES = ("burden", "max_pieces", "min_length", "balanced")


def seat_range(protocol: Protocol) -> str:
    low, high = protocol.min_seats, protocol.max_seats
    return str(low) if low == high else f"{low} to {high}"


def check_names(names: Sequence[str]) -> None:
    seen = set()
    for k, name in enumerate(names):
        if (look := unicodedata.normalize("NFC", name).strip()) in seen:
            raise Refusal(f"seats[{k}].name", f"duplicate seat name {name!r}")
        seen.add(look)


def check_baseline(baseline: Mapping[str, Sequence[tuple[float, float]]], names: Sequence[str]) -> None:
    if strangers := [name for name in baseline if name not in names]:
        raise Refusal("baseline", f"{strangers[0]!r} is not a seat")
    pieces = sorted(piece for share in baseline.values() for piece in share)
    if len(pieces) > 1024:
        raise Refusal("baseline", "has more than 1024 pieces")
    if backward := [piece for piece in pieces if piece[0] >= piece[1]]:
        raise Refusal("baseline", f"the piece {list(backward[0])} does not end after its start")
    for (_, end), (start, _) in pairwise([(0.0, 0.0), *pieces, (1.0, 1.0)]):
        if start != end:
            fault = "given twice" if start < end else "given to nobody"
            raise Refusal("baseline", f"must tile [0, 1], but {sorted((end, start))} is {fault}")


def check_best_responses(settings: "Settings") -> None:
    people = {seat.name for seat in settings.seats if not seat.bot}
    for k, bot in enumerate(seat.bot_settings for seat in settings.seats):
        if bot and bot.behaviour == strategies.BEST_RESPONSE:
            if not settings.options.get("moves"):
                raise Refusal(f"seats[{k}].bot.behaviour", "needs a classic protocol, with `moves`")
            if unknown := people - bot.known.keys():
                raise Refusal(f"seats[{k}].bot.known", f"needs the valuation of {min(unknown)!r}")


def cell_settings_in_use(settings: "Settings") -> list[str]:
    used = {
        "cells": settings.cake.cells,
        "entitlement": len({seat.entitlement for seat in settings.seats}) > 1,
    }
    used |= {name: _is_changed(settings, name) for name in CELL_RULES}
    used |= {"posts": bool(settings.posts), "rules": bool(settings.rules)}
    return [name for name, in_use in used.items() if in_use]


def check_cell_rules(settings: "Settings") -> None:
    places, entitlements = settings.places, [seat.entitlement for seat in settings.seats]
    barred = [
        (k, max(bot.cannot))
        for k, seat in enumerate(settings.seats)
        if (bot := seat.bot_settings) and bot.cannot
    ]
    timed = [name for name in ("closes", "unanswered", "host_decides") if _is_changed(settings, name)]
    if not places and (needing := [*cell_settings_in_use(settings), *timed]):
        raise Refusal(needing[0], "needs a cake of whole cells: set cake.cells")
    if beyond := [k for k, last in barred if last >= (places or 0)]:
        raise Refusal(f"seats[{beyond[0]}].bot.cannot", "names a cell that the cake does not have")
    if not 1 / _EXTREME <= min(entitlements) <= max(entitlements) <= _EXTREME:
        raise Refusal("seats", f"an entitlement must lie between {1 / _EXTREME:g} and {_EXTREME:g}")


def _is_changed(settings: "Settings", name: str) -> bool:
    return bool(getattr(settings, name) != type(settings).model_fields[name].default)
