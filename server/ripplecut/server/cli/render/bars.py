"""The divided cake, drawn in characters."""

from collections.abc import Sequence
from itertools import pairwise

from rich.cells import cell_len, set_cell_size
from rich.console import Console
from rich.text import Text

from ripplecut.client.cake import Cake

from ...division.result import Allotment
from .terminal import safe

# Okabe and Ito's palette, which colour-blind readers can tell apart. Black text reads well on each.
_COLOURS = ("#e69f00", "#56b4e9", "#009e73", "#f0e442", "#cc79a7", "#d55e00", "#bbbbbb")
_WIDEST = 100
_WIDEST_NAME = 16
_WIDEST_CELL = 6


def badge(k: int) -> str:
    """The style of the `k`th share's name or number."""
    return f"black on {_COLOURS[k % len(_COLOURS)]}"


def bar(console: Console, shares: Sequence[Allotment], cake: Cake) -> list[Text]:
    last = max(min(console.width, _WIDEST) - 1, 4)
    pieces = sorted((start, end, k) for k, share in enumerate(shares) for start, end in share["pieces"])
    # A piece thinner than a column is left out here, and listed with the others below.
    owners = {round(start * last): k for start, end, k in pieces if round(start * last) < round(end * last)}
    spans = [(right - left - 1, owners[left]) for left, right in pairwise([*owners, last])]
    rule, wall, top, bottom = (
        ("-", "|", "+++", "+++") if console.options.ascii_only else ("─", "│", "┌┬┐", "└┴┘")
    )
    edges = [
        Text(ends[0] + ends[1].join(rule * room for room, _ in spans) + ends[2]) for ends in (top, bottom)
    ]
    middle = Text(wall)
    for room, k in spans:
        names = (safe(console, shares[k]["seat"]), str(k + 1), "")
        label = Text(next(name for name in names if cell_len(name) <= room), badge(k))
        label.align("center", room)
        middle += label + wall
    return [edges[0], middle, edges[1], *_ends(console, cake, last + 1)]


def rows_of_cells(console: Console, shares: Sequence[Allotment], cake: Cake) -> list[Text]:
    """A row for each seat with its cells marked, which reads as well for many stays as for one."""
    names = [safe(console, share["seat"]) for share in shares]
    indent = min(max(map(cell_len, names)), _WIDEST_NAME, console.width // 4) + 2
    room, count = max(min(console.width, _WIDEST) - indent, 1), cake.cells or 1
    each, together = min(max(room // count, 1), _WIDEST_CELL), -(-count // room)
    columns = [range(k, min(k + together, count)) for k in range(0, count, together)]
    whole, some, none = "#+." if console.options.ascii_only else "█▒·"
    lines = []
    for k, (name, share) in enumerate(zip(names, shares, strict=True)):
        held, line = set(cake.cells_in(share["pieces"])), Text(set_cell_size(name, indent - 2) + "  ")
        for column in columns:
            mark = whole if held.issuperset(column) else none if held.isdisjoint(column) else some
            style = "dim" if mark == none else _COLOURS[k % len(_COLOURS)]
            line.append((mark * max(each - 1, 1)).ljust(each), style)
        lines.append(line)
    width = each * len(columns) - (each > 1)
    notes = _ends(console, cake, width)
    if together > 1:
        notes.append(Text(f"A mark is {together} cells, and {some} is some of them.", "dim"))
    return [*lines, *(Text(" " * indent) + note for note in notes)]


def _ends(console: Console, cake: Cake, width: int) -> list[Text]:
    ends = (cake.labels[0], cake.labels[-1]) if cake.cells and cake.labels else (cake.point(0), cake.point(1))
    start, end = (safe(console, each) for each in ends)
    gap = width - cell_len(start + end)
    return [Text(start + " " * gap + end, "dim")] if gap > 0 else []
