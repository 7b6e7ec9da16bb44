"""Labels, marks and panels that the figures of traits share."""

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from growthdash.analyses.life_history.traits.fit import Traits
from growthdash.analyses.life_history.traits.summary import TRAIT_NAMES, unit
from growthdash.figures import theme

Trace = dict[str, Any]
UNFLAGGED, FLAGGED = theme.BLUE, theme.RED
NO_FISH = "No fish to show: the sentence above says why."
_MOST_POINTS = 1500


def trait_name(name: str) -> str:
    return TRAIT_NAMES[name].replace("t_mat", "t<sub>mat</sub>")


def trait_title(name: str, exponent: str) -> str:
    raised = re.sub(r"\^\((.+)\)", r"<sup>\1</sup>", unit(name, exponent))
    return f"{trait_name(name)} ({raised})"


def size_title(result: Traits) -> str:
    return "Length (cm)" if result.sizes.are_lengths else "Weight (g)"


def thinned(fish: np.ndarray, most: int = _MOST_POINTS) -> np.ndarray:
    """At most as many of the fish as a browser draws at once, evenly through the file."""
    return fish[:: math.ceil(len(fish) / most) or 1]


def dots(x: ArrayLike, y: ArrayLike, name: str, colour: str, **marker: Any) -> Trace:
    mark = {"color": colour, "size": 6} | marker
    return {
        "x": theme.compact(x),
        "y": theme.compact(y),
        "name": name,
        "mode": "markers",
        "marker": mark,
    }


def band(x: ArrayLike, low: ArrayLike, high: ArrayLike, name: str, colour: str) -> Trace:
    """The region between two lines, where both are known."""
    points = np.array([x, low, high], dtype=float)
    x, low, high = points[:, ~np.isnan(points).any(axis=0)]
    outline = theme.line(np.r_[x, np.flip(x)], np.r_[low, np.flip(high)], name, colour, width=0)
    fill = {"fill": "toself", "fillcolor": theme.translucent(colour, 0.18)}
    return outline | fill | {"hoverinfo": "skip", "showlegend": False}


def joined(x: ArrayLike, y: ArrayLike, name: str, colour: str) -> Trace:
    """A line with a dot at each value, so that a lone one shows too."""
    return theme.line(x, y, name, colour) | {"mode": "lines+markers"}


def panels(
    contents: Sequence[tuple[list[Trace], str, str]], *, x: Trace | None = None, **layout: Any
) -> theme.Figure:
    """Panels of (traces, x title, y title), two to a row. `x` adds to every horizontal axis."""
    traces, listed = [], set()
    for place, (own, x_title, y_title) in enumerate(contents):
        suffix = str(place + 1) if place else ""
        layout[f"xaxis{suffix}"] = {"title": {"text": x_title}} | (x or {})
        layout[f"yaxis{suffix}"] = {"title": {"text": y_title, "font": {"size": 13}}}
        for trace in own:
            shown = trace.get("showlegend", True) and trace["name"] not in listed
            listed |= {trace["name"]} if shown else set()
            axes = {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}", "showlegend": shown}
            traces.append({"legendgroup": trace["name"]} | trace | axes)
    grid = {"rows": math.ceil(len(contents) / 2), "columns": 2, "pattern": "independent"}
    return theme.figure(traces, grid=grid | {"xgap": 0.17, "ygap": 0.32}, **layout)
