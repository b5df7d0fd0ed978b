"""The greatest sum of values, certified in few questions."""

from functools import partial

from ..adaptive.loop import OPTIONS
from ..adaptive.welfare import maximise
from ..adaptive.welfare.objectives import Utilitarian
from ..protocol import Protocol

PROTOCOL = Protocol(
    name="utilitarian",
    run=partial(maximise, Utilitarian()),
    promise="utilitarian",
    summary="Connected pieces with the greatest sum of values, in few questions. Some may get nothing.",
    assumptions="MLRP, for the claim. Without it, the best connected allocation that a search finds.",
    citation="Ripplecut's own method, on the MLRP order of Barman and Rathi.",
    adaptive=True,
    options=OPTIONS,
    assumes_mlrp=True,
)
