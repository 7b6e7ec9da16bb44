"""A fit as figures, cautions and tables."""

from typing import Any

import pandas as pd
from dash import html

from growthdash.analyses.growth import tables
from growthdash.analyses.growth.cohorts import CohortGrowth
from growthdash.analyses.growth.curves import CurveGrowth
from growthdash.analyses.growth.fit import Growth
from growthdash.analyses.growth.request import MODELS
from growthdash.figures.growth import cohorts, curves
from growthdash.figures.theme import Figure
from growthdash.pages import widgets
from growthdash.pages.fishing.link import fishing_link

_MAP = "Residuals by year and age"


def show(result: Growth, born: int | None) -> list[Any]:
    """The main figure, then the cautions, the other figures and the tables."""
    figures = _cohorts(result, born) if isinstance(result, CohortGrowth) else _curves(result)
    main, *others = (
        widgets.figure_card(f"growth-{key}-figure", title, figure=figure, height=340 if n else 420)
        for n, (key, title, figure) in enumerate(figures)
    )
    parameters = {f"Parameters: {MODELS[result.request.model]}": tables.parameter_table(result)}
    shown = parameters | tables.comparison_tables(result)
    return [
        main,
        html.Small(_caption(result)),
        html.Div([widgets.notice(text) for text in result.warnings], id="growth-warnings"),
        *fishing_link(result),
        *_jackknife(result),
        html.Div(others, className="cards"),
        *(_table(title, table) for title, table in shown.items()),
        *map(html.Small, tables.table_notes(result)),
    ]


def _caption(result: Growth) -> str:
    if isinstance(result, CohortGrowth):
        return (
            "The strong band is the 95% interval of the mean, the faint one ±2 standard deviations "
            "between fish. An open circle is poorly determined and may lie off the scale."
        )
    text = "Larger dots hold more fish. The faint band is ±2 standard deviations between fish"
    if result.request.bootstrap:
        text += ", the strong band the 95% interval of the curve"
    binned = any(curve.scatter.binned for curve in result.groups.values() or [result.pooled])
    return text + (". Similar fish share a dot; the fit uses each one." if binned else ".")


def _curves(result: CurveGrowth) -> list[tuple[str, str, Figure]]:
    figures = [
        ("length", f"Length at age: {result.request.dataset.name}", curves.curve_figure(result)),
        ("residual", "Residuals", curves.residual_figure(result)),
    ]
    if result.residual_map:
        figures.append(("map", _MAP, curves.residual_map_figure(result)))
    return figures


def _cohorts(result: CohortGrowth, born: int | None) -> list[tuple[str, str, Figure]]:
    title = f"Asymptote through the years: {result.request.dataset.name}"
    whose = "all years" if born is None else f"born in {born}"
    return [
        ("asymptote", title, cohorts.asymptote_figure(result)),
        ("length", f"Length at age, {whose}", cohorts.length_figure(result, born)),
        ("cohorts", "Cohort curves", cohorts.cohort_figure(result)),
        ("residual", "Residuals of the yearly means", cohorts.residual_figure(result)),
        ("map", _MAP, cohorts.residual_map_figure(result)),
    ]


def _jackknife(result: Growth) -> list[html.Section]:
    if not (isinstance(result, CohortGrowth) and result.jackknife):
        return []
    title = "Jackknife: each thin line leaves out one year"
    figure = cohorts.jackknife_figure(result)
    return [widgets.figure_card("growth-jackknife-figure", title, figure=figure)]


def _table(title: str, table: pd.DataFrame) -> html.Section:
    return widgets.table_card(title, tables.rounded(table))
