"""Shares as places: each of a cake's cells, once for each post."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from ripplecut.client.cake import Cake

from ..division.result import Result

Pieces = Sequence[Sequence[float]]

NOBODY, CLOSED = "(nobody)", "(closed)"


@dataclass(frozen=True)
class Places:
    """With no posts a place is a cell, and shares are worded as the cake words them."""

    cake: Cake
    posts: Sequence[str] = ()

    @classmethod
    def of(cls, settings: Mapping[str, Any]) -> "Places":
        """From a session's settings as JSON."""
        return cls(Cake.model_validate(settings["cake"], extra="ignore"), settings.get("posts") or ())

    @property
    def in_a_cell(self) -> int:
        return len(self.posts) or 1

    @property
    def count(self) -> int:
        return (self.cake.cells or 0) * self.in_a_cell

    def of_cells(self, cells: Iterable[int]) -> list[int]:
        return [cell * self.in_a_cell + post for cell in cells for post in range(self.in_a_cell)]

    def held(self, pieces: Pieces) -> list[int]:
        return sorted(k for a, b in pieces for k in range(round(a * self.count), round(b * self.count)))

    def cells(self, pieces: Pieces) -> list[int]:
        return sorted({place // self.in_a_cell for place in self.held(pieces)})

    def pieces(self, places: Iterable[int]) -> list[tuple[float, float]]:
        return [(k / self.count, (k + 1) / self.count) for k in places]

    def in_post(self, post: int, pieces: Pieces) -> list[tuple[float, float]]:
        """The whole cells in which these pieces hold that post, as pieces."""
        cells = (k // self.in_a_cell for k in self.held(pieces) if k % self.in_a_cell == post)
        return Places(self.cake).pieces(cells)

    def stays(self, pieces: Pieces) -> list[str]:
        """Each unbroken stretch in one post, in the order of time, such as "Sat 3 July, 1 day as Backup"."""
        if not self.posts:
            return self.cake.stays(pieces)
        stays, whole = [], Places(self.cake)
        for name in dict.fromkeys(self.posts):
            cells = [k // self.in_a_cell for k in self.held(pieces) if self.posts[k % self.in_a_cell] == name]
            for _, run in groupby(enumerate(cells), lambda each: each[1] - each[0]):
                own = [cell for _, cell in run]
                stays += [(own[0], f"{stay} as {name}") for stay in whole.stays(whole.pieces(own))]
        return [words for _, words in sorted(stays, key=lambda stay: stay[0])]

    def share(self, pieces: Pieces) -> str:
        return "; ".join(self.stays(pieces)) or "nothing"

    def holders(self, result: Result) -> list[str]:
        """For each place, the name of whoever has it, or `NOBODY` or `CLOSED`."""
        names = dict.fromkeys(range(self.count), CLOSED)
        names |= dict.fromkeys(self.held(result.get("uncovered", result["unallocated"])), NOBODY)
        for share in result["allocation"]:
            names |= dict.fromkeys(self.held(share["pieces"]), share["seat"])
        return list(names.values())
