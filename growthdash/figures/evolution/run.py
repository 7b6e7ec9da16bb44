"""A simulation of evolution: the trait distribution, with the traits and resource beside it."""

import dataclasses
import math
from typing import Any

import numpy as np

from growthdash.analyses.evolution.run import Evolution
from growthdash.core.evolution.course import Course, Distribution
from growthdash.core.evolution.landscape import Landscape
from growthdash.core.population.model import RESOURCE_UNIT
from growthdash.core.population.run import Floats
from growthdash.figures import theme
from growthdash.figures.evolution import trait_plane
from growthdash.figures.evolution.landscape import flat_isoclines
from growthdash.figures.evolution.trait_plane import Trace, trait_axis
from growthdash.figures.player import player

_MOST_POINTS = 500
_DECADES = 6
_MARGIN = 0.03
_TRAITS = {"phi": ("ϕ", theme.BLUE), "zeta": ("ζ", theme.RED)}
_ON_TRAITS, _ON_RESOURCE = {"xaxis": "x2", "yaxis": "y2"}, {"xaxis": "x2", "yaxis": "y3"}
_ASIDE = {"showlegend": False, "hoverinfo": "skip"}


def mean_path(course: Course) -> dict[str, list[float]]:
    """Mean traits and resource to draw over the landscape, closest where evolution is quick."""
    last = np.count_nonzero(course.animals) - 1
    kept = np.unique(np.rint(last * np.linspace(0.0, 1.0, _MOST_POINTS * (last >= 0)) ** 2))
    return {
        key: getattr(course, key)[kept.astype(int)].round(6).tolist()
        for key in ("phi", "zeta", "resource")
    }


def evolution_figure(result: Evolution, land: Landscape, *, playable: bool) -> theme.Figure:
    """The latest distribution. If `playable`, the earlier ones are its frames."""
    if not result.frames:
        return theme.message_figure("The resident dies out, so nothing evolves.")
    course, step = _binned(result.course), result.request.mutation.mutation_step
    path = mean_path(result.course)
    moments = result.frames[0 if playable else -1 :]
    clouds = [_cloud(frame, step) for frame in moments]
    traces = [
        clouds[-1] | _heat_style(),
        *(line | _ASIDE for line in flat_isoclines(land)),
        theme.line(path["phi"], path["zeta"], "Simulated mean", theme.SKY) | {"hoverinfo": "skip"},
        *_series(course, land),
        *(_deeper(result.deeper) if result.deeper else ()),
    ]
    small = {"font": {"size": 13}}
    beside = {"anchor": "x2", "side": "right"}  # on a phone, the colour bar fills the middle
    layout: dict[str, Any] = {
        "xaxis": trait_axis("phi") | {"domain": [0, 0.42], "range": _reach(result, "phi")},
        "yaxis": trait_axis("zeta") | {"range": _reach(result, "zeta")},
        "xaxis2": {
            "title": {"text": "Days of evolution"},
            "domain": [0.63, 1],
            "anchor": "y3",
            "range": [0, max(result.request.days, result.course.time[-1])],
            "tickformat": ",",
            "nticks": 4,
        },
        "yaxis2": {"title": small | {"text": "Trait value"}, "domain": [0.54, 1]} | beside,
        "yaxis3": {
            "title": small | {"text": f"Food<br>({RESOURCE_UNIT})"},
            "domain": [0, 0.46],
            "tickformat": ".4~g",
        }
        | beside,
        "shapes": [_day_mark(moments[-1])],
        "legend": trait_plane.LEGEND | {"x": 0},
    }
    if not playable:
        # Room for the player, so that nothing moves when it appears.
        return theme.figure(traces, margin={"b": 140}, **layout)
    # A frame must hold no line. Plotly would first draw the lines alone, and the cloud would be
    # missing until it has redrawn: on a busy computer, most of the time.
    frames = [
        {"name": str(index), "data": [cloud], "layout": {"shapes": [_day_mark(moment)]}}
        for index, (cloud, moment) in enumerate(zip(clouds, moments, strict=True))
    ]
    controls = player([f"{frame.time:,.0f}" for frame in result.frames], active=len(frames) - 1)
    return theme.figure(traces, margin={"b": 140}, **layout, **controls) | {"frames": frames}


def _cloud(frame: Distribution, step: float) -> Trace:
    """The shares on the lattice, in an empty border that gives lone cells a width."""
    axes, cells = [], []
    for values in (frame.phi, frame.zeta):
        cells.append(np.rint((values - values.min()) / step).astype(int) + 1)
        axes.append(theme.compact(values.min() + step * np.arange(-1, cells[-1].max() + 1)))
    shares = np.full((cells[1].max() + 2, cells[0].max() + 2), np.nan)
    shares[cells[1], cells[0]] = np.log10(frame.shares)
    return {"type": "heatmap", "x": axes[0], "y": axes[1], "z": trait_plane.grid(shares)}


