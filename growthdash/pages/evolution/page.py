"""The evolution page's callbacks."""

import functools
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, State, ctx, html
from dash.exceptions import PreventUpdate

from growthdash.analyses._request import options
from growthdash.analyses.evolution import _everyday
from growthdash.analyses.evolution import selection_summary as words
from growthdash.analyses.evolution.selection import SelectionRequest, resident, surroundings
from growthdash.core.evolution.fitness import TRAITS
from growthdash.figures.evolution import invasion, landscape
from growthdash.figures.theme import Figure
from growthdash.pages import widgets
from growthdash.pages.controls import answer
from growthdash.pages.evolution import simulation, state
from growthdash.pages.evolution._view import FORM, SIMULATION
from growthdash.pages.evolution.layout import layout
from growthdash.pages.evolution.state import GROUP, Controls
from growthdash.pages.page import Page

_FIGURES = {"contours": landscape.contour_figure, "surface": landscape.surface_figure}
_OUTPUTS = {
    name: Output(f"{GROUP}-{name}", prop)
    for prop, names in {
        "children": ("notice", "summary", "details", "command"),
        "figure": ("mutants", "pairs"),
        "data": ("drawn", "own-query", "shown", "done"),
        "disabled": ("keep", "clear"),
        "value": ("preset",),
    }.items()
    for name in names
}
_PANEL_KEYS = [key for key in options(state.OPENING) if key not in TRAITS]


def _register(app: Dash) -> None:
    FORM.register(app)
    widgets.keep_in_url(app, "evolution-query")
    _register_in_browser(app)
    simulation.register(app)

    @app.callback(
        output=_OUTPUTS,
        inputs={"controls": Input("evolution-request", "data")},
        prevent_initial_call=True,
    )
    def redraw(controls: Controls) -> dict[str, Any]:
        return answer(_show, controls, _OUTPUTS)

    @app.callback(
        *(_box(key) for key in _PANEL_KEYS),
        Input("evolution-preset", "value"),
        State("evolution-shown", "data"),
        prevent_initial_call=True,
    )
    def choose_panel(name: str | None, shown: Controls | None) -> list[Any]:
        """The resident and the kept paths stay, so that panels can be compared."""
        # The menu also follows the sliders, and must not then pull them back in mid-drag.
        if name not in state.PANELS or (
            shown and name == state.panel_name(FORM.read(shown).request)
        ):
            raise PreventUpdate
        values = FORM.values(state.PANELS[name])
        return [values[key] for key in _PANEL_KEYS]

    @app.callback(
        Output("evolution-kept", "data"),
        Input("evolution-keep", "n_clicks"),
        Input("evolution-clear", "n_clicks"),
        State("evolution-shown", "data"),
        prevent_initial_call=True,
    )
    def keep(_keeps: int, _clears: int, shown: Controls) -> list[Any]:
        if ctx.triggered_id == "evolution-clear":
            return []
        return [*shown[FORM.id("kept")], [shown["phi"], shown["zeta"]]]


def _register_in_browser(app: Dash) -> None:
    """See `assets/evolution.js`."""
    app.clientside_callback(
        ClientsideFunction("evolution", "draw"),
        Output("evolution-landscape", "figure"),
        Input("evolution-drawn", "data"),
        Input("evolution-simulated", "data"),
    )
    app.clientside_callback(
        ClientsideFunction("evolution", "place"),
        *(_box(trait) for trait in TRAITS),
        Input("evolution-click", "data"),
        State("evolution-landscape", "hoverData"),
        prevent_initial_call=True,
    )
    app.clientside_callback(
        ClientsideFunction("evolution", "query"),
        Output("evolution-query", "data"),
        Input("evolution-own-query", "data"),
        Input("evolution-simulation-query", "data"),
    )


def _box(key: str) -> Output:
    return FORM.output(key)


def _show(controls: Controls) -> dict[str, Any]:
    shown = FORM.read(controls)
    request, model, view, kept = shown.request, shown.request.model, shown.view, shown.kept
    land, here = surroundings(request), resident(request)
    trails = [
        landscape.Trail(phi=phi, zeta=zeta, path=request.with_resident(phi, zeta).path())
        for phi, zeta in kept
    ]
    trails.append(landscape.Trail(phi=model.phi, zeta=model.zeta, path=here.path))
    details = [words.describe_invasibility(plot, model) for plot in here.invasibility]
    details += [words.describe_gradients(here)] if here.path else []
    if land.lowest is None and here.path is None:
        headline = _everyday.BARREN, words.describe_barren(land)
    else:
        headline = _everyday.destination(here), words.describe_resident(here)
    return {
        "summary": widgets._headline(*headline),
        "details": [html.Li(detail) for detail in details],
        "command": request.command(),
        "drawn": {
            "figure": landscape._with_trails(_backdrop(request.with_resident(0, 0), view), trails),
            "landscape": state.landscape_key(request),
            "simulated": landscape.simulated_style(raised=view == "surface"),
        },
        "mutants": invasion.mutants_figure(here),
        "pairs": invasion.invasibility_figure(here),
        "keep": here.path is None
        or (model.phi, model.zeta) in kept
        or len(kept) == state.MOST_KEPT,
        "clear": not kept,
        "preset": state.panel_name(request),
        "own-query": FORM.query(shown),
        "shown": controls,
    }


@functools.lru_cache(maxsize=8)
def _backdrop(request: SelectionRequest, view: str) -> Figure:
    return _FIGURES[view](surroundings(request), request.model, [])


def _warm() -> None:
    surroundings(state.OPENING)
    resident(state.OPENING)
    simulation.warm()


PAGE = Page(
    path="/evolution",
    title="Evolution",
    question="How plastic does growth become under natural selection?",
    layout=layout,
    register=_register,
    warm=_warm,
    options=lambda _query: {**FORM.options, **SIMULATION.options},
)
