"""Markdown as a tree of plain elements. Pages build it node by node, so no markup is ever parsed there."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any
from urllib.parse import unquote

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode

Node = str | dict[str, Any]
"""Text, or `{"tag", "attributes", "children"}`."""

_SCHEMES = ("https://", "http://", "mailto:")


class _Parser(MarkdownIt):
    def validateLink(self, url: str) -> bool:
        return True  # `_nodes` refuses with a reason; the library would leave the brackets in the text


_parser = _Parser("commonmark", {"html": False}).enable(["table", "strikethrough"])


@lru_cache(maxsize=256)
def tree(markdown: str) -> list[Node]:
    """Raw HTML stays text. Raises ValueError for a link that is not to the web or mail."""
    try:
        return _nodes(SyntaxTreeNode(_parser.parse(markdown)))
    except RecursionError:
        raise ValueError("the Markdown nests too deeply") from None


def pictures(nodes: Sequence[Node]) -> Iterator[str]:
    """The files that a text shows, named as it names them."""
    for node in nodes:
        if isinstance(node, dict):
            yield from [node["attributes"]["src"]] if node["tag"] == "img" else pictures(node["children"])


def _nodes(node: SyntaxTreeNode, depth: int = 0) -> list[Node]:
    if depth > 40:
        raise RecursionError
    children = [each for child in node.children for each in _nodes(child, depth + 1)]
    if node.type in ("root", "inline") or node.hidden:
        return children
    tag, attributes = node.tag, {}
    match node.type:
        case "text" | "softbreak":
            return [node.content if node.type == "text" else " "]
        case "image":
            attributes, children = {"src": unquote(str(node.attrs["src"])), "alt": node.content}, []
        case "link":
            if not (href := str(node.attrs["href"])).lower().startswith(_SCHEMES):
                raise ValueError(f"the link {href[:60]!r} must begin with https://, http:// or mailto:")
            attributes = {"href": href, "target": "_blank", "rel": "noopener"}
        case "heading":
            tag = f"h{min(max(int(tag[1]) + 1, 3), 6)}"  # under the page's and the card's own
        case "ordered_list":
            attributes = {"start": str(node.attrs.get("start", 1))}
        case "code_inline" | "code_block" | "fence":
            tag, children = "code" if node.type == "code_inline" else "pre", [node.content]
    return [{"tag": tag, "attributes": attributes, "children": children}]
