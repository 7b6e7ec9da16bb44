"""Regime maps, one-parameter diagrams and roots of the population model."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from growthdash.analyses.population.axis import Axis
from growthdash.analyses.population.branch import Branch
from growthdash.analyses.population.hopf import Spectrum
from growthdash.analyses.population.regime_map import Boundary, RegimeMap
from growthdash.analyses.population.sweep import SweepPoint
from growthdash.core.population.model import RESOURCE_UNIT, Model
from growthdash.core.population.run import Run
from growthdash.figures import theme
from growthdash.figures.population.dynamics import _clock

_QUANTITIES = {
    "resource": (f"Food ({RESOURCE_UNIT})", theme.RESOURCE),
    "juveniles": ("Juveniles (per ml)", theme.JUVENILES),
    "adults": ("Adults (per ml)", theme.ADULTS),
}
_LEGEND = {"font": {"size": 12}, "tracegroupgap": 0, "x": -0.2}
_SMALL = {"font": {"size": 12}, "margin": {"l": 50, "r": 8, "t": 8, "b": 36}, "showlegend": False}
_GUIDE = {"type": "line", "line": {"color": theme.GREY, "width": 1.5}}
_LEFTMOST_ROOT = -0.25


def regime_figure(result: RegimeMap, current: Model) -> theme.Figure:
    """The shaded plane with its three boundaries, and a mark at `current`.

    The mark on show is a shape. While `datarevision` stays the same, Plotly then moves it without
    painting the cells again. An unseen trace has its numbers, and an empty one its legend entry.
    """
    x, y, cells = result.request.x, result.request.y, result.cells
    where = f"{x.parameter.symbol} = %{{x:.3g}}, {y.parameter.symbol} = %{{y:.3g}}<br>"
    regions: list[tuple[str, np.ndarray, ArrayLike, str, str]] = [
        ("Extinct", ~cells.persists, 1.0, theme.GREY, ""),
        ("Stable", cells.persists & ~cells.cycles, 1.0, theme.SKY, ""),
        ("Cycling", cells.cycles, cells.hopf_period, theme.ORANGE, ", from a period of %{z:.1f} d"),
    ]
    traces = [
        {
            "type": "heatmap",
            "name": name,
            **_listed(x=result.x, y=result.y),
            "z": theme.compact(np.where(inside, z, np.nan))
            | {"shape": "{}, {}".format(*inside.shape)},
            "colorscale": [[end, theme.translucent(colour, 0.35)] for end in (0, 1)],
            "showscale": False,
            "showlegend": True,
            "hoverongaps": False,
            "hovertemplate": f"{where}{name}{detail}<extra></extra>",
        }
        for name, inside, z, colour, detail in regions
        if inside.any()
    ]
    hopf = _listed(customdata=result.stability.period) | {
        "hovertemplate": f"{where}Hopf point, period %{{customdata:.1f}} d<extra></extra>",
    }
    across, up = getattr(current, x.key), getattr(current, y.key)
    here = _markers([], [], "Your settings", theme.BLUE, "x") | {"hoverinfo": "skip"}
    cross = {
        "type": "path",
        "path": "M-5,-5L5,5M-5,5L5,-5",
        "line": {"color": theme.BLUE, "width": 4},
        "xsizemode": "pixel",
        "ysizemode": "pixel",
        "xanchor": across,
        "yanchor": up,
    }
    traces += [
        _boundary(result.persistence, "Survival starts", theme.RED, width=4),
        _boundary(result.stability, "Cycles start", theme.GREEN) | hopf,
        _boundary(result.limitation, "Limit shifts", theme.PURPLE, dash="dash")
        | {"hovertemplate": f"{where}Growth and reproduction limit equally<extra></extra>"},
        here | _listed(x=[across], y=[up]) | {"opacity": 0, "showlegend": False},
        here | _listed(x=[np.nan], y=[np.nan]) | {"meta": "decoration"},
    ]
    return theme.figure(
        traces,
        xaxis=_with_rim(_axis(x)),
        yaxis=_with_rim(_axis(y, "<br>")),
        legend=_LEGEND,
        hoverdistance=6,
        shapes=[cross],
        datarevision=result.request.command(),
    )


def branch_figure(
    result: Branch, points: Sequence[SweepPoint], quantity: str, current: Model
) -> theme.Figure:
    """The equilibrium and the extremes of the runs so far, above their periods."""
    title, colour = _QUANTITIES[quantity]
    axis, x, level = result.request.axis, result.values, result.levels[quantity]
    traces = [
        _stretches(x, level, ~result.unstable, "Stable", colour, "solid"),
        _stretches(x, level, result.unstable, "Unstable", colour, "dash"),
        *_runs(points, quantity),
        _markers(
            x[result.branching], level[result.branching], "Survival starts", theme.GREY, "square"
        ),
        _markers(x[result.hopf], level[result.hopf], "Hopf", theme.RED, "diamond"),
        _markers(x[result.hopf], result.hopf_periods, "Hopf period", theme.RED, "diamond")
        | {"yaxis": "y2", "showlegend": False},
    ]
    value = getattr(current, axis.key)
    return theme.figure(
        traces,
        y=title.replace(" (", "<br>("),
        xaxis=_axis(axis) | {"anchor": "y2"},
        yaxis={"domain": [0.32, 1.0]},
        yaxis2={"domain": [0.0, 0.26], "title": {"text": "Period (d)"}, "rangemode": "tozero"},
        shapes=[_GUIDE | {"x0": value, "x1": value, "yref": "paper", "y0": 0, "y1": 1}],
        legend=_LEGEND,
        hoverdistance=-1,
        uirevision=f"{axis} {quantity}",
    )


def roots_figure(result: Spectrum) -> theme.Figure:
    """The roots nearest the imaginary axis, with their conjugates."""
    if not len(result.roots):
        return theme.message_figure("No animals live here,<br>so there is nothing to disturb.")
    shown = result.roots[result.roots[:, 0] >= min(_LEFTMOST_ROOT, result.roots[0, 0])]
    real, imaginary = np.concatenate([shown, shown[shown[:, 1] > 0.0] * [1.0, -1.0]]).T
    grows = real > 0.0
    traces = [
        _markers(real[~grows], imaginary[~grows], "Decaying", theme.BLUE, "circle", 5),
        _markers(real[grows], imaginary[grows], "Growing", theme.RED, "diamond", 8),
    ]
    axis = _GUIDE | {"x0": 0, "x1": 0, "yref": "paper", "y0": 0, "y1": 1}
    return theme.figure(
        traces,
        "Growth of an upset (1/d)",
        "Its frequency<br>(radians/d)",
        shapes=[axis],
        **_SMALL,
    )


def series_figure(run: Run, quantity: str) -> theme.Figure:
    """One quantity through time."""
    title, colour = _QUANTITIES[quantity]
    trace = theme.line(run.time - run.time[0], getattr(run, quantity), title, colour, width=2)
    return theme.figure([trace], _clock(run), title.replace(" (", "<br>("), **_SMALL)


def _axis(axis: Axis, before_unit: str = " ") -> dict[str, Any]:
    p = axis.parameter
    name = "Food supply" if axis.key == "K" else p.name.capitalize()
    title = f"{name} {p.symbol}" + (f"{before_unit}({p.unit})" if p.unit else "")
    scale = math.log10 if axis.logarithmic else float
    shape = {"type": "log", "dtick": "D2", "tickformat": "~g"} if axis.logarithmic else {}
    return {"title": {"text": title}, "range": [scale(p.low), scale(p.high)]} | shape


def _with_rim(axis: dict[str, Any]) -> dict[str, Any]:
    """Room for the whole of a mark at either end."""
    low, high = axis["range"]
    return axis | {"range": [low - 0.02 * (high - low), high + 0.02 * (high - low)]}


def _boundary(boundary: Boundary, name: str, colour: str, **style: Any) -> dict[str, Any]:
    return theme.line([], [], name, colour, **style) | _listed(x=boundary.x, y=boundary.y)


def _listed(**rows: ArrayLike) -> dict[str, Any]:
    """Plotly takes a `compact` row of numbers for new, whatever the `datarevision` says."""
    return {
        key: np.where(np.isnan(row), np.array(None), np.round(row, 8)).tolist()
        for key, row in zip(rows, map(np.asarray, rows.values()), strict=True)
    }


def _markers(
    x: ArrayLike, y: ArrayLike, name: str, colour: str, symbol: str, size: int = 11
) -> dict[str, Any]:
    marker = {"color": colour, "symbol": symbol, "size": size}
    points = {"x": theme.compact(x), "y": theme.compact(y)}
    return points | {"name": name, "mode": "markers", "marker": marker}


def _stretches(
    x: np.ndarray, y: np.ndarray, steps: np.ndarray, name: str, colour: str, dash: str
) -> dict[str, Any]:
    """A line through both ends of the chosen steps, broken elsewhere."""
    touched = np.append(steps, False) | np.append(False, steps)
    gaps = np.flatnonzero(~steps & touched[:-1] & touched[1:]) + 1
    broken = (np.insert(np.where(touched, part, np.nan), gaps, np.nan) for part in (x, y))
    return theme.line(next(broken), next(broken), name, colour, dash=dash) | {"zorder": 1}


def _runs(points: Sequence[SweepPoint], quantity: str) -> list[dict[str, Any]]:
    """Triangles point the way of the sweep, and are hollow where the run has not settled."""
    traces = []
    for rising, way, colour, symbol in (
        (True, "Up", theme.PURPLE, "triangle-right"),
        (False, "Down", theme.SKY, "triangle-left"),
    ):
        for settled in (True, False):
            runs = [p for p in points if p.rising == rising and p.settled == settled]
            name = f"{way} sweep" if settled else f"{way}, not settled"
            style = colour, symbol if settled else f"{symbol}-open", 10 if rising else 6
            values = [p.value for p in runs]
            extremes = np.ravel([p.extremes[quantity] for p in runs])
            periods = _markers(
                values, [p.period or np.nan for p in runs], f"{name}: period", *style
            )
            traces += [
                _markers(np.repeat(values, 2), extremes, name, *style) | {"legendgroup": name},
                periods | {"yaxis": "y2", "showlegend": False, "legendgroup": name},
            ]
    return traces
