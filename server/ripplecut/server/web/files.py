"""Serving files that ship with the package, under a strict content security policy."""

from hashlib import sha256
from pathlib import Path

from fastapi import FastAPI, Request, Response

# `mimetypes` reads the Windows registry, where .js is often text/plain, and browsers then refuse modules.
_MEDIA_TYPES = {
    ".html": "text/html; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".css": "text/css; charset=utf-8",
    ".png": "image/png",
    ".svg": "image/svg+xml",
}

_POLICY = (
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
    "trusted-types 'none'",
)

_HEADERS = {
    "Content-Security-Policy": "; ".join(_POLICY),
    "Cache-Control": "no-cache",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Permissions-Policy": "camera=(), microphone=(), geolocation=()",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def serve_page(app: FastAPI, path: str, content: bytes, suffix: str = ".html") -> None:

    def page(request: Request) -> Response:
        return _respond(request, content, suffix)

    app.add_api_route(path, page, methods=["GET", "HEAD"], include_in_schema=False)


def page_response(html: str, status: int) -> Response:
    return Response(html, status, _HEADERS, _MEDIA_TYPES[".html"])


def serve_folder(app: FastAPI, prefix: str, folder: Path) -> None:
    """Serve the scripts, styles and pictures that are in `folder` now, under `prefix`."""
    # A request only picks from this table, so no path can lead outside the folder.
    files = {f.relative_to(folder).as_posix(): f for f in folder.rglob("*") if f.suffix in _MEDIA_TYPES}

    def static(request: Request, name: str) -> Response:
        if (file := files.get(name)) is None:
            return Response(status_code=404)
        return _respond(request, file.read_bytes(), file.suffix)

    app.add_api_route(prefix + "/{name:path}", static, methods=["GET", "HEAD"], include_in_schema=False)


def _respond(request: Request, content: bytes, suffix: str) -> Response:
    tag = f'"{sha256(content).hexdigest()[:20]}"'
    headers = _HEADERS | {"ETag": tag}
    if tag in request.headers.get("If-None-Match", ""):
        return Response(status_code=304, headers=headers)
    return Response(content, media_type=_MEDIA_TYPES[suffix], headers=headers)
