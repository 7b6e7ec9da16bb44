"""The traits tab's callbacks."""

from typing import Any

import numpy as np
from dash import Dash, Input, Output, State, ctx, dcc, html, no_update

from growthdash.analyses.life_history.traits import summary, tables
from growthdash.analyses.life_history.traits.fit import (
    MOST_SHARED_WORK,
    Traits,
    fit_traits,
    forget,
    table_of,
)
from growthdash.analyses.life_history.traits.request import ESTIMATE, EXAMPLE, TraitsRequest
from growthdash.core.life_history.traits.fit import estimate
from growthdash.core.life_history.traits.settings import Settings
from growthdash.core.parameters import declared
from growthdash.errors import InputError
from growthdash.pages import widgets
from growthdash.pages._heavy import heavy, meanwhile
from growthdash.pages.controls import answer, number_id
from growthdash.pages.life_history.traits import file_menus, state, views
from growthdash.pages.life_history.traits._view import FORM, from_controls, to_values
from growthdash.pages.life_history.traits.layout import layout as layout
from growthdash.pages.life_history.traits.state import GROUP, Values
from growthdash.tables.choices import AmbiguityError
from growthdash.tables.export import csv_text


def _outputs(prop: str, *names: str, suffix: str = "") -> dict[str, Output]:
    return {name + suffix: Output(f"{GROUP}-{name}{suffix}", prop) for name in names}


_SHOWN = (
    _outputs("children", "notice", "summary", "warnings", "reading", "command")
    | _outputs("data", "query", "done")
    | _outputs("value", "preset")
    | _outputs("display", "delete")
    | _outputs("placeholder", "fish", "unit", *file_menus.COLUMN_KEYS, *declared(Settings))
    | _outputs("figure", *views.FIGURES, suffix="-figure")
    | _outputs("children", *views.TEXTS, suffix="-text")
    | _outputs(
        "hidden", "data", "method", "details", "trial", "typed", "estimate", "mean", suffix="-part"
    )
)
_PLACES = {key: FORM.place(key) for key in FORM.keys} | {
    "estimation": ("traits-estimation", "value"),
    "maintenance": (number_id(GROUP, "maintenance"), "value"),
}
_CONTROLS = {key: Output(at, prop, allow_duplicate=True) for key, (at, prop) in _PLACES.items()}
_MENUS = {f"{key}-options": Output(f"{GROUP}-{key}", "data") for key in file_menus.LABELS}
_LOADED = _CONTROLS | _MENUS | _outputs("children", "file-notice")


def register(app: Dash) -> None:
    FORM.register(app, Input(*_PLACES["estimation"]))
    widgets.keep_in_url(app, "traits-query")

    @app.callback(
        output=_SHOWN,
        inputs={"controls": Input("traits-request", "data")},
        running=[(Output("traits-busy", "hidden"), False, True)],
        prevent_initial_call=True,
    )
    def redraw(controls: Values) -> dict[str, Any]:
        return answer(_show, controls, _SHOWN) | _visible_controls(controls)

    @app.callback(
        output=_LOADED,
        inputs={
            "upload": Input("traits-upload", "data"),
            "sheet": Input("traits-sheet", "value"),
            "encoding": Input("traits-encoding", "value"),
            "header_row": Input("traits-header_row", "value"),
            "_deletes": Input("traits-delete", "n_clicks"),
        },
        state={"data": State("traits-data", "data")},
        prevent_initial_call=True,
    )
    def change_file(upload: Any, _deletes: int, data: str, **reading: str | None) -> Any:
        if ctx.triggered_id == "traits-delete":
            forget(data)
            return _load(state.with_file())
        if ctx.triggered_id == "traits-upload":
            return _load(state.with_file(upload["id"]))
        return _load(state.with_file(data, **reading))

    @app.callback(
        output=_CONTROLS,
        inputs={"name": Input("traits-preset", "value")},
        state={"query": State("traits-query", "data"), "data": State("traits-data", "data")},
        prevent_initial_call=True,
    )
    def choose_preset(name: str | None, query: Any, data: str) -> Any:
        if not query or query.get("data", [EXAMPLE]) != [data]:
            query = state.with_file(data)
        elif state.from_query(query)[0].preset() == name:
            name = None
        if name is None:
            return dict.fromkeys(_CONTROLS, no_update)
        values = to_values(state.from_query(state.with_preset(query, name))[0])
        # Writing any of these, even unchanged, would load the file afresh and undo the preset.
        return values | dict.fromkeys(("sheet", "encoding", "header_row"), no_update)

    @app.callback(
        Output("traits-fish", "value"),
        Output("traits-view", "value"),
        Input("traits-previous", "n_clicks"),
        Input("traits-next", "n_clicks"),
        Input("traits-browse", "value"),
        Input("traits-scatter-figure", "clickData"),
        Input("traits-confounding-figure", "clickData"),
        State("traits-fish", "value"),
        State("traits-query", "data"),
        prevent_initial_call=True,
    )
    def go_to_fish(*inputs: Any) -> tuple[Any, Any]:
        if ctx.triggered_id.endswith("-figure"):
            name = ctx.triggered[0]["value"]["points"][0].get("customdata")
            return (name, "fish") if name else (no_update, no_update)
        if ctx.triggered_id == "traits-browse":
            return "", no_update
        name, query = inputs[-2:]
        return _neighbour(
            query or {}, name, 1 if ctx.triggered_id == "traits-next" else -1
        ), no_update

    @app.callback(
        Output("traits-download", "data"),
        Input("traits-save", "n_clicks"),
        State("traits-query", "data"),
        prevent_initial_call=True,
    )
    def download(_clicks: int, query: Any) -> Any:
        if not query:
            return no_update
        try:
            request = TraitsRequest.from_query(query)
            table = tables.individuals(_fit(request))
        except InputError:  # the page already says what is wrong
            return no_update
        table["made_by"] = [request.command(), *[""] * (len(table) - 1)]
        return dcc.send_string("\ufeff" + csv_text(table), "traits.csv")


