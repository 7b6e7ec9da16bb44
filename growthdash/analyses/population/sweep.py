"""Simulations along one parameter, up and down, each starting where the last one ended.

Carrying a cycle along is what shows it where it coexists with a stable equilibrium or with
another cycle. The two directions are the chains of a job (see `runtime.jobs`).
"""

import dataclasses

from growthdash.analyses._request import Request
from growthdash.analyses.population.branch import QUANTITIES, BranchRequest
from growthdash.core.parameters import parameter
from growthdash.core.population.cycles import attractor
from growthdash.core.population.equilibrium import equilibrium
from growthdash.core.population.model import Model
from growthdash.core.population.run import State
from growthdash.core.population.simulation import equilibrium_state, simulate
from growthdash.runtime.cache import cached

_RUNS_PER_LEG = 5
# Small, so that a run stays with a stable equilibrium even where a cycle surrounds it.
_PERTURBATION = 0.02


@dataclasses.dataclass(frozen=True, kw_only=True)
class SweepRequest(Request, verb="sweep", stated=("along",)):
    """How finely, and for how long, to simulate along a branch."""

    branch: BranchRequest = dataclasses.field(default_factory=BranchRequest)
    sweep_points: float = parameter(
        200.0,
        symbol="n",
        name="runs each way",
        unit="",
        low=10.0,
        high=500.0,
        meaning="How many values the one-parameter diagram simulates.",
    )
    sweep_days: float = parameter(
        1500.0,
        symbol="T",
        name="length of each run",
        unit="d",
        low=500.0,
        high=10000.0,
        meaning="Longer runs settle closer to a Hopf point.",
        logarithmic=True,
    )

    @property
    def count(self) -> int:
        """The number of runs in each direction."""
        return round(self.sweep_points)


@dataclasses.dataclass(frozen=True, kw_only=True)
class SweepPoint:
    """One run. `extremes` holds the trough and peak of each of `QUANTITIES` as it ends."""

    value: float
    rising: bool
    settled: bool
    period: float | None
    extremes: dict[str, tuple[float, float]]


@dataclasses.dataclass(frozen=True, kw_only=True)
class Leg:
    """The next few runs in one direction, after `done` of them."""

    request: SweepRequest
    rising: bool
    done: int = 0
    start: State | None = None


def first_legs(request: SweepRequest) -> list[Leg]:
    """Where the two directions start."""
    return [Leg(request=request, rising=rising) for rising in (True, False)]


@cached
def sweep_leg(leg: Leg) -> tuple[list[SweepPoint], Leg | None]:
    """Run a leg, and return its points and the following leg."""
    request, state = leg.request, leg.start
    axis, done = request.branch.axis, leg.done + _RUNS_PER_LEG
    points = []
    for value in axis.values(request.count)[:: 1 if leg.rising else -1][leg.done : done].tolist():
        model = axis.at(request.branch.model, value)
        ending, state = _run(model, request.sweep_days, state)
        points.append(SweepPoint(value=value, rising=leg.rising, **ending))
    return points, dataclasses.replace(
        leg, done=done, start=state
    ) if done < request.count else None


def load_kernels() -> None:
    """Make a fresh worker ready to sweep."""
    _run(Model(), 10.0, None)


def _run(model: Model, days: float, start: State | None) -> tuple[dict, State | None]:
    """How a run ends, and the state to carry on with if that is a cycle.

    A steady state is not carried: undisturbed, it would linger long after it turns unstable.
    """
    steady = equilibrium(model)
    if not steady.persists:
        levels = {name: (getattr(steady, name),) * 2 for name in QUANTITIES}
        return {"settled": True, "period": None, "extremes": levels}, None
    start = start or equilibrium_state(model, perturbation=_PERTURBATION)
    run = simulate(model, days=days, start=start)
    outcome = attractor(run)
    span = outcome.period if outcome.period and outcome.settled else days / 4.0
    last = run.time >= run.time[-1] - span
    series = {name: getattr(run, name)[last] for name in QUANTITIES}
    extremes = {name: (float(tail.min()), float(tail.max())) for name, tail in series.items()}
    ending = {"settled": outcome.settled, "period": outcome.period, "extremes": extremes}
    return ending, run.final if outcome.period else None
