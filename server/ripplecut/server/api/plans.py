"""A preview's plan. The host carries it from the preview to any process, but only the search may make one."""

import hmac
from base64 import urlsafe_b64decode, urlsafe_b64encode
from typing import TypeVar

import msgspec

from ..errors import Refusal
from ..sessions.hub import Hub
from ..store import records

T = TypeVar("T")


async def signed(hub: Hub, subject: str, plan: object) -> str:
    """The plan as text that holds for this subject alone."""
    return await _with_signature(hub, subject, urlsafe_b64encode(msgspec.json.encode(plan)).decode())


async def opened(hub: Hub, subject: str, plan: str, kind: type[T], named: str) -> T:
    """What `signed` was given. A refusal calls the subject `named`."""
    text = plan.partition(".")[0]
    if not (plan.isascii() and hmac.compare_digest(plan, await _with_signature(hub, subject, text))):
        raise Refusal("plan", f"is not from a preview of {named}")
    return msgspec.json.decode(urlsafe_b64decode(text), type=kind)


async def _with_signature(hub: Hub, subject: str, text: str) -> str:
    key = await hub.database.write(records.key, "plans")
    return f"{text}.{hmac.digest(key, f'{subject} {text}'.encode(), 'sha256').hex()}"
