"""Reading what a person types. Where it could mean two things, they are asked to say which."""

import re
from contextlib import suppress

from ripplecut.client.cake import Cake

_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")
_THOUSANDS = re.compile(r"-?[1-9]\d{0,2},\d{3}(?![\d,.]).*")


def read_worth(text: str) -> float:
    """A share of the whole, from `35`, `35,5%` or `1/3`. Raises ValueError."""
    if fraction := re.fullmatch(r"(\d{1,9}) */ *([1-9]\d{0,8})", text):
        worth = int(fraction[1]) / int(fraction[2])
    elif number := re.fullmatch(r"(\d{1,9}(?:[.,]\d*)?|[.,]\d+) *(%?)", text):
        worth = float(number[1].replace(",", ".")) / 100
        if 0 < worth < 0.01 and not number[2]:
            raise ValueError(
                f"type {worth * 1e4:g} if you mean {worth * 1e4:g}%, or {text}% if you mean that"
            )
    else:
        raise ValueError("type a percentage such as 35, or a fraction such as 1/3")
    if worth > 1:
        raise ValueError("nothing is worth more than the whole, which is 100%")
    return worth


def read_place(text: str, cake: Cake, start: float) -> float:
    """Where a piece that begins at `start` ends, from real units, `40%` or `end`. Raises ValueError."""
    if text.lower() == "end":
        return 1.0
    try:
        place = cake.parse(text)
    except ValueError:
        if _THOUSANDS.fullmatch(text) and _is_place(whole := text.replace(",", ""), cake):
            raise ValueError(f"type {whole} or {text.replace(',', '.')}, whichever you mean") from None
        place = cake.parse(_DECIMAL_COMMA.sub(".", text))
    if place < start and cake.point(place) != cake.point(start):
        raise ValueError(f"the piece starts at {cake.point(start)}, so it cannot end before that")
    return max(place, start)


def _is_place(text: str, cake: Cake) -> bool:
    with suppress(ValueError):
        cake.parse(text)
        return True
    return False
