"""What a population does, in everyday words. `summary` and `hopf` say it in the field's."""

from growthdash.analyses.population.dynamics import Dynamics
from growthdash.analyses.population.hopf import Spectrum
from growthdash.core.population.equilibrium import Equilibrium
from growthdash.core.population.hopf import HIGHEST_K
from growthdash.core.population.stability import Stability

_CAUSES = {
    "growth": "young animals wait for food to mature",
    "reproduction": "adults lay few eggs when food is short",
}
# A swing that maturation drives lasts about one juvenile delay; one of fecundity lasts several.
_MOST_DELAYS_OF_MATURATION = 2.0
# Numbers boom and bust if their peak is this many times their trough.
_BOOM = 2.0


def steady_state(steady: Equilibrium, response: Stability) -> str:
    """Whether the animals persist, and whether their numbers can stay level."""
    if steady.required_resource is None:
        return "The water fleas die out: however much food there is, they leave too few young."
    if not steady.persists:
        return "The water fleas die out: there is too little food for them to replace themselves."
    if response.stable:
        return "The water fleas can live at steady numbers, and return to them after a small upset."
    return "The water fleas cannot keep steady numbers: the smallest upset sets off swings."


def fate(result: Dynamics) -> str:
    """What the simulated population does, and why where the run bears that out."""
    request = result.request
    if not result.equilibrium.persists and not request.season.forced:
        return steady_state(result.equilibrium, result.stability)
    conditions = ["seasons"] * request.season.forced
    conditions += ["egg laying held fixed"] * request.fixed_fecundity
    if conditions:
        return f"With {' and '.join(conditions)}, the water fleas {_behaviour(result)}."
    return f"The water fleas {_behaviour(result)}{_cause(result)}."


def fate_here(result: Dynamics) -> str:
    """The same in short, for a point on a diagram. A cycle can surround a stable equilibrium."""
    if result.stability.stable and result.attractor.period:
        return f"Here the water fleas can be steady, but once upset they {_behaviour(result)}."
    return f"Here the water fleas {_behaviour(result)}."


def as_food_rises(roots: Spectrum) -> str:
    """The food supplies at which the animals can live, and at which they start to cycle."""
    if roots.required_resource is None or roots.required_resource >= HIGHEST_K:
        return f"No food supply K up to {HIGHEST_K:g} keeps the water fleas alive."
    least = f"{roots.required_resource:.2g}"
    lives = f"Survival takes a food supply K above {least}"
    if not roots.points:
        return f"{lives}, and numbers can be steady at any K from there to {HIGHEST_K:g}."
    first = f"{roots.points[0].K:.2g}"
    start = "just above that" if first == least else f"at {first}"
    calm = any(point.unstable_pairs == 0 for point in roots.points)
    return f"{lives}, and cycles start {start}{', but stop again with more food' * calm}."


def _behaviour(result: Dynamics) -> str:
    outcome, forced = result.attractor, result.request.season.forced
    if outcome.extinct:
        crashed = result.equilibrium.persists and not forced
        return "swing so widely in number that they all starve" if crashed else "die out"
    if outcome.dwindling:
        return "keep dwindling, and may be dying out"
    if forced and not outcome.settled:
        return "show no repeating pattern within this run"
    if outcome.period:
        return _rhythm(result, outcome.period)
    if outcome.settled:
        return "settle at steady numbers"
    if result.stability.stable and not result.request.fixed_fecundity:
        return "are still on their way to steady numbers when the run ends"
    return "have neither settled nor begun to cycle when the run ends"


def _rhythm(result: Dynamics, period: float) -> str:
    outcome, animals = result.attractor, result.ending.juveniles + result.ending.adults
    swing = "boom and bust" if animals.max() >= _BOOM * animals.min() else "rise and fall in number"
    if not outcome.settled:
        return f"{swing} unevenly, about every {period:.0f} days"
    if len(outcome.peaks) > 1 or outcome.seasons_per_cycle:
        return f"{swing} in a pattern that repeats every {period:.0f} days"
    return f"{swing} every {period:.0f} days"


def _cause(result: Dynamics) -> str:
    """Named only if what limits the equilibrium and the length of a swing point the same way."""
    outcome, limit = result.attractor, str(result.equilibrium.limited_by)
    if not (outcome.period and outcome.juvenile_delay):
        return ""
    swing = outcome.period / (len(outcome.peaks) if outcome.settled else 1)
    short = swing < _MOST_DELAYS_OF_MATURATION * outcome.juvenile_delay
    return f", because {_CAUSES[limit]}" if short == (limit == "growth") else ""
