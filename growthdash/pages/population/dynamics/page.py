"""The dynamics page's callbacks."""

import inspect
from typing import Any

from dash import Dash, Input, Output, State, ctx, no_update, set_props

from growthdash.analyses.population.dynamics import Dynamics, DynamicsRequest, dynamics
from growthdash.analyses.population.summary import describe_dynamics
from growthdash.core.population.run import Run
from growthdash.errors import InputError
from growthdash.figures.population.dynamics import phase_plane, starvation_regions, time_series
from growthdash.figures.population.size_structure import size_structure
from growthdash.pages import widgets
from growthdash.pages.controls import answer, number_id, register_sliders
from growthdash.pages.page import Page
from growthdash.pages.population.dynamics import state
from growthdash.pages.population.dynamics.layout import layout

_SNAPSHOTS = 30
_RUN_FIGURES = {"time": time_series, "phase": phase_plane}
_SNAPSHOT_FIGURES = {"sizes": size_structure, "starvation": starvation_regions}
_OUTPUTS = {
    "notice": Output("dynamics-notice", "children"),
    "summary": Output("dynamics-summary", "children"),
    "pinned": Output("dynamics-pinned-note", "children"),
    "unpin": Output("dynamics-unpin", "disabled"),
    "command": Output("dynamics-command", "children"),
    "query": Output("dynamics-query", "data"),
    "preset": Output("dynamics-preset", "value"),
    "done": Output("dynamics-done", "data"),
} | {view: Output(f"dynamics-{view}", "figure") for view in state.VIEWS}


def _register(app: Dash) -> None:
    options = [
        Input("dynamics-fixed", "checked"),
        Input("dynamics-opening", "checked"),
        Input("dynamics-view", "value"),
        Input("dynamics-pinned", "data"),
    ]
    register_sliders(app, state.GROUP, options)
    widgets.keep_in_url(app, "dynamics-query")

    @app.callback(
        output=_OUTPUTS,
        inputs={"controls": Input("dynamics-request", "data")},
        prevent_initial_call=True,
    )
    def redraw(controls: dict[str, Any]) -> dict[str, Any]:
        return answer(_show, controls, _OUTPUTS)

    @app.callback(Input("dynamics-preset", "value"), prevent_initial_call=True)
    def choose_preset(name: str | None) -> None:
        case = vars(state.presets()[name]) | {"season_amplitude": 0.0} if name else {}
        for key, value in case.items():
            set_props(number_id(state.GROUP, key), {"value": value})

    @app.callback(
        Output("dynamics-pinned", "data"),
        Input("dynamics-pin", "n_clicks"),
        Input("dynamics-unpin", "n_clicks"),
        State("dynamics-request", "data"),
        prevent_initial_call=True,
    )
    def pin(_pins: int, _unpins: int, controls: dict[str, Any]) -> Any:
        try:
            return state.pin(_request(controls)) if ctx.triggered_id == "dynamics-pin" else ""
        except InputError:  # the page already says which value is wrong
            return no_update


def _request(controls: dict[str, Any]) -> DynamicsRequest:
    return state.to_request(controls, fixed_fecundity=bool(controls["dynamics-fixed"]))


def _show(controls: dict[str, Any]) -> dict[str, Any]:
    """Only the figure in view is drawn, which keeps a drag quick."""
    request = _request(controls)
    view, opening, pinned = (controls[f"dynamics-{key}"] for key in ("view", "opening", "pinned"))
    earlier = dynamics(state.unpin(pinned)[0]) if pinned else None
    if view in _SNAPSHOT_FIGURES:
        result = dynamics(request, snapshots=_SNAPSHOTS)
        figure = _SNAPSHOT_FIGURES[view](result.ending)
    else:
        result = dynamics(request)
        beside = _stretch(earlier, opening) if earlier else None
        figure = _RUN_FIGURES[view](_stretch(result, opening), result.equilibrium, beside)
    extras = {"view": view != "time" and view, "opening": opening and "1", "pinned": pinned}
    return {
        view: figure,
        "summary": describe_dynamics(result),
        "pinned": _pinned_note(earlier) if earlier else None,
        "unpin": not pinned,
        "command": "\n".join(each.request.command() for each in (result, earlier) if each),
        "query": state.to_query(request) | {key: value for key, value in extras.items() if value},
        "preset": no_update if state.preset_name(request) else None,
    }


def _stretch(result: Dynamics, opening: bool) -> Run:
    """Without cycles the end of a run is flat, and its start has more to show."""
    return result.opening if opening or result.attractor.period is None else result.ending


def _pinned_note(result: Dynamics) -> str:
    request = result.request
    values = vars(request.model) | vars(request) | vars(request.season)
    named = {*state.MAIN, *state.to_query(request)}
    if request.season.forced:
        named.add("season_period")
    settings = (
        f"{p.symbol} = {values[key]:g}" for key, p in state.PARAMETERS.items() if key in named
    )
    return f"Pinned ({', '.join(settings)}): {describe_dynamics(result)}"


PAGE = Page(
    path="/dynamics",
    title="Population dynamics",
    question="When does plastic growth make a population settle, cycle or die out?",
    layout=layout,
    register=_register,
    # Past the cache, so that the kernels are loaded before the first slider moves.
    warm=lambda: inspect.unwrap(dynamics)(DynamicsRequest()),
    family="population",
)
