"""The bifurcation page's callbacks."""

import inspect
from typing import Any

from dash import Dash, Input, Output, State, ctx, no_update, set_props

from growthdash.analyses.branch import branch
from growthdash.analyses.dynamics import DynamicsRequest, dynamics
from growthdash.analyses.hopf import spectrum
from growthdash.analyses.regime_map import MapRequest, regime_map
from growthdash.analyses.sweep import first_legs, load_kernels, sweep_leg
from growthdash.figures import bifurcation as figures
from growthdash.pages import widgets
from growthdash.pages.bifurcation import state
from growthdash.pages.bifurcation.layout import layout
from growthdash.pages.bifurcation.state import GROUP, Controls, option
from growthdash.pages.controls import answer, number_id, register_sliders
from growthdash.pages.page import Page
from growthdash.runtime.jobs import Jobs, job_name

_POINT = {
    "notice": Output("bifurcation-notice", "children"),
    "summary": Output("bifurcation-summary", "children"),
    "command": Output("bifurcation-command", "children"),
    "preset": Output("bifurcation-preset", "value"),
}
_POINT |= {name: Output(f"bifurcation-{name}", "figure") for name in ("map", "series", "roots")}
_POINT |= {name: Output(f"bifurcation-{name}", "data") for name in ("query", "shown", "done")}
_SWEEP = {
    "figure": Output("bifurcation-branch", "figure"),
    "job": Output("bifurcation-job", "data"),
    "runs": Output("bifurcation-runs", "children"),
    "progress": Output("bifurcation-progress", "value"),
    "failure": Output("bifurcation-failure", "children"),
    "no_cancel": Output("bifurcation-cancel", "disabled"),
    "no_resume": Output("bifurcation-resume", "disabled"),
    "polls": Output("bifurcation-poll", "max_intervals"),
}
_PHASES = {"running": "Simulating", "done": "Done", "cancelled": "Cancelled", "failed": "Stopped"}


def _register(app: Dash) -> None:
    jobs = Jobs()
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
        jobs.warm(load_kernels)
        return shown

    @app.callback(
        output=_SWEEP,
        inputs={
            "controls": Input("bifurcation-shown", "data"),
            "polls": Input("bifurcation-poll", "n_intervals"),
            "_clicks": [Input(f"bifurcation-{name}", "n_clicks") for name in ("cancel", "resume")],
        },
        state={name: State(f"bifurcation-{name}", "data") for name in ("job", "tab")},
        prevent_initial_call=True,
    )
    def follow_sweep(controls: Controls, polls: int, _clicks: Any, job: str, tab: str) -> Any:
        if option(controls, "diagram") != "branch":
            return dict.fromkeys(_SWEEP, no_update)
        legs = first_legs(state.to_sweep(controls))
        causes = set(ctx.triggered_prop_ids.values())
        if (
            job != job_name(sweep_leg, legs)
            or "bifurcation-resume" in causes
            or not jobs.status(job)
        ):
            job = jobs.submit(sweep_leg, legs, owner=tab)
        if "bifurcation-cancel" in causes:
            jobs.cancel(job)
        return _show_sweep(controls, jobs, job, polls)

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
        "command": roots.command(),
        "series": figures.series_figure(run, option(controls, "quantity")),
        "roots": figures.roots_figure(roots),
        "query": state.to_query(controls),
        "shown": controls,
    }


def _show_sweep(controls: Controls, jobs: Jobs, job: str, polls: int) -> dict[str, Any]:
    request, model = state.to_sweep(controls), state.to_model(controls)
    equilibria = branch(request.branch)
    status = jobs.status(job)
    assert status is not None
    points = [point for leg in status.results for point in leg]
    running = status.phase == "running"
    failure = widgets.notice(f"{status.message} Press Resume to go on.", error=True)
    return {
        "figure": figures.branch_figure(equilibria, points, option(controls, "quantity"), model),
        "job": job,
        "runs": f"{_PHASES[status.phase]}: {len(points)} of {2 * request.count} runs",
        "progress": str(len(points) / (2 * request.count)),
        "failure": failure if status.message else None,
        "no_cancel": not running,
        "no_resume": running or status.phase == "done",
        # Each answer allows one more poll, so that a slow answer is never overtaken.
        "polls": polls + running,
    }


PAGE = Page(
    path="/bifurcation",
    title="Bifurcations",
    question="Over which range of plasticity and food does a population persist or cycle?",
    layout=layout,
    register=_register,
    warm=lambda: inspect.unwrap(regime_map)(MapRequest()),
    family="population",
)
