"""Replicate runs with and without evolution, as the steps of a job (see `runtime.jobs`)."""

import dataclasses
from collections.abc import Iterable

import numpy as np

from growthdash.analyses._request import Request
from growthdash.core._progress import side_by_side
from growthdash.core.life_history.ecogenetic.model import FIRST_YEAR, Model
from growthdash.core.life_history.ecogenetic.simulation import Run, simulate
from growthdash.core.parameters import parameter
from growthdash.runtime.cache import cached

_PREVIEW_SCALE = 0.05


@dataclasses.dataclass(frozen=True, kw_only=True)
class EcogeneticRequest(Request, verb="ecogenetic"):
    """A model, and how long and how often to run it."""

    model: Model = dataclasses.field(default_factory=Model)
    years: float = parameter(
        200,
        symbol="T",
        name="years from 1900",
        unit="",
        low=120,
        high=400,
        meaning="Recovery takes centuries.",
        whole=True,
    )
    replicates: float = parameter(
        4,
        symbol="n",
        name="replicates",
        unit="",
        low=1,
        high=20,
        meaning="Each is run with and without evolution.",
        whole=True,
    )
    seed: float = parameter(
        1,
        symbol="#",
        name="seed",
        unit="",
        low=0,
        high=999_999,
        meaning="The same seed gives the same runs.",
        whole=True,
    )
    scale: float = parameter(
        1,
        symbol="q",
        name="share of the stock simulated",
        unit="",
        low=_PREVIEW_SCALE,
        high=1,
        meaning="Fewer fish run faster, with more chance in the result.",
    )

    def preview(self) -> "EcogeneticRequest":
        """One replicate, small enough to follow a slider."""
        return dataclasses.replace(self, replicates=1, scale=_PREVIEW_SCALE)

    def changes(self) -> dict[str, str]:
        """The values that differ from their defaults, as text."""
        return {key: text for key, (text,) in self.to_query().items()}


@dataclasses.dataclass(frozen=True, kw_only=True)
class Task:
    """One run of a request."""

    request: EcogeneticRequest
    evolving: bool
    replicate: int = 0


@dataclasses.dataclass(frozen=True, kw_only=True)
class Study:
    """The replicates of a request that are done, `evolving` and with the gene pool `fixed`."""

    request: EcogeneticRequest
    evolving: list[Run]
    fixed: list[Run]

    @property
    def years(self) -> np.ndarray:
        """The calendar year of each row of a run."""
        return FIRST_YEAR + np.arange(int(self.request.years))

    @property
    def last_fished(self) -> int:
        """The last year before fishing stops, or the run's last if it does not stop within it."""
        stop, last = int(self.request.model.stop_year), int(self.years[-1])
        return stop - 1 if FIRST_YEAR + 1 < stop <= last else last


def stacked(runs: Iterable[Run], name: str) -> np.ndarray:
    """One of the runs' series, with a row for each run."""
    return np.array([run.series[name] for run in runs])


def first_tasks(request: EcogeneticRequest) -> list[Task]:
    """The starts of two chains, each of which goes through the replicates."""
    return [Task(request=request, evolving=evolving) for evolving in (True, False)]


def run_task(task: Task) -> tuple[tuple[bool, Run], Task | None]:
    """Do one run, and return it with its kind, and the chain's next task.

    A step is a whole run because the fish alive in one year would make a task of megabytes.
    """
    request, following = task.request, dataclasses.replace(task, replicate=task.replicate + 1)
    run = _cached_run(
        request.model,
        years=int(request.years),
        seed=int(request.seed),
        replicate=task.replicate,
        evolving=task.evolving,
        scale=request.scale,
    )
    return (task.evolving, run), following if following.replicate < request.replicates else None


def gather(request: EcogeneticRequest, results: Iterable[tuple[bool, Run]]) -> Study:
    """The study so far: those replicates of which both runs are among the steps' `results`."""
    runs: dict[bool, list[Run]] = {True: [], False: []}
    for evolving, run in results:
        runs[evolving].append(run)
    done = min(map(len, runs.values()))
    return Study(request=request, evolving=runs[True][:done], fixed=runs[False][:done])


def study(request: EcogeneticRequest) -> Study:
    """Do all the runs here and now."""
    tasks = [
        dataclasses.replace(task, replicate=replicate)
        for replicate in range(int(request.replicates))
        for task in first_tasks(request)
    ]
    steps = side_by_side(run_task, tasks, "Simulating the stock")
    return gather(request, (result for result, _ in steps))


_cached_run = cached(simulate)
