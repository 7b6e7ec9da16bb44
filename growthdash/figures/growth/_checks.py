"""Figures of the normality check and the survey plan, after Croll (2022, Figs. 2.5 to 2.7)."""

import itertools
from functools import partial

import numpy as np

from growthdash.analyses.growth._checks import Shapes
from growthdash.analyses.growth._words import unit_label
from growthdash.analyses.growth.cohorts import CohortGrowth
from growthdash.core.growth._normality import FEWEST_FISH
from growthdash.core.growth.cohort._planning import POWER, SELECTIONS, SurveyPlan
from growthdash.figures import theme
from growthdash.figures.growth import marks
from growthdash.figures.growth._panel import Panel

_HEIGHT = 0.8  # of a bell curve, in years on the axis
_ROW_PIXELS = 30


def check_panels(result: CohortGrowth) -> list[Panel]:
    """Those of the checks that the request asked for."""
    found = []
    if shapes := result.shapes:
        title = "Are the lengths of each year and age normal?"
        caption = (
            "Shading shows the fish, and a line the bell curve with their mean and spread. A cross "
            f"marks a clear difference. Years and ages with under {FEWEST_FISH} fish are left out. "
            "Double-click an age in the legend to see it alone."
        )
        draw = partial(_shapes_figure, shapes, unit_label(result.unit))
        height = min(160 + _ROW_PIXELS * int(np.ptp(shapes.tests.year) + 1), 1400)
        found.append(Panel("normality", "normality", title, draw, caption, True, height))
    if plan := result.plan:
        title = f"Plan: fish needed to see a fall of {result.request.plan_change:g}%"
        caption = (
            "More fish are taken to come from more hauls, with the same ages. The margin is half "
            "the 95% interval of one year's asymptote."
        )
        found.append(Panel("plan", "plan", title, partial(_power_figure, plan), caption, True))
        title = "Plan: the effect of a gear that selects by length"
        found.append(Panel("selection", "selection", title, partial(_selection_figure, plan)))
    return found


def _shapes_figure(shapes: Shapes, unit: str) -> theme.Figure:
    """A row for each year, with the histogram of each age under its own bell curve."""
    tests, traces = shapes.tests, []
    scores = np.r_[np.linspace(-3, 3, 19), np.nan]
    for age, colour in zip(np.unique(tests.age), itertools.cycle(theme.SERIES)):
        cells, name = np.flatnonzero(tests.age == age), f"Age {age}"
        x, y = np.hstack([_outline(shapes, cell) for cell in cells.tolist()])
        shade = theme.translucent(colour, 0.4)
        bars = theme.line(x, y, name, shade, width=0) | {"fill": "toself", "fillcolor": shade}
        x = tests.mean[cells, None] + tests.standard_deviation[cells, None] * scores
        y = tests.year[cells, None] + _HEIGHT * np.exp(-(scores**2) / 2)
        bells = theme.line(x.ravel(), y.ravel(), f"{name}, normal", colour, width=1.3)
        traces += [bars | {"legendgroup": name}, *marks.as_group([bells], name)]
    traces = [trace | {"hoverinfo": "skip"} for trace in traces]
    if (odd := tests.departs).any():
        crosses = {
            "x": theme.compact(tests.mean[odd]),
            "y": theme.compact(tests.year[odd] + _HEIGHT / 3),
            "customdata": np.column_stack([tests.age, tests.skewness.round(2)])[odd].tolist(),
            "name": "Not normal",
            "mode": "markers",
            "marker": {"symbol": "x", "size": 10, "color": theme.RED},
            "hovertemplate": "Age %{customdata[0]}: skewness %{customdata[1]}<extra></extra>",
        }
        traces.append(crosses)
    return theme.figure(traces, f"Length ({unit})", "Year", yaxis=marks.whole_numbers(tests.year))


def _outline(shapes: Shapes, cell: int) -> np.ndarray:
    """The x and y of one histogram, on the scale of its bell curve, and then a gap."""
    held = np.flatnonzero(shapes.shares[cell])
    edges = shapes.edges[cell][held[0] : held[-1] + 2]
    density = shapes.shares[cell][held[0] : held[-1] + 1] / np.diff(edges)
    height = _HEIGHT * density * shapes.tests.standard_deviation[cell] * np.sqrt(2 * np.pi)
    y = shapes.tests.year[cell] + np.r_[0, height.repeat(2), 0, np.nan]
    return np.array([np.r_[edges.repeat(2), np.nan], y])


def _power_figure(plan: SurveyPlan) -> theme.Figure:
    """The chance of seeing the change, and how well one year is known, against the fish aged."""
    traces = [
        theme.line(plan.fish, 100 * plan.power, "Chance of seeing the change", theme.BLUE),
        theme.line(plan.fish[[0, -1]], [100 * POWER] * 2, "Usual aim", theme.GREY, dash="dot"),
        theme.line(plan.fish, 100 * plan.margin, "Margin of a year's asymptote", theme.ORANGE),
    ]
    sizes = np.outer(10 ** np.arange(8), (1, 3)).ravel().tolist()
    return theme.figure(
        traces,
        "Fish aged a year",
        "Percent",
        xaxis={"type": "log", "tickvals": sizes, "tickformat": ",d"},
        yaxis={"range": [0, 112]},
        shapes=[theme.guide(x=plan.present, label=" This survey")],
    )


def _selection_figure(plan: SurveyPlan) -> theme.Figure:
    """The error of each estimate under a gear that favours long or short fish."""
    traces = [
        theme.line(SELECTIONS, 100 * bias, name, colour)
        for name, bias, colour in (
            ("Asymptote", plan.asymptote_bias, theme.BLUE),
            ("Spread between fish", plan.spread_bias, theme.GREEN),
            ("Growth rate", plan.rate_bias, theme.ORANGE),
        )
    ]
    ticks = {"tickvals": [1 / 3, 1 / 2, 1, 2, 3], "ticktext": ["⅓", "½", "1", "2", "3"]}
    title = "Chance of catching the oldest ÷ the youngest fish"
    return theme.figure(
        traces, title, "Error (%)", xaxis={"type": "log", **ticks}, yaxis=marks.ZERO_LINE
    )
