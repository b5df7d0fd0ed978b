"""What a sheet says of each person beside their answers: their share, and the most cells that they get."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any
from unicodedata import normalize

from ..fields.numbers import Numbers, guess
from ..fields.rows import Stored
from ..fields.votes import BLANK, vote
from ..layout.grid import Answered
from ..options import choice
from ..reading import MAX_FIELDS, FileError, Reading, quote

_FRACTION = re.compile(r"(\d{1,9}) ?[/⁄] ?([1-9]\d{0,8})")


def read_entitlements(found: Answered, names: Sequence[str], reading: Reading) -> dict[str, float]:
    """Numbers on any scale, percentages or fractions. `names` are those of `found.people`."""
    if not (shares := found.terms["share"]):
        return {}
    own = [shares.get(person.heading) for person in found.people]
    for name, share in zip(names, own, strict=True):
        if not (share and share.sample):
            place = f"{share.place(0)}: " if share else ""
            raise FileError(f"{place}{name} has no entitlement; give everyone one")
    first, *others = filter(None, own)
    written = sum(others, first)
    series = replace(written, fields=list(map(_without_fraction, written.fields)))
    numbers = Numbers([series], reading).read(series)
    for k, number in enumerate(numbers):
        if not 0 < number < math.inf:
            raise FileError(f"{written.place(k)}: the entitlement {quote(written.fields[k])} must be above 0")
    shown = ", ".join(f"{name} {number:.4g}" for name, number in zip(names, numbers, strict=True))
    reading.notes.append(f"read entitlements: {shown}")
    return dict(zip(names, numbers, strict=True))


def read_limits(found: Answered, names: Sequence[str], reading: Reading) -> list[dict[str, Any]]:
    """A `limit` rule for each number. A blank is no limit."""
    seats: dict[int, list[str]] = {}
    for name, person in zip(names, found.people, strict=True):
        if (own := found.terms["most"].get(person.heading)) and vote(own.fields[0], reading) != BLANK:
            if (most := guess(own.fields[0])) is None or not 0 <= most <= MAX_FIELDS or most % 1:
                homes = [home for home, role in reading.sheet.roles.items() if role == "most"]
                note = f"{own.cite(0)} is not a number of cells, so nobody has a most"
                reading.assume(note, choice("leave it out", leave_out=homes))
                return []
            seats.setdefault(int(most), []).append(name)
    shown = ", ".join(f"{name} {most}" for most, own_names in seats.items() for name in own_names)
    if seats and reading.options.whole_cells:
        reading.notes.append(f"read the most that each person gets: {shown}")
        return [{"rule": "limit", "seats": names, "most": most} for most, names in seats.items()]
    if seats:
        keep = choice("keep to it", whole_cells=True)
        reading.assume(f"the most for each person ({shown}) was left out", keep)
    return []


def _without_fraction(field: str) -> str:
    found = _FRACTION.fullmatch(normalize("NFKC", field) if len(field) == 1 else field)  # ½ becomes 1⁄2
    return Stored(int(found[1]) / int(found[2])) if found else field
