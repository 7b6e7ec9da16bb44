"""One population: its equilibrium, that equilibrium's stability, and a simulation."""

import dataclasses
import math

import numpy as np

from growthdash.analyses._request import Request
from growthdash.core._options import switch
from growthdash.core.parameters import parameter
from growthdash.core.population.cycles import Attractor, attractor, whole_seasons
from growthdash.core.population.equilibrium import Equilibrium, equilibrium
from growthdash.core.population.model import Model
from growthdash.core.population.run import Run
from growthdash.core.population.season import NO_SEASON, Season
from growthdash.core.population.simulation import DEFAULT_STEP, simulate
from growthdash.core.population.stability import Stability, stability
from growthdash.runtime.cache import cached

# A fixed window lets the eye see the period change while a slider moves.
_WINDOW_DAYS = 250.0
_MOST_POINTS = 1000


@dataclasses.dataclass(frozen=True, kw_only=True)
class DynamicsRequest(Request, verb="simulate", stated=("phi", "zeta", "kappa", "K")):
    """With `fixed_fecundity`, adults reproduce as if the resource stayed at its equilibrium."""

    model: Model = dataclasses.field(default_factory=Model)
    days: float = parameter(
        5000.0,
        symbol="T",
        name="simulated time",
        unit="d",
        low=100.0,
        high=50000.0,
        meaning="How long the run lasts. Its second half is judged.",
        logarithmic=True,
    )
    step: float = parameter(
        DEFAULT_STEP,
        symbol="Δt",
        name="time step",
        unit="d",
        low=0.05,
        high=1.0,
        meaning="The step, and the age range of a cohort. Smaller is slower and more exact.",
        logarithmic=True,
    )
    season: Season = NO_SEASON
    fixed_fecundity: bool = switch(
        "Hold egg laying fixed",
        "Adults reproduce as if the resource stayed at its equilibrium.",
    )


@dataclasses.dataclass(frozen=True, kw_only=True)
class Dynamics:
    """`opening` is the start of the run and `ending` its end, both thinned for plotting.

    `equilibrium` and `stability` are those without seasons. `seasons_judged` counts the seasonal
    periods that `attractor` rests on.
    """

    request: DynamicsRequest
    equilibrium: Equilibrium
    stability: Stability
    attractor: Attractor
    seasons_judged: int
    opening: Run
    ending: Run


@cached
def dynamics(request: DynamicsRequest, *, snapshots: int = 0) -> Dynamics:
    """Simulate a disturbed equilibrium. `ending` holds `snapshots` states of the last cycle."""
    model = request.model
    run = simulate(
        model,
        days=request.days,
        step=request.step,
        fixed_fecundity=request.fixed_fecundity,
        snapshots=snapshots,
        season=request.season,
    )
    outcome = attractor(run)
    year = request.season.season_period if request.season.forced else 0.0
    span = max(_WINDOW_DAYS, 2.0 * (outcome.period or 0.0), 2.0 * year)
    return Dynamics(
        request=request,
        equilibrium=equilibrium(model),
        stability=stability(model),
        attractor=outcome,
        seasons_judged=whole_seasons(run),
        opening=dataclasses.replace(_excerpt(run, 0.0, span), snapshots=()),
        ending=_excerpt(run, run.time[-1] - span, math.inf),
    )


def _excerpt(run: Run, first_day: float, last_day: float) -> Run:
    start, stop = np.searchsorted(run.time, [first_day, last_day], side="left")
    kept = slice(start, stop, math.ceil((stop - start) / _MOST_POINTS))
    series = {key: value[kept] for key, value in vars(run).items() if isinstance(value, np.ndarray)}
    return dataclasses.replace(run, **series)  # type: ignore[arg-type]
