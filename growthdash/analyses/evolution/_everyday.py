"""Where evolution leads, in everyday words. The two summaries say it in the field's."""

from growthdash.analyses.evolution.run import Evolution
from growthdash.analyses.evolution.selection import Resident
from growthdash.core.evolution.course import Outcome

BARREN = "No water fleas can live here, however they grow."
_STATES = {
    Outcome.CONVERGED: "Evolution has come to rest.",
    Outcome.STALLED: "Evolution has paused, but a better type could still take over.",
    Outcome.EVOLVING: "The water fleas are still evolving.",
    Outcome.TOO_SHORT: "The run is too short to tell whether evolution has ended.",
    Outcome.DWINDLING: "The water fleas keep dwindling, and may be dying out.",
}
_WITHOUT_CHANGE = {
    Outcome.NOT_VIABLE: "These water fleas die out before they can evolve.",
    Outcome.EXTINCT: "The water fleas die out during the run.",
    Outcome.NO_MUTATION: "Without mutations the water fleas cannot evolve.",
}


def destination(result: Resident) -> str:
    """How plastic the resident's growth becomes. That is approximate if its numbers cycle."""
    if result.path is None:
        return "Water fleas that grow like this die out, so they cannot evolve."
    end = result.path.phi[-1]
    change = _change(result.request.model.phi, end, roughly=result.cycles)
    if not result.path.settled:
        ending = ", as far as evolution could be followed"
    elif result.ends_on_manifold:
        ending = ", one of many equally good ways to grow"
    elif end == 0.0:
        ending = ": growth ends up ignoring the food"
    elif end == 1.0:
        ending = ": growth follows the food entirely, and evolution stalls"
    else:
        ending = ": growth ends up partly following the food"
    return f"The water fleas' plasticity {change}{ending}."


def so_far(result: Evolution) -> str:
    """What a simulation has done to plasticity, and whether that is the end of it."""
    outcome = result.verdict.outcome if result.verdict else None
    if outcome in _WITHOUT_CHANGE:
        return _WITHOUT_CHANGE[outcome]
    course = result.course
    change = _change(result.request.start.model.phi, course.phi[-1])
    text = f"In {course.time[-1]:,.0f} simulated days, average plasticity {change}."
    return f"{text} {_STATES[outcome]}" if outcome else text


def _change(start: float, end: float, *, roughly: bool = False) -> str:
    first, last = round(start, 2), round(end, 2)
    if first == last:
        return f"stays near {last:g}"
    return f"{'rises' if last > first else 'falls'} from {first:g} to {'about ' * roughly}{last:g}"
