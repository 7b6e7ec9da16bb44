"""The tab's callbacks.

A small preview follows the sliders. A full run is a job, which only reports how many replicates
are finished; that count is one more input of the callback that draws, so figures have one writer.
"""

import dataclasses
from collections.abc import Sequence
from typing import Any

from dash import Dash, Input, Output, State, no_update

from growthdash.analyses.life_history.ecogenetic import summary
from growthdash.analyses.life_history.ecogenetic.presets import PRESETS
from growthdash.analyses.life_history.ecogenetic.study import (
    EcogeneticRequest,
    Study,
    first_tasks,
    gather,
    run_task,
    study,
)
from growthdash.errors import InputError
from growthdash.figures.life_history.ecogenetic import age_figure, series_figure
from growthdash.pages import widgets
from growthdash.pages._heavy import heavy, meanwhile
from growthdash.pages.controls import answer
from growthdash.pages.job_panel import Progress, register_job
from growthdash.pages.life_history.ecogenetic import state
from growthdash.pages.life_history.ecogenetic._view import FORM
from growthdash.pages.life_history.ecogenetic.layout import layout
from growthdash.pages.life_history.ecogenetic.state import GROUP
from growthdash.runtime.jobs import Status, Step, job_name, shared_jobs

__all__ = ["layout", "register", "warm"]

Controls = dict[str, Any]

_PROPERTIES = {
    **dict.fromkeys(("notice", "summary", "extent", "crowding", "command"), "children"),
    **dict.fromkeys(("query", "wanted", "misfit", "done"), "data"),
    **{key: "figure" for cards in state.CARDS.values() for key in cards},
    "preset": "value",
    "start": "disabled",
}
_OUTPUTS = {name: Output(f"{GROUP}-{name}", kind) for name, kind in _PROPERTIES.items()}


def register(app: Dash) -> None:
    FORM.register(app, *(Input(f"{GROUP}-{name}", "data") for name in ("asked", "finished")))
    widgets.keep_in_url(app, "ecogenetic-query")

    @app.callback(
        output=_OUTPUTS,
        inputs={"controls": Input("ecogenetic-request", "data")},
        prevent_initial_call=True,
    )
    def redraw(controls: Controls) -> dict[str, Any]:
        return answer(_show, controls, _OUTPUTS)

    @app.callback(Input("ecogenetic-preset", "value"), prevent_initial_call=True)
    def choose_preset(name: str | None) -> None:
        if name:
            FORM.set(FORM.values(PRESETS[name].model))

    @app.callback(
        Output("ecogenetic-asked", "data"),
        Input("ecogenetic-start", "n_clicks"),
        State("ecogenetic-request", "data"),
        prevent_initial_call=True,
    )
    def start(_clicks: int, controls: Controls | None) -> Any:
        try:
            return FORM.read(controls).request.command() if controls else no_update
        except InputError:  # which `redraw` is showing
            return no_update

    register_job(
        app,
        GROUP,
        request="ecogenetic-wanted",
        plan=_plan,
        show=_count_runs,
        outputs={"finished": Output("ecogenetic-finished", "data")},
    )


def warm() -> None:
    study(EcogeneticRequest().preview())


def _plan(controls: Controls) -> tuple[Step, Sequence[Any]]:
    return run_task, first_tasks(FORM.read(controls).request)


def _count_runs(controls: Controls, status: Status) -> Progress:
    request = FORM.read(controls).request
    done, runs = len(status.results), 2 * int(request.replicates)
    finished = [request.command(), len(gather(request, status.results).evolving)]
    return Progress(done / runs, f"{done} of {runs} runs", {"finished": finished})


def _show(controls: Controls) -> dict[str, Any]:
    """Only the view in sight is drawn, which keeps a drag quick."""
    shown = FORM.read(controls)
    request, view = shown.request, shown.view
    full = controls["ecogenetic-asked"] == request.command()
    status = shared_jobs().status(job_name(*_plan(controls))) if full else None
    result = gather(request, status.results if status else ())
    at_once = {
        "query": {"tab": [GROUP]}
        | FORM.query(dataclasses.replace(shown, run="full") if full else shown),
        "wanted": controls if full else None,
        # Naming a preset would move the sliders to it, perhaps in the middle of a drag.
        "preset": no_update if state.preset_of(request.model) else None,
        "start": full,
    }
    if not result.evolving:
        with meanwhile(at_once):
            result = heavy(study, request.preview())
    figures = {
        key: (age_figure if key in summary.QUANTITIES else series_figure)(result, key)
        for key in state.CARDS[view]
    }
    return {
        **at_once,
        **figures,
        "notice": [widgets.notice(warning) for warning in summary.warnings(result)],
        "summary": widgets._headline(summary._in_everyday_words(result), summary.describe(result)),
        "crowding": summary._describe_crowding(result),
        "extent": _extent(result),
        "misfit": {"head": ["Observed", "Ages", "Error"], "body": summary.misfit_rows(result)},
        "command": dataclasses.replace(result.request, replicates=len(result.evolving)).command(),
    }


def _extent(result: Study) -> str:
    count, scale = len(result.evolving), result.request.scale
    stock = "the whole stock" if scale == 1 else f"{scale:.0%} of the stock"
    return f"Showing {count} replicate{'s' * (count > 1)} of {stock}."
