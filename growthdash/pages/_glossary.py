"""The terms that a page explains. `assets/glossary.js` finds them in the page's text."""

import functools
import json
import tomllib
from collections.abc import Iterable
from typing import Any

from dash import html

from growthdash.core._options import Number, Option
from growthdash.runtime import settings

EVERYWHERE = "everywhere"


@functools.cache
def sections() -> dict[tuple[str, ...], dict[tuple[str, ...], str]]:
    """The meaning of each term by its spellings, under the pages on which that meaning holds."""
    content = tomllib.loads((settings.DATA / "glossary.toml").read_text(encoding="utf-8"))
    return {
        _parted(pages): {_parted(spellings): meaning for spellings, meaning in entries.items()}
        for pages, entries in content.items()
    }


def terms(page: str, options: Iterable[Option] = ()) -> dict[str, str]:
    """What each spelling means on a page, such as "fishing", that has these options."""
    declared: dict[str, str] = {}
    for each in (option.parameter for option in options if isinstance(option, Number)):
        # A lone letter such as a or n cannot be told from the words around it.
        if "_" in each.symbol or not each.symbol.isascii():
            name = each.name[:1].upper() + each.name[1:]
            declared.setdefault(each.symbol, f"{name}. {each.meaning}")
    return declared | _entries(EVERYWHERE) | _entries(page)


def glossary(page: str, options: Iterable[Option] = ()) -> html.Div:
    """The element from which the browser takes a page's terms."""
    held: dict[str, Any] = {"data-terms": json.dumps(terms(page, options), ensure_ascii=False)}
    return html.Div(id="glossary", hidden=True, **held)


def _entries(page: str) -> dict[str, str]:
    return {
        spelling: meaning
        for pages, entries in sections().items()
        if page in pages
        for spellings, meaning in entries.items()
        for spelling in spellings
    }


def _parted(text: str) -> tuple[str, ...]:
    return tuple(text.split(" | "))
