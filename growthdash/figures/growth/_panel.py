"""A figure of a fit, as the page and Python offer it."""

from collections.abc import Callable
from dataclasses import dataclass

from growthdash.figures.theme import Figure


@dataclass(frozen=True)
class Panel:
    """`key` is in its id on the page, and `name` is what `plot` takes in Python.

    The first panel of a fit is its main one. That and any `wide` one fill the page's width, and
    have their `caption` under them. A wide one is `height` pixels high.
    """

    key: str
    name: str
    title: str
    draw: Callable[[], Figure]
    caption: str = ""
    wide: bool = False
    height: int = 380
