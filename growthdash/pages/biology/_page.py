"""The biology page's callbacks."""

from typing import Any

from dash import Dash, Input, Output, State, dcc, no_update

from growthdash.analyses._request import options
from growthdash.analyses.biology._methods import biology_methods
from growthdash.analyses.biology._request import BiologyRequest
from growthdash.analyses.biology._results import Biology
from growthdash.analyses.biology._specimens import load_any
from growthdash.analyses.biology._study import study_biology
from growthdash.analyses.biology._summary import describe_biology, in_figures
from growthdash.analyses.biology._tables import life_history_table
from growthdash.analyses.dataset import Dataset, load_table
from growthdash.errors import InputError
from growthdash.pages import widgets
from growthdash.pages._form import Controls
from growthdash.pages._heavy import Pending, heavy
from growthdash.pages._methods import methods_text
from growthdash.pages.biology._layout import layout
from growthdash.pages.biology._results import details, show
from growthdash.pages.biology._view import COLUMNS, FORM, View
from growthdash.pages.data_panel.layout import options as entries
from growthdash.pages.data_panel.panel import DATASET
from growthdash.pages.page import Page, Query
from growthdash.runtime.cache import cached
from growthdash.tables._options import NO_COLUMN
from growthdash.tables.export import csv_text

_cached_study = cached(study_biology)
_STAGES, _AGES = FORM.id("mature_stages"), FORM.id("catch_curve_ages")
_OUTPUTS = {
    "query": Output("biology-query", "data"),
    "memory": Output("biology-memory", "data"),
    "notice": Output("biology-notice", "children"),
    "summary": Output("biology-summary", "children"),
    "results": Output("biology-results", "children"),
    "details": Output("biology-details", "children"),
    "methods": Output("biology-methods", "children"),
    "command": Output("biology-command", "children"),
    "failed": Output("biology-extras", "hidden"),
    "stages": Output(_STAGES, "data"),
    "hide_stages": Output("biology-stages-box", "hidden"),
    "proposed_ages": Output(_AGES, "placeholder"),
    "hide_ages": Output("biology-ages-box", "hidden"),
    **{f"{key} menu": Output(FORM.id(key), "data") for key in ("compare", *COLUMNS)},
    **{f"{key} guess": Output(FORM.id(key), "placeholder") for key in COLUMNS},
    **{key: Output(*FORM.place(key)) for key in FORM.keys},
}


def _register(app: Dash) -> None:
    """The data panel's callbacks are those that the growth page registers."""
    widgets.keep_in_url(app, "biology-query")
    app.callback(
        output=_OUTPUTS,
        inputs={"data": Input(DATASET, "data"), "controls": FORM.inputs()},
        state={"memory": State("biology-memory", "data")},
    )(_update)
    app.callback(
        Output("biology-download", "data"),
        Input("biology-table", "n_clicks"),
        State("biology-query", "data"),
        prevent_initial_call=True,
    )(_download)


def _study(query: Query) -> Biology:
    return heavy(_cached_study, BiologyRequest.from_query(query))


def _meant(controls: Controls, table: list[Any], memory: dict[str, Any] | None) -> Controls:
    """The controls without what was chosen for another table or column, or not by the user."""
    if memory is None:
        return controls
    if memory["table"] != table:
        return FORM.values(View())
    same_column = controls["maturity_column"] == memory["maturity_column"]
    if not same_column or sorted(controls["mature_stages"]) == memory["usual_stages"]:
        return controls | {"mature_stages": []}
    return controls


def _update(
    data: Query | None, controls: Controls, memory: dict[str, Any] | None
) -> dict[str, Any]:
    shown: dict[str, Any] = dict.fromkeys(_OUTPUTS, no_update)
    query = dict(data or {})
    table = [query.get(key) for key in ("data", "sheet", "header_row")]
    meant = _meant(controls, table, memory)
    # The panel leaves out the growth page's example, and this page's address its own.
    query = {"data": [Dataset().source]} | query | FORM.texts(meant)
    if query["data"] == [BiologyRequest().dataset.source]:
        del query["data"]
    usual = memory["usual_stages"] if memory and meant["mature_stages"] else []
    try:
        shown |= _menus(Dataset.from_query(data or {}), meant)
        result = _study(query)
    except Pending:
        shown["notice"] = None
    except InputError as error:
        # The last result goes: beside other data or settings it would be taken for theirs.
        shown |= dict.fromkeys(("results", "details", "methods", "command")) | {
            "notice": widgets.notice(str(error), error=True),
            "summary": "There is no result yet. Your data and settings are kept.",
            "failed": True,
        }
        # A control that holds the fault must be in sight.
        for key, box in (("mature_stages", "hide_stages"), ("catch_curve_ages", "hide_ages")):
            shown[box] = not meant[key]
    else:
        shown |= _shown(result)
        if result.stages:
            meant = meant | {"mature_stages": list(result.stages.mature)}
            usual = sorted(result.stages.usual)
    shown |= {key: value for key, value in meant.items() if value != controls[key]}
    memory = {"table": table, "maturity_column": meant["maturity_column"], "usual_stages": usual}
    return shown | {"query": query, "memory": memory}


def _menus(dataset: Dataset, controls: Controls) -> dict[str, Any]:
    headers = {header: header for header in load_table(dataset).headers}
    fish, groups = load_any(dataset), {controls["compare"]: None}
    menus = {"compare menu": [name for name in dict.fromkeys(fish.groups) | groups if name]}
    for key in COLUMNS:
        own = {controls[key]: controls[key]} if controls[key] else {}
        menus[f"{key} menu"] = entries(headers | own | {NO_COLUMN: "(none)"})
    return menus


def _shown(result: Biology) -> dict[str, Any]:
    stages, curve = result.stages, result.pooled.catch_curve
    guesses = {
        key: result.columns.get(key.removesuffix("_column"), "None found") for key in COLUMNS
    }
    return {f"{key} guess": header for key, header in guesses.items()} | {
        "notice": None,
        "summary": widgets._headline(describe_biology(result), in_figures(result)),
        "results": show(result),
        "details": details(result),
        "methods": methods_text(biology_methods(result)),
        "command": result.request.command(),
        "failed": False,
        "stages": list(stages.stages) if stages else [],
        "hide_stages": not (stages and stages.stages),
        "proposed_ages": "{}-{} (proposed)".format(*curve.span) if curve else "e.g. 2-6",
        "hide_ages": "catch_curve" not in result.offered,
    }


def _download(_clicks: int, query: Query) -> Any:
    result = _study(query)
    table = life_history_table(result)
    table["Made by"] = [result.request.command(), *[""] * (len(table) - 1)]
    # The byte-order mark makes Excel read L∞ and t₀ as they are meant.
    return dcc.send_string("\ufeff" + csv_text(table), "life-history.csv")


PAGE = Page(
    path="/biology",
    title="Biology",
    question="When do my fish mature, what do they weigh, and how many die each year?",
    layout=layout,
    register=_register,
    warm=lambda: _study({}),
    options=lambda _query: options(BiologyRequest),
    family="fish",
)
