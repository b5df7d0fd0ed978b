"""A result in the terminal: the divided cake, the shares in real units, and what the answers prove."""

from collections import Counter
from collections.abc import Mapping, Sequence

from rich.console import Console
from rich.table import Table
from rich.text import Text

from ripplecut.client.cake import Cake

from ...display.claims import claims, details
from ...display.figures import counted, percent
from ...display.places import CLOSED, NOBODY, Places
from ...display.terms import PLAIN, Terms
from ...division.result import Allotment, Result
from .bars import badge, bar, rows_of_cells
from .schedule import show_notices, show_rules, show_timetable
from .terminal import safe, say

_NARROWEST_TABLE = 64
_PIECES_SHOWN = 12


def show_result(console: Console, result: Result, cake: Cake, title: str = "", terms: Terms = PLAIN) -> None:
    """Show a whole result, or a seat's copy with only its own values."""
    shares = sorted(result["allocation"], key=lambda share: share["pieces"] or [[2]])
    if title:
        say(console, title, "bold")
    show_notices(console, result)
    say(console, _origin(result, cake), "dim")
    places = Places(cake, terms.posts)
    if terms.posts:
        show_timetable(console, result, places)
    else:
        for line in (rows_of_cells if cake.cells else bar)(console, shares + _unheld(result, places), cake):
            console.print(line, no_wrap=True, overflow="crop")
    say(console)
    _show_shares(console, _rows(result, shares, cake, terms), numbered=not cake.cells)
    if any(None in row.values() for row in result["certificate"].get("values", {}).values()):
        say(console, "? means that the seat was not asked.", "dim")
    if parts := terms.parts(result):
        due = ", ".join(f"{name} {percent(part)}" for name, part in parts.items())
        say(console, f"Entitlements: {due}.")
        if len(result["certificate"].get("values", ())) > 1 and not terms.absences:
            say(console, "The last column scales the others' shares to the seat's own entitlement.", "dim")
    if result.get("rules"):
        say(console)
        show_rules(console, result)
    say(console)
    if notices := result.get("notices"):  # by now they may have scrolled out of sight
        say(
            console,
            f"Something is uncovered or missed: see {counted(len(notices), 'notice')} at the top.",
            "yellow",
        )
    all_well = result["certificate"]["met"] and not notices
    heading, lines = claims(result, cake, terms)
    say(console, heading, "bold green" if all_well else "bold yellow")
    for sentence in (*lines, *details(result, cake, terms)):
        say(console, sentence)


def _unheld(result: Result, places: Places) -> list[Allotment]:
    """What is closed and what nobody got, as if they were shares."""
    holders = places.holders(result) if result.get("unallocated") else []
    return [
        Allotment(
            seat=word,
            pieces=[[*piece] for piece in places.pieces(k for k, name in enumerate(holders) if name == word)],
            value=None,
        )
        for word in (CLOSED, NOBODY)
        if word in holders
    ]


def _origin(result: Result, cake: Cake) -> str:
    cost = result["cost"]
    effort = f"{counted(cost['queries'], 'question')} in {counted(cost['rounds'], 'round')}"
    facts = [result["protocol"], counted(len(result["allocation"]), "seat")]
    facts.append(counted(cake.cells, "whole cell") if cake.cells else effort)
    if cake.timezone:
        facts.append(f"times in {cake.timezone}")
    if result.get("revision"):
        facts.append(f"revision {result['revision']}")
    return ", ".join(facts)


def _rows(result: Result, shares: Sequence[Allotment], cake: Cake, terms: Terms) -> list[dict[str, str]]:
    values, parts = result["certificate"].get("values"), terms.parts(result)
    viewer = next(iter(values)) if values and len(values) == 1 < len(shares) else None
    places, rows = Places(cake, terms.posts), []
    for share in shares:
        name = share["seat"]
        row = {"Seat": f"{name} (you)" if name == viewer else name, "Share": _stays(share, places)}
        if cake.cells:
            row[f"{terms.unit.title()}s"] = str(len(places.held(share["pieces"])))
        if viewer:
            row["Cost to you" if terms.burden else "Worth to you"] = _worth(values[viewer][name])
        elif values:
            own, other = ("Own cost", "Lightest other") if terms.burden else ("Own value", "Best other")
            row[own] = _worth(values[name][name])
            if not terms.absences:
                row[other] = _worth(_most_wanted(name, values[name], parts, terms.burden))
        rows.append(row)
    return rows


def _stays(share: Allotment, places: Places) -> str:
    if places.posts:  # the timetable has the dates
        held = Counter(places.posts[k % places.in_a_cell] for k in places.held(share["pieces"]))
        return ", ".join(f"{held[post]} as {post}" for post in dict.fromkeys(places.posts))
    cake = places.cake
    stays = cake.stays(share["pieces"])
    if not cake.cells and len(stays) > _PIECES_SHOWN:
        stays[_PIECES_SHOWN:] = [f"and {len(stays) - _PIECES_SHOWN} more"]
    return ("\n" if cake.cells else "; ").join(stays) or "nothing"


def _most_wanted(
    name: str, values: Mapping[str, float | None], parts: Mapping[str, float], burden: bool
) -> float | None:
    """The value of the other share that the seat would most like, at its own entitlement."""
    if any(value is None for other, value in values.items() if other != name):
        return None
    scaled = [
        (x or 0) * parts.get(name, 1) / parts.get(other, 1) for other, x in values.items() if other != name
    ]
    return (min if burden else max)(scaled, default=0)


def _worth(value: float | None) -> str:
    return "?" if value is None else percent(value)


def _show_shares(console: Console, rows: Sequence[Mapping[str, str]], numbered: bool) -> None:
    if console.width < _NARROWEST_TABLE:
        for k, row in enumerate(rows):
            seat, share, *figures = row.items()
            say(console, f"{k + 1}. {seat[1]}: {'; '.join(share[1].splitlines())}", "bold")
            say(console, ", ".join(f"{heading.lower()} {figure}" for heading, figure in figures))
        return
    table = Table(box=None, pad_edge=False, header_style="dim")
    if numbered:  # The bar shows a number where a name does not fit.
        table.add_column(justify="right", no_wrap=True)
    for heading in rows[0]:
        if heading in ("Seat", "Share"):
            table.add_column(heading, overflow="fold", max_width=24 if heading == "Seat" else None)
        else:
            table.add_column(
                heading, justify="right", overflow="fold", max_width=max(6, *map(len, heading.split()))
            )
    for k, row in enumerate(rows):
        lines = (cell.split("\n") if heading == "Share" else [cell] for heading, cell in row.items())
        cells = (Text("\n".join(safe(console, line) for line in each)) for each in lines)
        table.add_row(*[Text(f" {k + 1} ", badge(k))] * numbered, *cells)
    console.print(table)
