"""Printing a sheet, coloured by how it was read."""

from rich.cells import cell_len, set_cell_size
from rich.console import Console
from rich.text import Text

from ...display.sheet import Picture
from ..render.terminal import safe, say

_STYLES = {
    "person": "bold blue",
    "cell": "bold cyan",
    "yes": "green",
    "if-need-be": "yellow",
    "no": "red",
    "unknown": "reverse",
    "answer": "",
    "left-out": "dim strike",
}
_WIDEST = 22


def show_sheet(console: Console, picture: Picture) -> None:
    """Every role is also written out, for a log or a terminal without colours."""
    lines = [
        ("", [(each.place, "dim") for each in picture.columns]),
        ("", [(each.role, _style(each.role)) for each in picture.columns]),
        *(
            (f"{row.place}: {row.role}", list(zip(row.texts, map(_style, row.kinds), strict=True)))
            for row in picture.rows
        ),
    ]
    margin = max(len(side) for side, _ in lines)
    # A sheet that is wider than the terminal goes on below, with its margin again.
    blocks: list[list[Text]] = []
    for column in zip(*(cells for _, cells in lines), strict=True):
        texts = [safe(console, text) for text, _ in column]
        width = min(_WIDEST, max(map(cell_len, texts)))
        if not blocks or blocks[-1][0].cell_len + 2 + width > console.width:
            blocks.append([Text(side.ljust(margin)) for side, _ in lines])
        for line, text, (_, style) in zip(blocks[-1], texts, column, strict=True):
            shown = set_cell_size(text, width - 2) + ".." if cell_len(text) > width else text
            line.append("  ").append(shown, style).append(" " * (width - cell_len(shown)))
    say(console, f"--people {picture.people}", "bold")
    for block in blocks:
        for line in (*block, Text()):
            console.print(line, soft_wrap=True)
    if not picture.whole:
        say(console, "Only the first and the last rows and columns are shown.")
    for word, said in picture.words.items():
        counts = f"{said:g}" if isinstance(said, float) else said or "?"
        if counts != word or isinstance(said, str):
            say(console, f"{word or 'blank'} = {counts}", _STYLES.get(counts, ""))
    say(
        console,
        "Change these with --people, --role 'line 2=ROLE', --role 'column 3=ROLE' and --word WORD=AS.",
    )


def _style(kind: str) -> str:
    return _STYLES.get(kind, "bold magenta")
