"""A live session's way to the database: nothing is said about an event until it is committed.

Events are stored in batches, and a session has at most two. The current one is with the writer's thread, and
the next one collects whatever happens meanwhile. A message waits behind the latest batch that exists when it
is sent, so nobody hears of an event that a crash could still undo, and messages keep their order.
"""

from collections.abc import Callable
from weakref import WeakMethod

from ..logic.events import TYPES, Event
from ..logic.transcript import Chain
from ..store.records import Change
from ..store.writer import Append, Writer

_Call = tuple[Callable[..., object], tuple[object, ...]]


class Journal:
    def __init__(self, session: str, chain: Chain, writer: Writer, lost: Callable[[], None]) -> None:
        """`lost` is called if the stored log turns out to be someone else's, or gone."""
        self.chain = chain
        # Weakly, so that an ended session is freed at once and not by the cycle collector.
        self._session, self._writer, self._lost = session, writer, WeakMethod(lost)
        self._next: Append | None = None
        """The batch that is still collecting."""
        self._after_next: list[_Call] = []
        self._after_current: list[_Call] | None = None
        """The actions that wait for the batch being written. None while no batch is."""
        self._closed = False

    @property
    def settled(self) -> bool:
        return self._next is None and self._after_current is None

    def append(self, event: Event) -> None:
        line = self.chain.extend(event)
        self._open().rows.append((self._session, self.chain.seq, TYPES[type(event)], line))

    def change(self, *changes: Change) -> None:
        self._open().changes.extend(changes)

    def then(self, action: Callable[..., object], *arguments: object) -> None:
        """Act once everything so far is committed, in the order of the calls. Never, if it is lost."""
        if self._next is not None:
            self._after_next.append((action, arguments))
        elif self._after_current is not None:
            self._after_current.append((action, arguments))
        elif not self._closed:
            action(*arguments)

    def close(self) -> None:
        """Write nothing more, and say nothing more."""
        self._closed = True

    def _open(self) -> Append:
        if self._next is None:
            self._next = Append(self._done)
            if self._after_current is None:
                self._writer.submit(self._take)
        return self._next

    def _take(self) -> Append:
        """The writer calls this when it begins a commit: the next batch becomes the current one."""
        append, self._next = self._next, None
        self._after_current, self._after_next = self._after_next, []
        return append if append and not self._closed else Append(self._done)

    def _done(self, stored: bool) -> None:
        if not stored and not self._closed:
            self._closed = True
            if lost := self._lost():
                lost()
        # An action may add more actions, which must keep their place in the queue.
        for action, arguments in self._after_current or ():
            if not self._closed:
                action(*arguments)
        self._after_current = None
        if self._next is not None and not self._closed:
            self._writer.submit(self._take)
