"""Slopes with their intervals, species by species."""

import numpy as np

from growthdash.analyses.stocks.comparison import Comparison
from growthdash.analyses.stocks.species import short_name
from growthdash.analyses.stocks.summary import _named
from growthdash.analyses.stocks.trends import PREDICTORS, Trend, _Verdict
from growthdash.figures import theme
from growthdash.figures.theme import Figure

_Row = tuple[Trend, _Verdict]


def trend_figure(comparison: Comparison, predictor: str) -> Figure:
    """A row for each species, and for each area that the summary names.

    A row's interval allows for all the tests, so it misses zero just when the summary names it.
    """
    trends = [trend for trend in comparison.trends if trend.predictor == predictor]
    tested = [(trend, trend.within_areas) for trend in trends if trend.within_areas]
    if not tested:
        needs = "a CPUE file and " if predictor == "biomass" else ""
        return theme.message_figure(f"A trend needs {needs}three usable years.")
    named = _named(trends)
    rows = [(trend, test) for trend, test in tested if trend.area is None or trend in named]
    places = {(trend.species, trend.area): row for row, (trend, _) in enumerate(rows)}
    groups: dict[str, list[dict]] = {"One area": [], "Could be chance": [], "Beyond chance": []}
    for trend, test in tested:
        if (row := places.get((trend.species, trend.area))) is None:
            beside = places[trend.species, None] + 0.25
            groups["One area"].append(_point(trend, test, beside, theme.GREY, 6))
        else:
            groups["Beyond chance" if trend.holds else "Could be chance"].append(
                _with_interval(trend, test, row)
            )
    traces = []
    for name, group in groups.items():
        # A trace for each trend, so that the CSV export names it, under one entry in the legend.
        points = [point | {"legendgroup": name} for point in group]
        entry = {"name": name, "x": [None], "y": [None], "meta": "decoration", "showlegend": True}
        traces += [*points, *(first | entry for first in points[:1])]
    return theme.figure(
        traces,
        x=f"Change in condition {PREDICTORS[predictor]}",
        xaxis={"zeroline": True, "zerolinecolor": theme.GREY, "range": _span(rows, tested)},
        yaxis={
            "tickvals": list(range(len(rows))),
            "ticktext": [_label(trend) for trend, _ in rows],
            "range": [len(rows) - 0.4, -0.5],
        },
        showlegend=True,
        hovermode="closest",
    )


def _label(trend: Trend, overall: str = "") -> str:
    place = overall if trend.area is None else f", area {trend.area}"
    return theme.plain(short_name(trend.species) + place)


def _point(trend: Trend, test: _Verdict, row: float, colour: str, size: int) -> dict:
    name = _label(trend, ", overall")
    return {
        "name": name,
        "x": [test.slope],
        "y": [row],
        "mode": "markers",
        "marker": {"color": colour, "size": size},
        "hovertext": f"{name}<br>slope {test.slope:.3g}, p = {test.p_value:.2g}",
        "hoverinfo": "text",
        "showlegend": False,
    }


def _with_interval(trend: Trend, test: _Verdict, row: int) -> dict:
    colour = theme.RED if trend.holds else theme.BLUE
    point = _point(trend, test, row, colour, 11)
    point["marker"]["symbol"] = "diamond" if trend.holds else "circle"
    low, high = test.wide_interval
    sides = {"array": [high - test.slope], "arrayminus": [test.slope - low]}
    return point | {"error_x": sides | {"color": colour, "width": 0}}


def _span(rows: list[_Row], tested: list[_Row]) -> list[float]:
    """Room for every finding and most of the rest; a rare species' interval can dwarf them all."""
    ends = [0, *np.quantile([test.slope for _, test in tested], [0.1, 0.9])]
    ends += [test.slope for _, test in rows]
    wide = np.array([test.wide_interval for _, test in rows])
    widths = np.ptp(wide, axis=1)
    ends += list(wide[(widths <= 3 * np.median(widths)) | [t.holds for t, _ in rows]].ravel())
    margin = 0.08 * np.ptp(ends)
    return [min(ends) - margin, max(ends) + margin]
