"""Slopes with their intervals, species by species."""

import numpy as np

from growthdash.analyses.stocks.comparison import Comparison
from growthdash.analyses.stocks.species import short_name
from growthdash.analyses.stocks.trends import PREDICTORS, Trend
from growthdash.figures import theme
from growthdash.figures.theme import Figure


def trend_figure(comparison: Comparison, predictor: str) -> Figure:
    """The overall slope of each species with its 95% interval, above the slopes of its areas."""
    trends = [trend for trend in comparison.trends if trend.predictor == predictor]
    if not trends:
        needs = "a CPUE file and " if predictor == "biomass" else ""
        return theme.message_figure(f"A trend needs {needs}three usable years.")
    species = list(dict.fromkeys(trend.species for trend in trends))
    pooled = [trend for trend in trends if trend.area is None]
    groups = (
        ("Area", [trend for trend in trends if trend.area is not None], theme.GREY),
        ("Overall", [trend for trend in pooled if not trend.holds], theme.BLUE),
        ("Beyond chance", [trend for trend in pooled if trend.holds], theme.RED),
    )
    traces = []
    for name, group, colour in groups:
        # A trace for each trend, so that the CSV export names it, under one entry in the legend.
        points = [_point(trend, species, colour) | {"legendgroup": name} for trend in group]
        entry = {"name": name, "x": [None], "y": [None], "meta": "decoration", "showlegend": True}
        traces += [*points, *(first | entry for first in points[:1])]
    return theme.figure(
        traces,
        x=f"Change in condition {PREDICTORS[predictor]}",
        xaxis={"zeroline": True, "zerolinecolor": theme.GREY, "range": _span(trends)},
        yaxis={
            "tickvals": list(range(len(species))),
            "ticktext": [theme.plain(short_name(name)) for name in species],
            "range": [len(species) - 0.4, -0.5],
        },
        showlegend=True,
        hovermode="closest",
    )


def _point(trend: Trend, species: list[str], colour: str) -> dict:
    line, pooled = trend.line, trend.area is None
    place = "overall" if pooled else f"area {trend.area}"
    name = theme.plain(f"{short_name(trend.species)}, {place}")
    trace = {
        "name": name,
        "x": [line.slope],
        "y": [species.index(trend.species) + 0.25 * (not pooled)],
        "mode": "markers",
        "marker": {
            "color": colour,
            "size": 11 if pooled else 6,
            "symbol": "diamond" if pooled and trend.holds else "circle",
        },
        "hovertext": f"{name}<br>{line.slope:.3g} ({line.low:.3g} to {line.high:.3g})<br>"
        f"p = {line.p_value:.2g}, adjusted {trend.p_adjusted:.2g}",
        "hoverinfo": "text",
        "showlegend": False,
    }
    interval = {"array": [line.high - line.slope], "color": colour, "width": 0}
    return trace | ({"error_x": interval} if pooled else {})


def _span(trends: list[Trend]) -> list[float]:
    """Room for the overall intervals and most areas; a rare species' slope can dwarf them all."""
    ends = [end for t in trends if t.area is None for end in (t.line.low, t.line.high)]
    ends += [0, *np.quantile([trend.line.slope for trend in trends], [0.1, 0.9])]
    margin = 0.15 * np.ptp(ends)
    return [min(ends) - margin, max(ends) + margin]
