"""When to collect garbage. A collection stops every session, for as long as it takes to visit the objects.

Left to itself the collector waits for a count of new objects, and then visits them all at once. Nearly all of
them are answers that are here to stay, so it is better to visit few at a time, and old ones seldom.
"""

import asyncio
import gc
import sys
import time
from collections.abc import Callable

_YOUNG_SECONDS = 0.25
_YOUNG_OBJECTS = 10_000
_NEVER = 1_000_000_000
_GROWTH = 1.5
_FEW_BLOCKS = 20_000
# A full collection takes about 0.08 ms for each seat in play, so this keeps it to a thousandth of the time.
_SECONDS_A_SEAT = 0.1


async def collect(seats: Callable[[], int]) -> None:
    """Run for as long as the server does. `seats` counts those that are connected."""
    gc.freeze()  # the modules are here to stay
    # Growth is measured without them, or garbage could pile up to half their size.
    frozen = sys.getallocatedblocks()
    gc.set_threshold(_YOUNG_OBJECTS, 1, _NEVER)
    while True:
        grown = frozen + max(sys.getallocatedblocks() - frozen, _FEW_BLOCKS) * _GROWTH
        collected = time.monotonic()
        while time.monotonic() - collected < seats() * _SECONDS_A_SEAT or sys.getallocatedblocks() < grown:
            await asyncio.sleep(_YOUNG_SECONDS)
            gc.collect(1)
        gc.collect()
