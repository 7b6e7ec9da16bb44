"""Allocation results in words."""

import math

from growthdash.analyses.life_history.allocation.life import Life
from growthdash.analyses.life_history.allocation.request import AllocationRequest
from growthdash.core.life_history.allocation.model import (
    LOG_MASS_LIMIT,
    RHO_MIN,
    Animal,
    Maintenance,
)
from growthdash.core.life_history.allocation.optimum import RIDGE_SHARE, Optimum, Outcome

_NEAR = f"within {1 - RIDGE_SHARE:.0%} of the best"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LIMIT = f"10{f'{LOG_MASS_LIMIT / math.log(10):.0f}'.translate(_SUPERSCRIPTS)} g"
_UNITS = ((1e6, "tonnes"), (1e3, "kg"), (1.0, "g"))
_FINDINGS = {
    Outcome.TIED: "The animal leaves most offspring if it stops growing when it matures, and "
    "spends all its spare energy on reproduction.",
    Outcome.ALL_SHRINK: "Every strategy on this map costs more than the adult can spare, so none "
    "is best.",
    Outcome.UNBOUNDED: "No strategy is best, because some let the animal grow to an impossible "
    "size.",
    Outcome.NO_GROWTH: "This animal needs all its food to stay alive, so it has nothing to divide.",
    Outcome.JUVENILE_RUNAWAY: "This animal grows to an impossible size before it can reproduce.",
}


def _in_everyday_words(best: Optimum) -> str:
    """What the best strategy on the map does, or why there is none."""
    if best.outcome is not Outcome.OPTIMUM:
        return _FINDINGS[best.outcome]
    should = "should" if best.rho_low > 1 else "need not"
    return (
        f"On this map it pays to keep growing after maturity. Large mothers {should} spend more "
        "on reproduction, gram for gram, than small ones."
    )


def describe_optimum(request: AllocationRequest, best: Optimum, chosen: Life) -> str:
    """The best allocation and how well it is determined, or why there is none and what to try."""
    if not best.exists:
        return _no_optimum(request.animal, best.outcome, chosen)
    output = f"Lifetime output peaks at R₀ = {_mass(best.output)}"
    low, high = _span(best.rho_low, best.rho_high)
    if best.outcome is Outcome.TIED:
        found = (
            f"{output} all along the no-shrink boundary, where growth stops at maturity. "
            f"No single ρ is best: any from {low} to {high} comes {_NEAR}"
        )
    else:
        found = (
            f"{output}, with c = {best.c:.3g} and ρ = {best.rho:.4g}. "
            f"The ridge {_NEAR} runs from ρ = {low} to {high}"
        )
    if best.rho_low > 1:
        return f"{found}, so large mothers should invest more per gram."
    if best.rho_high > 1:
        return f"{found}, so ρ above 1 is possible but not needed."
    return (
        f"{found}, but none above 1 on this map." if best.outcome is Outcome.TIED else f"{found}."
    )


def describe_life(request: AllocationRequest, best: Optimum, chosen: Life) -> str:
    """What the chosen allocation does to growth and output. Empty if there is no adult."""
    if math.isnan(chosen.maturity_mass):
        return ""
    start = (
        f"With c = {chosen.allocation.c:g} and ρ = {chosen.allocation.rho:g} "
        f"the animal matures at {_mass(chosen.maturity_mass)}"
    )
    steady = math.isclose(chosen.final_mass, chosen.maturity_mass, rel_tol=0.01)
    if chosen.shrinks:
        how_far = "slightly" if steady else f"to {_mass(chosen.final_mass)}"
        end = f"shrinks {how_far}" if chosen.final_mass else "wastes away"
        return f"{start} and then {end}, so this allocation is ruled out."
    endless = request.animal.intake_exponent >= max(1, chosen.allocation.rho)
    if chosen.output == math.inf:
        end = "so R₀ has no bound" if endless else f"past {_LIMIT}, too far to give R₀"
        return f"{start}, and its growth then runs away, {end}."
    if chosen.final_mass == math.inf:
        end = "never levels off" if endless else f"levels off only beyond {_LIMIT}"
        growth = f"{end}, but death and senescence limit its output"
    elif steady:
        growth = "hardly grows after that"
    else:
        growth = f"levels off at {_mass(chosen.final_mass)}"
    share = f", {_percent(chosen.output / best.output)} of the map's best" if best.exists else ""
    return f"{start} and {growth}. R₀ = {_mass(chosen.output)}{share}."


