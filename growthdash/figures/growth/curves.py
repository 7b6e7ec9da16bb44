"""Figures of a classic curve."""

import itertools

import numpy as np

from growthdash.analyses.growth._age_units import age_label
from growthdash.analyses.growth.curves import CurveGrowth, FittedCurve
from growthdash.analyses.growth.tables import length_unit
from growthdash.core.growth.curves.models import CURVES
from growthdash.figures import theme
from growthdash.figures.growth import marks
from growthdash.figures.growth._groups import MOST_SPREADS, group_band, set_apart, with_keys


def curve_figure(result: CurveGrowth) -> theme.Figure:
    """The fish and their curve, with the spread around it and any bootstrap band."""
    traces, lines, sampling, series = [], [], result.sampling, _series(result)
    each = "means" if sampling.means_only else "fish"
    dotted = "Means" if sampling.rows == "means" else "Fish"
    for place, (name, curve, colour) in enumerate(series):
        fit, ages = curve.fit, curve.ages
        mean = fit.predict(ages)
        if fit.error == "additive":
            low, high = mean - 2 * fit.sigma, mean + 2 * fit.sigma
        else:
            low, high = mean * np.exp(-2 * fit.sigma), mean * np.exp(2 * fit.sigma)
        points, spread = curve.scatter, f"±2 s.d. between {each}"
        limits, interval = curve.intervals, "95% interval of the curve"
        if result.groups:
            if len(series) <= MOST_SPREADS:
                traces += group_band(ages, (low, high), name, spread, colour, 0.1)
            if limits:
                ends = (limits.lower, limits.upper)
                traces += group_band(ages, ends, name, interval, colour, 0.3)
            dots = marks.dots(points, points.length, f"{name}: {dotted}", colour)
            traces += marks.as_group([set_apart(dots, points.age, place, len(series))], name)
        else:
            traces += marks.band(ages, low, high, spread, colour, 0.12)
            traces.append(marks.dots(points, points.length, dotted, theme.GREY))
            if limits:
                traces += marks.band(ages, limits.lower, limits.upper, interval, colour, 0.35)
        lines.append(theme.line(ages, mean, name, colour) | {"legendgroup": name})
    title = f"Length ({length_unit(result)})"
    return theme.figure(with_keys(traces + lines), _ages(result), title)


def residual_figure(result: CurveGrowth) -> theme.Figure:
    """Each fish's distance from its curve."""
    traces, series = [], _series(result)
    for place, (name, curve, colour) in enumerate(series):
        points = curve.scatter
        dots = marks.dots(points, curve.fit.residuals(points.age, points.length), name, colour)
        traces.append(set_apart(dots, points.age, place, len(series)))
    return theme.figure(traces, _ages(result), "Residual (s.d.)", yaxis=marks.ZERO_LINE)


def residual_map_figure(result: CurveGrowth) -> theme.Figure:
    """Where years and cohorts depart from the curve for all fish."""
    if (found := result.residual_map) is None:
        return theme.message_figure("This map needs samples from several years.")
    unit = length_unit(result)
    return marks.residual_map(found.years, found.ages, found.residual, unit, _ages(result))


def _ages(result: CurveGrowth) -> str:
    return age_label(result.sampling.age_unit)


def _series(result: CurveGrowth) -> list[tuple[str, FittedCurve, str]]:
    curves = result.groups or {CURVES[result.request.model].title: result.pooled}
    coloured = zip(curves.items(), itertools.cycle(theme.SERIES))
    return [(theme.plain(name), curve, colour) for (name, curve), colour in coloured]