def _day_mark(frame: Distribution) -> dict[str, Any]:
    place = {"xref": "x2", "x0": frame.time, "x1": frame.time, "yref": "y3 domain"}
    return place | {"type": "line", "y0": 0, "y1": 1, "line": {"color": theme.GREY, "width": 1.5}}


def _heat_style() -> Trace:
    bar = {
        "title": {"text": "Share of the animals", "side": "right", "font": {"size": 12}},
        "tickvals": list(range(-_DECADES, 1)),
        "ticktext": [f"10<sup>−{power}</sup>" for power in range(_DECADES, 0, -1)] + ["1"],
        "tickfont": {"size": 12},
        "x": 0.42,
        "thickness": 12,
        "outlinewidth": 0,
    }
    ramp = [theme.translucent(theme.ORANGE, 0.08), theme.translucent(theme.ORANGE, 0.5)]
    return {
        "name": "Share of the animals (log10)",
        "zmin": -_DECADES,
        "zmax": 0,
        "colorscale": [[0, ramp[0]], [0.5, ramp[1]], [0.7, theme.ORANGE], [1, "#9a3412"]],
        "colorbar": bar,
        "hoverongaps": False,
        "hovertemplate": f"{trait_plane.WHERE}Share 10<sup>%{{z:.1f}}</sup><extra></extra>",
    }


def _series(course: Course, land: Landscape) -> list[Trace]:
    traces, time = [], course.time
    for key, (symbol, colour) in _TRAITS.items():
        mean, spread = getattr(course, key), getattr(course, f"{key}_sd")
        limits = np.clip([mean - spread, mean + spread], 0.0, 1.0)
        traces += [
            _band(time, limits[0], limits[1], f"{symbol} ± s.d.", colour) | _ON_TRAITS,
            theme.line(time, mean, f"Mean {symbol} ± s.d.", colour) | _ON_TRAITS,
        ]
    extremes = course.resource_min, course.resource_max
    traces += [
        _band(time, *extremes, "Range of the food", theme.RESOURCE) | _ON_RESOURCE,
        theme.line(time, course.resource, "Food: mean, range", theme.RESOURCE) | _ON_RESOURCE,
    ]
    if land.lowest:
        floor = [land.lowest[2]] * 2
        mark = theme.line(time[[0, -1]], floor, "Landscape's lowest", theme.GREY, dash="dash")
        traces.append(mark | _ON_RESOURCE)
    return traces


def _deeper(course: Course) -> list[Trace]:
    path, series = mean_path(course), _binned(course)
    name = "Deeper pruning"
    traces = [theme.line(path["phi"], path["zeta"], name, theme.SKY, dash="dot")]
    for key, (symbol, colour) in _TRAITS.items():
        mean = getattr(series, key)
        line = theme.line(series.time, mean, f"{name}: {symbol}", colour, dash="dot")
        traces.append(line | _ON_TRAITS | {"showlegend": False})
    return traces


def _band(time: Floats, low: Floats, high: Floats, name: str, colour: str) -> Trace:
    time, low, high = (values[np.isfinite(low)] for values in (time, low, high))
    outline = theme.line([*time, *time[::-1]], [*low, *high[::-1]], name, colour, width=0)
    return outline | _ASIDE | {"fill": "toself", "fillcolor": theme.translucent(colour)}


def _binned(course: Course) -> Course:
    """Fewer censuses, each with the resource's mean and extremes since the one before."""
    count = len(course.time)
    ends = np.unique([*range(0, count, math.ceil(count / _MOST_POINTS)), count - 1])
    starts = np.append(0, ends[:-1] + 1)
    return dataclasses.replace(
        Course(**{key: values[ends] for key, values in vars(course).items()}),
        resource=np.add.reduceat(course.resource, starts) / (ends + 1 - starts),
        resource_min=np.minimum.reduceat(course.resource_min, starts),
        resource_max=np.maximum.reduceat(course.resource_max, starts),
    )


def _reach(result: Evolution, trait: str) -> list[float]:
    """An axis that holds every frame."""
    values = np.concatenate([getattr(frame, trait) for frame in result.frames])
    edge = result.request.mutation.mutation_step / 2.0
    low, high = values.min() - edge - _MARGIN, values.max() + edge + _MARGIN
    return [float(max(low, -edge)), float(min(high, 1.0 + edge))]
