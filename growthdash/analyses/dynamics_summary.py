"""The state of a population in a sentence or two."""

from growthdash.analyses.dynamics import Dynamics
from growthdash.core.population.equilibrium import Equilibrium
from growthdash.core.population.model import RESOURCE_UNIT
from growthdash.core.population.stability import Stability

# Croll (2022, section 4.4) finds one kind of cycle on each side of the limitation boundary.
_DRIVERS = {"growth": "maturation", "reproduction": "fecundity"}


def describe_equilibrium(steady: Equilibrium, response: Stability) -> str:
    """Extinct and why, or whether the equilibrium is stable and what limits it."""
    if steady.persists:
        return (
            f"{'A stable' if response.stable else 'An unstable'} equilibrium with the resource at "
            f"{steady.resource:.3g} × {RESOURCE_UNIT}; {steady.limited_by} limits this population."
        )
    if steady.required_resource is None:
        return (
            "Extinct: at no food density do these animals replace themselves. "
            "Shift the balance of growth and reproduction with κ, ζ or ϕ."
        )
    return (
        f"Extinct: these animals need a resource density of {steady.required_resource:.3g} to "
        f"replace themselves, and K is only {steady.resource:.3g}. Raise K, or change κ, ζ or ϕ."
    )


def describe_dynamics(result: Dynamics) -> str:
    """What the characteristic equation and the simulation say together."""
    steady, outcome, stable = result.equilibrium, result.attractor, result.stability.stable
    verdict = describe_equilibrium(steady, result.stability)
    if not steady.persists:
        return verdict
    if outcome.extinct:
        return f"{verdict} In the simulation its swings starve every animal: extinct. Lower K."
    if result.request.fixed_fecundity:
        if outcome.period is not None:
            return f"With fecundity fixed there are cycles {_timing(result)}."
        return f"With fecundity fixed no cycle appears. Unfixed: {verdict}"
    if outcome.period is None:
        if stable:
            return verdict + ("" if outcome.settled else " The run is still approaching it.")
        return f"{verdict} Cycles have not built up yet; lengthen the simulated time."
    sentence = (
        f"{_DRIVERS[str(steady.limited_by)].capitalize()}-driven cycles {_timing(result)}; "
        f"{steady.limited_by} limits this population."
    )
    if stable:
        sentence += " The equilibrium itself is stable against small disturbances."
    return sentence + ("" if outcome.settled else " The swings do not repeat exactly.")


def _timing(result: Dynamics) -> str:
    period, delay = result.attractor.period, result.attractor.juvenile_delay
    text = f"with a period of {period:.1f} days"
    swings = len(result.attractor.peaks) if result.attractor.settled else 1
    if period and delay:
        text += f" in {swings} swings, each" if swings > 1 else ","
        text += f" {period / swings / delay:.1f} times the juvenile delay of {delay:.1f} days"
    return text
