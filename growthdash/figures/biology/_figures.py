"""A figure for each part of a study. With groups, each has its own colour."""

import itertools
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from growthdash.analyses.biology._results import ALL_FISH, Biology, LifeHistory
from growthdash.analyses.biology._tables import length_unit
from growthdash.analyses.growth._age_units import age_label
from growthdash.analyses.growth.scatter import Scatter
from growthdash.core.biology._estimate import Estimate
from growthdash.figures import theme
from growthdash.figures.growth import marks
from growthdash.figures.growth._groups import INTERVAL, group_band, with_keys
from growthdash.figures.growth.marks import Trace

_ESTIMATORS = {
    "then_longevity": "Then: oldest age",
    "then_growth": "Then: K and L∞",
    "hamel_cope_longevity": "Hamel & Cope: oldest age",
    "hamel_cope_growth": "Hamel & Cope: K",
}


def figures(result: Biology) -> dict[str, Callable[[], theme.Figure]]:
    """What draws each figure that has something to show, by its name."""

    def has(part: str) -> bool:
        return any(getattr(found, part) or part in found.shares for _, found, _ in _series(result))

    drawn: dict[str, tuple[bool, Callable[[Biology], theme.Figure]]] = {
        "maturity at length": (has("length_ogive"), partial(_ogive, part="length_ogive")),
        "maturity at age": (has("age_ogive"), partial(_ogive, part="age_ogive")),
        "weight at length": (has("weight_length"), _weight),
        "condition": (has("condition") or has("yearly_condition"), _condition),
        "catch curve": (has("catch_curve"), _catch_curve),
        "natural mortality": (has("natural_mortality"), _natural_mortality),
        "shares by age": (has("age_key"), partial(_key, what="share")),
        "mean length by age": (has("age_key"), partial(_key, what="mean_length")),
        "age bias": (has("readers"), _age_bias),
    }
    return {name: partial(draw, result) for name, (shown, draw) in drawn.items() if shown}


def _series(result: Biology) -> list[tuple[str, LifeHistory, str]]:
    named = result.groups or {ALL_FISH: result.pooled}
    coloured = zip(named.items(), itertools.cycle(theme.SERIES))
    return [(theme.plain(name), found, colour) for (name, found), colour in coloured]


def _figure(result: Biology, traces: list[Trace], x: str, y: str, **layout: Any) -> theme.Figure:
    legend = bool(result.groups) or any("fill" in trace for trace in traces)
    margin = {"t": 30 if legend else 12}
    return theme.figure(with_keys(traces), x, y, showlegend=legend, margin=margin, **layout)


def _led_by_last(name: str, traces: list[Trace]) -> list[Trace]:
    """The traces of a group, under one entry in the legend."""
    return [*marks.as_group(traces[:-1], name), traces[-1] | {"name": name, "legendgroup": name}]


def _dots(points: Scatter, y: np.ndarray, name: str, colour: str) -> Trace:
    hover = "%{customdata:,.5~g} fish at %{x:.4~g}: %{y:.4~g}"
    return marks.dots(points, y, name, colour) | {"hovertemplate": hover}


def _bars(x: Any, estimates: Sequence[Estimate], name: str, colour: str, scale: float = 1) -> Trace:
    """Estimates with their intervals."""
    value, low, high = scale * np.array([(each.value, each.low, each.high) for each in estimates]).T
    return {
        "x": list(x) if isinstance(x[0], str) else theme.compact(x),
        "y": theme.compact(value),
        "name": name,
        "mode": "markers",
        "marker": {"color": colour, "size": 9},
        "error_y": {
            "array": theme.compact(high - value),
            "arrayminus": theme.compact(value - low),
            "color": colour,
            "width": 0,
        },
    }


