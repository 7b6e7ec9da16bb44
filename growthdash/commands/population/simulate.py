"""`growthdash simulate`: run the population model and say where it ends up."""

from growthdash.analyses.population._everyday import fate
from growthdash.analyses.population.dynamics import DynamicsRequest, dynamics
from growthdash.analyses.population.summary import describe_dynamics
from growthdash.commands._command import Command, Findings, quantities
from growthdash.commands._warnings import (
    season_warnings,
)
from growthdash.core.population.model import RESOURCE_UNIT
from growthdash.figures.population.dynamics import phase_plane, time_series

_KEYS = ("period", "resource_min", "resource_mean", "resource_max", "settled", "extinct")
_SERIES = ("time", "resource", "juveniles", "adults", "birth_rate")


def _run(request: DynamicsRequest) -> Findings:
    """Simulate a population with plastic growth and its food, and measure any cycles.

    An animal of length ℓ (mm) feeds at the level f = R / (R_h + R). Unless it starves, it grows as

        dℓ/dt = r_B ((ϕ f + (1 − ϕ) ζ) ℓ∞ − ℓ),

    and the n animals of each age a deplete the resource R:

        dR/dt = ν (K − R) − I_max f ∫ ℓ² n da.

    Time is in days, and the defaults describe Daphnia feeding on algae. Source: Croll & de Roos
    (2022); Croll (2022), chapter 4.

    >>> round(gd.simulate(phi=0.7, zeta=0.1).to_dict()["period"])
    60
    """
    result = dynamics(request)
    outcome, summary = result.attractor, f"{fate(result)}\n{describe_dynamics(result)}"
    text = (
        f"{summary}\n"
        f"Resource ({RESOURCE_UNIT}): minimum {outcome.resource_min:.5g}, "
        f"mean {outcome.resource_mean:.5g}, maximum {outcome.resource_max:.5g}"
    )
    unsettled = "The run has not settled on a steady state or a repeating cycle; try more --days."
    values = {key: getattr(outcome, key) for key in _KEYS}
    if request.season.forced:
        values["seasons_per_cycle"] = outcome.seasons_per_cycle
        unsettled += " Under seasons it may never repeat."
    warnings = [] if outcome.settled else [unsettled]
    table = quantities(
        ("Period", outcome.period, "days"),
        ("Lowest resource", outcome.resource_min, RESOURCE_UNIT),
        ("Mean resource", outcome.resource_mean, RESOURCE_UNIT),
        ("Highest resource", outcome.resource_max, RESOURCE_UNIT),
    )
    run = result.ending if outcome.period else result.opening
    return Findings(
        text,
        values,
        warnings + season_warnings(request.season),
        summary=summary,
        tables={"outcome": table, "series": lambda: {key: getattr(run, key) for key in _SERIES}},
        figures={
            "time": lambda: time_series(run, result.equilibrium),
            "phase": lambda: phase_plane(run, result.equilibrium),
        },
    )


_COMMAND = Command(DynamicsRequest(), _run)
