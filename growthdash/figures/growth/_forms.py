"""Figures of the further curves, of single fish and of tag returns."""

import itertools
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from growthdash.analyses.growth._age_units import age_label, per
from growthdash.analyses.growth._fitted import FittedForm, FormGrowth
from growthdash.analyses.growth._individuals import FittedFish
from growthdash.analyses.growth._rival_report import curve_name
from growthdash.analyses.growth._tags import TagGrowth
from growthdash.analyses.growth._words import unit_label
from growthdash.analyses.growth.scatter import Scatter
from growthdash.core.growth._forms.rivals import Rivals
from growthdash.figures import theme
from growthdash.figures.growth import marks
from growthdash.figures.growth._groups import (
    INTERVAL,
    MOST_SPREADS,
    group_band,
    set_apart,
    with_keys,
)
from growthdash.figures.growth._panel import Panel

_MOST_OWN_CURVES, _MOST_OWN_DOTS = 120, 2500


def form_panels(result: FormGrowth, _born: int | None) -> list[Panel]:
    """The figures of a curve of length at age."""
    ages, unit = age_label(result.sampling.age_unit), unit_label(result.unit)
    title = f"Length at age: {result.request.dataset.name}"
    dots = (
        "Each dot is a mean." if result.sampling.rows == "means" else "Larger dots hold more fish."
    )
    draw = partial(_curves, result, ages, f"Length ({unit})")
    found = [Panel("length", "length at age", title, draw, f"{dots} {_bands(result)}")]
    residuals = "Residuals"
    if isinstance(result.pooled, FittedFish):
        residuals += " from each fish's own curve"
        curves, values = partial(_own_curves, result), partial(_own_values, result)
        found.append(Panel("own", "own curves", "Own curves of some of the fish", curves))
        found.append(Panel("fish", "own parameters", "Own parameters of the fish", values))
    found.append(Panel("residual", "residuals", residuals, partial(_residuals, result, ages)))
    rivals = {name: curve.rivals for name, curve, _ in _series(result)}
    found += average_panels(rivals, result.unit, result.sampling.age_unit)
    if by := result.residual_map:
        draw = partial(marks.residual_map, by.years, by.ages, by.residual, unit, ages)
        found.append(Panel("map", "residual map", "Residuals by year and age", draw))
    return found


def tag_panels(result: TagGrowth, _born: int | None) -> list[Panel]:
    """The figures of tag returns."""
    unit, days = unit_label(result.unit), 365 * min(c.shortest for _, c, _ in _series(result))
    released = f"Length at release ({unit})"
    caption = (
        f"Dots are the fish that were at liberty for {days:.0f} days or more, with their growth "
        f"scaled to a year, which widens their scatter. The fit uses every fish. {_bands(result)}"
    )
    title = f"Growth in a year: {result.request.dataset.name}"
    main = partial(_curves, result, released, f"Growth in a year ({unit})")
    by_length = partial(_residuals, result, released)
    by_time = partial(_residuals, result, "Time at liberty (years)", "by_liberty")
    return [
        Panel("yearly", "growth in a year", title, main, caption),
        Panel("tracks", "tracks", "From release to recapture", partial(_tracks, result)),
        Panel("residual", "residuals", "Residuals by length", by_length),
        Panel("liberty", "residuals by time", "Residuals by time at liberty", by_time),
    ]


def average_panels(rivals: Mapping[str, Rivals], unit: str | None, age_unit: str) -> list[Panel]:
    """The model-averaged curve of each group, if there is one."""
    if not any(own.average for own in rivals.values()):
        return []
    draw = partial(_average, rivals, age_label(age_unit), f"Length ({unit_label(unit)})")
    return [Panel("average", "average", "Model-averaged curve, with its 95% interval", draw)]


def _bands(result: FormGrowth) -> str:
    if len(result.groups) > MOST_SPREADS:
        return "Each band is the 95% interval of a curve."
    return (
        "The strong band is the 95% interval of the curve, the faint one ±2 standard deviations "
        "between fish."
    )


def _series(result: FormGrowth) -> list[tuple[str, Any, str]]:
    curves = result.groups or {curve_name(result.request.model): result.pooled}
    coloured = zip(curves.items(), itertools.cycle(theme.SERIES))
    return [(theme.plain(name), curve, colour) for (name, curve), colour in coloured]


def _curves(result: FormGrowth, across: str, up: str) -> theme.Figure:
    traces, lines, series = [], [], _series(result)
    spread = f"±2 s.d. between {'means' if result.sampling.means_only else 'fish'}"
    curve: FittedForm
    for place, (name, curve, colour) in enumerate(series):
        x, points = curve.x, curve.scatter
        if result.groups:
            if len(series) <= MOST_SPREADS:
                ends = (curve.fish_low, curve.fish_high)
                traces += group_band(x, ends, name, spread, colour, 0.1)
            traces += group_band(x, (curve.low, curve.high), name, INTERVAL, colour, 0.3)
            dots = _hovering(result, marks.dots(points, points.length, f"{name}: Fish", colour))
            traces += marks.as_group([_apart(result, dots, points, place)], name)
        else:
            traces += marks.band(x, curve.fish_low, curve.fish_high, spread, colour, 0.12)
            traces += marks.band(x, curve.low, curve.high, INTERVAL, colour, 0.35)
            traces.append(_hovering(result, marks.dots(points, points.length, "Fish", theme.GREY)))
        lines.append(theme.line(x, curve.mean, name, colour) | {"legendgroup": name})
    return theme.figure(with_keys(traces + lines), across, up)


