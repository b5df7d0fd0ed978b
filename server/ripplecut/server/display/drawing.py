"""Densities and shares as an SVG picture."""

from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise
from math import ceil
from xml.etree.ElementTree import Element, SubElement, tostring

from ripplecut.client.cake import Cake
from ripplecut.client.files import FileValuations
from ripplecut.client.valuations import Valuation

from ..division.result import Allotment, Result
from .claims import claims, details
from .figures import counted, percent
from .places import Places
from .svg import INK, LINE, MARGIN, MUTED, NO_BREAK, WIDTH, add, fit, heading, length, paragraph, text, x_of
from .terms import PLAIN, Terms

# The Okabe-Ito palette, which stays distinct under colour blindness. Every share is also named.
_COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#000000")
_DARK = ("#0072b2", "#000000")
_UNOWNED, _WARNING = "#e3e3e3", "#744b00"
_STRIP, _PLOT, _FOOT = 26, 64, 4
_NARROWEST_PARTED = 5
"""Cells narrower than this many pixels are drawn without a gap between them."""
_DAYS_A_WEEK = 7
_SHORTEST_LABEL = 3


def draw(problem: FileValuations, results: Sequence[Result], terms: Terms = PLAIN) -> str:
    """A strip of shares for each result, above each person's density with their share of the first."""
    svg = Element("svg", xmlns="http://www.w3.org/2000/svg", role="img", fill=INK)
    svg.attrib |= {"font-family": "system-ui, sans-serif", "font-size": "13"}
    title = problem.title or ("Values and shares" if problem.cake.cells else "Densities and shares")
    SubElement(svg, "title").text = title
    SubElement(svg, "desc").text = " ".join(_described(result, problem.cake, terms) for result in results)
    add(svg, "rect", width="100%", height="100%", fill="#ffffff")
    text(svg, fit(title, WIDTH * 13 / 20), MARGIN, 36, font_size=18, font_weight=600)
    colours = {name: _COLOURS[k % len(_COLOURS)] for k, name in enumerate(problem.valuations)}
    y = 48
    for notice in results[0].get("notices", ()):
        y = paragraph(svg, notice, y, font_weight=600, fill=_WARNING)
    for result in results:
        y = _strip(svg, result, Places(problem.cake, terms.posts), colours, terms, y)
    y = _axis(svg, problem.cake, y)
    y = (_cells_of_each if problem.cake.cells else _densities)(svg, problem, results, colours, terms, y)
    width, height = WIDTH + 2 * MARGIN, _axis(svg, problem.cake, y) + MARGIN
    svg.attrib |= {"width": str(width), "height": str(height), "viewBox": f"0 0 {width} {height}"}
    return tostring(svg, encoding="unicode") + "\n"


def _densities(
    svg: Element,
    problem: FileValuations,
    results: Sequence[Result],
    colours: dict[str, str],
    terms: Terms,
    y: int,
) -> int:
    legend = f"Each person's density, with their share{_under(results)} in colour."
    legend += " The dashed line is their average."
    text(svg, legend, MARGIN, y := y + LINE + 6, fill=MUTED)
    for share in results[0]["allocation"]:
        name = share["seat"]
        heading(svg, name, _share(share, problem.cake, terms), y + LINE + 4)
        y = _density(svg, problem.valuations[name], share["pieces"], colours[name], y + LINE + 12)
    return y


def _cells_of_each(
    svg: Element,
    problem: FileValuations,
    results: Sequence[Result],
    colours: dict[str, str],
    terms: Terms,
    y: int,
) -> int:
    result, cake, places = results[0], problem.cake, Places(problem.cake, terms.posts)
    y += 8
    verdict, lines = claims(result, cake, terms)
    if len(results) > 1 or not _fits(verdict):
        y = paragraph(svg, verdict, y, font_weight=600)
    y = paragraph(svg, " ".join([*lines, *details(result, cake, terms)]), y)
    legend = (
        f"What each {terms.unit} {'costs' if terms.burden else 'is worth to'} each person, with their share"
    )
    crosses = f" A cross is a {terms.unit} that they cannot take." if any(problem.cannot.values()) else ""
    y = paragraph(svg, f"{legend}{_under(results)} in colour.{crosses}", y + 12, fill=MUTED)
    parts = terms.parts(result)
    for share in result["allocation"]:
        name = share["seat"]
        held = places.held(share["pieces"])
        facts = [counted(len(held), terms.unit), _worth(share, terms)]
        facts += [f"entitled to {percent(parts[name])}"] if parts else []
        heading(svg, name, ", ".join(facts), y := y + LINE + 8)
        stays = (stay.replace(" ", NO_BREAK) for stay in places.stays(share["pieces"]))
        y = paragraph(svg, "; ".join(stays) or "nothing", y)
        y = _columns(svg, problem, places.count, name, set(held), colours[name], y + 8)
    return y


