"""A stock through the years: its past, and its projections with their bands."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from growthdash.analyses.catch_options._outlook import HIGH, LOW, CatchOptions, Outlook
from growthdash.analyses.catch_options._words import option_words
from growthdash.figures import theme
from growthdash.figures.theme import Figure

CHOSEN, STATUS_QUO, CROWDED, PAST = theme.BLUE, theme.ORANGE, theme.GROWTH, theme.GREY
TITLES = {
    "ssb": "Spawning biomass",
    "landings": "Landings",
    "discards": "Discards",
    "mean_weight": "Mean weight landed",
    "f": "Fishing mortality F",
    "recruits": "Recruits",
}
_UNITS = {"f": "per year", "recruits": "millions"}
_FEWEST_PAST_YEARS, _TALLEST_BAND = 15, 2.5
Trace = dict[str, Any]


def outlook_figure(result: CatchOptions, quantities: Sequence[str]) -> Figure:
    """The recent past, status quo and the chosen option, in a panel for each quantity."""
    main, known = result.comparison(), result.known
    years = known.stock.first_year + np.arange(result.setting.years)
    differs = bool(option_words(result))
    panels = {}
    for name in quantities:
        traces = _past(result, name, max(_FEWEST_PAST_YEARS, years.size))
        traces += _projected(years, main.status_quo, name, "Fishing as now", STATUS_QUO)
        if differs:
            traces += _projected(years, main.chosen, name, "Your option", CHOSEN)
        for growth in result.growths_told[1:]:
            other = result.comparison(growth)
            label = "with crowding" if growth == "density" else "with recent weights"
            pairs = [(other.status_quo, "As now", STATUS_QUO), (other.chosen, "Option", CHOSEN)]
            traces += [
                theme.line(years, own[name], f"{who}, {label}", colour, dash="dot")
                for own, who, colour in pairs[: 1 + differs]
            ]
        panels[name] = traces + _limit(result, name, years[-1])
    figure = _side_by_side(result, panels, rows=1)
    for axis, name in zip(("yaxis", "yaxis2"), quantities, strict=True):
        # A very wide band runs off the top, so that the lines can still be told apart.
        lines = np.r_[
            main.chosen[name], main.status_quo[name], result.setting.limit * (name == "ssb")
        ]
        top = _TALLEST_BAND * np.nanmax(lines)
        if known.assessment:
            top = max(top, 1.05 * np.nanmax(known.assessment.history(known.stock.f_ages)[name]))
        if top > 0:
            figure["layout"][axis]["autorangeoptions"] = {"clipmax": float(top)}
    return figure


def history_figure(result: CatchOptions) -> Figure:
    """The four plots that every advice sheet has."""
    assessment = result.known.assessment
    if assessment is None:
        return theme.message_figure("A file of aged fish tells no history of the stock.")
    past, years = assessment.history(result.known.stock.f_ages), assessment.years

    def bars(name: str, colour: str, scale: float = 1) -> Trace:
        bar = {"type": "bar", "name": TITLES[name], "marker": {"color": colour}}
        return bar | {"x": theme.compact(years), "y": theme.compact(past[name] * scale)}

    catches = [bars("landings", theme.BLUE), bars("discards", theme.ORANGE)]
    panels = {
        "landings": catches[: 1 + bool(past["discards"].any())],
        "recruits": [bars("recruits", theme.SKY, 1e-3) | {"showlegend": False}],
        **{
            name: [theme.line(years, past[name], TITLES[name], theme.BLUE) | {"showlegend": False}]
            for name in ("f", "ssb")
        },
    }
    panels["ssb"] += _limit(result, "ssb", years[-1], first=years[0])
    figure = _side_by_side(result, panels, rows=2)
    figure["layout"]["yaxis"]["title"]["text"] = "Catch (t)"
    ages = "–".join(map(str, result.known.stock.f_ages))
    figure["layout"]["yaxis3"]["title"]["text"] = f"F, ages {ages}"
    figure["layout"]["yaxis4"]["title"]["text"] = "SSB (t)"
    figure["layout"] |= {"barmode": "stack"}
    return figure


def crowding_figure(result: CatchOptions) -> Figure:
    """The chosen option with recent weights and with density-dependent growth."""
    if result.crowding is None:
        return theme.message_figure("Only recent weights can be projected for this stock.")
    years = result.known.stock.first_year + np.arange(result.setting.years)
    growths = {"recent": ("Recent weights", CHOSEN), "density": ("With crowding", CROWDED)}
    panels = {}
    for name in ("ssb", "landings", "mean_weight"):
        panels[name] = _past(result, name, years.size)
        for growth, (label, colour) in growths.items():
            panels[name] += _projected(years, result.comparison(growth).chosen, name, label, colour)
    return _side_by_side(result, panels, rows=1)


def band(x: np.ndarray, low: np.ndarray, high: np.ndarray, name: str, colour: str) -> list[Trace]:
    """The area between two lines."""
    quiet = {"showlegend": False, "legendgroup": name, "hoverinfo": "skip"}
    filled = {"fill": "tonexty", "fillcolor": theme.translucent(colour, 0.18)}
    return [
        theme.line(x, low, f"{name}, 5%", colour, width=0) | quiet,
        theme.line(x, high, f"{name}, 95%", colour, width=0) | quiet | filled,
    ]


def _projected(years: np.ndarray, own: Outlook, name: str, label: str, colour: str) -> list[Trace]:
    ends = own.bands[name]
    area = [] if own.risk is None else band(years, ends[LOW], ends[HIGH], label, colour)
    return [*area, theme.line(years, own[name], label, colour, width=3)]


def _past(result: CatchOptions, name: str, last: int) -> list[Trace]:
    if (assessment := result.known.assessment) is None:
        return []
    values = assessment.history(result.known.stock.f_ages)[name]
    return [theme.line(assessment.years[-last:], values[-last:], "Past", PAST)]


def _limit(result: CatchOptions, name: str, last: int, first: int | None = None) -> list[Trace]:
    if name != "ssb":
        return []
    ends = [result.known.stock.first_year if first is None else first, last]
    return [
        theme.line(ends, [result.setting.limit] * 2, "Limit", theme.RED, dash="dash", width=1.5)
    ]


def _side_by_side(result: CatchOptions, panels: dict[str, list[Trace]], rows: int) -> Figure:
    """Panels that share one legend."""
    traces, named = [], set()
    layout: dict[str, Any] = {}
    units = result.known.units | _UNITS
    for number, (name, own) in enumerate(panels.items(), 1):
        axes = str(number) * (number > 1)
        for trace in own:
            shown = trace.get("showlegend", True) and trace["name"] not in named
            named.add(trace["name"])
            placed = {"xaxis": f"x{axes}", "yaxis": f"y{axes}", "showlegend": shown}
            traces.append({"legendgroup": trace["name"]} | trace | placed)
        year = "Year" if result.known.assessment else "Year (1 is now)"
        last_row = number > len(panels) - len(panels) // rows
        layout[f"xaxis{axes}"] = {"title": {"text": year * last_row}, "tickformat": "d"}
        layout[f"yaxis{axes}"] = {
            "title": {
                "text": f"{TITLES[name]} ({units[name]})",
                "font": {"size": 16 - 2 * (rows - 1)},
            },
            "rangemode": "tozero",
            "exponentformat": "none",
            "separatethousands": True,
            "hoverformat": ",.3~r",
        }
    columns = len(panels) // rows
    grid = {"rows": rows, "columns": columns, "pattern": "independent"}
    gaps = {"xgap": 0.14 * columns, "ygap": 0.22}
    return theme.figure(traces, grid=grid | gaps, legend={"traceorder": "normal"}, **layout)
