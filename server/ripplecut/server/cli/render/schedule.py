"""A division of whole cells in the order of time, and how it keeps the house rules."""

from collections.abc import Iterable, Sequence

from rich.console import Console
from rich.table import Table
from rich.text import Text

from ...display.places import NOBODY, Places
from ...division.house_rules.rule import RuleReport
from ...division.result import Result
from .terminal import safe, say


def show_notices(console: Console, result: Result) -> None:
    """Whatever is uncovered or missed. It comes before the shares, in every display."""
    for notice in result.get("notices", ()):
        say(console, notice, "bold yellow")


def show_timetable(console: Console, result: Result, places: Places) -> None:
    """A row for each cell, and a column for each post."""
    names, width = places.holders(result), places.in_a_cell
    cells = range(places.cake.cells or 0)
    _table(console, ["", *places.posts], ([places.cake.cell(k), *names[k * width :][:width]] for k in cells))


def show_rules(console: Console, result: Result) -> None:
    """Each rule in words. Then, for each that spreads places evenly, what each seat got of its due."""
    reports = result.get("rules", ())
    say(console, "House rules:")
    for report in reports:
        kept = report["kept"]
        say(console, f"  {'' if kept else '(Missed) '}{report['words']}", "" if kept else "yellow")
    even = [each for each in reports if "due" in each]
    kinds = [each.get("name") or f"Rule {k + 1}" for k, each in enumerate(reports) if "due" in each]
    names = [share["seat"] for share in result["allocation"]]
    if even:
        say(console)
        _table(
            console,
            ["Got, of due", *kinds],
            ([name, *(_turns(each, name) for each in even)] for name in names),
        )
    marked = ([name, *(str(each["cannot"].get(name, 0)) for each in even)] for name in names)
    if rows := [row for row in marked if set(row[1:]) - {"0"}]:
        say(console)
        _table(console, ["Marked Cannot", *kinds], rows)


def as_csv(result: Result, places: Places) -> bytes:
    """A row for each place, with the columns that the pages give a rota."""
    from ...studies.export.cells import table  # its package brings in SQLAlchemy

    spans, rows = places.cake.spans_json() or [], []
    for place, name in enumerate(places.holders(result)):
        cell, post = divmod(place, places.in_a_cell)
        row = spans[cell] | {"name": name, "piece": spans[cell]["words"]}
        rows.append(row | ({"post": places.posts[post]} if places.posts else {}))
    return "".join(table(["name", "start", "end", "piece", *["post"] * bool(places.posts)], rows)).encode()


def _turns(report: RuleReport, name: str) -> str:
    due = f"{report['due'].get(name, 0):z.1f}".removesuffix(".0")
    return f"{report['got'].get(name, 0)} of {due}"


def _table(console: Console, headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    table = Table(box=None, pad_edge=False, header_style="dim")
    for heading in headings:
        table.add_column(Text(safe(console, heading)), overflow="fold")
    for row in rows:
        table.add_row(*(Text(safe(console, text), "yellow" if text == NOBODY else "") for text in row))
    console.print(table)
