"""The bifurcation page's callbacks."""

import inspect
from collections.abc import Sequence
from typing import Any

from dash import Dash, Input, Output, State, ctx

from growthdash.analyses.population._everyday import as_food_rises, fate_here
from growthdash.analyses.population.branch import branch
from growthdash.analyses.population.dynamics import DynamicsRequest, dynamics
from growthdash.analyses.population.hopf import spectrum
from growthdash.analyses.population.regime_map import MapRequest, regime_map
from growthdash.analyses.population.sweep import first_legs, load_kernels, sweep_leg
from growthdash.figures.population import bifurcation as figures
from growthdash.pages import widgets
from growthdash.pages._heavy import heavy, meanwhile
from growthdash.pages.controls import answer
from growthdash.pages.job_panel import Progress, register_job
from growthdash.pages.page import Page
from growthdash.pages.population.bifurcation import state
from growthdash.pages.population.bifurcation._view import FORM
from growthdash.pages.population.bifurcation.layout import layout
from growthdash.pages.population.bifurcation.state import GROUP, Controls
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
    FORM.register(app)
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
            FORM.set(state.PANELS[name] | {"diagram": "map", "x": "phi", "y": "K"})

    @app.callback(
        Input("bifurcation-map", "clickData"),
        Input("bifurcation-branch", "clickData"),
        State("bifurcation-shown", "data"),
        prevent_initial_call=True,
    )
    def go_to_click(on_map: Any, on_branch: Any, controls: Controls) -> None:
        view = FORM.read(controls)
        if ctx.triggered_id == "bifurcation-map":
            place = {getattr(view, axis): on_map["points"][0][axis] for axis in "xy"}
        else:
            place = {view.along: on_branch["points"][0]["x"]}
        FORM.set({key: float(f"{value:.3g}") for key, value in place.items()})


def _show_point(controls: Controls) -> dict[str, Any]:
    view = FORM.read(controls)
    model, diagram = view.model, view.map() if view.diagram == "map" else view.sweep()
    shown: dict[str, Any] = {"query": FORM.query(view)}
    if isinstance(diagram, MapRequest):
        with meanwhile(shown):
            shown["map"] = figures.regime_figure(heavy(regime_map, diagram), model)
    roots, simulated = spectrum(model), dynamics(DynamicsRequest(model=model))
    run = simulated.ending if simulated.attractor.period else simulated.opening
    everyday = f"{fate_here(simulated)} {as_food_rises(roots)}"
    return shown | {
        "summary": widgets._headline(everyday, f"{roots.here()} {roots.along_K()}"),
        "command": f"{roots.command()}\n{simulated.request.command()}\n{diagram.command()}",
        "series": figures.series_figure(run, view.quantity),
        "roots": figures.roots_figure(roots),
        "shown": controls,
    }


def _plan_sweep(controls: Controls) -> tuple[Step, Sequence[Any]] | None:
    view = FORM.read(controls)
    return (sweep_leg, first_legs(view.sweep())) if view.diagram == "branch" else None


def _show_sweep(controls: Controls, status: Status) -> Progress:
    view = FORM.read(controls)
    request, model = view.sweep(), view.model
    points = [point for leg in status.results for point in leg]
    figure = figures.branch_figure(branch(request.branch), points, view.quantity, model)
    runs = 2 * request.count
    return Progress(len(points) / runs, f"{len(points)} of {runs} runs", {"branch": figure})


PAGE = Page(
    path="/bifurcation",
    title="Bifurcations",
    question="Over which range of plasticity and food does a population persist or cycle?",
    layout=layout,
    register=_register,
    warm=lambda: inspect.unwrap(regime_map)(MapRequest()),
    options=lambda _query: FORM.options,
    family="population",
)
