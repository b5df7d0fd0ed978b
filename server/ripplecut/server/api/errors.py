"""Every refusal has one shape: a code, the field at fault if there is one, and the cause."""

import logging
from typing import Any

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from pydantic import BaseModel, ConfigDict
from starlette.exceptions import HTTPException

from ..errors import Refusal, Rejected, StoreError
from ..logic.faults import describe_first

_CODES = {
    401: "unauthorized",
    403: "forbidden",
    404: "not_found",
    405: "not_allowed",
    409: "conflict",
    429: "rate_limited",
}
_STATUSES = {"unavailable": 503, "bad_token": 404, "bad_message": 422}

log = logging.getLogger(__name__)


class ErrorBody(BaseModel):
    __qualname__ = "Problem"  # its name in the OpenAPI schema, which generated clients depend on
    model_config = ConfigDict(model_title_generator=lambda model: model.__qualname__)

    code: str
    message: str
    field: str | None = None


RESPONSES: dict[int | str, dict[str, Any]] = {
    "4XX": {"model": ErrorBody, "description": "The request is refused, and nothing has changed."},
    422: {"model": ErrorBody, "description": "A field is wrong, and nothing has changed."},
    503: {"model": ErrorBody, "description": "The server is full or cannot reach its database."},
}


def error_response(status: int, code: str, message: str, field: str | None = None) -> JSONResponse:
    headers = {401: {"WWW-Authenticate": "Bearer"}, 503: {"Retry-After": "2"}}.get(status)
    # A field's name comes from the request, and may hold what UTF-8 cannot.
    body = {"code": code, "message": message, "field": field}
    safe = {key: text and text.encode(errors="replace").decode() for key, text in body.items()}
    return JSONResponse(safe, status, headers)


def add_handlers(app: FastAPI) -> None:
    @app.exception_handler(RequestValidationError)
    async def invalid(_: Request, error: RequestValidationError) -> JSONResponse:
        first = error.errors()[0]
        if first["type"] == "json_invalid":
            cause = f"the body is not JSON: {first['ctx']['error']} at character {first['loc'][-1]}"
            return error_response(400, "bad_request", cause, "body")
        if isinstance(error.body, bytes):
            return error_response(
                415, "bad_request", "send JSON, with Content-Type: application/json", "body"
            )
        field, cause = describe_first([fault | {"loc": fault["loc"][1:]} for fault in error.errors()])
        return await refused(_, Refusal(field or "body", cause))

    @app.exception_handler(Refusal)
    async def refused(_: Request, error: Refusal) -> JSONResponse:
        return error_response(422, "bad_request", f"{error.field}: {error}", error.field)

    @app.exception_handler(Rejected)
    async def rejected(_: Request, error: Rejected) -> JSONResponse:
        return error_response(_STATUSES.get(error.code, 409), error.code, error.message)

    @app.exception_handler(StoreError)
    async def unavailable(_: Request, error: StoreError) -> JSONResponse:
        log.warning("%s", error)
        return error_response(503, "unavailable", "the server cannot use its database; try again shortly")

    @app.exception_handler(HTTPException)
    async def plain(_: Request, error: HTTPException) -> JSONResponse:
        response = error_response(
            error.status_code, _CODES.get(error.status_code, "bad_request"), str(error.detail)
        )
        response.headers.update(error.headers or {})
        return response
