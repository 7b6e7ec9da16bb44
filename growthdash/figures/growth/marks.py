"""Marks that the figures of curves and of cohorts share."""

from typing import Any

import numpy as np

from growthdash.analyses.growth.scatter import Scatter
from growthdash.figures import theme

Trace = dict[str, Any]

AGE = "Age (years)"
ZERO_LINE = {"zeroline": True, "zerolinecolor": theme.GREY, "zerolinewidth": 2}


def band(
    x: np.ndarray, low: np.ndarray, high: np.ndarray, name: str, colour: str, opacity: float
) -> list[Trace]:
    """A shaded range, broken wherever an edge is missing. Its traces share a legend entry."""
    known = np.flatnonzero(np.isfinite(low) & np.isfinite(high))
    runs = np.split(known, np.flatnonzero(np.diff(known) > 1) + 1) if known.size else []
    shade = theme.translucent(colour, opacity)
    traces: list[Trace] = []
    for run in runs:
        # A lone value would have no width.
        across = x[run] if run.size > 1 else x[run] + np.array([-0.2, 0.2])
        lower, upper = (np.broadcast_to(edge[run], across.shape) for edge in (low, high))
        outline = theme.line(np.r_[across, across[::-1]], np.r_[lower, upper[::-1]], name, shade)
        outline["line"]["width"] = 0
        style = {"fill": "toself", "fillcolor": shade, "hoverinfo": "skip"}
        traces.append(outline | style | {"legendgroup": name, "showlegend": not traces})
    return traces


def as_group(traces: list[Trace], name: str) -> list[Trace]:
    """Put traces under the legend entry of the group `name`."""
    return [trace | {"legendgroup": name, "showlegend": False} for trace in traces]


def dots(points: Scatter, y: np.ndarray, name: str, colour: str) -> Trace:
    """One dot for each point, with an area that grows with its number of fish."""
    size = 6 + 10 * np.sqrt(np.maximum(points.fish - 1, 0) / max(points.fish.max() - 1, 20))
    near = "near " if points.binned else "at "
    bars = {}
    if points.spread is not None:
        near = "with a mean of "
        if y is points.length:
            bars["error_y"] = {"array": theme.compact(points.spread), "color": colour, "width": 3}
    return bars | {
        "x": theme.compact(points.age),
        "y": theme.compact(y),
        "customdata": theme.compact(points.fish),
        "name": name,
        "mode": "markers",
        "marker": {
            "color": theme.translucent(colour, 0.7 if points.fish.sum() < 1000 else 0.4),
            "opacity": 1,
            "size": theme.compact(size),
            "line": {"width": 0},
        },
        "hovertemplate": "%{customdata:,.5~g} fish " + near + "%{y:.4~g}, age %{x:.3~g}",
    }


def residual_map(
    years: np.ndarray, ages: np.ndarray, residual: np.ndarray, unit: str, age_title: str = AGE
) -> theme.Figure:
    """Observed minus predicted mean length, indexed [year, age]. Cohorts run along diagonals."""
    known = np.abs(residual[np.isfinite(residual)])
    # A few cells with one fish would otherwise wash out the rest.
    limit = float(np.quantile(known, 0.97)) if known.size else 0.0
    tiles = {
        "type": "heatmap",
        "name": f"Observed minus predicted ({unit})",
        "x": years.tolist(),
        "y": ages.tolist(),
        "z": residual.T.round(4).tolist(),
        "zmin": -(limit or 1),
        "zmax": limit or 1,
        "colorscale": [[0, theme.RED], [0.5, "#e4e4e4"], [1, theme.BLUE]],
        "colorbar": {"title": {"text": f"Residual ({unit})", "side": "right"}, "thickness": 12},
        "hoverongaps": False,
        "hovertemplate": "%{x}, age %{y}: %{z:+.3~g}<extra></extra>",
    }
    axes = {"xaxis": whole_numbers(years), "yaxis": whole_numbers(ages)}
    return theme.figure([tiles], "Year", age_title, **axes)


def whole_numbers(values: np.ndarray) -> dict[str, Any]:
    """An axis of years or age classes, without ticks between them."""
    return {"tickformat": "d"} | ({"dtick": 1} if np.ptp(values) < 8 else {})
