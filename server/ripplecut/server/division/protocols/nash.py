"""The greatest geometric mean of values, certified in few questions."""

from functools import partial

from ..adaptive.loop import OPTIONS
from ..adaptive.welfare import maximise
from ..adaptive.welfare.objectives import Nash
from ..protocol import Protocol

PROTOCOL = Protocol(
    name="nash",
    run=partial(maximise, Nash()),
    promise="nash",
    summary="Connected pieces with the greatest geometric mean of values, in few questions.",
    assumptions="MLRP, for the claim. Without it, the best connected allocation that a search finds.",
    citation="Ripplecut's own method, on the MLRP order of Barman and Rathi.",
    adaptive=True,
    options=OPTIONS,
    assumes_mlrp=True,
)
