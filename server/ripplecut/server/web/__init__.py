"""The browser pages: static files that use the same public interface as any other client."""

import json
from pathlib import Path

from fastapi import FastAPI

from .. import text
from .files import serve_folder, serve_page
from .guides import add_guides
from .mishaps import ReadableErrors
from .qr import qr_code

__all__ = ["ReadableErrors", "add_pages"]

_HERE = Path(__file__).parent
_SCRIPTS = {"/": "create"} | {f"/{name}": name for name in ("group", "join", "host", "replay", "mail")}


def add_pages(app: FastAPI) -> None:
    """Serve the pages, their files under /static, the guides, and the QR codes that they show."""
    shell = (_HERE / "pages" / "shell.html").read_bytes()
    for path, script in _SCRIPTS.items():
        serve_page(app, path, shell.replace(b"{page}", script.encode()))
    for path, script in (("/study", "participant"), ("/monitor", "monitor")):
        page = shell.replace(b"style.css", b"study/study.css")
        serve_page(app, path, page.replace(b"pages/{page}", f"study/{script}".encode()))
    # As a script: not all browsers can import JSON, and fetching it would hold up each page.
    catalogues = json.dumps({each: text.catalogue(each) for each in text.languages()}, ensure_ascii=False)
    serve_page(app, "/static/lib/catalogues.js", f"export const CATALOGUES = {catalogues};".encode(), ".js")
    serve_folder(app, "/static", _HERE / "static")
    add_guides(app)
    app.add_api_route("/qr", qr_code, methods=["POST"], include_in_schema=False)
