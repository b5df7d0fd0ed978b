"""Who may do what, and the dependencies through which routes reach the server."""

import math
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, HTTPException, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from ..sessions import tokens
from ..sessions.hub import Hub
from .quota import Quota

_PREVIEW_PART = 0.1  # of a session, whose search may take ten times as long


@dataclass(frozen=True)
class Access:
    admin_key: str | None = None
    public_url: str | None = None
    open: bool = False
    """Anyone who can reach the server may create sessions."""

    @property
    def private(self) -> bool:
        """Whether only programs on this machine are meant to reach the server."""
        return not (self.admin_key or self.open or self.public_url)

    def is_key(self, token: str | None) -> bool:
        return bool(self.admin_key and token and tokens.matches(token, tokens.hashed(self.admin_key)))


# Asynchronous, because FastAPI would send each plain function to a thread.
async def _hub(request: Request) -> Hub:
    hub: Hub = request.app.state.hub
    return hub


async def _access(request: Request) -> Access:
    access: Access = request.app.state.access
    return access


async def _bearer(
    credentials: Annotated[HTTPAuthorizationCredentials | None, Depends(HTTPBearer(auto_error=False))],
) -> str | None:
    return credentials.credentials if credentials else None


TheHub = Annotated[Hub, Depends(_hub)]
TheAccess = Annotated[Access, Depends(_access)]
Bearer = Annotated[str | None, Depends(_bearer)]


async def _base_url(request: Request, access: TheAccess) -> str:
    return (access.public_url or str(request.base_url)).rstrip("/")


BaseUrl = Annotated[str, Depends(_base_url)]


async def require_key_to_create(access: TheAccess, token: Bearer) -> None:
    if access.admin_key and not (access.open or access.is_key(token)):
        raise HTTPException(401, "this server needs its admin key as the bearer token")


async def require_creator(request: Request, access: TheAccess, token: Bearer) -> AsyncIterator[None]:
    """For routes that create a session. Those that strangers create are counted by address."""
    await require_key_to_create(access, token)
    async with counted(request, access, token):
        yield


async def require_previewer(request: Request, access: TheAccess, token: Bearer) -> None:
    """A preview counts whatever becomes of it, since one that is given up has cost work too."""
    await require_key_to_create(access, token)
    if not (access.private or access.is_key(token)):
        _count(request, _PREVIEW_PART, "sessions and previews")


def _count(request: Request, part: float, what: str) -> str:
    """Returns the address that was charged."""
    address = request.client.host if request.client else ""
    if wait := math.ceil(request.app.state.quota.take(address, part)):
        cause = f"too many {what} have been created from your address; try again in {wait} s"
        raise HTTPException(429, cause, {"Retry-After": str(wait)})
    return address


@asynccontextmanager
async def counted(request: Request, access: Access, token: str | None) -> AsyncIterator[None]:
    """Count a new session against its maker's address, unless making it fails."""
    if access.private or access.is_key(token):
        yield
        return
    quota: Quota = request.app.state.quota
    address = _count(request, 1, "sessions")
    try:
        yield
    except Exception:
        quota.give_back(address)
        raise


async def require_admin(access: TheAccess, token: Bearer) -> None:
    """The admin key, or any local program where a private server has none."""
    if access.private or access.is_key(token):
        return
    if access.admin_key:
        raise HTTPException(401, "this needs the admin key as the bearer token")
    raise HTTPException(403, "this needs an admin key: start the server with RIPPLECUT_ADMIN_KEY")
