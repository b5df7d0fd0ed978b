"""The HTTP interface."""

from fastapi import FastAPI

from ..sessions.workers import Workers
from ..studies.storage import Unknown
from . import calendars, errors, files, groups, seat, service, sessions, studies, study_participants


def add_api(app: FastAPI) -> None:
    errors.add_handlers(app)
    app.add_exception_handler(Unknown, studies.unknown)
    app.state.file_readers = Workers(1)
    for part in (service, files, sessions, seat, groups, calendars, studies, study_participants):
        app.include_router(part.router)
