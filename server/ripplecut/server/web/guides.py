"""The guides for hosts, from the Markdown of the manual, so that a server with no internet has them too."""

from pathlib import Path

from fastapi import FastAPI
from markdown_it import MarkdownIt

from .files import serve_folder, serve_page
from .plain import plain_page

_HERE = Path(__file__).parent


def add_guides(app: FastAPI) -> None:
    """Serve each guide at /guides/NAME, and their pictures beside them."""
    # A wheel has its own copy of docs/guides. An editable install reads the original.
    packed = _HERE / "pages" / "guides"
    folder = packed if packed.is_dir() else _HERE.parents[3] / "docs" / "guides"
    for file in folder.glob("*.md"):
        # A guide links to nothing but other guides, whose addresses have no suffix.
        text = file.read_text(encoding="utf-8").replace(".md)", ")")
        title = text.partition("\n")[0].removeprefix("# ")
        page = plain_page(title, MarkdownIt().render(text), "guide", home="../")
        serve_page(app, f"/guides/{file.stem}", page.encode())
    serve_folder(app, "/guides/pictures", folder / "pictures")
