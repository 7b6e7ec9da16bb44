"""A comparison as figures, cautions and tables."""

from collections.abc import Sequence
from typing import Any
from urllib.parse import urlencode

import pandas as pd
from dash import html

from growthdash.analyses.stocks import tables
from growthdash.analyses.stocks.clusters import Clustering
from growthdash.analyses.stocks.comparison import Comparison
from growthdash.analyses.stocks.species import short_name
from growthdash.analyses.stocks.summary import _OWN_TEST, _THESIS_TEST
from growthdash.analyses.stocks.survey import Pair
from growthdash.analyses.stocks.trends import PREDICTORS
from growthdash.figures.stocks.clusters import dendrogram, heat_map
from growthdash.figures.stocks.trends import trend_figure
from growthdash.pages import widgets

_CAUTIONS_IN_VIEW = 1
_TRENDS = (
    "A bar that misses zero is a trend that the summary names. Slopes are of the corrected "
    f"condition, and some may lie off the scale. {_OWN_TEST}"
)
_CLUSTERS = (
    "Branches show AU/BP in %. BP is how often resampled data give the cluster. "
    "AU corrects its bias, and 95 or more is strong support."
)


def fit_link(pair: Pair) -> str:
    """The address of a pair's own fit on the growth page."""
    return "growth?" + urlencode(pair.dataset.to_query() | {"model": ["cohort-yearly"]}, doseq=True)


def cautions(comparison: Comparison) -> list[Any]:
    """The first warnings in view and the rest folded, so that the figure stays on screen."""
    notices: list[Any] = list(map(widgets.notice, comparison.warnings))
    if rest := notices[_CAUTIONS_IN_VIEW:]:
        notices[_CAUTIONS_IN_VIEW:] = [widgets.folded(f"More cautions ({len(rest)})", *rest)]
    return notices


def trends_tab(comparison: Comparison) -> list[Any]:
    """Slopes as figures, then as tables, then by the tests of the thesis."""
    drawn = {predictor: trend_figure(comparison, predictor) for predictor in PREDICTORS}
    rows = max(len(figure["layout"]["yaxis"].get("tickvals", ())) for figure in drawn.values())
    figures = [
        widgets.figure_card(
            f"stocks-{predictor}-figure",
            f"Trend with {predictor}",
            figure=figure,
            height=_height(rows),
        )
        for predictor, figure in drawn.items()
    ]
    own: list[Any] = []
    thesis: list[Any] = [html.Small(_THESIS_TEST)]
    for kind, table in (("Overall", tables.overall_table), ("Every", tables.trend_table)):
        for key in PREDICTORS:
            title = f"{kind} trend with {key}"
            ours, theirs = map(tables.readable, tables._split(table(comparison, key)))
            own.append(widgets.table_card(title, ours))
            thesis.append(widgets.table_card(f"{title}, areas pooled", theirs))
    folded = widgets.folded("Pooled tests, as in Croll (2022)", *thesis)
    return [html.Div(figures, className="cards"), html.Small(_TRENDS), *own, folded]


def clusters_tab(clusterings: Sequence[Clustering], linkage: str) -> list[Any]:
    """The trees side by side, then their heat maps and their branches."""
    height = _height(max(len(clustering.labels) for clustering in clusterings))
    trees, maps = (
        [
            widgets.figure_card(
                f"stocks-{each.kind}-{draw.__name__.replace('_', '-')}",
                f"{title} of {each.kind}",
                figure=draw(each, linkage),
                height=height,
            )
            for each in clusterings
        ]
        for title, draw in (("Clusters", dendrogram), ("Dissimilarity", heat_map))
    )
    return [
        html.Div(trees, className="cards"),
        html.Small(_CLUSTERS),
        *(widgets.notice(text) for each in clusterings for text in each.warnings),
        html.Div(maps, className="cards"),
        widgets.table_card(
            "Branches", tables.readable(tables.cluster_table(clusterings, [linkage]))
        ),
    ]


def pairs_tab(comparison: Comparison) -> list[Any]:
    """Why pairs are missing, a link to each fit, and how the file was read."""
    fits = tables.readable(tables.fit_table(comparison)).drop(columns="Cautions")
    fitted = (outcome.fit for outcome in comparison.outcomes if outcome.fit)
    fits["Cautions"] = [", ".join(flag.code for flag in fit.flags) for fit in fitted]
    left_out = pd.DataFrame(comparison.survey.left_out.items(), columns=["Reason", "Rows"])
    return [
        widgets.table_card("Skipped or failed", tables.skipped_table(comparison)),
        _links(comparison),
        widgets.table_card("Fitted", fits),
        html.Small("A fit’s own page, and the workbook, explain each of its cautions."),
        widgets.table_card("Rows left out", tables.readable(left_out)),
        *map(html.Small, comparison.notes),
    ]


def _links(comparison: Comparison) -> html.Section:
    """The way to a fit for those who use the keyboard."""
    rows: dict[str, list[Any]] = {}
    for pair in (pair for pair in comparison.survey.pairs if pair.cells):
        name = short_name(pair.species)
        label = widgets.aria(label=f"{name}, area {pair.area}")
        rows.setdefault(name, [html.B(name)]).append(
            html.A(pair.area, href=fit_link(pair), **label)
        )
    lines = [html.Div(row, className="stocks-links") for row in rows.values()]
    heading = html.Header(html.H2("Open the fit of an area on the growth page"))
    return html.Section([heading, *lines], className="card no-report")


def _height(rows: int) -> int:
    return max(370, 110 + 26 * rows)
