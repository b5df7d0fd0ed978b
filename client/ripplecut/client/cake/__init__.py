"""The thing that is divided, in its real units. On the wire it is always [0, 1]."""

from .fields import MAX_CELLS, MAX_LABEL_LENGTH, MAX_LABEL_TEXT, MAX_LABELS, MAX_UNIT_LENGTH, is_plain
from .model import Cake
from .steps import CLOCK, WEEK_CLOCK
from .words import MONTHS

__all__ = [
    "CLOCK",
    "MAX_CELLS",
    "MAX_LABELS",
    "MAX_LABEL_LENGTH",
    "MAX_LABEL_TEXT",
    "MAX_UNIT_LENGTH",
    "MONTHS",
    "WEEK_CLOCK",
    "Cake",
    "is_plain",
]
