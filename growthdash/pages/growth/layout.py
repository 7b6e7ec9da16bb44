"""The controls of the growth page, and the places for its results."""

from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html

from growthdash.pages import widgets
from growthdash.pages._form import refusals, take
from growthdash.pages._methods import methods_fold
from growthdash.pages.data_panel.panel import data_notices, data_panel
from growthdash.pages.growth._driver import driver_controls
from growthdash.pages.growth._view import FOLDED, FORM, View, out_of_sight
from growthdash.pages.page import Query

DOWNLOADS = {"parameters": "Parameters", "predictions": "Length at age"}
_MECHANISM = (
    "In the usual curve, a fish closes the same share of the gap to its final length each year. K "
    "sets that share. Less food means a lower final length."
)


def layout(query: Query) -> html.Div:
    """The page in the state that `query` describes."""
    view, problems = FORM.open(query)
    buttons = [
        dmc.Button(f"{title} (CSV)", id=f"growth-{key}", size="xs", variant="default")
        for key, title in DOWNLOADS.items()
    ]
    extras = [
        dmc.Group([html.B("Download"), *buttons], gap="xs", className="no-report"),
        methods_fold("growth-methods"),
        widgets.folded("Equations", html.Div(id="growth-equations")),
        html.Div(id="growth-method"),
        widgets.command_line("growth-command"),
    ]
    results = [
        refusals(problems),
        data_notices(),
        html.Div(id="growth-groups-notice"),
        html.Div(id="growth-notice"),
        widgets.summary("growth-summary", "Fitting…"),
        html.Div(id="growth-results", className="stack"),
        html.Div(extras, id="growth-extras", className="stack", hidden=True),
        dcc.Store(id="growth-query"),
        dcc.Store(id="growth-grouped-table"),
        dcc.Download(id="growth-download"),
    ]
    return widgets.page_layout([data_panel(query), *_controls(view)], results)


def _controls(view: View) -> list[Any]:
    """Each control has a place of its own, which is hidden while the model has no use for it."""
    controls = FORM.controls(view)
    controls["model"].maxDropdownHeight = 340
    controls["model"] = [controls["model"], html.Small(id="growth-further", className="no-report")]
    controls["fix"].placeholder = "e.g. L0=600, then Enter"
    controls["compare"] = _groups_menu(view.request.compare)
    controls |= driver_controls(view.request)
    unused = out_of_sight(view.request.model, view.request.error)
    places = {
        key: html.Div(control, id=place(key), hidden=key in unused)
        for key, control in controls.items()
    }
    more = widgets.folded("More model options", *take(places, FOLDED))
    more.open = bool(FORM.query(view).keys() & {*FOLDED})  # type: ignore[attr-defined]
    fold = html.Div(more, id=place("more"), hidden={*FOLDED} <= {*unused})
    return [
        html.Div([*places.values(), fold], className="stack"),
        widgets._diagram("growth", _MECHANISM),
    ]


def place(key: str) -> str:
    """The id of what holds a control, or for "more" all the folded ones."""
    return f"growth-place-{key}"


def _groups_menu(column: str | None) -> dmc.Select:
    """A callback offers the columns of the data."""
    option = FORM.options["compare"]
    return dmc.Select(
        id=FORM.id("compare"),
        label=option.label,
        description=option.meaning,
        data=[column] if column else [],
        value=column,
        placeholder="None",
        allowDeselect=False,
        clearable=True,
        clearButtonProps=widgets.aria(label="Compare no groups"),
        size="xs",
    )
