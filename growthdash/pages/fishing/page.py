"""The fishing page's callbacks."""

import base64
import re
from typing import Any

from dash import ALL, Dash, Input, Output, State, ctx, no_update, set_props

from growthdash.analyses.fishing.stocks import published_stocks, read_stock, write_stock
from growthdash.analyses.fishing.summary import describe_fishing, describe_stock
from growthdash.analyses.fishing.yields import FishingRequest, fishing
from growthdash.errors import InputError
from growthdash.pages import widgets
from growthdash.pages._heavy import meanwhile
from growthdash.pages.controls import answer
from growthdash.pages.fishing import state
from growthdash.pages.fishing._view import FORM, RANGE, View
from growthdash.pages.fishing.layout import layout
from growthdash.pages.fishing.views import VIEWS, draw
from growthdash.pages.page import Page

_CONTROLS, _NAME = State("fishing-request", "data"), State("fishing-name", "value")
_PINNED = State("fishing-pinned", "data")
_PROPERTIES = {
    **dict.fromkeys(("notice", "summary", "changes", "command"), "children"),
    **dict.fromkeys(("query", "done"), "data"),
    **dict.fromkeys(VIEWS, "figure"),
    **{f"{view}-text": "children" for view in VIEWS},
}
_OUTPUTS = {name: Output(f"fishing-{name}", kind) for name, kind in _PROPERTIES.items()}


def _register(app: Dash) -> None:
    FORM.register(app, Input("fishing-range", "value"))
    widgets.keep_in_url(app, "fishing-query")

    @app.callback(
        output=_OUTPUTS,
        inputs={"controls": Input("fishing-request", "data")},
        prevent_initial_call=True,
    )
    def redraw(controls: dict[str, Any]) -> dict[str, Any]:
        return answer(_show, controls, _OUTPUTS)

    @app.callback(Input("fishing-stock", "value"), prevent_initial_call=True)
    def choose_stock(name: str) -> None:
        FORM.set(FORM.values(published_stocks()[name]))
        _tell("")

    @app.callback(
        Input("fishing-pin", "n_clicks"), _CONTROLS, _NAME, _PINNED, prevent_initial_call=True
    )
    def pin(_clicks: int, controls: dict[str, Any], name: str, pinned: list[str]) -> None:
        try:
            set_props("fishing-pinned", {"data": state.pin(pinned, name, _view(controls).request)})
        except InputError as error:
            _tell(str(error), error=True)
        else:
            _tell("")
            set_props("fishing-name", {"value": ""})
        set_props("fishing-view", {"value": "scenarios"})

    @app.callback(Input({"unpin-scenario": ALL}, "n_clicks"), _PINNED, prevent_initial_call=True)
    def unpin(clicks: list[int | None], pinned: list[str]) -> None:
        if any(clicks):
            name = ctx.triggered_id["unpin-scenario"]
            set_props("fishing-pinned", {"data": state.unpin(pinned, name)})
            _tell("")

    @app.callback(
        Output("fishing-download", "data"),
        Input("fishing-save", "n_clicks"),
        _CONTROLS,
        _NAME,
        prevent_initial_call=True,
    )
    def save(_clicks: int, controls: dict[str, Any], name: str) -> Any:
        try:
            request = _view(controls).request
        except InputError as error:
            _tell(f"The stock was not saved. {error}", error=True)
            return no_update
        name = name.strip() or request.base
        filename = re.sub(r"\W+", "-", name)[: state.NAME_LENGTH] + ".stock.json"
        return {"content": write_stock(name, request.stock), "filename": filename}

    @app.callback(Input("fishing-load", "contents"), prevent_initial_call=True)
    def load(contents: str | None) -> None:
        if contents is None:
            return
        set_props("fishing-load", {"contents": None})  # so that the same file can be loaded again
        try:
            name, stock = read_stock(base64.b64decode(contents.partition(",")[2]))
        except InputError as error:
            _tell(f"{error} The settings are unchanged.", error=True)
            return
        FORM.set(FORM.values(stock))
        set_props("fishing-name", {"value": name})
        _tell(f"Loaded the stock “{name}”.")


def _view(controls: dict[str, Any]) -> View:
    return FORM.read(controls | dict(zip(RANGE, controls["fishing-range"], strict=True)))


def _show(controls: dict[str, Any]) -> dict[str, Any]:
    """Only the tab in view is drawn, which keeps a drag quick."""
    shown = _view(controls)
    request, view, pinned = shown.request, shown.view, list(shown.pinned)
    result = fishing(request)
    at_once = {"query": FORM.query(shown, stated=request._stated())}
    with meanwhile(at_once):
        figure, text = draw(view, result, [shown.phi_low, shown.phi_high], pinned)
    requests = request, *state.scenarios(pinned).values()
    return at_once | {
        view: figure,
        f"{view}-text": text,
        "summary": describe_fishing(result),
        "changes": describe_stock(request),
        "command": "\n".join(dict.fromkeys(each.command() for each in requests)),
    }


def _tell(text: str, *, error: bool = False) -> None:
    set_props("fishing-message", {"children": widgets.notice(text, error=error) if text else None})


PAGE = Page(
    path="/fishing",
    title="Fishing effort",
    question="How far does the best fishing effort move if growth depends on density?",
    layout=layout,
    register=_register,
    warm=lambda: draw("lengths", fishing(FishingRequest()), [], []),
    options=lambda _query: FORM.options,
)
