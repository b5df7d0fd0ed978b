"""The slow steps of a live session: a solver's plan, and the final certificate."""

import asyncio
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from functools import partial

from ..division.protocol import Think
from ..division.result import Conclusion
from ..rules.events import Ended, Planned
from ..rules.transcript import Chain
from . import metrics
from .workers import Workers

# Up to this many queries, a certificate takes less time than handing it to another process.
_QUICK_CERTIFICATE = 400
_RETRIES = 2


def is_quick(due: Think | Conclusion) -> bool:
    return isinstance(due, Conclusion) and due.queries <= _QUICK_CERTIFICATE


def outcome(due: Think | Conclusion) -> Planned | Ended:
    event = Planned.of(due.solve()) if isinstance(due, Think) else Ended("finished", due())
    Chain().extend(event)  # what cannot be written down (NaN, say) must fail before it is applied
    return event


async def outcome_in(workers: Workers, due: Think | Conclusion) -> Planned | Ended:
    """The same from a worker process, trying again if that process dies."""
    work = partial(outcome, Think(due.solve) if isinstance(due, Think) else due)
    with metrics.solving.time():
        for _ in range(_RETRIES):
            with suppress(BrokenProcessPool):
                return await workers.run(work)
            await asyncio.sleep(1)
        return await workers.run(work)
