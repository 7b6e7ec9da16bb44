"""A page's long work: started by a store, shown as it comes, with progress, cancel and resume."""

import uuid
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, ctx, dcc, html, no_update

from growthdash.errors import InputError, UnavailableError
from growthdash.pages import visitors
from growthdash.pages.widgets import notice
from growthdash.runtime.jobs import Status, Step, job_name, shared_jobs

_PHASES = {"running": "Running", "done": "Done", "cancelled": "Cancelled", "failed": "Stopped"}
_OUTPUTS = {
    "name": "data",
    "status": "children",
    "progress": "value",
    "failure": "children",
    "cancel": "disabled",
    "resume": "disabled",
    "poll": "max_intervals",
}


@dataclass(frozen=True)
class Progress:
    """How far a job is, from 0 to 1 and in words ("3 of 8 runs"), and the page's own outputs."""

    fraction: float
    words: str
    shown: Mapping[str, Any]


def job_panel(group: str, *, poll_ms: int = 300) -> html.Div:
    """The progress bar and buttons of the job that `register_job` runs for `group`."""
    progress = [
        html.Small(id=f"{group}-job-status", role="status"),
        html.Progress(id=f"{group}-job-progress", value="0", title="Progress"),
    ]
    buttons = [
        dmc.Button(
            name, id=f"{group}-job-{name.lower()}", size="xs", variant="default", disabled=True
        )
        for name in ("Cancel", "Resume")
    ]
    return html.Div(
        [
            dmc.Group([html.Div(progress, className="job-progress"), *buttons], gap="xs"),
            html.Div(id=f"{group}-job-failure"),
            dcc.Store(id=f"{group}-job-name"),
            dcc.Store(id=f"{group}-job-tab", data=uuid.uuid4().hex),
            dcc.Interval(id=f"{group}-job-poll", interval=poll_ms, n_intervals=0, max_intervals=0),
        ],
        className="job-panel",
    )


def register_job(
    app: Dash,
    group: str,
    *,
    request: str,
    plan: Callable[[Any], tuple[Step, Sequence[Any]] | None],
    show: Callable[[Any, Status], Progress],
    outputs: Mapping[str, Output],
) -> None:
    """Run the job that the store `request` asks for, and show its results as they come.

    `plan` turns the store's data into a step and its first tasks, or None for no job. Data that
    plans the same job only redraws it, so view options can ride along. `show` names some of
    `outputs`; the others stay as they are. Either may raise `InputError`.
    """
    own = {f"job_{name}": Output(f"{group}-job-{name}", prop) for name, prop in _OUTPUTS.items()}
    unchanged = dict.fromkeys(own | dict(outputs), no_update)
    idle = {"job_cancel": True, "job_resume": True, "job_status": None, "job_progress": "0"}

    @app.callback(
        output=own | dict(outputs),
        inputs={
            "wanted": Input(request, "data"),
            "polls": Input(f"{group}-job-poll", "n_intervals"),
            "_clicks": [Input(f"{group}-job-{name}", "n_clicks") for name in ("cancel", "resume")],
        },
        state={name: State(f"{group}-job-{name}", "data") for name in ("name", "tab")},
    )
    def follow(wanted: Any, polls: int, _clicks: Any, name: str | None, tab: str) -> Any:
        causes = set(ctx.triggered_prop_ids.values())
        jobs, browser = shared_jobs(), visitors.browser()
        try:
            work = None if wanted is None else plan(wanted)
            if work is None:
                if name:
                    jobs.cancel(name, browser=browser)
                return unchanged | idle | {"job_name": None, "job_failure": None}
            if name and f"{group}-job-cancel" in causes:
                jobs.cancel(name, browser=browser)
            known = name == job_name(*work) and f"{group}-job-resume" not in causes
            status = jobs.status(name, browser=browser) if name and known else None
            if status is None:
                name = jobs.submit(*work, owner=tab, browser=browser)
                status = jobs.status(name, browser=browser)
            if status is None:
                raise UnavailableError("The server has lost this job. Press Resume to start it.")
            progress = show(wanted, status)
        except (InputError, UnavailableError) as error:
            failure = notice(str(error), error=True)
            return unchanged | {"job_failure": failure, "job_cancel": True, "job_resume": False}
        return (
            unchanged | dict(progress.shown) | _panel(status, progress, polls) | {"job_name": name}
        )


def _panel(status: Status, progress: Progress, polls: int) -> dict[str, Any]:
    running = status.phase == "running"
    advice = "" if running else " Press Resume to go on."
    failure = notice(status.message + advice, error=status.phase == "failed")
    return {
        "job_status": f"{_PHASES[status.phase]}: {progress.words}",
        "job_progress": str(progress.fraction),
        "job_failure": failure if status.message else None,
        "job_cancel": not running,
        "job_resume": running or status.phase == "done",
        # Each answer allows one more poll, so that a slow answer is never overtaken.
        "job_poll": polls + running,
    }
