"""Reading an uploaded poll or sheet for a page. Nothing is stored.

The reading runs in a process of its own, which is ended if it takes too long.
"""

from functools import cache, partial
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from ripplecut.client.files import words

from ..sessions import limits
from .errors import RESPONSES
from .file_report import Report, Unreadable, Upload, report
from .guard import READ_PATH
from .uploads import Uploads

router = APIRouter(tags=["files"], responses=RESPONSES)

_BYTES = {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}


@cache
def _readers() -> Uploads:
    return Uploads(limits.WAITING_FILES, limits.FILE_SECONDS, "ripplecut solve", [report.__module__])


@router.post(
    READ_PATH,
    response_model=Report,
    responses={422: {"model": Unreadable, "description": "The file cannot be read, or not until a choice."}},
    openapi_extra={"requestBody": {"required": True, "content": _BYTES}},
)
async def read_file(request: Request, upload: Annotated[Upload, Query()]) -> Response:
    """Read a file of valuations as `ripplecut solve` does, and say how it was read."""
    status, body = await _readers().run(request, partial(report, upload=upload))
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
