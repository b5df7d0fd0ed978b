"""Options that name places on the cake in its real units."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated

import typer

from ripplecut.client.cake import Cake
from ripplecut.client.cake.labels import locate

from ..common import fail

BreaksOption = Annotated[
    list[str] | None,
    typer.Option("--break", "--breaks", metavar="PLACE", help="For segmented-ripple; repeat it."),
]
BaselineOption = Annotated[
    list[str] | None,
    typer.Option("--baseline", metavar="NAME=FROM..TO", help="For pareto-improve: one piece; repeat it."),
]


def read_breaks(cake: Cake, entries: Sequence[str] | None, labels: Sequence[str] = ()) -> list[float]:
    breaks = sorted({_place("break", cake, text, labels) for text in entries or ()})
    if {0, 1} & set(breaks):
        fail(f"--break must lie inside the cake, which runs from {cake.piece(0, 1)}")
    return breaks


def read_baseline(
    cake: Cake, entries: Sequence[str] | None, labels: Sequence[str] = ()
) -> dict[str, list[list[float]]] | None:
    """Each owner's pieces, which must tile the cake."""
    if not entries:
        return None
    shares: dict[str, list[list[float]]] = {}
    for entry in entries:
        name, _, piece = entry.rpartition("=")
        if not name.strip() or len(ends := piece.split("..")) != 2:
            fail(f"--baseline takes NAME=FROM..TO, not {entry!r}")
        start, end = (_place("baseline", cake, text, labels) for text in ends)
        if start >= end:
            fail(f"--baseline {entry!r} does not end after it starts")
        shares.setdefault(name.strip(), []).append([start, end])
    pieces = sorted(piece for share in shares.values() for piece in share)
    for (_, end), (start, _) in pairwise([[0.0, 0.0], *pieces, [1.0, 1.0]]):
        if start != end:
            fault = "given twice" if start < end else "given to nobody"
            fail(f"--baseline must cover the cake once, but {cake.piece(*sorted((start, end)))} is {fault}")
    return shares


def _place(flag: str, cake: Cake, text: str, labels: Sequence[str]) -> float:
    """A file's own `labels` name places too, even where its cake is now one of times or numbers."""
    try:
        return cake.parse(text)
    except ValueError as error:
        if labels and (x := locate(tuple(labels), " ".join(text.split()))) is not None:
            return x
        fail(f"--{flag}: {error}")
