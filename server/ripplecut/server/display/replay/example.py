"""The paper's example, to watch with no set-up. Its three densities are those of the paper's appendix."""

from functools import cache

from ripplecut.client.valuations import from_spec

from ...logic import local
from ...logic.settings import Settings

PROTOCOLS = ("ripple", "moving-knife", "envy-free", "egalitarian")
# They are seated out of MLRP order, so that there is an order to find.
VALUATIONS = {
    "Steep": from_spec({"family": "polynomial", "coefficients": [0, 0, 3]}),
    "Flat": from_spec({"family": "polynomial", "coefficients": [1]}),
    "Gentle": from_spec({"family": "polynomial", "coefficients": [0.5, 1]}),
}
_PRECISION = 1e-3  # finer steps would not show in a picture


@cache
def transcript(protocol: str) -> bytes:
    settings = {"title": f"The paper’s example, by {protocol}", "protocol": protocol, "precision": _PRECISION}
    seats = [{"name": name} for name in VALUATIONS]
    return local.solve(
        Settings.model_validate(settings | {"seats": seats}), [*VALUATIONS.values()]
    ).transcript
