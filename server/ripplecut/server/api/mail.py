"""Leaving an email address, confirming it, stopping mail, and getting a lost link back.

No reply holds an address: a host who handed out the seats' links could use them to read it.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Request
from pydantic import AfterValidator, BaseModel, Field

from ..inputs import Input
from ..mail import addresses, mailboxes, stopping
from ..mail.addresses import Owner
from ..mail.pages import Page
from ..sessions import tokens
from ..store import links, records
from .access import Bearer, TheHub
from .errors import RESPONSES
from .quota import Quota
from .sessions import Hosted, OwnToken

router = APIRouter(tags=["mail"], responses=RESPONSES)

_REQUESTS_A_CLIENT = 200
"""Of those that cause a mail: enough for a class behind one router, and too few to write to a list."""


@dataclass(frozen=True)
class Mailing:
    """It is in the app's state where the server sends mail."""

    base_url: str
    """The operator's, never a request's: a forged Host header would lead the links in mails elsewhere."""
    quota: Quota = field(default_factory=lambda: Quota(_REQUESTS_A_CLIENT))


class MailInfo(BaseModel):
    enabled: bool


class Address(Input):
    address: Annotated[str, Field(strict=True, max_length=1000), AfterValidator(mailboxes.checked)]


class AddressState(BaseModel):
    state: addresses.State


class Asked(BaseModel):
    title: str
    name: str | None = Field(description="The seat's; null for the host.")


class Confirmed(BaseModel):
    url: str = Field(description="A link to the person's own page.")


async def _mailing(request: Request) -> Mailing:
    mailing: Mailing | None = request.app.state.mailing
    if mailing is None:
        raise HTTPException(409, "this server sends no email: its operator has given it no mail server")
    return mailing


Sending = Annotated[Mailing, Depends(_mailing)]


def _count(request: Request, mailing: Mailing) -> None:
    if wait := mailing.quota.take(request.client.host if request.client else ""):
        raise _too_many("too many emails have been asked for from your network", wait)


def _too_many(cause: str, seconds: float) -> HTTPException:
    unit, size = next(each for each in (("days", 86400), ("hours", 3600), ("s", 0)) if seconds > 2 * each[1])
    when = f"{math.ceil(seconds / (size or 1))} {unit}"
    return HTTPException(429, f"{cause}; try again in {when}", {"Retry-After": str(math.ceil(seconds))})


async def _as_seat(hub: TheHub, token: Bearer) -> Owner:
    if (seat := await hub.database.read(records.seat_by_token, tokens.hashed(token or ""))) is None:
        raise HTTPException(401, "this token belongs to no seat: the link is wrong, reissued or deleted")
    return Owner(seat["session_id"], seat["position"], tokens.hashed(tokens.bare(token or "")))


async def _as_host(stored: Hosted, token: OwnToken) -> Owner:
    if token is None:
        raise HTTPException(403, "an address needs the session's host token, not the admin key")
    return Owner(stored[0]["id"], links.HOST, tokens.hashed(token))


def _add_routes(path: str, who: str, identify: Callable[..., Any]) -> None:
    caller = Depends(identify)

    @router.get(path, name=f"read_{who}_address")
    async def read_address(owner: Annotated[Owner, caller], hub: TheHub) -> AddressState:
        """Whether the caller has left an address, and confirmed it."""
        return AddressState(state=await hub.database.read(addresses.state, owner))

    @router.put(path, name=f"leave_{who}_address")
    async def leave_address(
        body: Address, owner: Annotated[Owner, caller], hub: TheHub, mailing: Sending, request: Request
    ) -> AddressState:
        """Mail this address a link that confirms it. It replaces any other."""
        _count(request, mailing)
        if wait := await hub.database.write(addresses.leave, owner, body.address):
            raise _too_many("this address has been asked to confirm too often, or has declined", wait)
        return await read_address(owner, hub)

    @router.delete(path, name=f"remove_{who}_address")
    async def remove_address(owner: Annotated[Owner, caller], hub: TheHub) -> AddressState:
        """Remove the address, and end the links that were mailed to it, but for the caller's own."""
        await hub.database.write(addresses.remove, owner)
        await hub.database.scrub()
        return AddressState(state="none")


_add_routes("/api/v1/seat/mail", "seat", _as_seat)
_add_routes("/api/v1/sessions/{id}/mail", "host", _as_host)


@router.get("/api/v1/mail")
async def read_mail(request: Request) -> MailInfo:
    """Whether this server sends email."""
    return MailInfo(enabled=request.app.state.mailing is not None)


def _found(page: Page | None) -> Page:
    if page is None:
        raise HTTPException(401, "this token confirms nothing: the link is wrong or old, or its address gone")
    return page


@router.get("/api/v1/mail/confirmation")
async def read_confirmation(hub: TheHub, token: Bearer) -> Asked:
    """What the token from a confirmation mail is for. Looking confirms nothing."""
    page = _found(await hub.database.read(addresses.asked, token or ""))
    return Asked(title=page.session["title"], name=page.name)


@router.post("/api/v1/mail/confirmation")
async def confirm_address(hub: TheHub, token: Bearer, mailing: Sending) -> Confirmed:
    """Confirm the address that this token was mailed to."""
    page = _found(await hub.database.write(addresses.confirm, token or ""))
    return Confirmed(url=page.url(mailing.base_url))


@router.post("/api/v1/mail/lost", status_code=204)
async def send_lost_links(body: Address, hub: TheHub, mailing: Sending, request: Request) -> None:
    """Mail a confirmed address its links. The reply is the same for any other address."""
    _count(request, mailing)
    await hub.database.write(addresses.ask_for_links, body.address)


# Mail programs post to the link in `List-Unsubscribe` as it stands (RFC 8058). A browser gets a page there.
@router.post("/mail")
async def stop_mail(stop: str, hub: TheHub) -> AddressState:
    """Remove the address that this token was mailed to, from every session."""
    if not await hub.database.write(stopping.stop, stop):
        raise HTTPException(404, "this link is incomplete: open it again from the email")
    await hub.database.scrub()
    return AddressState(state="none")
