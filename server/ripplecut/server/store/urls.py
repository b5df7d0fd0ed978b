"""Reading a database's URL, and naming the database in messages."""

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError

from ..errors import StoreError


def parse(text: str) -> URL:
    try:
        url = make_url(text.replace("postgres://", "postgresql://", 1))
    except (ArgumentError, ValueError):
        url = None
    if url is None or url.get_backend_name() not in ("sqlite", "postgresql"):
        raise StoreError("the database URL must be sqlite:///FILE or postgresql://USER@HOST/NAME")
    if url.get_backend_name() == "postgresql":
        return url.set(drivername="postgresql+psycopg")
    if url.database in (None, "", ":memory:"):
        raise StoreError(
            "a database in memory would lose its answers; name a file, as in sqlite:///ripplecut.db"
        )
    return url.set(drivername="sqlite")


def shown(url: URL) -> str:
    """Without the password, which may also be in the query."""
    return url.set(query={}).render_as_string(hide_password=True).replace("+psycopg", "")


def unusable(url: URL, cause: Exception | str) -> StoreError:
    words = str(cause.orig if isinstance(cause, DBAPIError) else cause).strip().partition("\n")[0]
    return StoreError(f"cannot use {shown(url)}: {words}")
