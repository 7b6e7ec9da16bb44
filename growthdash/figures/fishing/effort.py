"""A fished stock against effort (Croll 2022, Figs. 6.1 and 6.2), and its lengths."""

import itertools
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from growthdash.analyses.fishing.yields import Fishing
from growthdash.core.fishing.lengths import LengthDistribution
from growthdash.core.fishing.yield_curve import YieldCurve
from growthdash.figures import theme
from growthdash.figures.theme import Figure

EFFORT = "Fishing effort (per year)"
EFFORT_AXIS = {
    "type": "log",
    "tickvals": [0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000],
    "exponentformat": "none",
}
_FROM_ZERO = {"rangemode": "tozero"}
# Scenarios that differ in effort alone share a curve, so each is drawn thinner than the last.
_STROKES = [("solid", 7), ("12px,6px", 4.5), ("5px,5px", 3), ("solid", 1.5)]
_COLOURS = {0.0: theme.BLUE, 1.0: theme.ORANGE}


def yields(result: Fishing) -> Figure:
    """Yield and undersized catch, with each extremum marked."""
    scale = 100 / result.reference_yield
    traces = []
    for curve, name, colour in _curves(result):
        traces += _yield_traces(curve, name, colour, scale)
        undersized = _against_effort(curve, curve.points.undersized * scale, colour, dash="dot")
        traces.append(undersized | {"name": f"Undersized, {name}", "legendgroup": name})
    traces.append(_key("Undersized catch", "dot"))
    return theme.figure(
        traces,
        EFFORT,
        f"Yield (% of {result.reference_name})",
        xaxis=EFFORT_AXIS,
        yaxis=_FROM_ZERO,
        shapes=[theme.guide(x=result.request.effort, label="chosen")],
    )


def mechanisms(result: Fishing) -> Figure:
    """Growth, early mortality, recruitment, spawning biomass and landed length, in panels."""
    titles = [
        "Asymptotic length (mm)",
        "Recruitment<br>(settlers per day)",
        "Natural mortality<br>before landing size",
        "Fishing mortality<br>before landing size",
        "Spawning biomass<br>(× unfished)",
        "Mean landed length (mm)",
    ]
    traces = []
    for curve, name, colour in _curves(result):
        points = curve.points
        spawning = points.spawning_biomass / (points.spawning_biomass[0] or np.nan)
        series = (
            points.asymptotic_length,
            points.settlers,
            points.natural_mortality,
            points.fishing_mortality,
            np.where(spawning > 1e-4, spawning, np.nan),
            points.mean_landed_length,
        )
        for panel, values in enumerate(series):
            axes = {"xaxis": f"x{panel + 1}", "yaxis": f"y{panel + 1}"} if panel else {}
            legend = {"name": name, "legendgroup": name, "showlegend": panel == 0}
            traces.append(_against_effort(curve, values, colour) | axes | legend)
    layout: dict[str, Any] = {"shapes": []}
    for panel, title in enumerate(titles):
        suffix = str(panel + 1) if panel else ""
        column, row = divmod(panel, 2)
        layout[f"xaxis{suffix}"] = {
            "type": "log",
            "dtick": 1,
            "exponentformat": "none",
            "title": {"text": EFFORT if row else ""},
            "domain": [column * 0.375, column * 0.375 + 0.25],
            "anchor": f"y{suffix}",
            "matches": "x" if panel else None,
        }
        layout[f"yaxis{suffix}"] = {
            "title": {"text": title, "font": {"size": 12}},
            "domain": [0, 0.45] if row else [0.55, 1],
            "anchor": f"x{suffix}",
        }
        layout["shapes"].append(theme.guide(x=result.request.effort, axes=suffix))
    layout["yaxis5"] |= {"type": "log", "dtick": 1}
    return theme.figure(traces, **layout)


def lengths(distribution: LengthDistribution, landing_size: float) -> Figure:
    """The stock and its catch by length class."""
    x = distribution.midpoints
    bars = [
        {"type": "bar", "x": theme.compact(x), "y": theme.compact(100 * share), "name": name}
        | {"marker": {"color": colour}}
        for name, share, colour in [
            ("Landed catch", distribution.landed, theme.SKY),
            ("Undersized catch", distribution.undersized, theme.RED),
        ]
    ]
    tallest = max((distribution.landed + distribution.undersized).max(), distribution.stock.max())
    stock = theme.line(x, 100 * distribution.stock, "Stock", theme.GREY, shape="hvh")
    return theme.figure(
        [*bars, stock],
        "Length (mm)",
        "Share of the fish (% per 10 mm)",
        barmode="stack",
        yaxis={"range": [0, 112 * tallest]},
        shapes=[theme.guide(x=landing_size, label="landing size", logarithmic=False)],
    )


def scenarios(results: Mapping[str, Fishing]) -> Figure:
    """Each scenario's yield curve, with a diamond at its chosen effort."""
    traces, title = [], "Yield"
    for (name, result), colour, (dash, width) in zip(
        results.items(), theme.SERIES, itertools.cycle(_STROKES), strict=False
    ):
        scale, present = 100 / result.reference_yield, result.chosen.present
        label, title = theme.plain(name), f"Yield (% of {result.reference_name})"
        line, turns = _yield_traces(result.chosen.curve, label, colour, scale)
        line["line"] |= {"dash": dash, "width": width}
        turns["marker"]["size"] = [size + 2 * width - 6 for size in turns["marker"]["size"]]
        size = 5 + 2.5 * width
        chosen = markers(present.effort, present.landings * scale, colour, "diamond-open", size)
        traces += [line, turns, chosen | {"name": f"Chosen effort, {label}", "legendgroup": label}]
    return theme.figure(traces, EFFORT, title, xaxis=EFFORT_AXIS, yaxis=_FROM_ZERO, showlegend=True)


def markers(x: Any, y: Any, colour: str, symbol: Any, size: Any = 11) -> dict[str, Any]:
    """Points that stay out of the legend."""
    marker = {
        "color": colour,
        "symbol": symbol,
        "size": size,
        "line": {"width": 1.5, "color": colour},
    }
    points = {"x": theme.compact(x), "y": theme.compact(y)}
    return points | {"mode": "markers", "marker": marker, "showlegend": False}


def _curves(result: Fishing) -> Iterator[tuple[YieldCurve, str, str]]:
    for harvest in result.harvests:
        phi = harvest.curve.phi
        yield harvest.curve, f"ϕ = {phi:g}", _COLOURS.get(phi, theme.GREEN)


def _against_effort(curve: YieldCurve, values: Any, colour: str, **style: Any) -> dict[str, Any]:
    """A logarithmic axis has no place for the unfished stock, which comes first."""
    return theme.line(curve.points.effort[1:], values[1:], "", colour, **style) | {
        "showlegend": False
    }


def _yield_traces(curve: YieldCurve, name: str, colour: str, scale: float) -> list[dict[str, Any]]:
    line = _against_effort(curve, curve.points.landings * scale, colour)
    turns = markers(
        [each.effort for each in curve.extrema],
        [each.landings * scale for each in curve.extrema],
        colour,
        [
            "star" if each == curve.optimum else "circle" if each.is_maximum else "circle-open"
            for each in curve.extrema
        ],
        [15 if each == curve.optimum else 9 for each in curve.extrema],
    )
    return [
        line | {"name": name, "legendgroup": name, "showlegend": True},
        turns | {"name": f"Extrema, {name}", "legendgroup": name},
    ]


def _key(name: str, dash: str) -> dict[str, Any]:
    return theme.line([np.nan], [np.nan], name, theme.GREY, dash=dash)
