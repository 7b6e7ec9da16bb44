"""From the manual's Markdown to HTML, with the anchors that GitHub gives the same headings."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from pathlib import Path
from urllib.parse import urlsplit

from markdown_it import MarkdownIt
from markdown_it.token import Token

from growthdash.runtime import settings

_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
# One letter with an index, such as F_MSY or ℓ_J. Longer names, and all code, stay as they are.
_SYMBOL = re.compile(r"(?<!\w)([^\W\d_])_([a-zA-Z0-9ϕζ]{1,3})(?![a-zA-Z0-9_])")
_MARKDOWN.add_render_rule(
    "text",
    lambda _self, tokens, place, *_: _SYMBOL.sub(r"\1<sub>\2</sub>", escape(tokens[place].content)),
)


@dataclass(frozen=True)
class Article:
    """`sections` has the anchor and the text of each main heading below the title."""

    title: str
    sections: list[tuple[str, str]]
    html: str


def render(text: str, folder: Path) -> Article:
    """Links stay relative to `folder`, which is why they work under any prefix."""
    tokens = _MARKDOWN.parse(text)
    headings = list(_anchor_headings(tokens))
    for token in tokens:
        _follow_links(token.children or [], folder)
    html = _MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {})
    # What scrolls sideways on a phone must be within reach of the keyboard.
    html = re.sub(r"<(table|pre)>", r'<\1 tabindex="0">', html)
    sections = [(anchor, words) for tag, anchor, words in headings if tag == "h2"]
    return Article(headings[0][2], sections, html)


def _anchor_headings(tokens: list[Token]) -> Iterator[tuple[str, str, str]]:
    seen: list[str] = []
    for place, token in enumerate(tokens):
        if token.type == "heading_open":
            words = "".join(part.content for part in tokens[place + 1].children or [])
            plain = re.sub(r"[^\w -]", "", words).lower().replace(" ", "-")
            anchor = f"{plain}-{seen.count(plain)}" if plain in seen else plain
            seen.append(plain)
            token.attrSet("id", anchor)
            yield token.tag, anchor, words


def _follow_links(tokens: list[Token], folder: Path) -> None:
    """Lead to pages in place of files. A link to a file outside the manual becomes plain text."""
    tag = "a"
    for token in tokens:
        if token.type == "link_open":
            address = urlsplit(str(token.attrs["href"]))
            target = (folder / address.path).resolve()
            tag = "a" if address.scheme or target.is_relative_to(settings._MANUAL) else "span"
            if tag == "span":
                token.attrs = {}
            elif not address.scheme:
                page = address._replace(path=address.path.removesuffix(".md"))
                token.attrSet("href", page.geturl())
        if token.type in ("link_open", "link_close"):
            token.tag = tag
