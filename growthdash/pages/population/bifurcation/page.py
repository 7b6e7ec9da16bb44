"""The bifurcation page's callbacks."""

import inspect
from collections.abc import Sequence
from typing import Any

from dash import Dash, Input, Output, State, ctx, set_props

from growthdash.analyses.population.branch import branch
from growthdash.analyses.population.dynamics import DynamicsRequest, dynamics
from growthdash.analyses.population.hopf import spectrum
from growthdash.analyses.population.regime_map import MapRequest, regime_map
from growthdash.analyses.population.sweep import first_legs, load_kernels, sweep_leg
from growthdash.figures.population import bifurcation as figures
from growthdash.pages import widgets
from growthdash.pages.controls import answer, number_id, register_sliders
from growthdash.pages.job_panel import Progress, register_job
from growthdash.pages.page import Page
from growthdash.pages.population.bifurcation import state
from growthdash.pages.population.bifurcation.layout import layout
from growthdash.pages.population.bifurcation.state import GROUP, Controls, option
from growthdash.runtime.jobs import Status, Step, shared_jobs

_POINT = {
    "notice": Output("bifurcation-notice", "children"),
    "summary": Output("bifurcation-summary", "children"),
    "command": Output("bifurcation-command", "children"),
    "preset": Output("bifurcation-preset", "value"),
}
_POINT |= {name: Output(f"bifurcation-{name}", "figure") for name in ("map", "series", "roots")}
_POINT |= {name: Output(f"bifurcation-{name}", "data") for name in ("query", "shown", "done")}


def _register(app: Dash) -> None:
    register_sliders(app, GROUP, [Input(f"{GROUP}-{name}", "value") for name in state.OPTIONS])
    widgets.keep_in_url(app, "bifurcation-query")

    @app.callback(
        output=_POINT,
        inputs={"controls": Input("bifurcation-request", "data")},
        state={"preset": State("bifurcation-preset", "value")},
        prevent_initial_call=True,
    )
    def redraw(controls: Controls, preset: str | None) -> dict[str, Any]:
        shown = answer(_show_point, controls, _POINT)
        if preset and any(controls[key] != value for key, value in state.PANELS[preset].items()):
            shown["preset"] = None
        shared_jobs().warm(load_kernels)
        return shown

    register_job(
        app,
        GROUP,
        request="bifurcation-shown",
        plan=_plan_sweep,
        show=_show_sweep,
        outputs={"branch": Output("bifurcation-branch", "figure")},
    )

    @app.callback(Input("bifurcation-preset", "value"), prevent_initial_call=True)
    def choose_panel(name: str | None) -> None:
        if name:
            _move_sliders(state.PANELS[name])
            for key, value in (("diagram", "map"), ("x", "phi"), ("y", "K")):
                set_props(f"{GROUP}-{key}", {"value": value})

    @app.callback(
        Input("bifurcation-map", "clickData"),
        Input("bifurcation-branch", "clickData"),
        State("bifurcation-shown", "data"),
        prevent_initial_call=True,
    )
    def go_to_click(on_map: Any, on_branch: Any, controls: Controls) -> None:
        if ctx.triggered_id == "bifurcation-map":
            place = {option(controls, axis): on_map["points"][0][axis] for axis in "xy"}
        else:
            place = {option(controls, "along"): on_branch["points"][0]["x"]}
        _move_sliders({key: float(f"{value:.3g}") for key, value in place.items()})


def _move_sliders(values: dict[str, float]) -> None:
    for key, value in values.items():
        set_props(number_id(GROUP, key), {"value": value})


def _show_point(controls: Controls) -> dict[str, Any]:
    model = state.to_model(controls)
    state.to_sweep(controls)  # refuses a bad sweep setting before the controls count as shown
    shown: dict[str, Any] = {}
    if option(controls, "diagram") == "map":
        shown["map"] = figures.regime_figure(regime_map(state.to_map(controls)), model)
    roots, simulated = spectrum(model), dynamics(DynamicsRequest(model=model))
    run = simulated.ending if simulated.attractor.period else simulated.opening
    return shown | {
        "summary": f"{roots.here()} {roots.along_K()}",
        "command": f"{roots.command()}\n{simulated.request.command()}",
        "series": figures.series_figure(run, option(controls, "quantity")),
        "roots": figures.roots_figure(roots),
        "query": state.to_query(controls),
        "shown": controls,
    }


def _plan_sweep(controls: Controls) -> tuple[Step, Sequence[Any]] | None:
    if option(controls, "diagram") != "branch":
        return None
    return sweep_leg, first_legs(state.to_sweep(controls))


def _show_sweep(controls: Controls, status: Status) -> Progress:
    request, model = state.to_sweep(controls), state.to_model(controls)
    points = [point for leg in status.results for point in leg]
    figure = figures.branch_figure(
        branch(request.branch), points, option(controls, "quantity"), model
    )
    runs = 2 * request.count
    return Progress(len(points) / runs, f"{len(points)} of {runs} runs", {"branch": figure})


PAGE = Page(
    path="/bifurcation",
    title="Bifurcations",
    question="Over which range of plasticity and food does a population persist or cycle?",
    layout=layout,
    register=_register,
    warm=lambda: inspect.unwrap(regime_map)(MapRequest()),
    family="population",
)
