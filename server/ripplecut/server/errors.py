"""The server's errors. None of them leaves anything half changed.

RipplecutError
    Refusal           a setting that cannot be used: change it and try again
    Rejected          a move that the rules do not allow: tell whoever made it
        Inconsistent  an answer that contradicts the seat's earlier ones
        Moved         another process drives the session: look for it again
    ProtocolError     a protocol raised, ran too long, or gave what is no query, plan or division
    TranscriptError   input that is no transcript, or none that this release can read
    ReplayError       a transcript that does not hold
    StoreError        the database cannot be used: try again later
    Unknown           (in `studies`) no such study or participant
"""


class RipplecutError(Exception):
    """Catch this for anything that Ripplecut's server raises on purpose."""


class Refusal(RipplecutError, ValueError):
    """These settings cannot be used. Change the one named by `field`."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(field, message)
        self.field, self.message = field, message

    def __str__(self) -> str:
        return self.message


class _Coded(RipplecutError):
    """An error with a code for programs, beside its message for people."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code, self.message = code, message

    def __str__(self) -> str:
        return self.message


class ProtocolError(_Coded):
    """The fault is the protocol's, so its session fails. `code` is the reason that is recorded."""


class StoreError(RipplecutError):
    """The database cannot be used as asked. The message says why, and holds no password."""


class Rejected(_Coded):
    """Tell whoever made the move: `code` is the code on the wire."""


class Inconsistent(Rejected):
    """The seat can answer within `allowed`, or take back one of the answers with the ids `conflicts`."""

    def __init__(self, allowed: tuple[float, float], conflicts: list[int]) -> None:
        earlier = "your earlier answers" if conflicts else "any valuation"
        message = f"that does not fit {earlier}: it must lie between {allowed[0]:.9g} and {allowed[1]:.9g}"
        super().__init__("inconsistent", message)
        self.allowed, self.conflicts = allowed, conflicts


class Moved(Rejected):
    """Look for the session's driver again."""

    def __init__(self) -> None:
        super().__init__("moved", "another process drives the session")


class TranscriptError(RipplecutError, ValueError):
    """The input cannot be read as a transcript, so nothing is known about whether it holds."""


class ReplayError(RipplecutError):
    """The transcript does not hold. `seq` is the first bad event (0 is the header), on line `line`."""

    def __init__(self, seq: int, line: int, cause: str) -> None:
        super().__init__(seq, line, cause)
        self.seq, self.line, self.cause = seq, line, cause

    def __str__(self) -> str:
        where = f"event {self.seq}" if self.seq else "the header"
        return f"{where} (line {self.line}): {self.cause}"
