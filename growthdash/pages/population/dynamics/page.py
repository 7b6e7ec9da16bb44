"""The dynamics page's callbacks."""

import inspect
from typing import Any

from dash import Dash, Input, Output, State, ctx, no_update

from growthdash.analyses.population._everyday import fate
from growthdash.analyses.population.dynamics import Dynamics, DynamicsRequest, dynamics
from growthdash.analyses.population.summary import describe_dynamics
from growthdash.core.population.run import Run
from growthdash.errors import InputError
from growthdash.figures.population.dynamics import phase_plane, starvation_regions, time_series
from growthdash.figures.population.size_structure import size_structure
from growthdash.pages import widgets
from growthdash.pages._heavy import heavy, meanwhile
from growthdash.pages.controls import answer
from growthdash.pages.page import Page
from growthdash.pages.population.dynamics import _energy_flow, state
from growthdash.pages.population.dynamics._view import FORM
from growthdash.pages.population.dynamics.layout import layout

_SNAPSHOTS = 30
# Steps times cohorts. Beyond this, the way to a run's first checkpoint is too long to try here.
_MOST_WORK_TRIED = 50e6
_RUN_FIGURES = {"time": time_series, "phase": phase_plane}
_SNAPSHOT_FIGURES = {"sizes": size_structure, "starvation": starvation_regions}
_OUTPUTS = {
    "notice": Output("dynamics-notice", "children"),
    "summary": Output("dynamics-summary", "children"),
    "energy": Output("dynamics-energy", "data-state"),
    "pinned": Output("dynamics-pinned-note", "children"),
    "unpin": Output("dynamics-unpin", "disabled"),
    "command": Output("dynamics-command", "children"),
    "query": Output("dynamics-query", "data"),
    "preset": Output("dynamics-preset", "value"),
    "done": Output("dynamics-done", "data"),
} | {view: Output(f"dynamics-{view}", "figure") for view in state.VIEWS}


def _register(app: Dash) -> None:
    FORM.register(app)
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
        if name:
            FORM.set(FORM.values(state.presets()[name]) | {"season_amplitude": 0.0})

    @app.callback(
        Output("dynamics-pinned", "data"),
        Input("dynamics-pin", "n_clicks"),
        Input("dynamics-unpin", "n_clicks"),
        State("dynamics-request", "data"),
        prevent_initial_call=True,
    )
    def pin(_pins: int, _unpins: int, controls: dict[str, Any]) -> Any:
        try:
            pinning = ctx.triggered_id == "dynamics-pin"
            return state.pin(FORM.read(controls).request) if pinning else ""
        except InputError:  # the page already says which value is wrong
            return no_update


def _show(controls: dict[str, Any]) -> dict[str, Any]:
    """Only the figure in view is drawn, which keeps a drag quick."""
    shown = FORM.read(controls)
    request, view, opening, pinned = shown.request, shown.view, shown.opening, shown.pinned
    at_once = {
        "unpin": not pinned,
        "query": FORM.query(shown),
        "preset": no_update if state.preset_name(request) else None,
    }
    with meanwhile(at_once):
        earlier = _simulate(state.unpin(pinned)[0]) if pinned else None
        result = _simulate(request, _SNAPSHOTS if view in _SNAPSHOT_FIGURES else 0)
    if view in _SNAPSHOT_FIGURES:
        figure = _SNAPSHOT_FIGURES[view](result.ending)
    else:
        beside = _stretch(earlier, opening) if earlier else None
        figure = _RUN_FIGURES[view](_stretch(result, opening), result.equilibrium, beside)
    return at_once | {
        view: figure,
        "summary": widgets._headline(fate(result), describe_dynamics(result)),
        "energy": _energy_flow.state(result),
        "pinned": _pinned_note(earlier) if earlier else None,
        "command": "\n".join(each.request.command() for each in (result, earlier) if each),
    }


def _simulate(request: DynamicsRequest, snapshots: int = 0) -> Dynamics:
    options = {"snapshots": snapshots} if snapshots else {}  # as other pages have it cached
    work = request.days * request.model.a_max / request.step**2
    return heavy(dynamics, request, slow=work > _MOST_WORK_TRIED, **options)


def _stretch(result: Dynamics, opening: bool) -> Run:
    """Without cycles the end of a run is flat, and its start has more to show."""
    return result.opening if opening or result.attractor.period is None else result.ending


def _pinned_note(result: Dynamics) -> str:
    request = result.request
    values = FORM.values(request)
    named = {*state.MAIN, *request.to_query()}
    if request.season.forced:
        named.add("season_period")
    settings = (f"{p.symbol} = {values[key]:g}" for key, p in FORM.sliders.items() if key in named)
    return f"Pinned ({', '.join(settings)}): {fate(result)} {describe_dynamics(result)}"


PAGE = Page(
    path="/dynamics",
    title="Population dynamics",
    question="When does plastic growth make a population settle, cycle or die out?",
    layout=layout,
    register=_register,
    # Past the cache, so that the kernels are loaded before the first slider moves.
    warm=lambda: inspect.unwrap(dynamics)(DynamicsRequest()),
    options=lambda _query: FORM.options,
    family="population",
)
