"""Pages that need no script: the guides, and errors."""

from pathlib import Path
from string import Template

_FRAME = Template((Path(__file__).parent / "pages" / "plain.html").read_text(encoding="utf-8"))


def plain_page(title: str, body: str, look: str, home: str) -> str:
    """`title` and `body` are HTML, `look` is a class for the body, and `home` leads to the home page."""
    return _FRAME.substitute(title=title, body=body, look=look, home=home)
