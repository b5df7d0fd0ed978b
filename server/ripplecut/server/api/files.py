"""Reading an uploaded poll or sheet for a page. Nothing is stored.

The reading runs in a process of its own, which is ended if it takes too long.
"""

from concurrent.futures.process import BrokenProcessPool
from functools import partial
from typing import Annotated

from fastapi import APIRouter, HTTPException, Query, Request, Response

from ripplecut.client.files import words

from ..errors import Rejected
from ..sessions import limits
from ..sessions.workers import Workers
from .errors import RESPONSES
from .file_report import Report, Unreadable, Upload, report
from .guard import READ_PATH

router = APIRouter(tags=["files"], responses=RESPONSES)

_BYTES = {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}


@router.post(
    READ_PATH,
    response_model=Report,
    responses={422: {"model": Unreadable, "description": "The file cannot be read, or not until a choice."}},
    openapi_extra={"requestBody": {"required": True, "content": _BYTES}},
)
async def read_file(request: Request, upload: Annotated[Upload, Query()]) -> Response:
    """Read a file of valuations as `ripplecut solve` does, and say how it was read."""
    work = partial(report, await request.body(), upload)
    readers: Workers = request.app.state.file_readers
    if readers.load >= limits.WAITING_FILES:
        raise Rejected("unavailable", "too many files are waiting to be read; try again shortly")
    try:
        status, body = await readers.run(work, limits.FILE_SECONDS)
    except BrokenProcessPool:
        cause = f"reading took more than {limits.FILE_SECONDS:g} s here; use `ripplecut solve`"
        raise HTTPException(413, cause) from None
    return Response(body, status, media_type="application/json")


@router.get("/api/v1/files/words")
async def special_words() -> dict[str, list[str]]:
    """The words that head a column of labels, all that are special to the reader, and those also names.

    With these a page tells a plain table, which it reads by itself, from any other.
    """
    return {
        "labels": sorted(words.CELLS | words.THINGS),
        "special": sorted(words.SPECIAL),
        "names": sorted(words.ALSO_NAMES),
    }
