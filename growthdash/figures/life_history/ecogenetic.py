"""Figures of fishing-induced evolution. A line is the replicates' mean, a band their range."""

from typing import Any

import numpy as np

from growthdash.analyses.life_history.ecogenetic.observations import (
    at_age,
    compare,
    known_mean,
    periods,
)
from growthdash.analyses.life_history.ecogenetic.study import Study, stacked
from growthdash.core.life_history.ecogenetic.simulation import REPORTED_AGES
from growthdash.figures import theme
from growthdash.figures.growth.marks import band

_TITLES = {
    "a": "a (g<sup>¼</sup>/yr)",
    "c": "c (1/yr)",
    "u": "u (cm)",
    "f_realised": "F (1/yr)",
    "length_at_maturation": "Length (cm)",
    "age_at_maturation": "Age (yr)",
    "biomass": "Biomass (t)",
    "spawning_biomass": "Adults (t)",
    "yield": "Yield (t/yr)",
    "intake_share": "Share of a",
    "weight": "Weight (g)",
    "midpoint": "Length at which half mature (cm)",
    "relative_investment": "Investment / weight",
}
_LEGEND_PLACES = {"weight": 0.02, "midpoint": 1.02, "relative_investment": 1.02}
_PERIOD_COLOURS = {"historic": theme.GREEN, "present": theme.RED}


def series_figure(study: Study, name: str) -> theme.Figure:
    """One of a run's series through time, with and without evolution."""
    years, traces = study.years, []
    for runs, label, colour in (
        (study.fixed, "Evolution off", theme.ORANGE),
        (study.evolving, "Evolving", theme.BLUE),
    ):
        values = stacked(runs, name)
        if len(runs) > 1:
            edges = np.fmin.reduce(values), np.fmax.reduce(values)
            shades = band(years, *edges, f"{label}, range", colour, 0.25)
            traces += [shade | {"legendgroup": label, "showlegend": False} for shade in shades]
        traces.append(theme.line(years, known_mean(values), label, colour) | {"legendgroup": label})
    yaxis: dict[str, Any] = {}
    if name == "f_realised":
        target = [study.request.model.target_mortality(year) for year in years]
        traces.append(theme.line(years, target, "Target", theme.GREY, dash="dash"))
    if name in ("f_realised", "yield", "intake_share"):
        yaxis = {"rangemode": "tozero"}
    if name.endswith("biomass"):
        yaxis = {"type": "log", "dtick": 1}
    return theme.figure(
        traces,
        "Year",
        _TITLES[name],
        xaxis={"range": [int(years[0]), int(years[-1]) + 1]},
        yaxis=yaxis,
        legend={"traceorder": "normal"},
        **_after_the_stop(study),
    )


def age_figure(study: Study, quantity: str) -> theme.Figure:
    """Weight, reaction norm or investment by age: the evolving stock's, and that of Table S3."""
    model, last = study.request.model, int(study.years[-1])
    observed = {c.period: c for c in compare(model, study.evolving) if c.quantity == quantity}
    spans = [(period, years, _PERIOD_COLOURS[period]) for period, years in periods().items()]
    traces = []
    for period, years, colour in [*spans, ("last", (last - 10, last), theme.SKY)]:
        label = "{}–{}".format(*years)
        values = at_age(model, study.evolving, quantity, years)
        traces.append(theme.line(REPORTED_AGES, values, label, colour))
        if column := observed.get(period):
            points = theme.line(column.ages, column.observed, f"Observed, {label}", colour)
            marker = {"color": colour, "size": 9, "symbol": "circle-open", "line": {"width": 2}}
            traces.append(points | {"mode": "markers", "marker": marker, "showlegend": False})
    fixed = at_age(model, study.fixed, quantity, periods()["present"])
    label = "{}–{},<br>evolution off".format(*periods()["present"])
    traces.append(theme.line(REPORTED_AGES, fixed, label, theme.ORANGE, dash="dot"))
    legend = {"orientation": "v", "yanchor": "top", "y": 1, "x": _LEGEND_PLACES[quantity]}
    return theme.figure(
        traces, "Age (yr)", _TITLES[quantity], xaxis={"dtick": 1}, legend=legend, margin={"t": 10}
    )


def _after_the_stop(study: Study) -> dict[str, Any]:
    """Shade the years after fishing stops."""
    model = study.request.model
    if model.stop_year > study.years[-1]:
        return {}
    shade = {
        "name": f"F = {model.f_after:g}" if model.f_after else "No fishing",
        "showlegend": True,
        "type": "rect",
        "x0": model.stop_year,
        "x1": int(study.years[-1]) + 1,
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "fillcolor": theme.translucent(theme.GREY, 0.12),
        "line": {"width": 0},
        "layer": "below",
    }
    return {"shapes": [shade]}
