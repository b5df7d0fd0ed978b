"""The transcript format: JSON Lines, each line chained to the one before by SHA-256."""

import codecs
import json
import time
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from hashlib import sha256
from typing import Any

import msgspec
from pydantic import ValidationError

from ..errors import ReplayError, TranscriptError
from .events import TYPES, Event
from .faults import describe
from .options import LISTED_APART, UNKNOWN_FIELD
from .settings import Settings

FORMAT = "ripplecut-transcript"
VERSION = 1

Record = dict[str, Any]

_HEADER_FIELDS = ("format", "version", "session", "created", "protocol_version", "hash")
_LINE_FIELDS = ("seq", "time", "hash")
_EVENT_TYPES = {name: kind for kind, name in TYPES.items()}

# The hash covers a line's values, not its spelling, so spacing, key order and line ends may change.
_canonical = json.JSONEncoder(
    sort_keys=True, separators=(",", ":"), ensure_ascii=False, allow_nan=False
).encode
_sorted = msgspec.json.Encoder(order="sorted").encode
_records: msgspec.json.Decoder[Record] = msgspec.json.Decoder(Record)


def link(previous: str, record: Record) -> str:
    """The hash of a record (without its own `hash`) that follows the hash `previous`."""
    return sha256((previous + _canonical(record)).encode()).hexdigest()


def quick_link(previous: str, record: Record) -> str:
    """`link` at several times the speed, for a record with no float above 1."""
    text = _sorted(record).decode()
    # The two encoders differ on tiny numbers and on NaN, and are not trusted to agree on escapes.
    if "e-" in text or "0.0000" in text or "null" in text or "\\" in text:
        return link(previous, record)
    return sha256((previous + text).encode()).hexdigest()


def now() -> str:
    seconds, milliseconds = divmod(time.time_ns() // 1_000_000, 1000)
    return f"{_to_the_second(seconds)}.{milliseconds:03}Z"


@lru_cache(maxsize=1)
def _to_the_second(seconds: int) -> str:
    return time.strftime("%Y-%m-%dT%H:%M:%S", time.gmtime(seconds))


class Chain:
    """The growing end of a transcript. `digest` stands for every line so far."""

    def __init__(self, seq: int = 0, digest: str = "") -> None:
        self.seq, self.digest = seq, digest

    def begin(self, session: str, settings: Settings) -> str:
        """The header line."""
        header = {"format": FORMAT, "version": VERSION, "session": session, "created": now()}
        return self._seal(
            header | {"protocol_version": max(settings.protocol_versions())} | settings.public()
        )

    def extend(self, event: Event) -> str:
        """The next event's line."""
        record = {"seq": self.seq + 1, "time": now(), **msgspec.to_builtins(event)}
        line = self._seal(record, quick_link if record["type"] in ("answer", "ask") else link)
        self.seq += 1
        return line

    def _seal(self, record: Record, link: Callable[[str, Record], str] = link) -> str:
        record["hash"] = self.digest = link(self.digest, record)
        return msgspec.json.encode(record).decode()


def parse(line: str) -> Record:
    """Raises ValueError unless the line is a JSON object."""
    try:
        return _records.decode(line)
    except (msgspec.DecodeError, RecursionError) as error:
        raise ValueError(str(error)) from None


def event_of(record: Record) -> Event:
    """Raises `msgspec.ValidationError` for a type or a field that this release does not know."""
    # Naming the class spares msgspec the study of the whole union for each line.
    kind = _EVENT_TYPES.get(str(record.get("type")), Event)
    event: Event = msgspec.convert({key: record[key] for key in record if key not in _LINE_FIELDS}, kind)
    return event


def settings_of(header: Record) -> Settings:
    """Read without the protocol, which need not be installed."""
    given = {key: header[key] for key in header if key not in _HEADER_FIELDS}
    return Settings.model_validate(given, context={"recorded": True})


def decode(data: bytes) -> list[str]:
    """The lines of a transcript file, also after an editor or a shell has re-encoded it."""
    encoding = json.detect_encoding(data)
    try:
        # A file cut short may end inside a character; the line that it belongs to is reported later.
        text = codecs.getincrementaldecoder(encoding)().decode(data)
    except UnicodeError:
        raise TranscriptError(f"not a transcript: the text is not valid {encoding.upper()}") from None
    return text.replace("\r\n", "\n").replace("\r", "\n").split("\n")


def read(lines: Iterable[str]) -> Iterator[tuple[int, Record]]:
    """The header and then each event, with its line number, as long as the chain holds."""
    digest, seq = "", 0
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        try:
            record = parse(line)
        except ValueError as error:
            if not seq:
                raise TranscriptError(f"not a transcript: line {number} is not a JSON object") from None
            raise ReplayError(seq, number, f"it is damaged or cut short ({error})") from None
        if not seq:
            _check_format(record)
        elif record.get("seq") != seq:
            found = f"{record.get('seq')!r:.20}"
            raise ReplayError(seq, number, f"it was dropped or moved: event {found} stands in its place")
        digest = link(digest, {key: value for key, value in record.items() if key != "hash"})
        if record.get("hash") != digest:
            raise ReplayError(seq, number, "it was edited: its hash does not match")
        yield number, record
        seq += 1
    if not seq:
        raise TranscriptError("not a transcript: it is empty")


def checked_settings(header: Record, line: int) -> Settings:
    # A setting that is not understood could change what the shares mean.
    if unknown := header.keys() - {*_HEADER_FIELDS, *Settings.model_fields, *LISTED_APART}:
        raise TranscriptError(f"this release does not know the setting {min(unknown)!r:.80}")
    if type(header.get("protocol_version")) is not int or "protocol" not in header:
        raise ReplayError(0, line, "it does not name the protocol and its version")
    try:
        return settings_of(header)
    except ValidationError as error:
        field, cause = describe(error)
        if cause == UNKNOWN_FIELD:
            raise TranscriptError(f"this release does not know the setting {field!r}") from None
        raise ReplayError(0, line, f"{field}: {cause}") from None


def _check_format(header: Record) -> None:
    if header.get("format") != FORMAT:
        raise TranscriptError(f'not a transcript: the first line lacks "format": "{FORMAT}"')
    if (version := header.get("version")) != VERSION:
        raise TranscriptError(f"this release reads transcript version {VERSION}, not {version!r:.20}")