def _apart(result: FormGrowth, dots: marks.Trace, points: Scatter, place: int) -> marks.Trace:
    """Tagged fish are spread out by their lengths already."""
    if isinstance(result, TagGrowth):
        return dots
    return set_apart(dots, points.age, place, len(result.groups))


def _hovering(result: FormGrowth, dots: marks.Trace) -> marks.Trace:
    """Tagged fish have no age to show."""
    if not isinstance(result, TagGrowth):
        return dots
    return dots | {"hovertemplate": "%{customdata:,.5~g} fish at %{x:.4~g}, %{y:.3~g}"}


def _residuals(result: FormGrowth, across: str, field: str = "residuals") -> theme.Figure:
    traces = []
    for place, (name, curve, colour) in enumerate(_series(result)):
        points = getattr(curve, field)
        dots = _hovering(result, marks.dots(points, points.length, name, colour))
        traces.append(_apart(result, dots, points, place))
    return theme.figure(traces, across, "Residual (s.d.)", yaxis=marks.ZERO_LINE)


def _average(rivals: Mapping[str, Rivals], across: str, up: str) -> theme.Figure:
    """A single average is drawn with the curves that have at least a hundredth part in it."""
    traces = []
    for (name, own), colour in zip(rivals.items(), itertools.cycle(theme.SERIES)):
        if not (average := own.average):
            continue
        ages, label = average.ages, name if len(rivals) > 1 else "Average"
        traces += group_band(ages, (average.low, average.high), label, INTERVAL, colour, 0.25)
        traces.append(theme.line(ages, average.mean, label, colour) | {"legendgroup": label})
        counting = {m: own for m, own in average.curves.items() if average.shares[m] >= 0.01}
        members = counting if len(rivals) == 1 else {}
        for (model, lengths), shade in zip(members.items(), theme.SERIES[1:], strict=False):
            legend = f"{curve_name(model)} {average.shares[model]:.0%}"
            traces.append(theme.line(ages, lengths, legend, shade, width=1.5, dash="dot"))
    return theme.figure(with_keys(traces), across, up)


def _strands(x: np.ndarray, y: np.ndarray, name: str, colour: str) -> marks.Trace:
    """A thin line for each row."""
    broken = (np.pad(each, ((0, 0), (0, 1)), constant_values=np.nan).ravel() for each in (x, y))
    x, y = broken
    return theme.line(x, y, name, theme.translucent(colour, 0.45), width=1)


def _own_curves(result: FormGrowth) -> theme.Figure:
    traces, series = [], _series(result)
    for name, curve, colour in series:
        some = slice(None, None, 1 + curve.row.size * len(series) // _MOST_OWN_CURVES)
        ages = np.linspace(curve.x[0], curve.last_age[some], 15, axis=1)
        since = ages - curve.fit.estimates["t0"].value
        lengths = -curve.asymptote[some, None] * np.expm1(-curve.rate[some, None] * since)
        traces.append(_strands(ages, lengths, name, colour))
    across, unit = age_label(result.sampling.age_unit), unit_label(result.unit)
    return theme.figure(traces, across, f"Length ({unit})")


def _own_values(result: FormGrowth) -> theme.Figure:
    across, traces = f"Own L∞ ({unit_label(result.unit)})", []
    own_rate = "sd_K" in result.pooled.fit.parameters
    for name, curve, colour in _series(result):
        trace = {"name": name, "marker": {"color": theme.translucent(colour, 0.6)}}
        if own_rate:
            some = slice(None, None, 1 + curve.row.size // _MOST_OWN_DOTS)
            trace |= {"x": theme.compact(curve.asymptote[some]), "mode": "markers"}
            traces.append(trace | {"y": theme.compact(curve.rate[some])})
        else:
            fish, edges = np.histogram(curve.asymptote, 20)
            trace |= {"x": theme.compact((edges[1:] + edges[:-1]) / 2), "type": "bar"}
            traces.append(trace | {"y": theme.compact(fish)})
    up = f"Own K ({per(result.sampling.age_unit)})" if own_rate else "Number of fish"
    return theme.figure(traces, across, up, barmode="overlay")


def _tracks(result: TagGrowth) -> theme.Figure:
    traces = []
    for name, curve, colour in _series(result):
        released, recaptured, years = curve.tracks
        lengths = np.column_stack([released, recaptured])
        traces.append(_strands(np.outer(years, (0, 1)), lengths, name, colour))
    return theme.figure(traces, "Time since release (years)", f"Length ({unit_label(result.unit)})")
