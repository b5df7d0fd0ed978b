"""Signed, numbered batches between the processes of one service, carried by the broker.

Nothing is queued or retried here. A gap in the numbers tells both ends that something was lost, and they
start over from the session's stored state.
"""

import asyncio
import hmac
import time
from collections import defaultdict
from collections.abc import Callable, Collection

import msgspec

from .broker import Broker

PEER = "ripplecut/v1/peer/"

_BATCH_BYTES = 1 << 18
_SIGNATURE_BYTES = 32

_Batch = tuple[str, str, int, list[msgspec.Raw]]  # sender, receiver, number, items
_batches = msgspec.json.Decoder(_Batch)


class Channel:
    def __init__(
        self,
        broker: Broker,
        own_id: str,
        key: bytes,
        on_item: Callable[[str, bytes], None],
        on_gap: Callable[[str], None],
    ) -> None:
        self._broker, self._id, self._key = broker, own_id, key
        self._on_item, self._on_gap = on_item, on_gap
        self._sent: dict[str, int] = defaultdict(int)
        self._received: dict[str, int] = defaultdict(int)
        self.heard: dict[str, float] = {}
        """When each peer's latest batch came."""
        self._pending: dict[str, list[msgspec.Raw]] = {}
        self._pending_bytes = 0
        broker.subscribe(PEER, (own_id,), 0, self._receive)

    def send(self, peer: str, item: object) -> None:
        if not self._pending:
            asyncio.get_running_loop().call_soon(self._flush)
        encoded = msgspec.json.encode(item)
        self._pending.setdefault(peer, []).append(msgspec.Raw(encoded))
        self._pending_bytes += len(encoded)
        if self._pending_bytes > _BATCH_BYTES:
            self._flush()

    def pulse(self, peers: Collection[str]) -> None:
        """Send an empty batch to each, so that the loss of the latest one shows as a gap."""
        for peer in peers:
            self._publish(peer, [])

    def _flush(self) -> None:
        pending, self._pending, self._pending_bytes = self._pending, {}, 0
        for peer, items in pending.items():
            self._publish(peer, items)

    def _publish(self, peer: str, items: list[msgspec.Raw]) -> None:
        self._sent[peer] += 1
        body = msgspec.json.encode((self._id, peer, self._sent[peer], items))
        self._broker.publish(PEER + peer, self._sign(body) + body, 0)

    def _sign(self, body: bytes) -> bytes:
        return hmac.digest(self._key, body, "sha256")

    def _receive(self, _: str, payload: bytes) -> None:
        signature, body = payload[:_SIGNATURE_BYTES], payload[_SIGNATURE_BYTES:]
        if not hmac.compare_digest(signature, self._sign(body)):
            return
        sender, receiver, number, items = _batches.decode(body)
        if receiver != self._id or number <= self._received[sender]:
            return
        if number > self._received[sender] + 1:
            self._on_gap(sender)
        self._received[sender], self.heard[sender] = number, time.monotonic()
        for item in items:
            self._on_item(sender, bytes(item))
