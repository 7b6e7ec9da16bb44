"""The controls of the biology page, and the places for its results."""

from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html

from growthdash.analyses._references import in_full
from growthdash.analyses.biology._request import EXAMPLE
from growthdash.pages import widgets
from growthdash.pages._form import refusals, take
from growthdash.pages._mathematics import typeset
from growthdash.pages._methods import methods_fold
from growthdash.pages.biology import _texts
from growthdash.pages.biology._view import COLUMNS, FORM, View
from growthdash.pages.data_panel.panel import data_notices, data_panel
from growthdash.pages.page import Query


def layout(query: Query) -> html.Div:
    """The page in the state that `query` describes."""
    view, problems = FORM.open(query)
    download = dmc.Button("Life history (CSV)", id="biology-table", size="xs", variant="default")
    extras = [
        dmc.Group([html.B("Download"), download], gap="xs", className="no-report"),
        html.Div(id="biology-details", className="stack"),
        methods_fold("biology-methods"),
        widgets.folded("Equations", typeset(_texts.EQUATIONS)),
        widgets.method(
            _texts.METHOD, caveats=_texts.CAVEATS, sources=[*map(in_full, _texts.SOURCES)]
        ),
        widgets.command_line("biology-command"),
    ]
    results = [
        refusals(problems),
        data_notices(),
        html.Div(id="biology-notice"),
        widgets.summary("biology-summary", "Working…"),
        html.Div(id="biology-results", className="stack"),
        html.Div(extras, id="biology-extras", className="stack", hidden=True),
        dcc.Store(id="biology-query"),
        dcc.Store(id="biology-memory"),
        dcc.Download(id="biology-download"),
    ]
    panel = data_panel({"data": [EXAMPLE]} | query, partial=True)
    return widgets.page_layout([panel, _controls(view)], results)


def _controls(view: View) -> html.Div:
    rest, held = FORM.controls(view), FORM.values(view)
    rest |= {key: _menu(key, held[key]) for key in ("compare", *COLUMNS)}
    rest["body_weight_unit"].placeholder = "As stated"
    del rest["mature_stages"]
    stages = dmc.MultiSelect(
        id=FORM.id("mature_stages"),
        label=FORM.options["mature_stages"].label,
        data=held["mature_stages"],
        value=held["mature_stages"],
        size="xs",
    )
    shown = [
        *take(rest, ["compare"]),
        html.Div(stages, id="biology-stages-box", hidden=True),
        html.Div(take(rest, ["catch_curve_ages"]), id="biology-ages-box", hidden=True),
        widgets.folded("Columns of weight, maturity and readers", *rest.values()),
    ]
    return html.Div(shown, id="biology-controls", className="stack")


def _menu(key: str, column: str | None) -> dmc.Select:
    """A callback offers the columns of the data."""
    option = FORM.options[key]
    more: dict[str, Any] = {"description": option.meaning} if key == "compare" else {}
    return dmc.Select(
        id=FORM.id(key),
        label=option.label,
        data=[column] if column else [],
        value=column or None,
        placeholder="None",
        allowDeselect=False,
        clearable=True,
        clearButtonProps=widgets.aria(label=f"Clear: {option.label}"),
        size="xs",
        **more,
    )
