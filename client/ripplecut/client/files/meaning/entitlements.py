"""How large a share each person is entitled to."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from ..cells.numbers import Numbers
from ..cells.series import Series
from ..layout.grid import Answered
from ..problem import FileError, Reading, quote

_FRACTION = re.compile(r"(\d{1,9}) ?/ ?([1-9]\d{0,8})")
_SIGNS = {"½": 1 / 2, "⅓": 1 / 3, "⅔": 2 / 3, "¼": 1 / 4, "¾": 3 / 4}


def read_entitlements(found: Answered, names: Sequence[str], reading: Reading) -> dict[str, float]:
    """Numbers on any scale, percentages or fractions. `names` are those of `found.people`."""
    if not found.entitlements:
        return {}
    own = [found.entitlements[person.heading] for person in found.people]
    written = replace(
        own[0],
        cells=[each.cells[0] for each in own],
        lines=[each.lines[0] for each in own],
        columns=[each.columns[0] for each in own],
    )
    if "" in written.texts:
        k = written.texts.index("")
        raise FileError(f"{written.place(k)}: {names[k]} has no entitlement; give everyone one")
    series = _without_fractions(written)
    numbers = Numbers([series], reading).read(series)
    for k, number in enumerate(numbers):
        if not 0 < number < math.inf:
            raise FileError(f"{written.place(k)}: the entitlement {quote(written.texts[k])} must be above 0")
    shown = ", ".join(f"{name} {number:.4g}" for name, number in zip(names, numbers, strict=True))
    reading.notes.append(f"read entitlements: {shown}")
    return dict(zip(names, numbers, strict=True))


def _without_fractions(series: Series) -> Series:
    cells = [
        int(found[1]) / int(found[2]) if (found := _FRACTION.fullmatch(text)) else _SIGNS.get(text, cell)
        for cell, text in zip(series.cells, series.texts, strict=True)
    ]
    return replace(series, cells=cells)
