"""Evolution simulated from one resident, in legs short enough to show and to cancel."""

import dataclasses
import math
from collections.abc import Collection, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from growthdash.analyses._request import Request, options
from growthdash.analyses.evolution.selection import SelectionRequest
from growthdash.core._options import switch
from growthdash.core._progress import stage
from growthdash.core.evolution import course
from growthdash.core.evolution.course import Course, Distribution, Verdict
from growthdash.core.evolution.simulation import (
    CENSUS_STEPS,
    Mutation,
    Population,
    Scenario,
    next_census,
    resident_attractor,
)
from growthdash.core.parameters import parameter
from growthdash.core.population.run import Floats
from growthdash.core.population.season import NO_SEASON, Season

_FRAMES = 40
# A leg ends after this many steps of single cohorts, or this many censuses.
_LEG_WORK = 8e7
_LEG_CENSUSES = 200


@dataclasses.dataclass(frozen=True, kw_only=True)
class EvolutionRequest(Request, verb="evolve"):
    """With `check_pruning`, a second run follows genotypes to twice the depth."""

    start: SelectionRequest = dataclasses.field(default_factory=SelectionRequest)
    days: float = parameter(
        20000.0,
        symbol="T",
        name="simulated time",
        unit="d",
        low=500.0,
        high=300000.0,
        meaning="How long the population evolves. Drift along the isoclines is slow.",
        logarithmic=True,
    )
    pruning: float = parameter(
        6.0,
        symbol="n",
        name="pruning depth",
        unit="",
        low=3.0,
        high=20.0,
        meaning="Genotypes rarer than one in 10ⁿ are dropped; fitter ones than average, at 10⁴ⁿ.",
        whole=True,
    )
    mutation: Mutation = dataclasses.field(default_factory=Mutation)
    season: Season = NO_SEASON
    check_pruning: bool = switch("Check pruning: run again at twice the depth")

    def changed(self) -> dict[str, str]:
        """The numbers that differ from their defaults, as text."""
        own = options(self).keys() - options(self.start).keys() - {"check_pruning"}
        return {key: text for key, (text,) in self.to_query().items() if key in own}

    def _stated(self) -> Collection[str]:
        return self.start._stated()

    def scenario(self, *, deeper: bool = False) -> Scenario:
        """What is simulated, in the run itself or in the `deeper` one that checks it."""
        depth = self.pruning * (2.0 if deeper else 1.0)
        return Scenario(
            model=self.start.model,
            cost=self.start.cost,
            mutation=self.mutation,
            season=self.season,
            threshold=10.0**-depth,
        )


@dataclasses.dataclass(frozen=True, kw_only=True)
class LegTask:
    """A run that goes on from `population`, or else from the resident's attractor.

    For the verdict it carries its `past` course, and the `resource` after each recent step.
    """

    request: EvolutionRequest
    deeper: bool
    population: Population | None = None
    past: list[Course] = dataclasses.field(default_factory=list)
    resource: Floats = dataclasses.field(default_factory=lambda: np.empty(0))


@dataclasses.dataclass(frozen=True, kw_only=True)
class Leg:
    """A stretch of a run. `last` says that the run ends with it; a deeper one has no verdict."""

    deeper: bool
    course: Course
    frames: list[Distribution]
    last: bool
    verdict: Verdict | None


@dataclasses.dataclass(frozen=True, kw_only=True)
class PruningCheck:
    """How far the deeper run's mean traits lie from the run's: along the route, and at the end."""

    route_gap: float
    end_gap: float


@dataclasses.dataclass(frozen=True, kw_only=True)
class Evolution:
    """A run as far as it has got, and the `deeper` one that checks it, if that has begun.

    `verdict` is None until the run has ended, and `progress` counts both, from 0 to 1.
    """

    request: EvolutionRequest
    course: Course
    frames: list[Distribution]
    verdict: Verdict | None
    deeper: Course | None
    progress: float

    def pruning_check(self) -> PruningCheck | None:
        """None unless both runs have ended, and the resident was viable."""
        own, deeper = self.course, self.deeper
        if deeper is None or self.progress < 1.0 or not own.animals[0]:
            return None
        return PruningCheck(
            route_gap=course.route_gap(own, deeper),
            end_gap=math.hypot(own.phi[-1] - deeper.phi[-1], own.zeta[-1] - deeper.zeta[-1]),
        )


def first_legs(request: EvolutionRequest) -> list[LegTask]:
    """The tasks that start the job."""
    depths = (False, True) if request.check_pruning else (False,)
    return [LegTask(request=request, deeper=deeper) for deeper in depths]


def evolution_leg(task: LegTask) -> tuple[Leg, LegTask | None]:
    """One step of the job. Where legs end has no effect on the run."""
    scenario = task.request.scenario(deeper=task.deeper)
    count = math.ceil(task.request.days / (scenario.step * CENSUS_STEPS) - 1e-9)
    # Frames crowd the start, where evolution is quick.
    framed = set(np.rint(count * np.linspace(0.0, 1.0, _FRAMES) ** 2).tolist())
    population, work, last = task.population, 0, False
    censuses: list[Course] = []
    frames, resources = [], [task.resource]
    while not last and work < _LEG_WORK and len(censuses) < _LEG_CENSUSES:
        if population is None:
            population, resource = resident_attractor(scenario)
        else:
            population, resource = next_census(population, scenario)
        resources.append(resource)
        censuses.append(course.census(population, resource, scenario))
        number, alive = population.steps // CENSUS_STEPS, bool(censuses[-1].animals[0])
        if alive and number in framed and not task.deeper:
            frames.append(course.distribution(population, scenario))
        work += population.densities.size * CENSUS_STEPS
        last = number >= count or not alive
    stretch = course.joined(censuses)
    past = course.joined([*task.past, stretch])
    recent = np.concatenate(resources)[-round(course.judged_days(scenario) / scenario.step) :]
    verdict = course.verdict(past, recent, scenario) if last and not task.deeper else None
    leg = Leg(deeper=task.deeper, course=stretch, frames=frames, last=last, verdict=verdict)
    following = dataclasses.replace(task, population=population, past=[past], resource=recent)
    return leg, None if last else following


def assemble(request: EvolutionRequest, legs: Sequence[Leg]) -> Evolution | None:
    """What the legs so far add up to; None before the run's first."""
    own, deeper = ([leg for leg in legs if leg.deeper == which] for which in (False, True))
    if not own:
        return None
    done = sum(
        1.0 if run[-1].last else run[-1].course.time[-1] / request.days
        for run in (own, deeper)
        if run
    )
    return Evolution(
        request=request,
        course=course.joined([leg.course for leg in own]),
        frames=[frame for leg in own for frame in leg.frames],
        verdict=own[-1].verdict,
        deeper=course.joined([leg.course for leg in deeper]) if deeper else None,
        progress=float(done) / (1 + request.check_pruning),
    )


def evolve(request: EvolutionRequest) -> Evolution:
    """Run the whole job here and now."""
    with ThreadPoolExecutor() as threads, stage("Simulating evolution") as reach:
        chains = [_chain(task) for task in first_legs(request)]
        legs: list[Leg] = []
        # A leg at a time, so that Ctrl+C need not wait for the end of the run.
        while latest := [leg for leg in threads.map(lambda c: next(c, None), chains) if leg]:
            legs += latest
            reach(min(leg.course.time[-1] / request.days for leg in latest))
    result = assemble(request, legs)
    assert result is not None
    return result


def _chain(task: LegTask | None) -> Iterator[Leg]:
    while task is not None:
        leg, task = evolution_leg(task)
        yield leg
