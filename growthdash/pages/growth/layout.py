"""The controls of the growth page, and the places for its results."""

from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html

from growthdash.analyses.growth.request import AUTOMATIC, MODELS
from growthdash.pages import widgets
from growthdash.pages.data_panel.panel import data_notices, data_panel
from growthdash.pages.growth.state import control_id, control_values
from growthdash.pages.page import Query

DOWNLOADS = {"parameters": "Parameters", "predictions": "Length at age"}

_MODELS = {AUTOMATIC: "Automatic"} | MODELS
_ERRORS = {"additive": "Additive: equal at all lengths", "multiplicative": "Multiplicative: in %"}
_HELP = {
    "model": ("Model", "Automatic: yearly cohorts if the data have years."),
    "error": ("Scatter around the curve", ""),
    "compare": ("Compare groups", "A curve for each, and a test of the difference."),
    "bootstrap": ("Bootstrap intervals", "95% intervals for the parameters and the curve."),
    "jackknife": ("Jackknife", "Refit without each year in turn. Slower."),
    "no_shrink": ("Cohorts cannot shrink", "Use with care: it favours the young cohorts."),
    "age_breaks": ("Age groups", "Ages at which a group with its own asymptote starts."),
    "length_breaks": ("Length groups", "The same by a cohort's mean length, in place of ages."),
    "maximum_length": ("Maximum length ℓ∞", "In the data's unit. Asymptotes become fractions."),
    "cohort": ("Draw one cohort", "Its year of birth; shown under both models."),
}


def layout(query: Query) -> html.Div:
    """The page in the state that `query` describes."""
    values, problems = control_values(query)
    buttons = [
        dmc.Button(f"{title} (CSV)", id=f"growth-{key}", size="xs", variant="default")
        for key, title in DOWNLOADS.items()
    ]
    extras = [
        dmc.Group([html.B("Download"), *buttons], gap="xs", className="no-report"),
        widgets.folded("Equations", dcc.Markdown(id="growth-equations", mathjax=True)),
        html.Div(id="growth-method"),
        widgets.command_line("growth-command"),
    ]
    results = [
        html.Div([widgets.notice(problem, error=True) for problem in problems]),
        data_notices(),
        html.Div(id="growth-groups-notice"),
        html.Div(id="growth-notice"),
        widgets.summary("growth-summary", "Fitting…"),
        html.Div(id="growth-results", className="stack"),
        html.Div(extras, id="growth-extras", className="stack", hidden=True),
        dcc.Store(id="growth-query"),
        dcc.Download(id="growth-download"),
    ]
    return widgets.page_layout([data_panel(query), *_controls(values)], results)


def _controls(values: dict[str, Any]) -> list[Any]:
    def described(key: str) -> dict[str, Any]:
        label, meaning = _HELP[key]
        return {"id": control_id(key), "label": label, "description": meaning or None, "size": "xs"}

    def select(key: str, options: dict[str, str], **more: Any) -> dmc.Select:
        data: Any = [{"value": value, "label": label} for value, label in options.items()]
        value = values[key] or None
        return dmc.Select(data=data, value=value, allowDeselect=False, **more, **described(key))

    def switch(key: str) -> dmc.Switch:
        return dmc.Switch(checked=values[key], **described(key))

    def text(key: str, example: str) -> dmc.TextInput:
        hint = f"e.g. {example}"
        return dmc.TextInput(value=values[key], placeholder=hint, debounce=700, **described(key))

    column = values["compare"]
    clear = widgets.aria(label="Compare no groups")
    clearing = {"clearable": True, "placeholder": "None", "clearButtonProps": clear}
    curve = [
        select("error", _ERRORS),
        select("compare", {column: column} if column else {}, **clearing),
        switch("bootstrap"),
    ]
    more = widgets.folded(
        "More model options",
        switch("no_shrink"),
        text("age_breaks", "4, 7"),
        text("length_breaks", "200, 300"),
        text("maximum_length", "780"),
        text("cohort", "2005"),
    )
    folded_keys = ("no_shrink", "age_breaks", "length_breaks", "maximum_length", "cohort")
    more.open = any(values[key] for key in folded_keys)  # type: ignore[attr-defined]
    return [
        html.Div(select("model", _MODELS, maxDropdownHeight=300), className="stack"),
        html.Div(curve, id="growth-curve-options", className="stack", hidden=True),
        html.Div([switch("jackknife"), more], id="growth-cohort-options", className="stack"),
    ]
