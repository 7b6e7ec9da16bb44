"""The callbacks of the evolution page's simulation."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
from dash import ClientsideFunction, Dash, Input, Output, State, no_update

from growthdash.analyses.evolution import run_summary as words
from growthdash.analyses.evolution._everyday import so_far
from growthdash.analyses.evolution.run import EvolutionRequest, assemble, evolution_leg, first_legs
from growthdash.analyses.evolution.selection import surroundings
from growthdash.core._options import Choice, Number, Option, Switch
from growthdash.core.evolution.simulation import resident_attractor
from growthdash.errors import InputError
from growthdash.figures import theme
from growthdash.figures.evolution.run import evolution_figure, mean_path
from growthdash.pages import widgets
from growthdash.pages._form import Form
from growthdash.pages.controls import answer
from growthdash.pages.evolution import state
from growthdash.pages.evolution._view import FORM, SIMULATION
from growthdash.pages.evolution.simulation_state import GROUP, pack, unpack
from growthdash.pages.job_panel import Progress, register_job
from growthdash.runtime.jobs import Status, Step

_LENGTH = "the simulated time (under Simulation settings)"
_SETTINGS = {
    "notice": Output("evolve-notice", "children"),
    "query": Output("evolution-simulation-query", "data"),
    "done": Output("evolve-done", "data"),
}
_TEXTS = ("summary", "details", "settings", "command")
_RUN = {name: Output(f"evolve-{name}", "children") for name in _TEXTS}
_RUN |= {
    "figure": Output("evolve-figure", "figure"),
    "used": Output("evolve-used", "data"),
    "path": Output("evolution-simulated", "data"),
}


def register(app: Dash) -> None:
    """Add the simulation's callbacks to `app`."""
    SIMULATION.register(app)
    register_job(app, GROUP, request="evolve-run", plan=_plan, show=_show_run, outputs=_RUN)
    app.clientside_callback(
        ClientsideFunction("evolution", "reveal"),
        Output("evolve-section", "hidden"),
        Output("evolve-job", "hidden"),
        Input("evolve-run", "data"),
        State("evolve-start", "n_clicks"),
    )
    app.clientside_callback(
        ClientsideFunction("evolution", "agree"),
        Output("evolve-earlier", "hidden"),
        Input("evolve-used", "data"),
        Input("evolution-shown", "data"),
        Input("evolve-request", "data"),
    )

    @app.callback(
        output=_SETTINGS,
        inputs={"controls": Input("evolve-request", "data")},
        prevent_initial_call=True,
    )
    def check_settings(controls: state.Controls) -> dict[str, Any]:
        return answer(_show_settings, controls, _SETTINGS)

    @app.callback(
        Output("evolve-run", "data"),
        Output("evolve-job-resume", "n_clicks"),
        Input("evolve-start", "n_clicks"),
        State("evolution-shown", "data"),
        State("evolve-request", "data"),
        prevent_initial_call=True,
    )
    def start(clicks: int, shown: state.Controls | None, controls: state.Controls | None) -> Any:
        """This presses Resume too, in case the same run was cancelled before."""
        try:
            return (pack(shown, controls), -clicks) if shown and controls else no_update
        except InputError:  # the page already says which value is wrong
            return no_update


def warm() -> None:
    """Compile the kernels here, so that a worker only has to load them."""
    resident_attractor(EvolutionRequest().scenario())


def _show_settings(controls: state.Controls) -> dict[str, Any]:
    return {"query": SIMULATION.query(SIMULATION.read(controls))}


def _plan(packed: str) -> tuple[Step, Sequence[Any]] | None:
    return (evolution_leg, first_legs(unpack(packed))) if packed else None


def _settings_used(request: EvolutionRequest) -> dict[str, Any]:
    """A run outlasts changes of the controls, so it lists what they held when it started."""
    used, rows = {}, []
    forms: tuple[Form[Any], ...] = FORM, SIMULATION
    for form in forms:
        for key, value in form.values(request).items():
            used[key if key in form.sliders else form.id(key)] = value
            rows.append(_in_words(form.options[key], value))
    table = pd.DataFrame(rows, columns=["Setting", "Value"])
    return {"used": used, "settings": widgets.text_table(table, "Settings of this simulation")}


def _in_words(option: Option, value: Any) -> tuple[str, str]:
    if isinstance(option, Number):
        each = option.parameter
        return f"{each.symbol} {each.name}" + f" ({each.unit})" * bool(each.unit), option.write(
            value
        )
    if isinstance(option, Choice):
        return option.label, option.choices[value]
    return option.label, ("on" if value else "off") if isinstance(option, Switch) else str(value)


def _show_run(packed: str, status: Status) -> Progress:
    request = unpack(packed)
    result = assemble(request, status.results)
    shown: dict[str, Any] = {"command": request.command(), "details": words.describe_start(request)}
    shown |= _settings_used(request)
    if result is None:
        waiting = "The water fleas first live a while without mutations…"
        blank = {"summary": waiting, "figure": theme.message_figure(waiting), "path": None}
        return Progress(0.0, "settling the resident", shown | blank)
    playable = status.phase != "running"
    shown |= {
        "summary": widgets._headline(
            so_far(result), words.describe_evolution(result, setting=_LENGTH)
        ),
        "details": f"{shown['details']} {words.describe_pruning(result)}",
        "figure": evolution_figure(result, surroundings(request.start), playable=playable),
        "path": mean_path(result.course) | {"landscape": state.landscape_key(request.start)},
    }
    return Progress(result.progress, words.describe_progress(result), shown)
