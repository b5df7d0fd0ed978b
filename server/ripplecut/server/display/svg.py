"""Shapes and text in an SVG picture whose width stands for the cake."""

import unicodedata
from textwrap import wrap
from xml.etree.ElementTree import Element, SubElement

INK, MUTED = "#1a1a1a", "#595959"
MARGIN, WIDTH, LINE = 24, 840, 22
NO_BREAK = "\u00a0"
_LETTER = 7.4
"""A generous width for one character, since an SVG file cannot measure its own text."""
_CLOSE_LINE = 18


def paragraph(svg: Element, words: str, y: int, **attributes: float | str) -> int:
    """Write text below `y` in as many lines as it needs, and return where it ends."""
    room = WIDTH * (0.85 if "font_weight" in attributes else 1)  # bold letters are wider
    columns = int(room / length(words) * len(words)) if words else 1
    for line in wrap(words, columns):
        text(svg, line.replace(NO_BREAK, " "), MARGIN, y := y + _CLOSE_LINE, **attributes)
    return y


def heading(svg: Element, name: str, detail: str, y: int) -> None:
    line, name = add(svg, "text", x=MARGIN, y=y), fit(name, WIDTH / 3)
    add(line, "tspan", font_weight=600).text = name
    # The mark keeps a right-to-left name from pulling the figures after it to its other side.
    add(line, "tspan", dx=10, fill=MUTED).text = "\u200e" + fit(detail, WIDTH - 1.2 * length(name) - 10)


def length(text: str) -> float:
    return _LETTER * sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


def fit(text: str, width: float) -> str:
    if length(text) <= width:
        return text
    text = text[: max(int(width / _LETTER), 0)]
    while text and length(text + "…") > width:
        text = text[:-1]
    return text and text + "…"


def x_of(position: float) -> float:
    return MARGIN + position * WIDTH


def text(svg: Element, words: str, x: float, y: float, **attributes: float | str) -> None:
    add(svg, "text", x=x, y=y, **attributes).text = words


def add(parent: Element, tag: str, **attributes: float | str) -> Element:
    written = {
        key.replace("_", "-"): v if isinstance(v, str) else f"{v:.5g}" for key, v in attributes.items()
    }
    return SubElement(parent, tag, written)
