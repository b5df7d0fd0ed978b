"""The HTTP interface."""

from fastapi import FastAPI

from ..studies.storage import Unknown
from . import (
    calendars,
    errors,
    files,
    groups,
    mail,
    periods,
    replans,
    replays,
    sealing,
    seat,
    service,
    sessions,
    studies,
    study_participants,
)


def add_api(app: FastAPI) -> None:
    errors.add_handlers(app)
    app.add_exception_handler(Unknown, studies.unknown)
    for part in (
        service,
        files,
        sessions,
        replans,
        replays,
        periods,
        mail,
        seat,
        sealing,
        groups,
        calendars,
        studies,
        study_participants,
    ):
        app.include_router(part.router)
