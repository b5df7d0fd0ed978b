"""Several protocols' results side by side."""

from collections.abc import Sequence

from rich.console import Console
from rich.table import Table
from rich.text import Text

from ripplecut.client.cake import Cake

from ...display.claims import claims
from ...display.figures import percent
from ...display.places import Places
from ...display.terms import PLAIN, Terms
from ...division.result import Result
from .terminal import safe, say

_COLUMN = 19
_WELFARE = {"egalitarian": "Least value", "utilitarian": "Sum of values", "nash": "Geometric mean"}


def show_comparison(
    console: Console, results: Sequence[Result], cake: Cake, title: str = "", terms: Terms = PLAIN
) -> None:
    """A column for each protocol, in as many tables as the terminal's width needs."""
    if title:
        say(console, title, "bold")
    for result in results:
        for notice in result.get("notices", ()):
            say(console, f"{result['protocol']}: {notice}", "bold yellow")
    headings = [*(share["seat"] for share in results[0]["allocation"]), *_figures(results[0])]
    across = max(1, console.width // _COLUMN - 1)
    for first in range(0, len(results), across):
        group = results[first : first + across]
        table = Table(box=None, pad_edge=False)
        table.add_column(overflow="fold", style="bold", max_width=_COLUMN)
        for result in group:
            table.add_column(result["protocol"], overflow="fold")
        columns = [
            [*_shares(result, cake, terms), *([text] for text in _figures(result).values())]
            for result in group
        ]
        for heading, *cells in zip(headings, *columns, strict=True):
            table.add_row(
                *(Text("\n".join(safe(console, line) for line in cell)) for cell in ([heading], *cells))
            )
        console.print(table)
        say(console)
    for result in results:
        heading, lines = claims(result, cake, terms)
        sentences = filter(None, (f"{heading}.", *lines, result["explanation"]))
        say(console, f"{result['protocol']}: {' '.join(sentences)}")


def _shares(result: Result, cake: Cake, terms: Terms) -> list[list[str]]:
    return [
        [
            Places(cake, terms.posts).share(share["pieces"]),
            f"{'cost' if terms.burden else 'worth'}: {_shown(share['value'])}",
            "",
        ]
        for share in result["allocation"]
    ]


def _figures(result: Result) -> dict[str, str]:
    certificate, welfare = result["certificate"], result["certificate"]["welfare"]
    verdict = ", assuming MLRP" if certificate["assumes_mlrp"] else ""
    measures = {"cost": "Sum of costs"} if "cost" in welfare else _WELFARE
    return {
        "Promise": certificate["promise"],
        "Met": f"yes{verdict}" if certificate["met"] else "not shown",
        "Greatest envy": _shown(certificate["max_envy"] if _complete(certificate["values"]) else None),
        **{heading: _shown(welfare.get(name)) for name, heading in measures.items()},
        "Questions": f"{result['cost']['queries']:,}",
        "Rounds": f"{result['cost']['rounds']:,}",
    }


def _complete(values: dict[str, dict[str, float | None]]) -> bool:
    return all(None not in row.values() for row in values.values())


def _shown(value: float | None) -> str:
    return "not asked" if value is None else percent(value)
