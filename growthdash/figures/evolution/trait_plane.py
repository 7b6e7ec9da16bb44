"""Marks that the figures over ϕ and ζ share."""

from typing import Any

import contourpy
import numpy as np
from numpy.typing import ArrayLike

from growthdash.core.parameters import declared
from growthdash.core.population.model import Model
from growthdash.figures import theme

Trace = dict[str, Any]

BARREN = theme.translucent(theme.GREY, 0.4)
LEGEND = {"font": {"size": 11}, "traceorder": "normal", "x": -0.12}
# Traces that carry no numbers of their own, which a table of the figure leaves out.
DECORATION = {"meta": "decoration"}
WHERE = "ϕ = %{x:.2f}, ζ = %{y:.2f}<br>"


def trait_axis(trait: str, title: str = "") -> dict[str, Any]:
    """An axis from 0 to 1, by default titled with the trait's name."""
    p = declared(Model)[trait]
    text = title or f"{p.name.capitalize()} {p.symbol}"
    limits = {"minallowed": -0.005, "maxallowed": 1.005}
    return {"title": {"text": text}, "range": list(limits.values()), "showgrid": False} | limits


def grid(values: np.ndarray) -> dict[str, str]:
    """A compact table of numbers, with gaps where they are not finite."""
    shape = {"shape": "{}, {}".format(*values.shape)}
    return theme.compact(np.where(np.isfinite(values), values, np.nan)) | shape


def heatmap(traits: np.ndarray, values: np.ndarray, name: str, **style: Any) -> Trace:
    """`values` over the same `traits` on both axes."""
    axes = dict.fromkeys("xy", theme.compact(traits))
    return axes | {"type": "heatmap", "name": name, "z": grid(values), "showscale": False} | style


def shading(
    traits: np.ndarray, values: np.ndarray, above: float, name: str, *, outline: float = 0.0
) -> list[Trace]:
    """The region where `values` exceed a level, in grey; no trace if there is none."""
    outliner = contourpy.contour_generator(traits, traits, values, fill_type="ChunkCombinedOffset")
    points, offsets = (part[0] for part in outliner.filled(above, np.inf))
    if points is None:
        return []
    x, y = np.insert(np.asarray(points), np.asarray(offsets, dtype=int)[1:-1], np.nan, axis=0).T
    fill = {"fill": "toself", "fillcolor": BARREN, "hoverinfo": "skip"}
    return [theme.line(x, y, name, theme.GREY, width=outline) | fill]


def level_lines(traits: np.ndarray, values: np.ndarray, levels: ArrayLike) -> np.ndarray:
    """Rows of x and y along which `values` equal one of `levels`, separated by NaN."""
    outliner = contourpy.contour_generator(traits, traits, values, line_type="ChunkCombinedNan")
    lines: list[Any] = [found[0][0] for found in outliner.multi_lines(levels)]
    gap = np.full((1, 2), np.nan)
    return np.vstack([gap, *(part for line in lines if line is not None for part in (line, gap))]).T


def resident_mark(x: float, y: float) -> Trace:
    """The resident, outlined so that it shows on the colour of invaders."""
    mark = markers([x], [y], "Resident", theme.ORANGE, "circle", 10)
    mark["marker"]["line"] = {"color": theme.RED, "width": 2}
    return mark


def markers(x: ArrayLike, y: ArrayLike, name: str, colour: str, symbol: str, size: int) -> Trace:
    """Points that stay whole on the edge of the square."""
    marker = {"color": colour, "symbol": symbol, "size": size, "opacity": 1}
    style = {"mode": "markers", "marker": marker, "cliponaxis": False, "hoverinfo": "skip"}
    return {"x": theme.compact(x), "y": theme.compact(y), "name": name} | style
