"""The callbacks of the page of catch options."""

from typing import Any

import pandas as pd
from dash import Dash, Input, Output, State, ctx, dcc, no_update

from growthdash.analyses.catch_options import _table, _words
from growthdash.analyses.catch_options._loading import accept_uploads
from growthdash.analyses.catch_options._outlook import catch_options
from growthdash.analyses.catch_options._request import KINDS
from growthdash.analyses.dataset import discard
from growthdash.errors import InputError
from growthdash.pages import widgets
from growthdash.pages._heavy import meanwhile
from growthdash.pages.catch_options._layout import ABOUT_ASSUMPTIONS, AMOUNTS, layout
from growthdash.pages.catch_options._tabs import draw
from growthdash.pages.catch_options._view import FORM, TABS, address, read
from growthdash.pages.controls import answer
from growthdash.pages.page import Page
from growthdash.tables.export import safe_file_name, workbook_bytes

_PARTS = {"above": "children", "figure": "figure", "below": "children"}
_PROPERTIES = {
    **dict.fromkeys(("notice", "summary", "cautions", "stock", "command"), "children"),
    **dict.fromkeys(("query", "done"), "data"),
    **{f"{tab}-{part}": kind for tab in TABS for part, kind in _PARTS.items()},
}
_OUTPUTS = {name: Output(f"catch-{name}", kind) for name, kind in _PROPERTIES.items()}


def _register(app: Dash) -> None:
    FORM.register(app, Input("catch-file", "data"))
    widgets.keep_in_url(app, "catch-query")
    # Another stock has other controls, so the page is opened anew.
    app.clientside_callback(
        "settings => { window.growthdash.pages.go({ page: 'catch-options', settings }); }",
        Input("catch-leave", "data"),
        prevent_initial_call=True,
    )
    app.clientside_callback(
        f"tab => {list(ABOUT_ASSUMPTIONS)}.includes(tab) || window.dash_clientside.no_update",
        Output("catch-future", "open"),
        Input("catch-view", "value"),
        prevent_initial_call=True,
    )

    @app.callback(
        output=_OUTPUTS,
        inputs={"controls": Input("catch-request", "data")},
        prevent_initial_call=True,
    )
    def redraw(controls: dict[str, Any]) -> dict[str, Any]:
        return answer(_show, controls, _OUTPUTS)

    @app.callback(
        [Output(f"catch-{key}-part", "hidden") for key in AMOUNTS],
        Input("catch-option", "value"),
        prevent_initial_call=True,
    )
    def show_amounts(kind: str) -> list[bool]:
        return [key not in KINDS[kind][1] for key in AMOUNTS]

    app.callback(
        Output("catch-leave", "data"),
        Output("catch-message", "children"),
        Input("catch-upload", "data"),
        Input("catch-example", "n_clicks"),
        Input("catch-delete", "n_clicks"),
        State("catch-file", "data"),
        prevent_initial_call=True,
    )(_change_stock)
    app.callback(
        Output("catch-download", "data"),
        Input("catch-save", "n_clicks"),
        State("catch-request", "data"),
        prevent_initial_call=True,
    )(_workbook)


def _show(controls: dict[str, Any]) -> dict[str, Any]:
    """Only the tab in view is drawn, which keeps a drag quick."""
    view = read(controls)
    result = catch_options(view.request)
    cautions = _words.cautions(result)
    pointer = f" See the {'cautions' if len(cautions) > 1 else 'caution'} below."
    details = _words.details(result) + pointer * bool(cautions)
    with meanwhile({"query": address(view)}):
        shown = draw(view.view, result)
    return {
        **{f"{view.view}-{part}": own for part, own in zip(_PARTS, shown, strict=True)},
        "stock": result.name,
        "summary": widgets._headline(_words.headline(result), details),
        "cautions": [widgets.notice(text) for text in cautions if view.view != "history"],
        "command": result.request.command(),
        "query": address(view),
    }


def _change_stock(upload: Any, _example: int, _delete: int, file: dict[str, list[str]]) -> Any:
    if ctx.triggered_id == "catch-delete":
        discard(file.get("data", [""])[-1])
    if ctx.triggered_id != "catch-upload":
        return {"view": ["outlook"]}, None
    try:
        source = accept_uploads([each["id"] for each in upload.get("files") or [upload]])
    except InputError as error:
        return no_update, widgets.notice(f"{error} The previous stock stays.", error=True)
    return {"data": [source], "view": ["history"]}, None


def _workbook(_clicks: int, controls: dict[str, Any]) -> Any:
    result = catch_options(read(controls).request)
    about = [
        result.name,
        _words.headline(result),
        _table.caption(result),
        _words.disclaimer(result.known),
    ]
    sheets = {name.capitalize(): make() for name, make in _table.tables(result).items()}
    sheets["About"] = pd.DataFrame({"Catch options": [*about, result.request.command()]})
    return dcc.send_bytes(workbook_bytes(sheets), safe_file_name(f"{result.name} options.xlsx"))


def _warm() -> None:
    draw("outlook", catch_options(FORM.opening.request))


PAGE = Page(
    path="/catch-options",
    title="Catch options",
    question="What happens to my stock in the next ten years, and how sure are we?",
    layout=layout,
    register=_register,
    warm=_warm,
    options=lambda _query: FORM.options,
)
