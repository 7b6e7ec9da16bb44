"""Figures of a classic curve."""

import itertools

import numpy as np

from growthdash.analyses.growth._age_units import age_label
from growthdash.analyses.growth.curves import CurveGrowth, FittedCurve
from growthdash.analyses.growth.tables import length_unit
from growthdash.core.growth.curves.models import CURVES
from growthdash.figures import theme
from growthdash.figures.growth import marks


def curve_figure(result: CurveGrowth) -> theme.Figure:
    """The fish and their curve, with the spread around it and any bootstrap band."""
    traces, sampling = [], result.sampling
    each = "means" if sampling.means_only else "fish"
    dotted = "Means" if sampling.rows == "means" else "Fish"
    for name, curve, colour in _series(result):
        fit, ages = curve.fit, curve.ages
        mean = fit.predict(ages)
        if fit.error == "additive":
            low, high = mean - 2 * fit.sigma, mean + 2 * fit.sigma
        else:
            low, high = mean * np.exp(-2 * fit.sigma), mean * np.exp(2 * fit.sigma)
        prefix = f"{name}: " if result.groups else ""
        own = marks.band(ages, low, high, f"{prefix}±2 s.d. between {each}", colour, 0.12)
        dot_colour = colour if result.groups else theme.GREY
        own.append(marks.dots(curve.scatter, curve.scatter.length, prefix + dotted, dot_colour))
        if limits := curve.intervals:
            label = f"{prefix}95% interval of the curve"
            own += marks.band(ages, limits.lower, limits.upper, label, colour, 0.35)
        if result.groups:
            own = marks.as_group(own, name)
        traces += [*own, theme.line(ages, mean, name, colour) | {"legendgroup": name}]
    return theme.figure(traces, _ages(result), f"Length ({length_unit(result)})")


def residual_figure(result: CurveGrowth) -> theme.Figure:
    """Each fish's distance from its curve."""
    traces = [
        marks.dots(c.scatter, c.fit.residuals(c.scatter.age, c.scatter.length), name, colour)
        for name, c, colour in _series(result)
    ]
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
