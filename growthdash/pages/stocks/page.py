"""The stocks page's callbacks.

A request passes through three stores. `stocks-request` starts the job that fits the pairs,
`stocks-shown` holds it once they are fitted and starts the bootstrap, and `stocks-resampled`
holds it after that. Both jobs leave their results in the cache. Beside the series, only the tab in
view is drawn.
"""

import functools
from collections.abc import Sequence
from typing import Any

from dash import Dash, Input, Output, State, dcc, html, no_update

from growthdash.analyses._request import options
from growthdash.analyses.dataset import Dataset
from growthdash.analyses.stocks._everyday import growth_trends, likenesses
from growthdash.analyses.stocks.clusters import cluster_stocks, resample_tasks
from growthdash.analyses.stocks.comparison import Comparison, compare_stocks
from growthdash.analyses.stocks.request import StocksRequest
from growthdash.analyses.stocks.steps import fit_step, fit_tasks, resample_step
from growthdash.analyses.stocks.summary import describe_stocks
from growthdash.analyses.stocks.survey import read_survey
from growthdash.analyses.stocks.tables import stocks_workbook
from growthdash.core.stocks.bootstrap import RESAMPLES, SCALES
from growthdash.figures.stocks.series import series_figure, series_height
from growthdash.pages import widgets
from growthdash.pages._heavy import heavy
from growthdash.pages.job_panel import Progress, register_job
from growthdash.pages.page import Page, Query
from growthdash.pages.stocks import results
from growthdash.pages.stocks._view import FORM
from growthdash.pages.stocks.layout import layout
from growthdash.pages.stocks.sidebar import register_sidebar
from growthdash.pages.stocks.state import is_example, read_ahead
from growthdash.runtime.cache import _remembered, cached
from growthdash.runtime.jobs import Status, Step

Work = tuple[Step, Sequence[Any]] | None

# Every poll of a job asks again, and decoding from the cache takes as long as a fit.
_compare = _remembered(functools.partial(heavy, cached(compare_stocks)), last=4)
_survey = _remembered(read_survey, last=4)
_TABLE_TABS = {"trends": results.trends_tab, "pairs": results.pairs_tab}
_WAITING = "The comparison appears when every pair has been fitted."
_OPEN_FIT = """(click, figure) => {
    const link = click && figure.data[click.points[0].curveNumber].meta;
    if (link) window.location.assign(link);
}"""
_WATCH_WIDTH = """(id) => {
    const narrow = (window.growthdash.narrowStocks ??= matchMedia("(max-width: 1100px)"));
    narrow.onchange = () => {
        const shown = document.getElementById("stocks-results");
        if (shown) window.dash_clientside.set_props(id, {data: narrow.matches});
    };
    return narrow.matches;
}"""


def _open(query: Query) -> html.Div:
    read_ahead(query)
    return layout(query)


def _register(app: Dash) -> None:
    register_sidebar(app)
    widgets.keep_in_url(app, "stocks-query")
    request, shown = Input("stocks-request", "data"), Input("stocks-shown", "data")
    views = FORM.inputs()
    app.callback(Output("stocks-query", "data"), inputs={"query": request, "views": views})(
        _address
    )
    for group, store, plan, show, done in (
        ("stocks-fit", "stocks-request", _plan_fits, _show_fits, "stocks-fitted"),
        ("stocks-bootstrap", "stocks-shown", _plan_bootstrap, _show_bootstrap, "stocks-resampled"),
    ):
        outputs = {"done": Output(done, "data")}
        register_job(app, group, request=store, plan=plan, show=show, outputs=outputs)
    app.callback(
        Output("stocks-shown", "data"),
        Output("stocks-results", "hidden"),
        Output("stocks-command", "children"),
        request,
        Input("stocks-fitted", "data"),
    )(_release)
    app.callback(
        *(Output(f"stocks-{name}", "children") for name in ("cautions", *_TABLE_TABS)),
        shown,
        views["tab"],
    )(_draw_tables)
    app.callback(
        Output("stocks-multiples", "figure"),
        Output("stocks-multiples", "style"),
        shown,
        views["series"],
        Input("stocks-narrow", "data"),
    )(_draw_series)
    app.clientside_callback(
        _WATCH_WIDTH, Output("stocks-narrow", "data"), Input("stocks-narrow", "id")
    )
    app.callback(
        Output("stocks-summary", "children"),
        Output("stocks-clusters", "children"),
        Output("stocks-workbook", "disabled"),
        Output("stocks-jobs", "hidden"),
        shown,
        Input("stocks-resampled", "data"),
        views["tab"],
        views["linkage"],
    )(_draw_clusters)
    app.clientside_callback(
        _OPEN_FIT, Input("stocks-multiples", "clickData"), State("stocks-multiples", "figure")
    )
    app.callback(
        Output("stocks-download", "data"),
        Input("stocks-workbook", "n_clicks"),
        State("stocks-shown", "data"),
        running=[(Output("stocks-workbook", "loading"), True, False)],
        prevent_initial_call=True,
    )(_download)


