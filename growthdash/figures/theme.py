"""One look for every figure.

Figures are drawn for white paper, which is how they export; the style sheet recolours their
text for the dark theme. Colours are those of Okabe & Ito (2008), safe for colour-blind readers.
"""

import base64
import html
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

BLUE, ORANGE, GREEN = "#1f83c4", "#e69f00", "#009e73"
RED, PURPLE, SKY, GREY = "#d55e00", "#cc79a7", "#56b4e9", "#8a8f98"
SERIES = [BLUE, ORANGE, GREEN, PURPLE, SKY, RED, GREY]
RESOURCE, JUVENILES, ADULTS = GREEN, ORANGE, BLUE
GROWTH, REPRODUCTION = PURPLE, SKY

Figure = dict[str, Any]

_AXIS = {
    "gridcolor": "rgba(138,143,152,0.2)",
    "linecolor": GREY,
    "showline": True,
    "zeroline": False,
    "automargin": True,
    "exponentformat": "power",
    # The margins make room for every label, so Plotly need not measure each against the edge.
    "ticklabeloverflow": "allow",
    "title": {"standoff": 8},
}
_TEMPLATE = {
    "layout": {
        "font": {"family": "system-ui, sans-serif", "size": 14, "color": "#212529"},
        "colorway": SERIES,
        "paper_bgcolor": "white",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "margin": {"l": 60, "r": 16, "t": 30, "b": 48},
        "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom"},
        "xaxis": _AXIS,
        "yaxis": _AXIS,
    }
}


def figure(traces: list[dict[str, Any]], x: str = "", y: str = "", **layout: Any) -> Figure:
    """A themed figure with axis titles `x` and `y`.

    It is a plain dict because validating a `go.Figure` takes longer than a simulation.
    """
    for axis, title in (("xaxis", x), ("yaxis", y)):
        layout[axis] = {"title": {"text": title}} | layout.get(axis, {})
    for axis in _numeric_axes(traces):
        layout[axis] = {"type": "linear"} | layout.get(axis, {})
    return {"data": traces, "layout": {"template": _TEMPLATE} | layout}


def _numeric_axes(traces: list[dict[str, Any]]) -> set[str]:
    """The axes with `compact` numbers only. Untold, Plotly would try to read each as a date."""
    numeric: dict[str, bool] = {}
    for trace in traces:
        for letter in {"x", "y"} & trace.keys():
            axis = f"{letter}axis{trace.get(f'{letter}axis', letter)[1:]}"
            numeric[axis] = numeric.get(axis, True) and isinstance(trace[letter], dict)
    return {axis for axis, all_numbers in numeric.items() if all_numbers}


def message_figure(text: str) -> Figure:
    """A panel that says why there is nothing to draw."""
    note = {"text": text, "showarrow": False, "xref": "paper", "yref": "paper", "x": 0.5, "y": 0.5}
    return figure([], xaxis={"visible": False}, yaxis={"visible": False}, annotations=[note])


def translucent(colour: str, opacity: float = 0.2) -> str:
    """A `#rrggbb` colour for bands and regions."""
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def plain(text: object) -> str:
    """A user's text, escaped so that Plotly reads no markup or hover template in it."""
    return html.escape(str(text), quote=False).replace("%{", "&#37;{")


def compact(values: ArrayLike) -> dict[str, str]:
    """Numbers as a float32 typed array, a fifth the size of their JSON."""
    raw = np.asarray(values, dtype="<f4").tobytes()
    return {"dtype": "f4", "bdata": base64.b64encode(raw).decode()}


def line(x: ArrayLike, y: ArrayLike, name: str, colour: str, **style: Any) -> dict[str, Any]:
    """A line trace; `style` adds to Plotly's `line` attributes."""
    stroke = {"color": colour, "width": 2.5} | style
    return {"x": compact(x), "y": compact(y), "name": name, "mode": "lines", "line": stroke}


def guide(*, x: float, label: str = "", axes: str = "", logarithmic: bool = True) -> dict[str, Any]:
    """A thin upright line at a chosen value."""
    return {
        "type": "line",
        "visible": x > 0 or not logarithmic,
        "xref": f"x{axes}",
        "yref": f"y{axes} domain",
        "x0": x,
        "x1": x,
        "y0": 0,
        "y1": 1,
        "line": {"color": GREY, "width": 1, "dash": "dash"},
        "label": {"text": label, "textposition": "end", "textangle": 0, "xanchor": "left"}
        | {"yanchor": "top", "font": {"size": 12}},
    }
