"""Short cuts for the one kind of websocket frame that nearly all traffic is: a whole text message.

The `websockets` library reads and writes every other frame. Its general parser and serialiser would take
about a tenth of an answer's CPU time. The layout is that of RFC 6455, section 5.2.
"""

from collections.abc import Iterable

from websockets.frames import CTRL_OPCODES, Frame

_WHOLE_TEXT, _MASKED = 0x81, 0x80
_TWO_BYTE_LENGTH, _EIGHT_BYTE_LENGTH = 126, 127
_MASK_BYTES = 4
_SHORT_HEAD = 2 + _MASK_BYTES


def text_frame(payload: bytes) -> bytes:
    """A message as the server sends it."""
    return _head(len(payload)) + payload


def _head(size: int) -> bytes:
    if size < _TWO_BYTE_LENGTH:
        return bytes((_WHOLE_TEXT, size))
    mark, width = (_TWO_BYTE_LENGTH, 2) if size < 1 << 16 else (_EIGHT_BYTE_LENGTH, 8)
    return bytes((_WHOLE_TEXT, mark)) + size.to_bytes(width)


class Shortcut:
    """Reads a short message that arrives by itself, unless the library is in the middle of another."""

    def __init__(self) -> None:
        self._unparsed = 0
        self._fragmented = False

    def message(self, data: bytes) -> bytes | None:
        """None unless `data` is exactly such a message. Any other goes to the library, and to `parsed`."""
        size = len(data) - _SHORT_HEAD
        if self._unparsed or self._fragmented or not 0 < size < _TWO_BYTE_LENGTH:
            return None
        if data[0] != _WHOLE_TEXT or data[1] != _MASKED | size:
            return None
        mask = (data[2:_SHORT_HEAD] * size)[:size]
        return (int.from_bytes(data[_SHORT_HEAD:]) ^ int.from_bytes(mask)).to_bytes(size)

    def parsed(self, data: bytes, frames: Iterable[Frame]) -> None:
        """Note what the library was given, and the frames that this completed."""
        self._unparsed += len(data)
        for frame in frames:
            # A peer that spells a length in more bytes than it needs leaves some over, and loses only speed.
            self._unparsed -= len(_head(len(frame.data))) + _MASK_BYTES + len(frame.data)
            if frame.opcode not in CTRL_OPCODES:
                self._fragmented = not frame.fin