def _comparison(query: Query) -> Comparison:
    return _compare(StocksRequest.from_query(query))


def _address(query: Query | None, views: dict[str, str]) -> Any:
    return no_update if query is None else query | FORM.query(FORM.read(views))


def _plan_fits(query: Query) -> Work:
    request = StocksRequest.from_query(query)
    tasks = [] if is_example(request) else fit_tasks(_survey(request.sample).cells)
    return (fit_step, tasks) if tasks else None


def _show_fits(query: Query, status: Status) -> Progress:
    pairs = len(_survey(StocksRequest.from_query(query).sample).cells)
    return _progress(query, status, sum(status.results), pairs, "fits")


def _plan_bootstrap(query: Query) -> Work:
    tasks = (
        [] if is_example(StocksRequest.from_query(query)) else resample_tasks(_comparison(query))
    )
    return (resample_step, tasks) if tasks else None


def _show_bootstrap(query: Query, status: Status) -> Progress:
    steps = len(resample_tasks(_comparison(query))) * len(SCALES)
    return _progress(query, status, len(status.results) * RESAMPLES, steps * RESAMPLES, "resamples")


def _progress(query: Query, status: Status, done: int, total: int, what: str) -> Progress:
    finished = {"done": query} if status.phase == "done" else {}
    return Progress(done / total, f"{done:,} of {total:,} {what}", finished)


def _release(query: Query | None, fitted: Query | None) -> tuple[Any, ...]:
    """The last result goes: beside other data or settings it would be taken for theirs."""
    if query is None:
        return no_update, no_update, no_update
    ready = query == fitted or _plan_fits(query) is None
    return query if ready else None, not ready, StocksRequest.from_query(query).command()


def _draw_tables(query: Query | None, tab: str) -> tuple[Any, ...]:
    if query is None:
        return None, None, None
    comparison = _comparison(query)
    tabs = (draw(comparison) if name == tab else None for name, draw in _TABLE_TABS.items())
    return results.cautions(comparison), *tabs


def _draw_series(query: Query | None, series: str, narrow: bool) -> tuple[Any, Any]:
    if query is None:
        return no_update, no_update
    comparison = _comparison(query)
    figure = series_figure(comparison, series, results.fit_link, narrow=narrow)
    height = series_height(comparison, narrow=narrow)
    return figure, {"height": f"calc({height}px * var(--figure-fit))"}


def _draw_clusters(
    query: Query | None, resampled: Query | None, tab: str, linkage: str
) -> tuple[Any, ...]:
    if query is None:
        return _WAITING, None, True, False
    comparison, ready = _comparison(query), query == resampled or _plan_bootstrap(query) is None
    clusterings = heavy(cluster_stocks, comparison, resample=ready)
    trees = results.clusters_tab(clusterings, linkage) if tab == "clusters" else None
    everyday = likenesses(clusterings) if trees and ready else growth_trends(comparison)
    headline = widgets._headline(everyday, describe_stocks(comparison, clusterings))
    return headline, trees, not ready, ready


def _download(_clicks: int, query: Query) -> Any:
    comparison = _comparison(query)
    clusterings = heavy(cluster_stocks, comparison, resample=True)
    return dcc.send_bytes(stocks_workbook(comparison, clusterings), "stocks.xlsx")


PAGE = Page(
    path="/stocks",
    title="Compare stocks",
    question="Has growth changed, does crowding slow it, and which stocks share good years?",
    layout=_open,
    register=_register,
    warm=lambda: cluster_stocks(_comparison({})),
    options=lambda _query: {**options(Dataset), **options(StocksRequest), **FORM.options},
)
