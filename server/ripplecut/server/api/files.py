"""Reading an uploaded poll or sheet for a page. Nothing is stored or logged.

The reading runs in a process of its own, which is ended if it takes too long.
"""

from collections.abc import AsyncIterator
from concurrent.futures.process import BrokenProcessPool
from contextlib import asynccontextmanager
from functools import partial
from typing import Annotated

from fastapi import APIRouter, FastAPI, Query, Request, Response

from ripplecut.client.files.report import Refused, Report, Upload, report

from ..errors import Rejected
from ..sessions import limits
from ..sessions.workers import Workers
from .errors import RESPONSES, problem
from .guard import READ_PATH

_BINARY = {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}


@asynccontextmanager
async def _with_reader(app: FastAPI) -> AsyncIterator[None]:
    yield


router = APIRouter(tags=["files"], responses=RESPONSES)
