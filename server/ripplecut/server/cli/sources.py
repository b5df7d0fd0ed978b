"""Fetching a transcript from a database or from a running server."""

from ripplecut.client import ClientError

from .common import fail


def is_link(source: str) -> bool:
    return "://" in source


def stored_transcript(source: str, database: str) -> bytes:
    """The transcript of a session, given by its id or by its host link."""
    # Each branch imports a large library that the other does without.
    if is_link(source):
        from ripplecut.client import Session

        try:
            return Session(source).transcript()
        except (ClientError, ValueError) as error:
            fail(str(error))
    from ..errors import StoreError
    from ..store import read_transcript

    try:
        return "".join(f"{line}\n" for line in read_transcript(database, source)).encode()
    except StoreError as error:
        fail(str(error))
