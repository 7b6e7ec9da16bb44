"""Catch against risk, yield against F, and recruits against spawners."""

from typing import Any

import numpy as np

from growthdash.analyses.catch_options._outlook import HIGH, LOW, MIDDLE, CatchOptions
from growthdash.analyses.catch_options._table import STATUS_QUO, Row
from growthdash.core.catch_options._long_term import ACCEPTED_RISK
from growthdash.core.catch_options._recruitment import MODELS, RECENT
from growthdash.figures import theme
from growthdash.figures.catch_options import _years
from growthdash.figures.theme import Figure

_PLAIN = {"rangemode": "tozero", "exponentformat": "none", "separatethousands": True}


def risk_figure(result: CatchOptions, rows: list[Row]) -> Figure:
    """Each option's first catch against the highest yearly risk that follows."""
    if not result.setting.replicates:
        return theme.message_figure("With no simulated futures there is no risk to show.")
    at, known, traces = result.advice_year, result.known, []

    def point(row: Row, growth: int = 0) -> tuple[float, float]:
        own = row.comparisons[growth].chosen
        assert own.risk is not None
        return float(own["catch"][at]), 100 * float(own.risk[at + 1 :].max())

    def is_effort(row: Row) -> bool:
        plan = row.plan
        return plan.catch is None and not (plan.trigger or plan.mesh or plan.landing_size)

    for place, growth in enumerate(result.growths):
        x, y = zip(*sorted(point(row, place) for row in rows if is_effort(row)), strict=True)
        label = "A constant F" + (", with crowding" if growth == "density" else "")
        traces.append(theme.line(x, y, label, _years.PAST, dash="dot" if place else "solid"))
    symbols = iter(["diamond", "square", "triangle-up", "x"])
    for row in rows:
        named = row.chosen or row.label == STATUS_QUO or not is_effort(row)
        colour = _years.STATUS_QUO if row.label == STATUS_QUO else _years.CHOSEN
        marker: dict[str, Any] = {"color": colour if named else _years.PAST, "size": 8 + 6 * named}
        if named and not row.chosen and row.label != STATUS_QUO:
            marker = {"color": theme.GREEN, "size": 11, "symbol": next(symbols)}
        catch, risk = point(row)
        name = "Your option" if row.chosen and row.label != STATUS_QUO else row.label
        name = name.replace("_MSY", "<sub>MSY</sub>")
        own = {"x": [catch], "y": [risk], "name": name, "mode": "markers", "marker": marker}
        traces.append(own | {"showlegend": named, "cliponaxis": False})
    traces.insert(0, _accepted([0, max(point(row)[0] for row in rows)]))
    return theme.figure(
        traces,
        f"Catch in {known.year(at)} ({known.units['catch']})",
        "Highest yearly risk (%)",
        xaxis=_PLAIN,
        yaxis=_PLAIN,
    )


def long_term_figure(result: CatchOptions) -> Figure:
    """Landings against F, and beside them the risk or else the spawning biomass."""
    traces, main, units = [], result.long_term(), result.known.units
    beside = {"xaxis": "x2", "yaxis": "y2", "showlegend": False}
    for growth in result.growths:
        own, dense = result.long_term(growth), growth == "density"
        label = "With crowding" if dense else "Recent weights"
        colour = _years.CROWDED if dense else _years.CHOSEN
        if own is main and own.risk is not None:
            traces += _years.band(own.f, own.landings[LOW], own.landings[HIGH], label, colour)
        group = {"legendgroup": label}
        traces.append(theme.line(own.f, own.landings[MIDDLE], label, colour) | group)
        second = own.ssb[MIDDLE] if own.risk is None else 100 * own.risk
        traces.append(theme.line(own.f, second, label, colour) | beside | group)
        if own.f_msy:
            marker = {"color": colour, "size": 12}
            peak = {"x": [own.f_msy], "y": [own.msy], "mode": "markers", "marker": marker}
            traces.append(peak | group | {"name": f"MSY, {label.lower()}", "showlegend": False})
        if own is main and own.good_range and own.msy:
            ends = [own.good_range[0], own.good_range[1] or own.f[-1]]
            traces.append(theme.line(ends, [0.95 * own.msy] * 2, "95% of MSY", theme.GREEN))
    if main.risk is not None:
        traces.append(_accepted([0, main.f[-1]]) | beside | {"showlegend": True})
    usual = result.known.stock.f_status_quo
    second_title = f"Spawning biomass ({units['ssb']})" if main.risk is None else "Yearly risk (%)"
    f_axis = {"title": {"text": "Fishing mortality F (per year)"}, "range": [0, main.f[-1]]}
    return theme.figure(
        traces,
        y=f"Long-term landings ({units['landings']})",
        xaxis=f_axis,
        xaxis2=f_axis,
        yaxis=_PLAIN,
        yaxis2=_PLAIN | {"title": {"text": second_title}},
        grid={"rows": 1, "columns": 2, "pattern": "independent", "xgap": 0.24},
        legend={"traceorder": "normal"},
        shapes=[theme.guide(x=usual, label=" now", axes=axes) for axes in ("", "2")],
    )


def recruitment_figure(result: CatchOptions) -> Figure:
    """The year classes against their parents, and the curve with 90% of its scatter."""
    own, known, traces = result.setting.recruitment, result.known, []
    if assessment := known.assessment:
        lag, scale, unit = int(assessment.ages[0]), 1e-3, "millions"
        born = assessment.years[: assessment.years.size - lag]
        ssb, recruits = assessment.spawning_biomass[: born.size], assessment.numbers[lag:, 0]
        top, used = 1.1 * assessment.spawning_biomass.max(), np.isin(born, own.years)
        for part, name, colour in ((~used, "Not used", _years.PAST), (used, "Used", theme.BLUE)):
            points = {"x": theme.compact(ssb[part]), "y": theme.compact(scale * recruits[part])}
            style = {"mode": "markers", "marker": {"color": colour, "size": 9}}
            labels = {"name": f"Year classes {name.lower()}", "text": list(map(str, born[part]))}
            traces += [points | style | labels] * bool(part.any())
    else:
        today = float(known.stock.spawning_biomass)
        top, scale, unit = 3 * today, 100 / float(own.median(today)), "% of today"
    x = np.linspace(top / 500, top, 200)
    middle, reach = scale * own.median(x), np.exp(1.645 * own.scatter)
    label = "Geometric mean" if own.model == RECENT else MODELS[own.model]
    area = _years.band(x, middle / reach, middle * reach, label, theme.ORANGE)
    return theme.figure(
        [*area, theme.line(x, middle, label, theme.ORANGE), *traces],
        f"Spawning biomass of the parents ({known.units['ssb']})",
        f"Recruits at age {known.stock.ages[0]} ({unit})",
        xaxis=_PLAIN,
        yaxis=_PLAIN,
        legend={"traceorder": "normal"},
        shapes=[theme.guide(x=result.setting.limit, label=" limit")],
    )


def _accepted(ends: list[float]) -> dict[str, Any]:
    return theme.line(ends, [100 * ACCEPTED_RISK] * 2, "5% risk", theme.RED, dash="dash", width=1.5)
