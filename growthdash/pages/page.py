"""What the dashboard needs to know about a page."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from dash import Dash

from growthdash.core._options import Option

Query = dict[str, list[str]]


@dataclass(frozen=True, kw_only=True)
class Page:
    """`layout` builds the page from its URL's query; `register` adds its callbacks to an app.

    `warm` computes the opening result at start. `options` gives those that the page reads from a
    query. Links between pages of one `family` keep the query, which is how those pages share their
    sliders. A page whose tabs ask questions of their own gives the open one's in `tab_question`.
    """

    path: str
    title: str
    question: str
    layout: Callable[[Query], Any]
    register: Callable[[Dash], None]
    warm: Callable[[], object]
    options: Callable[[Query], Mapping[str, Option]] = lambda _query: {}
    family: str = ""
    tab_question: Callable[[Query], str] = lambda _query: ""