def cautions(request: AllocationRequest, best: Optimum, chosen: Life) -> list[str]:
    """Reasons not to take the result at face value."""
    animal, region, found = request.animal, request.region, []
    too_large = chosen.maturity_mass > 10 * animal.asymptotic_mass
    if too_large and animal.maintenance is Maintenance.FIXED and animal.intake_exponent < 1:
        found.append(
            f"With b fixed, the animal matures far above M = {_mass(animal.asymptotic_mass)}. "
            "Scale maintenance with x to keep its size."
        )
    if best.outcome is Outcome.OPTIMUM:
        edges = {
            "lowest c": (best.c, region.c_min),
            "highest c": (best.c, region.c_max),
            "lowest ρ": (best.rho, RHO_MIN),
            "steepest ρ": (best.rho, region.rho_max),
        }
        if met := [name for name, pair in edges.items() if math.isclose(*pair, rel_tol=1e-3)]:
            found.append(
                f"The optimum lies at the {' and '.join(met)} searched, so a wider search may "
                "find a better one."
            )
    return found


def mass_unit(grams: float) -> tuple[float, str]:
    """The grams in, and the name of, the unit that suits a mass."""
    return next((unit for unit in _UNITS if grams >= unit[0]), _UNITS[-1])


def _no_optimum(animal: Animal, outcome: Outcome, chosen: Life) -> str:
    if outcome is Outcome.NO_GROWTH:
        scaled = animal.maintenance is Maintenance.SCALED and animal.intake_exponent >= 1
        advice = "Lower x below 1, or keep b fixed" if scaled else "Raise M or change x"
        return f"Maintenance takes all of a newborn's intake, so it never grows. {advice}."
    if outcome is Outcome.JUVENILE_RUNAWAY:
        end = "becomes infinite" if animal.intake_exponent > 1 else f"passes {_LIMIT}"
        return (
            f"Growth runs away before maturity: mass {end} at {chosen.last_age:.3g} days. "
            "Lower x, the age at maturity, or the intake coefficient a (try 0.02)."
        )
    if outcome is Outcome.ALL_SHRINK:
        return (
            f"At maturity ({_mass(chosen.maturity_mass)}) too little is left after maintenance: "
            "every allocation on the map shrinks the adult. Mature earlier, or search lower c."
        )
    if animal.intake_exponent > 1:
        cause = "mass and R₀ become infinite unless investment catches up with intake"
    elif animal.intake_exponent == 1:
        cause = "exponential growth can outrun death and senescence, so R₀ has no bound"
    else:
        cause = f"adults can pass {_LIMIT}, beyond which R₀ is not computed"
    return (
        f"Growth runs away on part of the map, which leaves no optimum: {cause}. "
        "Lower x, or choose a point at which growth levels off."
    )


def _percent(share: float) -> str:
    return "under 0.1%" if share < 0.001 else f"{float(f'{100 * share:.3g}'):g}%"


def _span(low: float, high: float) -> tuple[str, str]:
    """Both ends with as few digits as tell them apart."""
    digits = next((n for n in (2, 3, 4) if high - low > 3 * 10.0**-n), 5)
    return f"{low:.{digits}f}", f"{high:.{digits}f}"


def _mass(grams: float) -> str:
    grams = float(f"{grams:.3g}")
    if not 1e-3 <= grams < 1e9:
        mantissa, power = f"{grams:.2e}".split("e")
        return f"{mantissa} × 10{str(int(power)).translate(_SUPERSCRIPTS)} g"
    size, unit = mass_unit(grams)
    return f"{grams / size:.3g} {unit}"