def _under(results: Sequence[Result]) -> str:
    return f" under {results[0]['protocol']}" if len(results) > 1 else ""


def _columns(
    svg: Element, problem: FileValuations, cells: int, name: str, held: set[int], colour: str, y: int
) -> int:
    """A column for each cell or place, on a foot that shows even where it is worth nothing."""
    cannot = problem.cannot.get(name, ())
    values = [problem.valuations[name].eval(k / cells, (k + 1) / cells) for k in range(cells)]
    floor, width = y + _PLOT, WIDTH / cells - (WIDTH / cells >= _NARROWEST_PARTED)
    scale = (_PLOT - _FOOT) / max(values)
    for k, value in enumerate(values):
        height, middle = _FOOT + value * scale, x_of(k / cells) + width / 2
        fill = colour if k in held else _UNOWNED
        add(svg, "rect", x=x_of(k / cells), y=floor - height, width=width, height=height, fill=fill)
        if k in cannot:
            arm = min(width / 2, _FOOT)
            cross = f"M{middle - arm:.1f} {floor - _FOOT - 2}l{2 * arm:.1f} -8m0 8l{-2 * arm:.1f} -8"
            add(svg, "path", d=cross, stroke=INK, stroke_width=1.2)
    return floor


def _fits(verdict: str) -> bool:
    return length(verdict) < 0.8 * WIDTH


def _label(name: str, width: float) -> str:
    """As much of a name as is worth reading, or else its initial."""
    label = fit(name, width - 4)
    return label if label == name or len(label) > _SHORTEST_LABEL else name[: width > length(name[0]) + 2]


def _strip(
    svg: Element, result: Result, places: Places, colours: dict[str, str], terms: Terms, y: int
) -> int:
    """The shares along the cake, with a row for each post."""
    verdict = claims(result, places.cake, terms).heading
    brief = verdict if _fits(verdict) else verdict.partition(":")[0]
    heading(svg, result["protocol"], brief, y + LINE)
    y += LINE + 6
    owned = [(share["seat"], colours[share["seat"]], share["pieces"]) for share in result["allocation"]]
    owned.append(("– nobody", _UNOWNED, result.get("unallocated", [])))
    if not places.posts:
        return _row(svg, owned, y)
    for k, post in enumerate(places.posts):
        text(svg, fit(post, WIDTH), MARGIN, y + LINE - 4, fill=MUTED)
        y = _row(svg, [(name, colour, places.in_post(k, own)) for name, colour, own in owned], y + LINE)
    return y


def _row(svg: Element, owned: Iterable[tuple[str, str, Iterable[Sequence[float]]]], y: int) -> int:
    for name, colour, pieces in owned:
        for a, b in pieces:
            width = (b - a) * WIDTH
            piece = add(
                svg, "rect", x=x_of(a), y=y, width=width, height=_STRIP, fill=colour, stroke="#ffffff"
            )
            SubElement(piece, "title").text = name
            if label := _label(name, width):
                ink = "#ffffff" if colour in _DARK else "#000000"
                text(svg, label, x_of((a + b) / 2), y + 18, text_anchor="middle", fill=ink)
    return y + _STRIP


