"""Densities and shares as an SVG picture."""

import unicodedata
from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise
from xml.etree.ElementTree import Element, SubElement, tostring

from ripplecut.client.cake import Cake
from ripplecut.client.files import Problem
from ripplecut.client.valuations import Valuation

from ...division.result import Allotment, Result
from .claims import headline
from .terminal import percent

# The Okabe-Ito palette, which stays distinct under colour blindness. Every share is also named.
_COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#000000")
_DARK = ("#0072b2", "#000000")
_INK, _MUTED, _UNOWNED = "#1a1a1a", "#595959", "#e3e3e3"

_MARGIN, _WIDTH = 24, 840
_STRIP, _PLOT, _LINE = 26, 64, 22
_LETTER = 7.4
"""A generous width for one character, since an SVG file cannot measure its own text."""


def draw(problem: Problem, results: Sequence[Result]) -> str:
    """A strip of shares for each result, above each person's density with their share of the first."""
    svg = Element("svg", xmlns="http://www.w3.org/2000/svg", role="img", fill=_INK)
    svg.attrib |= {"font-family": "system-ui, sans-serif", "font-size": "13"}
    title = problem.title or "Densities and shares"
    SubElement(svg, "title").text = title
    SubElement(svg, "desc").text = " ".join(_described(result, problem.cake) for result in results)
    _add(svg, "rect", width="100%", height="100%", fill="#ffffff")
    _text(svg, _fit(title, _WIDTH * 13 / 20), _MARGIN, 36, font_size=18, font_weight=600)
    colours = {name: _COLOURS[k % len(_COLOURS)] for k, name in enumerate(problem.valuations)}
    y = 48
    for result in results:
        y = _strip(svg, result, colours, y)
    y = _axis(svg, problem.cake, y)
    under = f" under {results[0]['protocol']}" if len(results) > 1 else ""
    legend = f"Each person's density, with their share{under} in colour. The dashed line is their average."
    _text(svg, legend, _MARGIN, y := y + _LINE + 6, fill=_MUTED)
    for share in results[0]["allocation"]:
        name = share["seat"]
        _heading(svg, name, _share(share, problem.cake), y + _LINE + 4)
        y = _density(svg, problem.valuations[name], share["pieces"], colours[name], y + _LINE + 12)
    width, height = _WIDTH + 2 * _MARGIN, _axis(svg, problem.cake, y) + _MARGIN
    svg.attrib |= {"width": str(width), "height": str(height), "viewBox": f"0 0 {width} {height}"}
    return tostring(svg, encoding="unicode") + "\n"


def _strip(svg: Element, result: Result, colours: dict[str, str], y: int) -> int:
    verdict = headline(result)
    brief = verdict if _length(verdict) < 0.8 * _WIDTH else verdict.partition(":")[0]
    _heading(svg, result["protocol"], brief, y + _LINE)
    y += _LINE + 6
    for share in result["allocation"]:
        name, colour = share["seat"], colours[share["seat"]]
        for a, b in share["pieces"]:
            width = (b - a) * _WIDTH
            piece = _add(svg, "rect", x=_x(a), y=y, width=width, height=_STRIP, fill=colour, stroke="#ffffff")
            SubElement(piece, "title").text = name
            if label := _fit(name, width - 4):
                ink = "#ffffff" if colour in _DARK else "#000000"
                _text(svg, label, _x((a + b) / 2), y + 18, text_anchor="middle", fill=ink)
    return y + _STRIP


def _density(
    svg: Element, valuation: Valuation, pieces: Sequence[Sequence[float]], colour: str, y: int
) -> int:
    # The mean over each pixel, so that no narrow spike is missed and none is infinite.
    means = [valuation.eval(a / _WIDTH, b / _WIDTH) * _WIDTH for a, b in pairwise(range(_WIDTH + 1))]
    floor, scale = y + _PLOT, _PLOT / max(*means, 1.5)
    levels = [round(floor - mean * scale, 1) for mean in means]
    _add(svg, "path", d=_area(levels, 0, 1, floor), fill=_UNOWNED)
    for a, b in pieces:
        _add(svg, "path", d=_area(levels, a, b, floor), fill=colour)
        _add(svg, "rect", x=_x(a), y=floor, width=(b - a) * _WIDTH, height=4, fill=colour)
    _add(svg, "path", d=_area(levels, 0, 1, floor), fill="none", stroke=_MUTED, stroke_width=0.6)
    _add(svg, "path", d=f"M{_MARGIN} {floor - scale:.1f}h{_WIDTH}", stroke=_MUTED, stroke_dasharray="3 4")
    return floor + 4


