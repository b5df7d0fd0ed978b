"""What a reader is shown of a result, where the seats' answers are sealed."""

from typing import Final

from ..division.result import Result, seen_by

_NAMING: Final = ("envious", "short")
# Each is some seat's own value, or a difference of two, unless it is 0.
_FIGURES: Final = ("max_envy", "gap", "least")
_NAMELESS = {
    "short_of_promise": "By someone's own answers, the division falls short of its promise.",
    "contradiction": "No valuation fits all of someone's answers, so they prove nothing.",
    "mlrp_violated": "The answers rule out MLRP, and the bound on the optimum assumes it.",
}


def shown_to(seat: str | None, result: Result, sealed: bool | str) -> Result:
    """The copy for a seat, or for someone who has none. Under a seal it says of nobody else how they feel."""
    shown = seen_by(seat, result)
    if not sealed:
        return shown
    claims, full = shown["certificate"], result["certificate"]
    for names in _NAMING:
        if names in claims:
            claims[names] = [name for name in claims[names] if name == seat]
    if result["explanation"] and result["explanation"] == full.get("reason"):
        shown["explanation"] = _NAMELESS.get(full.get("reason_code") or "", result["explanation"])
    if sealed == "always":
        for figure in _FIGURES:
            if claims.get(figure):
                claims[figure] = None
    return shown
