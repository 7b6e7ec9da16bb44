"""The fishing page's callbacks."""

from typing import Any

from dash import ALL, Dash, Input, Output, State, ctx, set_props

from growthdash.analyses.fishing import summary
from growthdash.analyses.fishing._own_stock import describe_today
from growthdash.analyses.fishing.yields import Fishing, FishingRequest, fishing
from growthdash.errors import InputError
from growthdash.pages import widgets
from growthdash.pages._heavy import meanwhile
from growthdash.pages.controls import answer
from growthdash.pages.fishing import _stock_choice, state
from growthdash.pages.fishing._stock_choice import CONTROLS, NAME, tell
from growthdash.pages.fishing._view import FORM, View, read
from growthdash.pages.fishing.layout import layout
from growthdash.pages.fishing.views import VIEWS, _comparison, _landing_sizes, _regret, draw
from growthdash.pages.page import Page

_PINNED = State("fishing-pinned", "data")
_PROPERTIES = {
    **dict.fromkeys(("notice", "summary", "caveat", "changes", "command"), "children"),
    **dict.fromkeys(("query", "done"), "data"),
    **dict.fromkeys(VIEWS, "figure"),
    **{f"{view}-text": "children" for view in VIEWS},
}
_OUTPUTS = {name: Output(f"fishing-{name}", kind) for name, kind in _PROPERTIES.items()}


def _register(app: Dash) -> None:
    FORM.register(app, Input("fishing-range", "value"))
    widgets.keep_in_url(app, "fishing-query")
    _stock_choice.register(app)

    @app.callback(
        output=_OUTPUTS,
        inputs={"controls": Input("fishing-request", "data")},
        prevent_initial_call=True,
    )
    def redraw(controls: dict[str, Any]) -> dict[str, Any]:
        return answer(_show, controls, _OUTPUTS)

    @app.callback(
        Input("fishing-pin", "n_clicks"), CONTROLS, NAME, _PINNED, prevent_initial_call=True
    )
    def pin(_clicks: int, controls: dict[str, Any], name: str, pinned: list[str]) -> None:
        try:
            view = read(controls)
            set_props("fishing-pinned", {"data": state.pin(pinned, name, view.request, view.own)})
        except InputError as error:
            tell(str(error), error=True)
        else:
            tell("")
            set_props("fishing-name", {"value": ""})
        set_props("fishing-view", {"value": "scenarios"})

    @app.callback(Input({"unpin-scenario": ALL}, "n_clicks"), _PINNED, prevent_initial_call=True)
    def unpin(clicks: list[int | None], pinned: list[str]) -> None:
        if any(clicks):
            name = ctx.triggered_id["unpin-scenario"]
            set_props("fishing-pinned", {"data": state.unpin(pinned, name)})
            tell("")


def _show(controls: dict[str, Any]) -> dict[str, Any]:
    """Only the tab in view is drawn, which keeps a drag quick."""
    shown = read(controls)
    request, view, pinned = shown.request, shown.view, list(shown.pinned)
    result = fishing(request)
    at_once = {"query": FORM.query(shown, stated=request._stated())}
    with meanwhile(at_once):
        if view == "map":
            figure, text = _landing_sizes(result, tied=not shown.keep_gear)
        else:
            figure, text = draw(view, result, [shown.phi_low, shown.phi_high], pinned)
        headline = _headline(shown, result)
    requests = request, *state.scenarios(pinned).values()
    return at_once | {
        view: figure,
        f"{view}-text": text,
        "summary": widgets._headline(*headline),
        "caveat": summary._caveat(request.stock),
        "changes": _describe_stock(shown),
        "command": "\n".join(dict.fromkeys(each.command() for each in requests)),
    }


def _headline(view: View, result: Fishing) -> tuple[str, str]:
    """The answer that the tab in view shows, in everyday words and in the field's."""
    if view.view == "scenarios" and (difference := _comparison(list(view.pinned)).describe()):
        return difference, ""
    if view.view == "regret" and (left := _regret(view.request.stock, view.phi_low, view.phi_high)):
        return summary._everyday_regret(left), ""
    return summary._everyday(result), summary.describe_fishing(result)


def _describe_stock(view: View) -> str:
    request = view.request
    text = f"Your stock “{view.own}”." if view.own else summary.describe_stock(request)
    if view.today_effort is None:
        return text
    return f"{text} {describe_today(request.stock, request.phi, view.today_effort)}"


PAGE = Page(
    path="/fishing",
    title="Fishing effort",
    question="How hard should we fish if crowded fish grow more slowly?",
    layout=layout,
    register=_register,
    warm=lambda: draw("lengths", fishing(FishingRequest()), [], []),
    options=lambda _query: FORM.options,
)