def _area(levels: Sequence[float], a: float, b: float, floor: int) -> str:
    """The outline of what lies under the levels, one for each pixel, from `a` to `b`."""
    column = min(int(a * _WIDTH), _WIDTH - 1)
    steps = [f"M{_x(a):.1f} {floor}"]
    for level, run in groupby(levels[column : int(b * _WIDTH) + 1]):
        column += len(list(run))
        steps.append(f"V{level:g}H{min(_MARGIN + column, _x(b)):.5g}")
    return "".join(steps) + f"V{floor}Z"


def _axis(svg: Element, cake: Cake, y: int) -> int:
    for x, label in _ticks(cake):
        anchor = "start" if x == 0 else "end" if x == 1 else "middle"
        _add(svg, "path", d=f"M{_x(x):.1f} {y}v6", stroke=_MUTED)
        _text(svg, _fit(label, _WIDTH / 2), _x(x), y + 20, text_anchor=anchor, font_size=12, fill=_MUTED)
    return y + 24


def _ticks(cake: Cake) -> list[tuple[float, str]]:
    """Equal steps whose labels fit. Those with the fewest digits are round numbers and whole days."""
    choices = [[(k / n, cake.point(k / n)) for k in range(n + 1)] for n in range(10, 1, -1)]
    fitting = [ticks for ticks in choices if 1.4 * _widest(ticks) * (len(ticks) - 1) < _WIDTH]
    return min(fitting, key=_digits, default=choices[-1][::2])


def _digits(ticks: Sequence[tuple[float, str]]) -> float:
    """The mean number of figures other than 0 in a label, and a little more where there are few labels."""
    return (sum(c in "123456789" for _, label in ticks[1:] for c in label) + 1) / (len(ticks) - 1)


def _widest(ticks: Iterable[tuple[float, str]]) -> float:
    return max(_length(label) for _, label in ticks)


def _share(share: Allotment, cake: Cake) -> str:
    worth = "" if share["value"] is None else f"{percent(share['value'])} of their value: "
    return worth + ("; ".join(cake.piece(*piece) for piece in share["pieces"]) or "nothing")


def _described(result: Result, cake: Cake) -> str:
    shares = (f"{share['seat']} gets {_share(share, cake)}." for share in result["allocation"])
    return f"Under {result['protocol']}, {' '.join(shares)}"


def _heading(svg: Element, name: str, detail: str, y: int) -> None:
    line, name = _add(svg, "text", x=_MARGIN, y=y), _fit(name, _WIDTH / 3)
    _add(line, "tspan", font_weight=600).text = name
    # The mark keeps a right-to-left name from pulling the figures after it to its other side.
    _add(line, "tspan", dx=10, fill=_MUTED).text = "\u200e" + _fit(detail, _WIDTH - 1.2 * _length(name) - 10)


def _length(text: str) -> float:
    return _LETTER * sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


def _fit(text: str, width: float) -> str:
    if _length(text) <= width:
        return text
    text = text[: max(int(width / _LETTER), 0)]
    while text and _length(text + "…") > width:
        text = text[:-1]
    return text and text + "…"


def _x(position: float) -> float:
    return _MARGIN + position * _WIDTH


def _text(svg: Element, text: str, x: float, y: float, **attributes: float | str) -> None:
    _add(svg, "text", x=x, y=y, **attributes).text = text


def _add(parent: Element, tag: str, **attributes: float | str) -> Element:
    written = {
        key.replace("_", "-"): v if isinstance(v, str) else f"{v:.5g}" for key, v in attributes.items()
    }
    return SubElement(parent, tag, written)