def _density(
    svg: Element, valuation: Valuation, pieces: Sequence[Sequence[float]], colour: str, y: int
) -> int:
    # The mean over each pixel, so that no narrow spike is missed and none is infinite.
    means = [valuation.eval(a / WIDTH, b / WIDTH) * WIDTH for a, b in pairwise(range(WIDTH + 1))]
    floor, scale = y + _PLOT, _PLOT / max(*means, 1.5)
    levels = [round(floor - mean * scale, 1) for mean in means]
    add(svg, "path", d=_area(levels, 0, 1, floor), fill=_UNOWNED)
    for a, b in pieces:
        add(svg, "path", d=_area(levels, a, b, floor), fill=colour)
        add(svg, "rect", x=x_of(a), y=floor, width=(b - a) * WIDTH, height=4, fill=colour)
    add(svg, "path", d=_area(levels, 0, 1, floor), fill="none", stroke=MUTED, stroke_width=0.6)
    add(svg, "path", d=f"M{MARGIN} {floor - scale:.1f}h{WIDTH}", stroke=MUTED, stroke_dasharray="3 4")
    return floor + 4


def _area(levels: Sequence[float], a: float, b: float, floor: int) -> str:
    """The outline of what lies under the levels, one for each pixel, from `a` to `b`."""
    column = min(int(a * WIDTH), WIDTH - 1)
    steps = [f"M{x_of(a):.1f} {floor}"]
    for level, run in groupby(levels[column : int(b * WIDTH) + 1]):
        column += len(list(run))
        steps.append(f"V{level:g}H{min(MARGIN + column, x_of(b)):.5g}")
    return "".join(steps) + f"V{floor}Z"


def _axis(svg: Element, cake: Cake, y: int) -> int:
    for x, label in _ticks(cake):
        overhang = length(label) / 2 - MARGIN
        anchor = "start" if x == 0 or x * WIDTH < overhang else "middle"
        anchor = "end" if x == 1 or (1 - x) * WIDTH < overhang else anchor
        add(svg, "path", d=f"M{x_of(x):.1f} {y}v6", stroke=MUTED)
        text(svg, fit(label, WIDTH / 2), x_of(x), y + 20, text_anchor=anchor, font_size=12, fill=MUTED)
    return y + 24


def _ticks(cake: Cake) -> list[tuple[float, str]]:
    """Equal steps whose labels fit. Those with the fewest digits are round numbers and whole days."""
    if cake.cells:
        return _cell_ticks(cake, cake.cells)
    choices = [[(k / n, cake.point(k / n)) for k in range(n + 1)] for n in range(10, 1, -1)]
    fitting = [ticks for ticks in choices if 1.4 * _widest(ticks) * (len(ticks) - 1) < WIDTH]
    return min(fitting, key=_digits, default=choices[-1][::2])


def _cell_ticks(cake: Cake, cells: int) -> list[tuple[float, str]]:
    """Ticks between cells, or under their labels. Steps of 7 keep to one day of the week."""
    if cake.labels:
        ticks = [((k + 0.5) / cells, label) for k, label in enumerate(cake.labels)]
    else:
        ticks = [(k / cells, cake.point(k / cells)) for k in range(cells + 1)]
    step = ceil(1.4 * min(_widest(ticks), WIDTH / 3) * cells / WIDTH)
    if isinstance(cake.start, str) and step > _DAYS_A_WEEK / 2:
        step += -step % _DAYS_A_WEEK
    return ticks[::step]


def _digits(ticks: Sequence[tuple[float, str]]) -> float:
    """The mean number of figures other than 0 in a label, and a little more where there are few labels."""
    return (sum(c in "123456789" for _, label in ticks[1:] for c in label) + 1) / (len(ticks) - 1)


def _widest(ticks: Iterable[tuple[float, str]]) -> float:
    return max(length(label) for _, label in ticks)


def _share(share: Allotment, cake: Cake, terms: Terms) -> str:
    return ": ".join(filter(None, (_worth(share, terms), Places(cake, terms.posts).share(share["pieces"]))))


def _worth(share: Allotment, terms: Terms) -> str:
    if share["value"] is None:
        return ""
    return f"{percent(share['value'])} of their {'cost' if terms.burden else 'value'}"


def _described(result: Result, cake: Cake, terms: Terms) -> str:
    shares = (f"{share['seat']} gets {_share(share, cake, terms)}." for share in result["allocation"])
    return f"Under {result['protocol']}, {' '.join(shares)}"
