"""Numbers as sentences have them."""

from decimal import ROUND_CEILING, Context, Decimal
from math import ceil, floor

from ..text import t

NEGLIGIBLE = 1e-12
"""Floating-point noise."""


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def percent(value: float) -> str:
    """A share of the cake. Only nothing is 0%, and only everything is 100%."""
    text = points(value)
    if text in ("0", "100") and NEGLIGIBLE < value < 1 - NEGLIGIBLE:
        return "<0.1%" if text == "0" else ">99.9%"
    return f"{text}%"


def points(value: float) -> str:
    """A value in points, of which the whole cake has 100."""
    return f"{100 * value:.1f}".removesuffix(".0")


def points_at_least(bound: float) -> str:
    return points(floor(1000 * max(bound, 0) + 1e-9) / 1000)


def points_at_most(bound: float | None) -> str:
    """An upper bound, rounded up so that it stays one. However small it is, it keeps two digits."""
    if bound is None:
        return t("details.unknown")
    if bound >= 0.001 or bound <= NEGLIGIBLE:
        return points(max(ceil(1000 * (bound - NEGLIGIBLE)), 0) / 1000)
    return f"{Context(prec=2, rounding=ROUND_CEILING).normalize(Decimal(f'{100 * bound:.12g}')):f}"
