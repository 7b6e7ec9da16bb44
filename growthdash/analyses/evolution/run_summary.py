"""A simulation of evolution in a few sentences."""

import math

from growthdash.analyses.evolution.run import Evolution, EvolutionRequest
from growthdash.core.evolution.course import Course, Outcome, judged_days
from growthdash.core.parameters import declared

# A resource that ranges over more than this share of its mean between two censuses fluctuates.
_FLUCTUATES = 0.01
_LONGER = 5
_BRIEFLY = {
    Outcome.CONVERGED: "converged",
    Outcome.STALLED: "stalled, not converged",
    Outcome.EVOLVING: "not converged",
    Outcome.TOO_SHORT: "too short to judge",
    Outcome.NO_MUTATION: "no mutation",
    Outcome.DWINDLING: "dwindling",
    Outcome.EXTINCT: "extinct",
    Outcome.NOT_VIABLE: "the resident dies out",
}
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def describe_start(request: EvolutionRequest) -> str:
    """What was simulated, since the controls may have moved on."""
    model, cost, season = request.start.model, request.start.cost, request.season
    paid = f"a {cost.trend} {cost.kind} cost of {cost.size:g}" if cost.size else "no cost"
    text = (
        f"From ϕ = {model.phi:g}, ζ = {model.zeta:g} with κ = {model.kappa:g}, K = {model.K:g} "
        f"and {paid}"
    )
    if season.forced:
        text += (
            f", under seasons (an extension) of amplitude {season.season_amplitude:g} and period "
            f"{season.season_period:g} days"
        )
    return f"{text}."


def describe_evolution(result: Evolution, *, setting: str = "the simulated time") -> str:
    """Where the population is, and whether it has converged. `setting` names the run's length."""
    course, verdict = result.course, result.verdict
    days = f"{course.time[-1]:,.0f} days"
    where = _where(course)
    if verdict is None:
        return f"After {days} the population is at {where}. The run is not finished."
    match verdict.outcome:
        case Outcome.NOT_VIABLE:
            milder = ", or lower the seasonal amplitude" if result.request.season.forced else ""
            return (
                "The resident dies out before mutation begins. Choose another resident or another "
                f"K{milder}."
            )
        case Outcome.EXTINCT:
            return f"The population dies out within {days}. Try another start or another K."
        case Outcome.DWINDLING:
            return (
                f"Not converged: after {days} the population is at {where}, but it keeps shrinking "
                f"and may be dying out. Raise K, or {setting}, and run it again."
            )
        case Outcome.NO_MUTATION:
            return f"With mutation off nothing evolves: the population stays at {where}."
        case Outcome.TOO_SHORT:
            needed = judged_days(result.request.scenario())
            text = (
                f"After {days} the population is at {where}. To judge whether it converges, raise "
                f"{setting} to at least {needed:.0f} and run it again."
            )
        case Outcome.CONVERGED:
            text = f"Converged within {days} at {where}."
        case Outcome.STALLED:
            assert verdict.invader is not None
            text = (
                f"Stalled, not converged: after {days} the population rests at {where}, but a "
                f"mutant with ϕ = {verdict.invader.phi:.3f}, ζ = {verdict.invader.zeta:.3f} would "
                f"double every {math.log(2.0) / verdict.invader.growth_rate:,.1f} days. Only very "
                f"rare genotypes lead there. {_end_stall(result.request, setting)}"
            )
        case Outcome.EVOLVING:
            text = (
                f"Not converged after {days}: the population is at {where}, and every 1,000 days "
                f"ϕ {_moves(verdict.phi_rate)} and ζ {_moves(verdict.zeta_rate)}. "
                f"{_go_further(result.request, setting)}"
            )
    tried = verdict.outcome in (Outcome.CONVERGED, Outcome.STALLED)
    if not tried and course.phi[-1] > 1.0 - result.request.mutation.mutation_step:
        text += (
            " At ϕ = 1 selection is blind to ζ, so this may be a stall that very rare genotypes "
            "would end: try a greater pruning depth."
        )
    swing = course.resource_max[-1] - course.resource_min[-1]
    if swing > _FLUCTUATES * course.resource[-1] and not result.request.season.forced:
        text += (
            " The resource fluctuates, so the landscape, which assumes equilibrium, may mislead."
        )
    return text


def describe_progress(result: Evolution) -> str:
    """A few words to stand beside a progress bar."""
    days = f"{result.course.time[-1]:,.0f}"
    if result.verdict is None:
        return f"day {days} of {result.request.days:,.0f}"
    if result.progress < 1.0:
        return "checking the pruning"
    return _BRIEFLY[result.verdict.outcome]


def describe_pruning(result: Evolution) -> str:
    """What following far rarer genotypes changes; empty until both runs have ended."""
    check = result.pruning_check()
    if check is None or result.deeper is None:
        return ""
    own, deeper = (f"{n * result.request.pruning:g}".translate(_SUPERSCRIPTS) for n in (1, 2))
    opening = f"With pruning at one in 10{deeper} instead of 10{own}"
    if not result.deeper.animals[-1]:
        return f"{opening} the population dies out."
    text = (
        f"{opening} the route moves by at most {check.route_gap:.4f} and ends at "
        f"{_where(result.deeper)}"
    )
    step = result.request.mutation.mutation_step
    if check.route_gap > step:
        return f"{text}. That is more than a mutation step: raise the pruning depth."
    if not check.end_gap <= step:
        return f"{text}: the same route to within a mutation step, at a different pace."
    return f"{text}: the same result to within a mutation step."


def _go_further(request: EvolutionRequest, setting: str) -> str:
    """The number has no separator, since it is to be typed and a comma would be a decimal sign."""
    longer = min(_LONGER * request.days, declared(request)["days"].high)
    if longer == request.days:
        return "No run can be longer; larger or more frequent mutations make evolution quicker."
    return f"To follow it further, raise {setting} to {longer:.0f} and run it again."


def _end_stall(request: EvolutionRequest, setting: str) -> str:
    deeper = min(2.0 * request.pruning, declared(request)["pruning"].high)
    if deeper == request.pruning:
        return _go_further(request, setting)
    return (
        f"To follow them, raise the pruning depth to {deeper:.0f}, and perhaps {setting}, and run "
        "it again."
    )


def _where(course: Course) -> str:
    return f"mean ϕ = {course.phi[-1]:.3f}, ζ = {course.zeta[-1]:.3f}"


def _moves(rate: float | None) -> str:
    change = round(1000.0 * (rate or 0.0), 4)
    if not change:
        return "moves by less than 0.0001"
    return f"{'rises' if change > 0.0 else 'falls'} by {abs(change):g}"
