"""A result in the terminal: the divided cake, the shares in real units, and what the answers prove."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ripplecut.client.cake import Cake

from .claims import claims, headline
from .terminal import counted, percent, safe, say

# Okabe and Ito's palette, which colour-blind readers can tell apart. Black text reads well on each.
_COLOURS = ("#e69f00", "#56b4e9", "#009e73", "#f0e442", "#cc79a7", "#d55e00", "#bbbbbb")
_WIDEST = 100
_NARROWEST_TABLE = 64
_PIECES_SHOWN = 12

Share = Mapping[str, Any]


def show_result(console: Console, result: Mapping[str, Any], cake: Cake, title: str = "") -> None:
    """Show a whole result, or a seat's copy with only its own values."""
    shares = sorted(result["allocation"], key=lambda share: share["pieces"] or [[2]])
    cost, met = result["cost"], result["certificate"]["met"]
    if title:
        say(console, title, "bold")
    effort = f"{counted(cost['queries'], 'question')} in {counted(cost['rounds'], 'round')}"
    say(console, f"{result['protocol']}, {counted(len(shares), 'seat')}, {effort}", "dim")
    for line in _drawing(console, shares, cake):
        console.print(line, no_wrap=True, overflow="crop")
    say(console)
    _show_shares(console, _rows(result, shares, cake))
    if any(None in row.values() for row in result["certificate"]["values"].values()):
        say(console, "? means that the seat was not asked.", "dim")
    say(console)
    say(console, headline(result), "bold green" if met else "bold yellow")
    for sentence in claims(result):
        say(console, sentence)


def _drawing(console: Console, shares: Sequence[Share], cake: Cake) -> list[Text]:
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
        label = Text(next(name for name in names if cell_len(name) <= room), _style(k))
        label.align("center", room)
        middle += label + wall
    start, end = safe(console, cake.point(0)), safe(console, cake.point(1))
    gap = last + 1 - cell_len(start + end)
    return [edges[0], middle, edges[1], *([Text(start + " " * gap + end, "dim")] if gap > 0 else [])]


def _style(k: int) -> str:
    return f"black on {_COLOURS[k % len(_COLOURS)]}"


def _rows(result: Mapping[str, Any], shares: Sequence[Share], cake: Cake) -> list[dict[str, str]]:
    values = result["certificate"]["values"]
    viewer = next(iter(values)) if len(values) == 1 < len(shares) else None
    rows = []
    for share in shares:
        name, pieces = share["seat"], share["pieces"]
        places = [cake.piece(*piece) for piece in pieces[:_PIECES_SHOWN]]
        if len(pieces) > _PIECES_SHOWN:
            places.append(f"and {len(pieces) - _PIECES_SHOWN} more")
        row = {
            "Seat": f"{name} (you)" if name == viewer else name,
            "Share": "; ".join(places) or "nothing",
        }
        if viewer:
            row["Worth to you"] = _worth([values[viewer][name]])
        elif values:
            row["Own value"] = _worth([values[name][name]])
            row["Best other"] = _worth([value for other, value in values[name].items() if other != name])
        rows.append(row)
    return rows


def _worth(values: Sequence[float | None]) -> str:
    known = [value for value in values if value is not None]
    return "?" if len(known) < len(values) else percent(max(known, default=0))


def _show_shares(console: Console, rows: Sequence[Mapping[str, str]]) -> None:
    if console.width < _NARROWEST_TABLE:
        for k, row in enumerate(rows):
            seat, share, *figures = row.items()
            say(console, f"{k + 1}. {seat[1]}: {share[1]}", "bold")
            say(console, ", ".join(f"{heading.lower()} {figure}" for heading, figure in figures))
        return
    table = Table(box=None, pad_edge=False, header_style="dim")
    table.add_column(justify="right", no_wrap=True)
    for heading in rows[0]:
        if heading in ("Seat", "Share"):
            table.add_column(heading, overflow="fold", max_width=24 if heading == "Seat" else None)
        else:
            table.add_column(heading, justify="right", overflow="fold", max_width=6)
    for k, row in enumerate(rows):
        table.add_row(Text(f" {k + 1} ", _style(k)), *(Text(safe(console, cell)) for cell in row.values()))
    console.print(table)
