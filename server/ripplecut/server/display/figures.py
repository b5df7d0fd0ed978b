"""Numbers as sentences have them."""

from decimal import ROUND_CEILING, Context, Decimal


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def percent(value: float) -> str:
    """A share of the cake. Only nothing is 0%, and only everything is 100%."""
    text = f"{100 * value:.1f}".removesuffix(".0")
    if text in ("0", "100") and 1e-12 < value < 1 - 1e-12:
        return "<0.1%" if text == "0" else ">99.9%"
    return f"{text}%"


def at_most(bound: float) -> str:
    """An upper bound in two digits, rounded up so that it stays one."""
    rounded = float(Context(prec=2, rounding=ROUND_CEILING).plus(Decimal(f"{bound:.12g}")))
    return f"{100 * rounded:.3g}%" if rounded >= 1e-4 else f"{rounded:.2g}"
