"""The growth page's callbacks."""

from typing import Any

from dash import Dash, Input, Output, State, ctx, dcc, no_update

from growthdash.analyses._request import options
from growthdash.analyses.dataset import Dataset, load_records
from growthdash.analyses.growth._kinds import kind_of
from growthdash.analyses.growth._methods import growth_methods
from growthdash.analyses.growth.fit import Growth, fit_growth
from growthdash.analyses.growth.request import AUTOMATIC, COHORT_MODELS, GrowthRequest
from growthdash.analyses.growth.summary import _headline
from growthdash.analyses.growth.tables import parameter_table, prediction_table
from growthdash.errors import InputError
from growthdash.pages import widgets
from growthdash.pages._heavy import Pending, heavy
from growthdash.pages._mathematics import typeset
from growthdash.pages._methods import methods_text
from growthdash.pages.data_panel.panel import DATASET, register_data_panel
from growthdash.pages.growth._driver import register_driver
from growthdash.pages.growth._models import register_models
from growthdash.pages.growth._view import FOLDED, FORM, out_of_sight, typed
from growthdash.pages.growth.equations import model_equations
from growthdash.pages.growth.layout import DOWNLOADS, layout, place
from growthdash.pages.growth.method import model_method
from growthdash.pages.growth.results import show
from growthdash.pages.page import Page, Query
from growthdash.runtime.cache import cached
from growthdash.tables.export import csv_text

_cached_fit = cached(fit_growth)
_OUTPUTS = {
    "query": Output("growth-query", "data"),
    "notice": Output("growth-notice", "children"),
    "summary": Output("growth-summary", "children"),
    "results": Output("growth-results", "children"),
    "equations": Output("growth-equations", "children"),
    "method": Output("growth-method", "children"),
    "methods": Output("growth-methods", "children"),
    "command": Output("growth-command", "children"),
    "predicted": Output("growth-predictions", "children"),
    "failed": Output("growth-extras", "hidden"),
    **{place(key): Output(place(key), "hidden") for key in (*FORM.keys, "more")},
}
_TABLES = {"growth-parameters": parameter_table, "growth-predictions": prediction_table}


def _register(app: Dash) -> None:
    register_data_panel(app)
    register_driver(app)
    register_models(app)
    widgets.keep_in_url(app, "growth-query")
    app.callback(
        Output("growth-compare", "data"),
        Output("growth-compare", "value"),
        Output("growth-groups-notice", "children"),
        Output("growth-grouped-table", "data"),
        Input(DATASET, "data"),
        State("growth-compare", "value"),
        State("growth-grouped-table", "data"),
    )(_offer_groups)
    app.callback(
        output=_OUTPUTS,
        inputs={"dataset": Input(DATASET, "data"), "controls": FORM.inputs()},
    )(_update)
    app.callback(
        Output("growth-download", "data"),
        *(Input(f"growth-{key}", "n_clicks") for key in DOWNLOADS),
        State("growth-query", "data"),
        prevent_initial_call=True,
    )(_download)


def _offer_groups(
    dataset: Query | None, chosen: str | None, before: list[Any] | None
) -> tuple[Any, Any, Any, Any]:
    """Groups that were chosen for the table `before` this one go without a word."""
    table = [(dataset or {}).get(key) for key in ("data", "sheet")]
    try:
        columns = list(load_records(Dataset.from_query(dataset or {})).groups)
    except InputError:
        return no_update, no_update, None, no_update  # the fit reports the same error
    if chosen in (None, *columns):
        return columns, no_update, None, table
    if before not in (None, table):
        return columns, None, None, table
    offered = f"They have {', '.join(columns)}." if columns else "They have no groups."
    text = f"These data have no groups called “{chosen}”, so none are compared by it. {offered}"
    return columns, None, widgets.notice(text), table


def _fit(request: GrowthRequest) -> Growth:
    return heavy(
        _cached_fit,
        request,
        slow=request.jackknife and request.model in (AUTOMATIC, *COHORT_MODELS),
    )


def _update(dataset: Query | None, controls: dict[str, Any]) -> dict[str, Any]:
    query = (dataset or {}) | typed(controls)
    # Without a fit, any option that was set may be the cause, and has to stay within reach.
    options_shown = _hidden({*out_of_sight(controls["model"], controls["error"])} - query.keys())
    try:
        born = FORM.opening.updated(query).cohort
        result = _fit(GrowthRequest.from_query(query))
    except Pending:
        waiting = dict.fromkeys(_OUTPUTS, no_update) | {"query": query, "notice": None}
        return waiting if controls["model"] == AUTOMATIC else waiting | options_shown
    except InputError as error:
        # The last fit goes: beside other data or settings it would be taken for theirs.
        return dict.fromkeys(("results", "equations", "method", "methods", "command")) | {
            "query": query,
            "notice": widgets.notice(str(error), error=True),
            "summary": "There is no fit yet. Your data and settings are kept.",
            "predicted": no_update,
            "failed": True,
            **options_shown,
        }
    cautions = len(result.warnings)
    pointer = f" See the {'caution' if cautions == 1 else f'{cautions} cautions'} below."
    finding, terms = _headline(result)
    return {
        "query": query,
        "notice": None,
        "summary": widgets._headline(finding, (terms + pointer * bool(cautions)).strip()),
        "results": show(result, born),
        "equations": typeset(model_equations(result.request)),
        "method": model_method(result.request),
        "methods": methods_text(growth_methods(result)),
        "command": result.request.command(),
        "predicted": f"{kind_of(result.request).predicted} (CSV)",
        "failed": False,
        **_hidden({*out_of_sight(result.request.model, result.request.error)}),
    }


def _hidden(unused: set[str]) -> dict[str, bool]:
    return {place(key): key in unused for key in FORM.keys} | {place("more"): {*FOLDED} <= unused}


def _download(*arguments: Any) -> Any:
    result = _fit(GrowthRequest.from_query(arguments[-1]))
    table = _TABLES[ctx.triggered_id](result)
    table["Made by"] = [result.request.command(), *[""] * (len(table) - 1)]
    # The byte-order mark makes Excel read L∞ and t₀ as they are meant.
    return dcc.send_string("\ufeff" + csv_text(table), f"{ctx.triggered_id}.csv")


PAGE = Page(
    path="/growth",
    title="Growth curves",
    question="How fast and how large do my fish grow, and has that changed over the years?",
    layout=layout,
    register=_register,
    warm=lambda: _fit(GrowthRequest()),
    options=lambda _query: {**options(Dataset), **FORM.options},
    family="fish",
)
