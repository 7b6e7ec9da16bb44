"""The figures of every kind of fit."""

from collections.abc import Callable
from functools import partial
from typing import Any

from growthdash.analyses.growth._fitted import FormGrowth
from growthdash.analyses.growth._smooth import SmoothGrowth
from growthdash.analyses.growth._tags import TagGrowth
from growthdash.analyses.growth.cohorts import CohortGrowth
from growthdash.analyses.growth.curves import CurveGrowth
from growthdash.analyses.growth.fit import Growth
from growthdash.figures.growth import cohorts, curves
from growthdash.figures.growth._checks import check_panels
from growthdash.figures.growth._forms import average_panels, form_panels, tag_panels
from growthdash.figures.growth._groups import MOST_SPREADS
from growthdash.figures.growth._panel import Panel
from growthdash.figures.growth._smooth import smooth_panels
from growthdash.figures.theme import plain

_MAP = ("map", "residual map", "Residuals by year and age")


def panels(result: Growth, born: int | None = None) -> list[Panel]:
    """The figures of a fit, the main one first. A figure may draw the cohort `born` alone."""
    return _PANELS[type(result)](result, born)


def _curves(result: CurveGrowth, _born: int | None) -> list[Panel]:
    dots, each = "Larger dots hold more fish.", "fish"
    if result.sampling.means_only:
        dots, each = "Each dot is a mean.", "means"
    elif result.pooled.scatter.spread is not None:
        dots = "Each dot is a mean, and its bar is ±1 standard deviation."
    bands = [f"faint band is ±2 standard deviations between {each}"]
    bands *= len(result.groups) <= MOST_SPREADS
    bands += ["strong band is the 95% interval of the curve"] * result.request.bootstrap
    caption = dots + f" The {', and the '.join(bands)}." * bool(bands)
    if any(curve.scatter.binned for curve in result.groups.values() or [result.pooled]):
        caption += " Similar fish share a dot; the fit uses each one."
    title = f"Length at age: {result.request.dataset.name}"
    found = [
        Panel("length", "length at age", title, partial(curves.curve_figure, result), caption),
        Panel("residual", "residuals", "Residuals", partial(curves.residual_figure, result)),
    ]
    fitted = result.groups or {"": result.pooled}
    rivals = {plain(name): curve.rivals for name, curve in fitted.items()}
    found += average_panels(rivals, result.unit, result.sampling.age_unit)
    if result.residual_map:
        found.append(Panel(*_MAP, partial(curves.residual_map_figure, result)))
    return found


def _cohorts(result: CohortGrowth, born: int | None) -> list[Panel]:
    caption = (
        "The strong band is the 95% interval of the mean, the faint one ±2 standard deviations "
        "between fish. An open circle is poorly determined and may lie off the scale."
    )
    title = f"Asymptote through the years: {result.request.dataset.name}"
    lengths = "Length at age, " + ("all years" if born is None else f"born in {born}")
    residuals = "Residuals of the yearly means"
    found = [
        Panel("asymptote", "asymptote", title, partial(cohorts.asymptote_figure, result), caption),
        Panel("length", "length at age", lengths, partial(cohorts.length_figure, result, born)),
        Panel("cohorts", "cohorts", "Cohort curves", partial(cohorts.cohort_figure, result)),
        Panel("residual", "residuals", residuals, partial(cohorts.residual_figure, result)),
        Panel(*_MAP, partial(cohorts.residual_map_figure, result)),
    ]
    if result.jackknife:
        title = "Jackknife: each thin line leaves out one year"
        draw = partial(cohorts.jackknife_figure, result)
        found.append(Panel("jackknife", "jackknife", title, draw, wide=True))
    return found + check_panels(result)


_PANELS: dict[type, Callable[[Any, int | None], list[Panel]]] = {
    CohortGrowth: _cohorts,
    CurveGrowth: _curves,
    SmoothGrowth: smooth_panels,
    FormGrowth: form_panels,
    TagGrowth: tag_panels,
}
