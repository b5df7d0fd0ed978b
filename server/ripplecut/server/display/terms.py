"""The rules of a session that change how its result reads."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from ripplecut.client.cake import Cake

from ..division.result import Result
from ..logic.cell_names import CellNames
from .figures import counted


@dataclass(frozen=True)
class Terms:
    entitlements: Mapping[str, float] = field(default_factory=dict)
    burden: bool = False
    max_pieces: int | None = None
    min_length: int = 1
    balanced: bool = False
    posts: tuple[str, ...] = ()
    absences: bool = False
    """Someone is `away`, so that shares are weighed by more than the entitlements."""
    neutral: bool = False
    """Whoever does not answer gets a share all the same."""

    @classmethod
    def of(cls, settings: Mapping[str, Any]) -> Self:
        """From a session's settings as JSON, or from the `rules` that a seat is told."""
        listed = {seat["name"]: seat.get("entitlement") or 1 for seat in settings.get("seats", ())}
        return cls(
            settings.get("entitlements") or listed,
            bool(settings.get("burden")),
            settings.get("max_pieces"),
            settings.get("min_length") or 1,
            bool(settings.get("balanced")),
            tuple(settings.get("posts") or ()),
            any(rule["rule"] == "away" for rule in settings.get("rules", ())),
            settings.get("unanswered") == "neutral",
        )

    @property
    def unit(self) -> str:
        """What shares are counted in."""
        return "place" if self.posts else "cell"

    def nouns(self, cake: Cake) -> dict[str, str]:
        """The catalogue's blanks for what people call a cell, such as "week"."""
        noun = CellNames(cake, self.burden).noun
        return {"cell": noun, "cells": f"{noun}s"}

    def parts(self, result: Result) -> dict[str, float]:
        """Each entitlement as a part of 1, among those who got a share. Empty where all are equal."""
        weights = {share["seat"]: self.entitlements.get(share["seat"], 1) for share in result["allocation"]}
        total = sum(weights.values())
        return {name: w / total for name, w in weights.items()} if len(set(weights.values())) > 1 else {}

    @property
    def limits(self) -> str:
        """The rules in a sentence, or nothing if there are none."""
        stretches = "one stretch" if self.max_pieces == 1 else f"{self.max_pieces} stretches"
        unequal = len(set(self.entitlements.values())) > 1
        counts = "numbers of cells that follow the entitlements" if unequal else "equal numbers of cells"
        rules = {
            f"at most {stretches} each": self.max_pieces,
            f"at least {counted(self.min_length, 'cell')} in a stretch": self.min_length > 1,
            f"{counts}, but for rounding and cells left over": self.balanced,
        }
        kept = [words for words, applies in rules.items() if applies]
        return f"Rules: {'; '.join(kept)}." if kept else ""


PLAIN = Terms()
"""Equal shares of something that is wanted."""
