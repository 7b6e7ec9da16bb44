"""The state of a population in a sentence or two."""

from growthdash.analyses.population.dynamics import Dynamics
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
    if result.request.season.forced:
        fixed = " and fecundity fixed" if result.request.fixed_fecundity else ""
        unforced = "Without either" if fixed else "Without seasons"
        verdict = verdict if steady.persists else "extinct."
        return (
            f"With seasons (an extension){fixed} {_under_seasons(result)} "
            f"{unforced}: {verdict[0].lower()}{verdict[1:]}"
        )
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


def _under_seasons(result: Dynamics) -> str:
    outcome, seasons = result.attractor, result.attractor.seasons_per_cycle
    if outcome.extinct:
        if result.equilibrium.persists:
            return "the population dies out. Lower the amplitude or the period."
        return "the population dies out. Raise K, or change κ, ζ or ϕ."
    if seasons:
        every = "seasonal period" if seasons == 1 else f"{seasons} seasonal periods"
        return f"the population repeats itself every {every}, {outcome.period:g} days."
    if outcome.settled:
        if outcome.period is None:
            return "the resource varies by less than 0.01%."
        return f"the population keeps a cycle of its own, {_timing(result)}."
    if outcome.dwindling:
        return "the population keeps shrinking and may be dying out; lengthen the simulated time."
    if result.seasons_judged < 2:
        return "the run is too short to judge; simulate at least four seasonal periods."
    swings = (
        f"; the resource swings every {outcome.period:.1f} days on average"
        if outcome.period
        else ""
    )
    return f"the population does not repeat itself in this run{swings}."


def _timing(result: Dynamics) -> str:
    period, delay = result.attractor.period, result.attractor.juvenile_delay
    text = f"with a period of {period:.1f} days"
    swings = len(result.attractor.peaks) if result.attractor.settled else 1
    if period and delay:
        text += f" in {swings} swings, each" if swings > 1 else ","
        text += f" {period / swings / delay:.1f} times the juvenile delay of {delay:.1f} days"
    return text