def _level(y: float) -> dict[str, Any]:
    stroke = {"color": theme.GREY, "width": 1, "dash": "dash"}
    return {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": y, "y1": y, "line": stroke}


def _side_by_side(result: Biology) -> dict[str, Any]:
    return {"scattermode": "group", "scattergap": 0.6} if result.groups else {}


def _ogive(result: Biology, part: str) -> theme.Figure:
    traces = []
    for name, found, colour in _series(result):
        if not (seen := found.shares.get(part)):
            continue
        points = Scatter(age=seen.x, length=seen.share, fish=seen.fish, binned=True)
        own = [_dots(points, 100 * seen.share, f"{name}: observed", colour)]
        if ogive := getattr(found, part):
            x = np.linspace(ogive.span[0], ogive.span[1], 100)
            low, high = ogive.limits(x)
            own += group_band(x, (100 * low, 100 * high), name, INTERVAL, colour, 0.2)
            own.append(theme.line(x, 100 * ogive.predict(x), name, colour))
        traces += _led_by_last(name, own)
    x_title = (
        f"Length ({length_unit(result)})" if part == "length_ogive" else age_label(result.age_unit)
    )
    return _figure(
        result, traces, x_title, "Mature (%)", shapes=[_level(50)], yaxis={"range": [-6, 106]}
    )


def _weight(result: Biology) -> theme.Figure:
    traces = []
    for name, found, colour in _series(result):
        if fit := found.weight_length:
            x, points = np.linspace(*fit.length_range, 80), found.points["weight_length"]
            own = [
                _dots(
                    points, points.length, f"{name}: fish", colour if result.groups else theme.GREY
                ),
                *group_band(x, fit.limits(x), name, INTERVAL, colour, 0.3),
                theme.line(x, fit.predict(x), name, colour),
            ]
            traces += _led_by_last(name, own)
    weight = f"""Weight ({result.weight_unit or "file's unit"})"""
    return _figure(result, traces, f"Length ({length_unit(result)})", weight)


def _condition(result: Biology) -> theme.Figure:
    series = _series(result)
    years = np.array([year for _, found, _ in series for year in found.yearly_condition])
    shown = [e for _, f, _ in series for e in f.yearly_condition.values() or [f.condition] if e]
    far = 1.1 * np.nanmax([abs(end - 1) for e in shown for end in (e.low, e.value, e.high)])
    layout: dict[str, Any] = {"shapes": [_level(1)], "yaxis": {"range": [1 - far, 1 + far]}}
    if years.size:
        traces = [
            _bars(list(yearly), list(yearly.values()), name, colour)
            for name, found, colour in series
            if (yearly := found.yearly_condition)
        ]
        layout |= {"xaxis": marks.whole_numbers(years)} | _side_by_side(result)
    else:
        traces = [
            _bars([name], [f.condition], name, colour) for name, f, colour in series if f.condition
        ]
        layout["xaxis"] = {"type": "category"}
    x_title = "Year" if years.size else theme.plain(result.request.compare)
    return _figure(result, traces, x_title, "Relative condition", **layout)


def _catch_curve(result: Biology) -> theme.Figure:
    traces, ages = [], []
    for name, found, colour in _series(result):
        if not (curve := found.catch_curve):
            continue
        used = (curve.ages >= curve.span[0]) & (curve.ages <= curve.span[1])
        own = [
            {
                "x": theme.compact(curve.ages[rows]),
                "y": theme.compact(curve.catch[rows]),
                "name": f"{name}: {label}",
                "mode": "markers",
                "marker": {"color": colour, "size": 9, "symbol": symbol},
            }
            for rows, label, symbol in (
                (used, "used", "circle"),
                (~used, "not used", "circle-open"),
            )
        ]
        x = np.arange(curve.span[0], curve.span[1] + 1)
        alive = np.exp(-curve.total_mortality.value * (x - x[0]))
        own.append(theme.line(x, alive * curve.catch[used].sum() / alive.sum(), name, colour))
        traces += _led_by_last(name, own)
        ages += curve.ages.tolist()
    axes = {
        "xaxis": marks.whole_numbers(np.array(ages)),
        "yaxis": {"type": "log", "tickformat": ",.6~r"},
    }
    return _figure(result, traces, age_label("years"), "Number caught", **axes)


def _natural_mortality(result: Biology) -> theme.Figure:
    traces, shapes, highest = [], [], 0.0
    for name, found, colour in _series(result):
        if natural := found.natural_mortality:
            traces.append(
                {
                    "x": theme.compact(list(natural.estimates.values())),
                    "y": [_ESTIMATORS[key] for key in natural.estimates],
                    "name": name,
                    "mode": "markers",
                    "marker": {"color": colour, "size": 11},
                }
            )
            box = {
                "type": "rect",
                "x0": natural.low,
                "x1": natural.high,
                "yref": "paper",
                "y0": 0,
                "y1": 1,
            }
            shapes.append(
                box | {"fillcolor": theme.translucent(colour, 0.12), "line": {"width": 0}}
            )
            highest = max(highest, natural.high)
    if curve := result.pooled.catch_curve:
        shapes.append(theme.guide(x=curve.total_mortality.value, label="Z"))
        highest = max(highest, curve.total_mortality.value)
    axes = {"xaxis": {"range": [0, 1.15 * highest]}, "yaxis": {"autorange": "reversed"}}
    return _figure(result, traces, "M (per year)", "", shapes=shapes, **axes)


def _key(result: Biology, what: str) -> theme.Figure:
    shares = what == "share"
    traces = [
        _bars(key.ages, getattr(key, what), name, colour, 100 if shares else 1)
        for name, found, colour in _series(result)
        if (key := found.age_key)
    ]
    y_title = "Share of the fish (%)" if shares else f"Mean length ({length_unit(result)})"
    # The interval of two or three fish would otherwise flatten all the others.
    means = [m.value for _, f, _ in _series(result) if f.age_key for m in f.age_key.mean_length]
    y_axis = (
        {"rangemode": "tozero"} if shares else {"range": [0.75 * min(means), 1.15 * max(means)]}
    )
    layout = {"yaxis": y_axis} | _side_by_side(result)
    return _figure(result, traces, age_label(result.age_unit), y_title, **layout)


def _age_bias(result: Biology) -> theme.Figure:
    """The plot of Campana et al. (1995), as differences, so that a small bias can be seen."""
    traces, ages, widest = [], [], 1.0
    for name, found, colour in _series(result):
        if not (readers := found.readers):
            continue
        gaps = [
            Estimate(each.value - age, each.standard_error, each.low - age, each.high - age)
            for age, each in zip(readers.ages, readers.at_age, strict=True)
        ]
        points = found.points["readers"]
        fish = _dots(points, points.length - points.age, f"{name}: fish", theme.GREY)
        traces += _led_by_last(name, [fish, _bars(readers.ages, gaps, name, colour)])
        ages += readers.ages.tolist()
        widest = max(widest, float(np.abs(points.length - points.age).max()))
    axes = {
        "xaxis": marks.whole_numbers(np.array(ages)),
        "yaxis": {"range": [-widest - 0.5, widest + 0.5]},
    }
    x_title, y_title = (
        f"First reading ({result.age_unit})",
        f"Second minus first ({result.age_unit})",
    )
    return _figure(result, traces, x_title, y_title, shapes=[_level(0)], **axes)
