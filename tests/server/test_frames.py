"""The short cuts for websocket frames, held to what the `websockets` library does with the same bytes."""

from itertools import accumulate, pairwise

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from websockets.frames import Frame, Opcode
from websockets.protocol import OPEN
from websockets.server import ServerProtocol

from ripplecut.server.transport.frames import Shortcut, text_frame

SIZES = [0, 1, 2, 5, 124, 125, 126, 127, 65_535, 65_536]


def masked(opcode, payload, fin=True):
    return Frame(opcode, payload, fin).serialize(mask=True)


WHOLE, PING = masked(Opcode.TEXT, b"\0whole"), masked(Opcode.PING, b"")
FIRST, LAST = masked(Opcode.TEXT, b"", fin=False), masked(Opcode.CONT, b"last")
PADDED_LENGTH = b"\x81\xfe\x00\x01\0\0\0\0x"
# With a mask of zeros, the payload of this frame is itself a frame.
NESTED = [bytes([0x81, 0x80 | len(WHOLE), 0, 0, 0, 0]), WHOLE]
UNMASKED, RESERVED_BIT = b"\x81\x05hello", b"\xc1" + WHOLE[1:]

FRAMES = st.one_of(
    st.builds(masked, st.sampled_from([Opcode.TEXT, Opcode.BINARY]), st.binary(max_size=130)),
    st.sampled_from(SIZES).map(lambda size: masked(Opcode.TEXT, b"x" * size)),
    st.sampled_from([WHOLE, PING, FIRST, LAST, FIRST + LAST, PADDED_LENGTH, UNMASKED, RESERVED_BIT]),
)


@st.composite
def reads(draw):
    """Frames as a socket may deliver them: mostly one at a time, but also joined and split."""
    frames = draw(st.lists(FRAMES, min_size=1, max_size=8))
    stream, ends = b"".join(frames), set(accumulate(map(len, frames)))
    cuts = ends - draw(st.sets(st.sampled_from(sorted(ends)), max_size=2))
    cuts |= draw(st.sets(st.integers(0, len(stream)), max_size=2))
    return [stream[start:end] for start, end in pairwise(sorted({0, *cuts, len(stream)}))]


def received(parts, shortcut=None):
    """The frames up to the first fault, whether there was one, and how many took the short cut."""
    library, found, quick = ServerProtocol(state=OPEN), [], 0
    for data in parts:
        if library.state is not OPEN:
            break
        if shortcut and (message := shortcut.message(data)):
            found.append(Frame(Opcode.TEXT, message))
            quick += 1
            continue
        library.receive_data(data)
        found += (frames := library.events_received())
        if shortcut:
            shortcut.parsed(data, frames)
    return found, library.state, quick


@given(reads())
@example(NESTED)
@example([FIRST, WHOLE])
@example([FIRST, PING, WHOLE])
@example([PADDED_LENGTH, *NESTED])
def test_the_short_cut_reads_what_the_library_reads(parts):
    assert received(parts, Shortcut())[:2] == received(parts)[:2]


@pytest.mark.parametrize("size", SIZES)
def test_the_short_cut_is_taken_again_after_other_frames(size):
    other = masked(Opcode.BINARY, b"x" * size)
    assert received([WHOLE, other[:3], other[3:], FIRST, PING, LAST, WHOLE], Shortcut())[2] == 2


@pytest.mark.parametrize("size", SIZES)
def test_a_message_is_framed_as_the_library_frames_it(size):
    assert text_frame(b"x" * size) == Frame(Opcode.TEXT, b"x" * size).serialize(mask=False)