def warm() -> None:
    """The opening result, and one fit past the cache to load the kernels."""
    result = _fit(TraitsRequest())
    estimate(result.fish.of(0), result.estimates.settings)


def _fit(request: TraitsRequest) -> Traits:
    return heavy(fit_traits, request, most_work=MOST_SHARED_WORK)


def _show(controls: Values) -> dict[str, Any]:
    current = from_controls(controls)
    shown = {"query": {"tab": [GROUP]} | current.to_query(), "preset": current.preset()}
    with meanwhile(shown):
        return shown | _draw(current)


def _draw(current: state.State) -> dict[str, Any]:
    """Only the view that is open is drawn."""
    if current.menus["view"] == "performance":
        extras = {"command": current.trial.command(), "warnings": None}
        return extras | views.show_performance(current.trial)
    try:
        result = _fit(current.request)
    except AmbiguityError as error:
        # The result that stays on view may be another file's.
        name = table_of(current.request).name
        raise InputError(f"{name}: {error} The menus are under “Reading the file”.") from error
    settings = result.estimates.settings
    everyday, terms = summary._headline(result)
    return (
        views.OF_A_FIT[current.menus["view"]](result, current)
        | file_menus.found(result)
        | {key: f"{getattr(settings, key):.8g}" for key in declared(Settings)}
        | {
            "summary": widgets._headline(everyday, terms.replace(" = ", "\u00a0=\u00a0")),
            "reading": [html.B(f"{result.name}: "), " ".join(summary.describe_reading(result))],
            "warnings": _warnings([*result.sizes.warnings, *summary.fit_warnings(result)]),
            "command": current.request.command(),
            "fish": str(result.sizes.names[views.current_fish(result, current)]),
            "mean-part": result.population is None,
        }
    )


def _warnings(texts: list[str]) -> Any:
    """The first in full and the others one click away, so that the figure stays in view."""
    if len(texts) < 2:
        return [widgets.notice(text) for text in texts]
    first = html.Summary([f"{texts[0]} ", html.B(f"{len(texts) - 1} more to check.")])
    return html.Details([first, html.Ul([html.Li(text) for text in texts[1:]])], className="notice")


def _visible_controls(controls: Values) -> dict[str, Any]:
    """These follow the controls even when the result cannot, as they hold the remedy."""
    simulated = controls["traits-view"] == "performance"
    return {f"{name}-part": simulated for name in ("data", "method", "details")} | {
        "trial-part": not simulated,
        "typed-part": controls["traits-estimation"] != "typed",
        "estimate-part": controls["traits-estimation"] != ESTIMATE,
        "delete": "none" if controls["traits-data"] == EXAMPLE else "block",
    }


def _load(query: dict[str, list[str]]) -> dict[str, Any]:
    """Every control as it starts out for a file. One that holds no table changes nothing."""
    fresh = state.from_query(query)[0]
    try:
        table_of(fresh.request)
    except InputError as error:
        refusal = widgets.notice(f"{error} The last result stays.", error=True)
        return dict.fromkeys(_LOADED, no_update) | {"file-notice": refusal}
    menus = {f"{key}-options": own for key, own in file_menus.menu_options(fresh.request).items()}
    return to_values(fresh) | menus | {"file-notice": None}


def _neighbour(query: dict[str, list[str]], name: str | None, step: int) -> Any:
    """The id of the next or the previous fish browsed, going round at the ends."""
    current = state.from_query(query | {"fish": [name or ""]})[0]
    try:
        result = _fit(current.request)
    except InputError:  # the page already says what is wrong
        return no_update
    fish = views.current_fish(result, current)
    among = views.browsed(result, current.menus["browse"])
    if not len(among):
        return no_update
    place = np.searchsorted(among, fish, "right") if step > 0 else np.searchsorted(among, fish) - 1
    return str(result.sizes.names[among[place % len(among)]])
